"""The numbers that students hand in, on the pages and in each document, against a plain loop."""

import csv
import html
import io
import re
from itertools import permutations

import openpyxl
import pytest
from plotly.graph_objects import Figure

import planifier as pf
from pages.charts.gantt import gantt
from pages.charts.gantt_layout import Panel
from pages.documents.exports import timetable_rows
from pages.documents.report import report
from pages.documents.workbook import results_workbook
from pages.texts import Texts, method_name
from planifier.formats import csv_bytes
from tests import plain
from tests.pages.app import App

T = Texts("en")
SHOP = pf.generate(7, 3, seed=3)
TIMES = SHOP.ticks.tolist()
LEAST = min(plain.makespan(TIMES, sequence) for sequence in permutations(range(7)))
RESULTS = {key: pf.solve(SHOP, key) for key in ("planifier", "fifo", "spt", "enumeration")}
NAMES = {T.plain(method_name(key)): result.sequence for key, result in RESULTS.items()}


def operations(sequence):
    """(position, job, machine, start, finish, time, wait)"""
    free = [0] * SHOP.m
    for position, job in enumerate(sequence, 1):
        ready = 0
        for i, time in enumerate(TIMES[job]):
            start = max(ready, free[i])
            yield position, f"J{job + 1}", f"M{i + 1}", start, start + time, time, start - ready
            ready = free[i] = start + time


def timetable_text(sequence):
    cells = []
    for position, job, machine, start, finish, *_ in operations(sequence):
        cells += [position, job] * (machine == "M1") + [f"{start} – {finish}"]
    return " | ".join(map(str, cells))


def arrows(sequence):
    return " → ".join(f"J{job + 1}" for job in sequence)


def gap(sequence):
    return 100 * (plain.makespan(TIMES, sequence) / LEAST - 1)


def test_on_this_shop_only_the_search_is_optimal():
    assert [name for name, sequence in NAMES.items() if not gap(sequence)] == ["Enumeration"]


def test_the_run_table_has_each_makespan_gap_and_sequence():
    text = App("run", SHOP, methods=tuple(RESULTS)).click("run").finish().text
    for name, sequence in NAMES.items():
        makespan = f"{plain.makespan(TIMES, sequence)}{' | optimal' * (name == 'Enumeration')}"
        assert f"{name} | {makespan} | {gap(sequence):.1f} % | {arrows(sequence)} |" in text


def test_results_and_what_if_start_from_the_best_plan_with_planifier_in_view():
    app = App("results", SHOP, methods=tuple(RESULTS)).click("run").finish()
    ours = plain.makespan(TIMES, NAMES["Planifier"])
    assert app.text.startswith(f"The best plan is {arrows(NAMES['Enumeration'])}, with a makespan of {LEAST}")
    assert f"The Planifier heuristic gives {ours}, which is {gap(NAMES['Planifier']):.1f} % more" in app.text
    assert timetable_text(NAMES["Enumeration"]) in app.text
    headings = [note.text for note in app.charts[0].layout.annotations][:2]
    assert headings == [f"<b>Enumeration</b> · makespan {LEAST}", f"<b>Planifier</b> · makespan {ours}"]
    assert "Efficacy of Planifier" in app.text and "SPT: shortest processing time" in app.text
    assert timetable_text(NAMES["SPT"]) in app.set("plan", "spt").text

    app.set("plan", "best_plan")
    assert app.go("what_if").widget("own_order").value == arrows(NAMES["Enumeration"]).replace(" →", ",")
    app.set("own_order", "1 2 3 4 5 6 7").click("add_own").go("run")
    assert f"Your own sequence gives {plain.makespan(TIMES, range(7))}, which is" in app.text


def test_what_if_without_a_run_starts_from_the_optimum():
    assert f" {LEAST}. Drag a job" in App("what_if", SHOP).finish().text


def test_the_report_has_each_sequence_and_the_shown_timetables():
    page = (
        report(T, SHOP, RESULTS, ["enumeration", "planifier"], "planifier").decode().rpartition("<body>")[2]
    )
    text = " ".join(
        html.unescape(re.sub("<[^>]+>", "", re.sub("</t[dh]>|<small", r" | \g<0>", page))).split()
    )
    assert all(f"{name} | {arrows(sequence)} |" in text for name, sequence in NAMES.items())
    assert text.index(timetable_text(NAMES["Enumeration"])) < text.index(timetable_text(NAMES["Planifier"]))
    assert text.count("| optimal |") == 1


def test_the_workbook_has_each_sequence_gap_proof_and_timetable():
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(T, SHOP, RESULTS, "planifier")))
    header, *rows = book["Comparison"].values
    for row in (dict(zip(header, row, strict=True)) for row in rows):
        sequence = NAMES[row["Method"]]
        assert (row["Sequence"], row["Makespan"]) == (arrows(sequence), plain.makespan(TIMES, sequence))
        assert row["Proven optimal"] == ("no" if gap(sequence) else "yes")
        assert row[f"Gap to optimum ({LEAST}), %"] == pytest.approx(gap(sequence), abs=1e-4)
        assert [line[1:] for line in book["Timetables"].values if line[0] == row["Method"]] == list(
            operations(sequence)
        )
    assert len(rows) == len(NAMES)


def test_the_csv_is_the_timetable():
    data = csv_bytes(timetable_rows(T, RESULTS["spt"].schedule), "en").decode("utf-8-sig")
    header, *rows = csv.reader(data.splitlines())
    assert header[3:] == ["Start", "Finish", "Time", "Wait before"]
    assert rows == [list(map(str, row)) for row in operations(NAMES["SPT"])]


def test_the_hover_names_each_number_rightly():
    seen = set()
    for trace in Figure(gantt(T, [Panel(method_name("spt"), RESULTS["spt"].schedule)])).data:
        for k, details in enumerate(() if trace.customdata is None else trace.customdata):
            fields = {f"customdata[{place}]": value for place, value in enumerate(details)}
            fields |= {"base": trace.base[k], "x": trace.base[k] + trace.x[k]}  # as plotly reads them
            said = {
                name: fields[field] for name, field in re.findall(r"([\w ]+): %{(.+?):", trace.hovertemplate)
            }
            seen.add((*details[1:3], *(said[name] for name in ("Start", "Finish", "Time", "Wait before"))))
    assert seen == {row[1:] for row in operations(NAMES["SPT"])}
