"""What people take away: the plan, the worked solution and the workbook."""

import html
import io
import re
from datetime import datetime
from functools import partial

import openpyxl
import pytest

import planifier as pf
from pages.charts.gantt_layout import Panel
from pages.charts.style import JOB_COLOURS
from pages.documents.exercises import answer_key, exercise_sheets
from pages.documents.exports import timetable_csv
from pages.documents.plan import plan_document
from pages.documents.report import report
from pages.documents.solution import Cover, solution_document
from pages.documents.workbook import results_workbook
from pages.state.settings import Settings
from pages.tasks.calls import in_worker
from pages.texts import Texts, method_name
from pages.texts.region import csv_dialect
from planifier import Calendar
from planifier.clock.units import Clock
from planifier.examples.built_in import rules_example, worked_example

T = Texts("en")
CLOCK = Texts("en", Clock("minutes", Calendar(datetime(2026, 12, 22, 11))))


def told(document):
    body = re.sub("<script.*?</script>", "", document.decode().partition("<body>")[2], flags=re.DOTALL)
    return " ".join(html.unescape(re.sub("<[^>]+>", "", re.sub("</(t[dh]|h.|li|p)>", " | ", body))).split())


def workbook(t, shop, *methods, plan=""):
    results = {key: pf.solve(shop, key) for key in methods}
    return openpyxl.load_workbook(io.BytesIO(results_workbook(t, shop, results, methods[0], plan)))


def test_the_plan_leads_with_the_sequence_and_lists_each_copy_of_each_machine():
    shop = rules_example().replace(due=[400] * 9)
    schedule = pf.solve(shop, "neh").schedule
    text = told(plan_document(T, Panel(method_name("neh"), schedule)))
    first, *slips = text.split(" · Your shop | ")
    assert f"Sequence | {' | '.join(schedule.job_names)} |" in first
    lanes = [(i, copy) for i in range(4) for copy in range(shop.copies[i])]
    for slip, (i, copy) in zip(slips, lanes, strict=True):
        rows = []
        for k, job in enumerate((job for job in schedule.sequence if schedule.copy[job, i] == copy), 1):
            a, b = schedule.setup_start[job, i], schedule.setup_end[job, i]
            times = f"{schedule.start[job, i]:g} | {schedule.finish[job, i]:g}"
            setup, due = f"{a:g} – {b:g}" if b > a else "–", "400" + " (late)" * (job in schedule.late)
            rows.append(f"{k} | {shop.jobs[job]} | {setup} | {times} | {due} |")
        assert " | ".join(rows) in slip


def test_documents_tell_the_clock():
    shop = pf.Instance([[60, 240], [30, 100]], due=[300, 330], **CLOCK.clock._asdict())
    schedule = pf.evaluate(shop, [0, 1])
    text = told(plan_document(CLOCK, Panel(method_name("fifo"), schedule)))
    tuesday, wednesday = "Tue 22 Dec", "Wed 23 Dec"
    assert "J2 by 1 h 10 min" in text and f"All is done on {wednesday} 9:40" in text
    assert f"{tuesday} | 1 | J1 | 11:00 | 12:00 | 1 h | {tuesday} 17:00" in text
    assert f"{tuesday} | 1 | J1 | 13:00 | 17:00 | 4 h | {tuesday} 17:00" in text
    assert f"{wednesday} | 2 | J2 | 8:00 | 9:40 | 1 h 40 min | {wednesday} 8:30 (late)" in text
    assert (
        "300,400,100,210,2026-12-23 08:00:00,2026-12-23 09:40:00"
        in timetable_csv(CLOCK, schedule, "en").decode()
    )
    assert workbook(CLOCK, shop, "fifo")["Timetables"]["J5"].value == datetime(2026, 12, 23, 9, 40)


