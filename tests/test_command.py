"""The `planifier` command: the checkout's, or the installed one in PLANIFIER_COMMAND."""

import csv
import os
import subprocess
import sys
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest

import planifier as pf
from tests import orders

START = ("--start", "2027-04-05 8:00")
BY_DATE = [order[0] for order in sorted(orders.ORDERS, key=lambda order: order[3])]


@pytest.fixture
def planifier(tmp_path):
    (tmp_path / "orders.xlsx").write_bytes(orders.workbook())
    (tmp_path / "lots.csv").write_text("Job,Quantity,Cut,Weld\nA,10,3,4\nB,2,5,9\n")
    command, environment = [os.environ.get("PLANIFIER_COMMAND")], dict(os.environ, PYTHONUTF8="1")
    if not command[0]:
        command = [sys.executable, "-c", "from planifier.launcher import main; main()"]
        environment["PYTHONPATH"] = str(Path(__file__).parents[1])

    def run(*arguments, **streams):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        return subprocess.run(
            [*command, *arguments], cwd=tmp_path, env=environment, encoding="utf-8", **streams
        )

    return run


def test_a_workbook_becomes_a_timetable(planifier, tmp_path):
    done = planifier("solve", "orders.xlsx", *START, "--method", "edd", "--out", "plan.csv")
    assert (done.returncode, done.stderr) == (0, "")
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    ends = {row["Job"]: datetime.fromisoformat(row["Finish (clock)"]) for row in rows}
    assert len(rows) == 18 and ends == orders.finishes(BY_DATE, datetime(2027, 4, 5, 8))
    late = [line.split()[1] for line in done.stdout.splitlines() if line.startswith("Late:")]
    assert set(late) == set(orders.late(BY_DATE)) and f"{len(late)} of 6 jobs are late" in done.stdout


def test_an_exported_workbook_brings_its_calendar_and_the_options_change_it(planifier, tmp_path):
    week = ("--hours", "7-15", "--days", "mon-sat", "--holidays", "2027-04-08")
    planifier("solve", "orders.xlsx", *START, *week, "--out", "a.xlsx")
    planifier("solve", "a.xlsx", "--start", "2027-04-06", "--out", "b.xlsx", "--lang", "es")
    shop = pf.read_all(tmp_path / "b.xlsx", extras=True)[0].instance
    assert shop.calendar == pf.Calendar(date(2027, 4, 6), dict.fromkeys(range(6), "7-15"), [date(2027, 4, 8)])
    assert shop.times[0].tolist() == [3.5, 5.25, 7] and shop.given("due")[0] == date(2027, 4, 8)


def test_a_workbook_says_whether_its_rule_dispatched(planifier, tmp_path):
    (tmp_path / "late.csv").write_text("Job,Cut,Release\nA,5,0\nB,1,3\n")
    cases = [(["--dispatch"], "A → B", "picks among the jobs"), ([], "B → A", "sort all the jobs")]
    for option, order, words in cases:
        assert order in planifier("solve", "late.csv", "--method", "spt", *option, "--out", "a.xlsx").stdout
        assert any(
            words in str(cell.value) for cell in openpyxl.load_workbook(tmp_path / "a.xlsx").active["A"]
        )


def test_each_of_several_files_gets_its_plan_and_a_refusal_stops_no_other(planifier, tmp_path):
    done = planifier("solve", "missing.csv", "lots.csv", "--per-unit", "--out", "plan.html")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1) and "makespan of 80" in done.stdout
    assert "makespan of 80" in (tmp_path / "plan-lots.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["orders.xlsx"], "--start"),
        (["orders.xlsx", *START, "--hours", "9:00-5:00"], "9:00-17:00"),
        (["orders.xlsx", *START, "--out", "orders.xlsx"], "overwrite"),
        (["lots.csv"], "--per-unit or --totals"),
        (["lots.csv", "--totals", *START], "--unit"),
        (["lots.csv", "--totals", "--objective", "tardiness"], "needs due dates"),
        (["lots.csv", "--totals", "--out", "nowhere/plan.csv"], "could not be written"),
        (["lots.csv", "--out", "plan.pdf"], ".csv, .xlsx, .html"),
    ],
)
def test_a_refusal_is_one_line_on_stderr(planifier, arguments, words):
    done = planifier("solve", *arguments)
    assert done.returncode and not done.stdout and done.stderr.count("\n") == 1 and words in done.stderr


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
def test_a_terminal_is_shown_the_progress(planifier):
    screen, terminal = os.openpty()
    planifier("solve", "lots.csv", "--per-unit", stderr=terminal)
    assert "a makespan of 80 so far" in os.read(screen, 10_000).decode()
    os.close(screen), os.close(terminal)


def test_version_and_help(planifier):
    assert planifier("--version").stdout == f"planifier {pf.__version__}\n"
    assert "planifier solve FILE..." in planifier("--help").stdout
    assert "--time-limit SECONDS" in planifier("solve", "--help").stdout


def test_a_notebook_gets_a_chart_and_a_summary():
    shop = pf.Instance(
        [[4, 2], [1, 5]], "AB", unit="hours", calendar=pf.Calendar(date(2027, 4, 5)), due=[7, 7]
    )
    result = pf.solve(shop, "best", objective="tardiness")
    assert repr(result) == (
        "<Result of best: tardiness 1 hours (lower bound 1), "
        "1 of 2 jobs late, all done 2027-04-05 17:00; B, A>"
    )
    bars = {bar.name: (list(bar.base), list(bar.x)) for bar in result.schedule.gantt().data}
    assert bars == {"B": ([0, 1], [1, 5]), "A": ([1, 6], [4, 2])}


def test_files_that_belong_together_are_one_shop(planifier, tmp_path):
    (tmp_path / "week.csv").write_text(
        "Order,Product,Quantity,Status\nA,Cot,1,Open\nB,Bed,1,Open\nC,Cot,9,Done\n"
    )
    (tmp_path / "times.csv").write_text("Product,M1,M2,M3,M4,M5\nCot,4,1,1,4,-\nBed,1,4,4,1,-\n")
    options = (
        "--per-unit",
        "--where",
        "Status=Open",
        "--skip-zeros",
        "--out",
        "plan.csv",
        "--time-limit",
        "0.5",
    )
    for more, makespan in ((), 14), (("--overtaking",), 12):
        done = planifier("solve", "week.csv", "times.csv", *options, *more)
        assert (done.returncode, done.stderr) == (0, "")
        rows = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
        assert (len(rows), max(int(row["Finish"]) for row in rows)) == (8, makespan)
