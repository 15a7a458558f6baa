from playwright.sync_api import expect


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
