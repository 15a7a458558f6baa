import pytest

import planifier as pf
from pages.state.document import Document
from pages.state.saving import link, saved
from pages.state.settings import Settings
from planifier.examples.built_in import worked_example
from planifier.formats import instance_taillard
from planifier.methods import METHODS
from planifier.methods.choices import methods_for
from tests.pages.app import App, work_on
from tests.strategies import EDGE_SHOPS

ODD_NAMES = ["=1+1", "<b>x</b>", "![a](b)", "$x$", "10", "2024-01"]
SHOPS = {name: pf.Instance(times) for name, times in EDGE_SHOPS.items()}
SHOPS["odd names"] = pf.Instance(pf.generate(6, 6).times, ODD_NAMES, ODD_NAMES, "![a](b)")


@pytest.mark.parametrize(("name", "language"), [*((name, "en") for name in SHOPS), ("odd names", "es")])
def test_every_page_works_on_edge_cases(name, language):
    app = App("instance", SHOPS[name], language, methods=tuple(METHODS))
    assert len(app.charts) == (app.ws.instance.m > 1)
    app.go("run").click("run").finish()
    assert len(app.ws.found.results) >= len(methods_for(app.ws.instance)) - 1
    assert len(app.go("results").finish().set("rows", "jobs").set("critical", True).charts) == 6
    app.go("what_if").finish()
    for question in ("shop", "invest", "buffers", "order"):
        assert app.set("question", question).finish().charts or app.ws.instance.m == 1
    assert "Cmax = " in app.go("steps").finish().set("lesson", "formulas").finish().text
    assert app.go("study").at.button("study")


def test_the_app_opens_on_the_worked_example():
    app = App()
    assert "Worked example · 5 jobs × 4 machines" in app.text
    assert "bottleneck is M4, with a load of 36" in app.text


def test_the_ranked_table_of_the_worked_example():
    text = App("run").click("run").finish().text
    assert text.startswith(
        "The best plan is D → A → B → E → C, with a makespan of 50 (Planifier). It is the proven optimum: "
        "no sequence does better. | The Planifier heuristic ties for first place with Enumeration."
    )
    assert (
        "Planifier | 50 | optimal | 0.0 % | D → A → B → E → C | 198 | 39.6 | 64.0 % | 36.0 % | 70 | 14"
        in text
    )
    assert "7 | SPT | 66 | 32.0 %" in text


def test_a_loss_is_called_a_loss_and_the_gap_names_its_reference():
    app = App("run", pf.taillard("ta001"), methods=("planifier", "neh", "johnson")).click("run").finish()
    assert "makespan of 1286 (NEH). That is 0.6 % above the best known, 1278." in app.text
    assert "The Planifier heuristic gives 1402, which is 9.0 % more." in app.text
    assert "Gap to best known | 1278" in app.text
    assert "Johnson's rule is for 2 or 3 machines" in app.text
    edited = pf.Instance(pf.taillard("ta001").times + 1)
    assert "Gap to lower bound" in App("run", edited, methods=("neh",)).click("run").finish().text


def test_a_search_that_runs_out_of_time_says_so_and_goes_last():
    app = (
        App("run", pf.generate(60, 30), methods=("enumeration", "neh"), time_limit=0.1).click("run").finish()
    )
    assert list(app.ws.found.results) == ["neh", "enumeration"]
    assert "Enumeration ran out of time" in app.text and "optimal" not in app.text


def test_results_offers_a_run_and_forgets_it_with_the_instance():
    app = App("results")
    assert (
        "120 possible sequences. Planifier beats 118 of them, ties with 2 and loses to 0"
        in app.click("run").finish().text
    )
    app.go("instance").set("way", "generate").click("generate")
    assert "Nothing has been run" in app.go("results").text and not app.charts
    assert "makespan of 50" in app.go("instance").click("undo").go("results").text


def test_settings_survive_a_change_of_page_and_language():
    app = App("run").set("preset", "all").set("use_fifo", False).set("run_seed", 7).set("time_limit", 1e6)
    app.go("instance").set("language", "es").go("run")
    assert app.ws.settings == Settings(
        tuple(key for key in methods_for(worked_example()) if key != "fifo"), 7, 120
    )
    assert (app.widget("run_seed").value, app.at.button("run").label) == (7, "Ejecutar 14 métodos")


def test_a_size_past_the_limit_keeps_the_instance():
    app = App().set("way", "generate").set("jobs", 1001).click("generate")
    assert "1 to 1000 jobs, and this one has 1001" in app.at.error[0].value
    assert app.ws.instance == worked_example()


def test_a_blank_cell_is_named_and_can_count_as_zero():
    app = App(language="es").upload("bicis.csv", b"Orden;Corte;Pintura\nCuadro;4;6,5\nHorquilla;;3\n")
    assert "Horquilla" in app.text and "en blanco" in app.text
    assert app.ws.instance == worked_example()
    assert app.click("blanks").ws.instance.times.tolist() == [[4, 6.5], [0, 3]]
    assert not app.at.error


def test_the_user_picks_among_the_instances_of_a_file():
    app = App().upload(
        "two.txt", instance_taillard(pf.taillard("ta001")) + instance_taillard(pf.taillard("ta002"))
    )
    assert app.set("which", 1).ws.instance == pf.taillard("ta002")


def test_machines_and_jobs_are_added_renamed_and_removed():
    app = App().click("add_machine").edit("type", -1, 5, text="Pack").click("add_job")
    app.edit("remove_column", -1, 1).edit("remove_rows", 0, 0)
    shop = app.go("run").go("instance").ws.instance
    assert (shop.jobs, shop.machines) == (("B", "C", "D", "E", "J6"), ("M2", "M3", "M4", "Pack"))
    assert shop.times[0].tolist() == [3, 12, 11, 0]


def test_an_edit_that_arrives_just_after_a_load_still_applies():
    app = App()
    app.ws.load(worked_example())
    assert app.click("add_job").ws.instance.n == 6


def test_a_saved_workspace_opens_from_the_uploader():
    shop = pf.generate(6, 3)
    app = App().upload("w.json", saved.save(work_on(shop, {"cds": pf.solve(shop, "cds")}), Settings(seed=3)))
    assert (app.ws.instance, app.ws.settings.seed) == (shop, 3)
    assert f"makespan of {pf.solve(shop, 'cds').makespan} (CDS)" in app.go("results").text


def test_an_unnamed_instance_from_a_link_stays_in_the_address():
    packed = link.pack(Document(pf.generate(7, 3)), Settings())
    assert App(query={"s": packed}).at.query_params["s"] in (packed, [packed])
    assert "s" not in App().at.query_params


def test_a_damaged_link_gives_a_message_and_the_example():
    app = App(query={"s": "1.eJwlkMFuhDAMRH9l5"})
    assert "link is damaged" in app.at.error[0].value
    assert app.ws.instance == worked_example()


@pytest.mark.slow
def test_every_page_is_usable_or_states_its_limit_at_the_largest_size():
    app = App("instance", pf.generate(1000, 200), methods=("planifier", "fifo"))
    assert "editor takes up to" in app.text and "too big for a link" in app.text
    assert "an overview" in app.go("results").click("run").finish().text
    assert app.set("gantt_close", True).charts[0].data[0].type == "bar"
    app.go("what_if").finish()
    for question in ("shop", "invest", "buffers"):
        assert app.set("question", question).finish().charts
    assert "up to 100 jobs" in app.go("steps").text