def test_the_worked_solution_has_every_step_of_each_method_under_its_cover():
    cover = Cover("Taller 3", "A student", "20 Dec")
    text = told(solution_document(T, worked_example(), ["planifier", "johnson", "palmer"], Settings(), cover))
    assert text.startswith("Taller 3 | A student · 20 Dec · 5 jobs × 4 machines")
    assert all(f"Step {k} of 13" in text for k in range(1, 14)) and "is for 2 or 3 machines" in text
    assert "S5 | D → A → B → E → C | 50 | 198" in text and "100 · 128 / (4 · 50) | 64.0 %" in text
    assert "Palmer gives D → B → A → C → E, with a makespan of 52" in text


def test_the_workbook_opens_on_a_summary_whose_chart_is_the_plan_and_is_ready_to_print():
    book = workbook(T, worked_example(), "planifier", "fifo", "spt", plan="fifo")
    schedule = pf.solve(worked_example(), "fifo").schedule
    assert book.active.title == "Summary" and len(book.active._charts[0].series) == 10
    assert list(book.active.values)[-1][:4] == (5, "E", 23, 59)
    clock = [0] * 4
    for k, (_, *lengths) in enumerate(list(book["Chart data"].values)[1:]):
        clock = [a + b for a, b in zip(clock, lengths, strict=True)]
        assert clock == (schedule.finish if k % 2 else schedule.start)[k // 2].tolist()
    bars = book.active._charts[0].series[1::2]
    colours = [{point.spPr.solidFill.srgbClr for point in turn.dPt} for turn in bars]
    assert colours == [{colour[1:].upper()} for colour in JOB_COLOURS[:5]]
    timetables = book["Timetables"]
    assert (timetables.auto_filter.ref, timetables.print_area[-10:]) == ("A1:H61", "$A$1:$H$21")
    assert {row[0] for row in list(timetables.values)[1:21]} == {"FIFO"}
    assert book["Comparison"]["G3"].number_format == "0.00"
    for sheet in book:
        assert sheet.page_setup.orientation == "landscape" and sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.print_title_rows


def test_the_workbook_can_be_uploaded_again_with_its_rules():
    shop = rules_example().replace(due=range(9))
    data = results_workbook(T, shop, {"edd": pf.solve(shop, "edd")}, "edd")
    assert pf.read_all(data, extras=True)[0].instance == shop


def test_names_are_text_in_every_document():
    names = ["<script>x</script>", "=1+1", "<r><t>x</t></r>"]
    shop = pf.Instance([[1, 2, 3], [3, 1, 2], [2, 2, 1]], names, names, names[0], copies=[1, 2, 1])
    results = {"spt": pf.solve(shop, "spt"), "fifo": pf.solve(shop, "fifo")}
    for document in (
        plan_document(T, Panel(method_name(f"own:{names[0]}"), results["spt"].schedule)),
        report(T, shop, results, ["spt"], "spt"),
        solution_document(T, shop, ["planifier", "spt"], Settings(), Cover(*names)),
        exercise_sheets(T, {0: shop}, ["spt"], Settings()),
        answer_key(T, {0: shop}, ["spt"], Settings()),
    ):
        assert names[0] in told(document) and names[0] not in document.decode()
    cells = [cell for sheet in workbook(T, shop, "spt", "fifo") for row in sheet for cell in row]
    assert set(names) <= {str(cell.value).strip() for cell in cells} and all(
        cell.data_type != "f" for cell in cells
    )


def test_a_heavy_document_is_built_in_a_worker():
    build = partial(timetable_csv, CLOCK, pf.solve(rules_example()).schedule, "es")
    assert build() == in_worker(build)


@pytest.mark.parametrize(
    ("locale", "dialect"),
    [
        ("es-MX", "en"),
        ("es-PE", "en"),
        ("es-CO", "es"),
        ("es", "es"),
        ("en-US", "en"),
        ("pt-BR", "es"),
        (None, "es"),
    ],
)
def test_csv_follows_the_region(locale, dialect):
    assert csv_dialect(locale, "es") == dialect
