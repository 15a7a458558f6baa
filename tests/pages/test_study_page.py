import numpy as np
import pytest

from pages.texts import Texts
from planifier.shop.objectives import OBJECTIVES
from tests.pages.app import App


def test_a_study_of_my_own_from_design_to_one_of_its_instances():
    app = App("study").set("plan", "custom").set("study_jobs", "5, 60").set("study_machines", "6")
    app.set("study_runs", 12).click("study").finish()
    assert "Planifier loses to" in app.text and len(app.charts) == 11
    assert "same number of machines" in app.set("section", "statistics").text
    assert "101.29 to 102.77" in app.set("section", "paper").text
    app.set("section", "instances").click("open_trial").finish()
    (record,) = [
        row["planifier"]
        for trial, row in app.ws.study.found.table.items()
        if trial.instance() == app.ws.instance
    ]
    assert app.ws.found.results["planifier"].makespan == record.makespan


def test_the_page_does_not_name_the_loaded_instance():
    app = App()
    assert "Worked example" in app.text and "Worked example" not in app.go("study").text


def test_the_methods_on_offer_and_those_ticked_suit_the_objective():
    app = App("study").set("plan", "custom")
    assert "EDD" not in app.widget("study_baselines").options
    app.set("study_objective", "late_jobs")
    assert set(app.widget("study_baselines").value) == {"fifo", "spt", "edd", "moore", "neh"}
    assert "WSPT" not in app.widget("study_baselines").options
    app.set("study_subject", "moore").set("study_objective", "weighted_flow_time")
    assert set(app.widget("study_baselines").value) == {"fifo", "spt", "wspt", "neh"}
    assert app.widget("study_subject").value == "planifier"


@pytest.mark.parametrize("objective", ["flow_time", "weighted_tardiness", "max_lateness"])
def test_findings_and_an_opened_instance_follow_the_objective(objective):
    app = App("study").set("plan", "custom").set("study_jobs", "6").set("study_runs", 3)
    app.set("study_objective", objective).set("study_release", True).click("study").finish()
    table = app.ws.study.found.table
    ours, theirs = (np.array([row[key].value for row in table.values()]) for key in ("planifier", "neh"))
    ratios = theirs / ours
    if OBJECTIVES[objective].needs_due:
        ratios = 1 + (theirs - ours) / np.ptp([ours, theirs, 0 * ours], axis=0)
    assert f"NEH | {100 * ratios.mean():.2f} %" in app.text and "makespan" not in app.text
    assert "Against the paper" not in app.widget("section").options
    assert app.charts[0].layout.title.text == Texts("en").plain(f"objective.{objective}")
    app.set("section", "instances").click("open_trial").finish()
    (row,) = [row for trial, row in table.items() if trial.instance() == app.ws.instance]
    assert {key: each.value for key, each in app.ws.found.results.items()} == {
        key: record.value for key, record in row.items()
    }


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
    assert "6 cannot be judged" in app.set("section", "paper").text
    assert "needs at least 2 instances" in app.set("section", "statistics").text


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("study_jobs", "10, x", "“x” is not a whole number"),
        ("study_jobs", "2000", "1 to 1000 jobs"),
        ("study_runs", 9999, "1 to 5000 instances"),
        ("study_baselines", [], "at least one other method"),
        ("study_seed", -1, "seed must be"),
    ],
)
def test_a_bad_design_says_why_and_cannot_start(name, value, words):
    app = App("study").set("plan", "custom").set(name, value)
    assert words in app.text and app.at.button("study").disabled
