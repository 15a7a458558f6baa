import pytest

from tests.pages.app import App


def test_a_study_of_my_own_from_design_to_one_of_its_instances():
    app = App("study").set("plan", "custom").set("study_jobs", "5, 60").set("study_machines", "6")
    app.set("study_runs", 12).click("study").finish()
    assert "Planifier loses to" in app.text and len(app.charts) == 11
    assert "same number of machines" in app.set("section", "statistics").text
    assert "101.29 to 102.77" in app.set("section", "paper").text
    app.set("section", "instances").click("open_trial").finish()
    (record,) = [
        row["planifier"] for trial, row in app.ws.study.table.items() if trial.instance() == app.ws.instance
    ]
    assert app.ws.work.results["planifier"].makespan == record.makespan


def test_a_study_of_one_instance_explains_what_it_cannot_say():
    app = (
        App("study")
        .set("plan", "custom")
        .set("study_jobs", "5")
        .set("study_machines", "5")
        .set("study_runs", 1)
    )
    app.set("study_baselines", ["cds", "johnson"]).click("study").finish()
    assert "too few usable instances" in app.text and "1 not applicable" in app.text and app.charts
    assert "needs at least 2 instances" in app.set("section", "statistics").text


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("study_jobs", "10, x", "“x” is not a whole number"),
        ("study_jobs", "2000", "1 to 1000 jobs"),
        ("study_runs", 9999, "1 to 5000 instances"),
        ("study_baselines", ["planifier"], "at least one other method"),
        ("study_seed", -1, "seed must be"),
    ],
)
def test_a_bad_design_says_why_and_cannot_start(name, value, words):
    app = App("study").set("plan", "custom").set(name, value)
    assert words in app.text and app.at.button("study").disabled
