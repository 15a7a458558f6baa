"""What a tab keeps, and what a reopened workspace knows."""

import pytest

import planifier as pf
from pages.state.saving import saved, tab
from pages.state.settings import Settings
from pages.state.workspace import Workspace
from pages.texts import Texts
from tests.pages.app import App, work_on

SHOP = pf.generate(12, 6, seed=2)


def test_a_snapshot_brings_back_the_work_with_its_proof_and_its_bad_cell():
    app = App("run", SHOP, "es", seed=5).click("run").finish().go("what_if")
    app.set("own_order", " ".join(SHOP.jobs))
    app.set("question", "shop").set("kind", "rush").set("rush_times", "1 2 3 4 5 6").click("keep").finish()
    old = app.go("instance").edit("type", 0, 1, text="1o").ws
    new = tab.restore(tab.snapshot(old))
    assert (new.instance, new.settings, new.language) == (SHOP, Settings(seed=5), "es")
    assert (new.document.order, new.document.changes) == (
        old.document.order,
        old.document.changes,
    ) and new.document.changes
    assert new.document.draft == old.document.draft and new.document.faults
    assert {key: (r.sequence, r.seconds) for key, r in new.found.results.items()} == {
        key: (r.sequence, r.seconds) for key, r in old.found.results.items()
    }
    assert new.found.results["enumeration"].optimal
    assert Texts("en").plain(new.problems["tab"]).endswith("no longer has the steps for Undo.")


def test_the_largest_instance_fits_a_tabs_storage():
    shop = pf.Instance(pf.generate(1000, 200, 0, 10**6).times * 0.999983)
    kept = tab.snapshot(Workspace(work=work_on(shop)))
    assert sum(map(len, kept.values())) < 2_500_000 and tab.restore(kept).instance == shop


@pytest.mark.parametrize("part", ["instance", "rest"])
def test_a_damaged_snapshot_says_what_is_gone(part):
    kept = tab.snapshot(Workspace(work=work_on(SHOP)))
    assert tab.restore(kept | {part: kept[part][:-9]}).problems["tab"].code == "tab.damaged"


def test_a_reopened_optimum_is_proven_again_and_a_lesser_result_is_not():
    results = {key: pf.solve(SHOP, key) for key in ("fifo", "enumeration")}
    data, least = saved.save(work_on(SHOP, results), Settings()), results["enumeration"].makespan
    assert not saved.reopen(data)[0].found.results["enumeration"].optimal
    app = App().upload("w.json", data).go("run").finish()
    assert f"makespan of {least} (Enumeration). It is the proven optimum" in app.text
    assert [result.optimal for result in app.ws.found.results.values()] == [False, True]


def test_searching_longer_goes_on_from_the_best_plan_and_keeps_the_other_results():
    app = App("run", SHOP, methods=("fifo", "cds")).click("run").finish()
    assert "More time is likely" in app.text
    task = app.click("longer").finish().ws.found.run
    assert task.events["best"][0].value == pf.solve(SHOP, "cds").makespan
    assert list(app.ws.found.results) == ["fifo", "cds", "best"] and "proven optimum" in app.text
    assert "longer" not in [button.key for button in app.at.button]


def test_results_under_newer_settings_are_called_older():
    app = App("run").click("run").finish()
    assert "earlier choice" not in app.text and "earlier choice" in app.set("preset", "all").text
    assert "earlier choice" in app.go("results").text
    assert "earlier choice" not in app.go("run").click("run").finish().text


def test_findings_under_a_newly_picked_study_are_called_older():
    app = (
        App("study").set("plan", "custom").set("study_jobs", "5").set("study_runs", 2).click("study").finish()
    )
    assert "earlier study" not in app.text and "earlier study" in app.set("plan", "growing").text
