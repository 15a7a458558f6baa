"""What new users come to do.

With PLANIFIER_SCREENSHOTS set to a folder, each task runs in all eight looks and leaves pictures there.
"""

import os
from itertools import product
from pathlib import Path

import pytest
from playwright.sync_api import expect

import planifier as pf
from pages.texts import method_name, size
from planifier.errors import Note
from planifier.formats import instance_xlsx
from tests import plain
from tests.browser.driver import PHONE, WIDE

PICTURES = os.environ.get("PLANIFIER_SCREENSHOTS")
LOOKS = [("en", "light", WIDE), ("es", "dark", PHONE)]
if PICTURES:
    LOOKS = list(product(("en", "es"), ("light", "dark"), (WIDE, PHONE)))
pytestmark = pytest.mark.parametrize("look", LOOKS, ids=lambda look: "-".join(map(str, look)))


def check_look(user, name):
    assert user.main.evaluate("page => page.scrollWidth <= page.clientWidth"), "the page scrolls sideways"
    if PICTURES:
        user.screenshot(Path(PICTURES, f"{name}-{user.look}.png"))


def paste(user, rows):
    user.pick("way.paste")
    user.paste(user.widget("pasted").locator("textarea"), rows)


def test_check_my_homework(visit, look):
    times = [[5, 9, 8], [9, 3, 10], [9, 4, 5], [4, 8, 8], [3, 5, 6]]
    user = visit("/", *look)
    paste(user, [["", "M1", "M2", "M3"], *([f"J{k}", *row] for k, row in enumerate(times, 1))])
    user.sees("source.understood", size=size(5, 3))
    check_look(user, "1-paste")
    user.go("what_if")
    user.type("own_order", "5-4-3-2-1")
    user.click("add_own")
    check_look(user, "1-order")
    user.go("run")
    user.click("run")
    # By hand: Palmer's slopes are 6, 2, -8, 8, 6, and CDS takes 48 with k = 1 and 46 with k = 2.
    for method, order in {"own": [4, 3, 2, 1, 0], "palmer": [3, 0, 4, 1, 2], "cds": [4, 1, 3, 0, 2]}.items():
        row = user.row(user.t.plain(method_name(method)))
        expect(row).to_contain_text(" → ".join(f"J{job + 1}" for job in order))
        expect(row.get_by_role("cell").nth(2)).to_contain_text(str(plain.makespan(times, order)))
    check_look(user, "1-run")
    user.go("steps")
    user.select("followed", "Palmer")
    user.sees("steps.sorted", order="J4 → J1 → J5 → J2 → J3")
    check_look(user, "1-steps")


def test_sequence_a_workshop_and_hand_in_a_report(visit, look):
    parts = ["Piñón cónico de transmisión", "Cigüeñal forjado", "Válvula de admisión reforzada"]
    machines = [
        "Fundición",
        "Desbarbado",
        "Granallado",
        "Torneado CNC",
        "Fresado",
        "Roscado",
        "Inspección final",
    ]
    jobs = [f"{parts[k % 3]} n.º {k + 1}" for k in range(67)]
    shop = pf.Instance(pf.generate(67, 7, 5, 240, seed=5, generator="job_correlated").times, jobs, machines)
    user = visit("/", *look)
    user.upload("taller de mecanizado.xlsx", instance_xlsx(shop, look[0]))
    user.sees("source.understood", size=size(67, 7))
    check_look(user, "2-upload")
    user.go("results")
    user.click("run")
    expect(user.chart("efficacy-makespan").locator(".bars .point")).to_have_count(6)
    check_look(user, "2-results")
    best = user.main.locator(".pf-table td.long").all_inner_texts()
    assert sorted(best) == sorted(jobs)
    user.label("results.take").click()
    assert pf.read_all(user.download("results.workbook").path())[0].instance == shop
    file = user.download("results.report")
    file.save_as(saved := file.path().with_suffix(".html"))
    user.context.set_offline(True)
    user.page.goto(saved.as_uri())
    expect(user.page.locator(".js-plotly-plot").first.locator(".point")).to_have_count(2 * 67 * 7)
    timetable = user.page.get_by_role("table").nth(2)
    expect(timetable.locator("td.long")).to_have_text(best)
    expect(user.page.get_by_role("table").nth(3).locator("td.long")).to_have_text(
        pf.solve(shop).schedule.job_names
    )
    if PICTURES:
        user.page.pdf(path=Path(PICTURES, f"2-report-{look[0]}.pdf"), format="A4")


def test_find_the_machine_to_speed_up_and_the_room_needed(visit, look):
    user = visit("/", *look)
    paste(user, [["Job", "Cut", "Weld"], ["A", 1, 10], ["B", 1, 2], ["C", 1, 2], ["D", 10, 1]])
    user.go("what_if")
    user.select("plan", "FIFO")
    user.pick("question.invest")
    # The makespan is 1 + (10 + 2 + 2 + 1); the path through D on Cut, 13 + 1, is two shorter.
    user.sees("invest.solved_help")
    expect(user.chart("savings")).to_contain_text("Weld")
    expect(user.chart("savings").locator(".trace").last).to_contain_text(user.t.number(1.5))
    check_look(user, "3-invest")
    user.pick("question.buffers")
    user.sees("buffers.places", count=2)
    expect(user.main.locator(".pf-answer")).to_contain_text("22")
    check_look(user, "3-buffers")
    user.slide("room", "ArrowRight")
    user.sees("change.same", what=Note("the.makespan"), after=16)


def test_decide_whether_planifier_beats_cds_at_50_jobs(visit, look):
    user = visit("/study", *look)
    user.pick("plan.custom")
    user.type("study_jobs", "50")
    for method in ("palmer", "neh"):
        user.pick(f"method.{method}")
    check_look(user, "4-design")
    user.click("study")
    lost = Note("finding.loses", subject=method_name("planifier"), what=Note("the.makespan"), methods="CDS (")
    expect(user.main.locator(".pf-answer")).to_contain_text(user.t.plain(lost).rstrip("."))
    expect(user.chart("study-makespan").locator(".errorbar")).to_have_count(1)
    check_look(user, "4-findings")


def test_send_an_instance_to_a_class(visit, look):
    teacher = visit("/", *look)
    teacher.pick("way.generate")
    teacher.type("seed", "2026")
    teacher.click("generate")
    teacher.go("run")
    teacher.pick("preset.all")
    teacher.label("share.title").click()
    address = teacher.page.get_by_test_id("stCode").locator("code").inner_text()
    check_look(teacher, "5-share")
    student = visit(address, *look)
    student.sees("generate.name", seed="2026")
    student.go("run")
    student.sees("run.go", count=15)
    student.click("run")
    fifo = plain.makespan(pf.generate(8, 4, seed=2026).ticks.tolist(), range(8))
    expect(student.row("FIFO")).to_contain_text(str(fifo))
