from playwright.sync_api import expect

from planifier.study.analysis import duel, tabulate
from planifier.study.plans import Plan, grid


def test_a_study_is_stopped_and_one_of_its_instances_opened(visit):
    user = visit("/study")
    user.pick("plan.custom")
    user.type("study_jobs", "150")
    user.type("study_runs", "2000")
    user.click("study")
    expect(user.main).to_contain_text(" of 4000 instances")
    expect(user.main.get_by_text("0 of 4000 instances", exact=True)).to_have_count(0)
    user.page.locator(".st-key-stop_study button").click()
    expect(user.main).to_contain_text("What was finished is kept")
    assert "planifier" in user.download("study.csv").path().read_text("utf-8-sig")
    user.pick("section.instances")
    user.click("open_trial")
    user.sees("title.results")
    expect(user.main).to_contain_text("From the study, seed")
    expect(user.main).to_contain_text("(NEH).")
    expect(user.main).to_contain_text("The Planifier heuristic gives")


def test_a_study_goes_by_link_to_a_tab_with_work_of_its_own_and_ends_in_a_report(visit, tmp_path):
    teacher = visit("/study")
    teacher.pick("plan.custom")
    teacher.type("study_jobs", "5, 30")
    teacher.type("study_runs", "8")
    teacher.label("share.title").click()
    address = teacher.page.get_by_test_id("stCode").inner_text().strip()

    student = visit("/run", "es").open(address)
    student.sees("study_link.opened")
    expect(student.widget("study_jobs").locator("input")).to_have_value("5, 30")
    student.click("study")
    cds = Plan(grid([5, 30], [5, 10]), (8,) * 4, ("cds",))
    found = duel(tabulate(cds.run()), "planifier", "cds")
    expect(student.main.locator(".pf-answer")).to_contain_text(
        f"CDS ({student.t.number(found.mean, 1, False)}"
    )
    student.pick("section.paper")
    claim = student.main.locator(".pf-claims details").first
    expect(claim.locator("table")).to_be_hidden()
    claim.locator("summary").click()
    expect(claim.locator("table")).to_be_visible()
    expect(claim).to_contain_text(student.t.number(found.intercept().low, 2, False))

    student.download("study.report").save_as(report := tmp_path / "study.html")
    student.page.goto(report.as_uri())
    expect(student.page.locator(".js-plotly-plot")).to_have_count(12)
    expect(student.page.locator(".pf-claims table").first).to_be_visible()
