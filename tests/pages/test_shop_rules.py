"""Shop rules and their what-ifs on the pages. The known values are those of the worked example."""

from itertools import permutations

import pytest
from plotly.graph_objects import Figure

import planifier as pf
from pages.charts.gantt import gantt
from pages.charts.gantt_layout import Panel
from pages.documents.exports import timetable_rows
from pages.state.document import Document
from pages.state.editor.editing import edit
from pages.state.editor.revising import amend
from pages.state.saving import link, saved
from pages.state.settings import Settings
from pages.state.workspace import Workspace
from pages.texts import Texts, method_name
from planifier.examples.built_in import rules_example, worked_example
from planifier.methods.choices import methods_for
from planifier.what_if import changes
from tests.pages.app import App, work_on

T = Texts("en")
SHOP = worked_example()
FAMILIES = {"families": [*"xyxyx"], "setups": [[0, 4], [2, 0]]}
MIXES = {
    "copies": rules_example(),
    "blocking": SHOP.replace(buffers=[0, None, 1], stops=[(2, 20, 30)], release=[0, 0, 0, 10, 5], **FAMILIES),
    "no wait": SHOP.replace(no_wait=True, copies=[1, 2, 1, 2], due=[25, 40, 30, 45, None], **FAMILIES),
}


def changing(shop=SHOP):
    return App("what_if", shop).finish().set("question", "shop")


def least(shop):
    return min(pf.evaluate(shop, each).value() for each in permutations(range(shop.n)))


def test_a_stop_a_second_machine_and_a_pin_are_answered_kept_and_solved_again():
    app = (
        changing()
        .set("kind", "stop")
        .set("stopped_machine", "M3")
        .set("stop_from", "20")
        .set("stop_to", "30")
    )
    assert "Keeping the sequence, the makespan rises from 50 to 59" in app.finish().text
    assert "Solving again with Best search, the makespan rises from 50 to 55" in app.text

    app.click("remove_0_of_1").set("kind", "copy").set("copied", "M2").click("keep").set(
        "copied", "M4"
    ).finish()
    assert (
        "Keeping the sequence, the makespan falls from 50 to 49" in app.text and "from 50 to 48" in app.text
    )

    app.click("remove_0_of_2").click("remove_0_of_1").set("kind", "pin").set("pinned", ["E"]).finish()
    assert "Best search, the makespan rises from 50 to 62" in app.text and "1 | E | 0 – 11 |" in app.text
    assert "D, A and E go first" in app.set("started", 2).finish().text
    assert app.ws.instance == SHOP


@pytest.mark.parametrize(("choice", "kept", "again"), [("0", 55, 54), ("no_wait", 62, 56)])
def test_less_room_is_planned_for(choice, kept, again):
    text = changing().set("kind", "room").set("waiting", choice).finish().text
    assert f"sequence, the makespan rises from 50 to {kept}" in text
    assert f"search, the makespan rises from 50 to {again}" in text


def test_a_change_being_tried_joins_the_scenario_when_the_user_turns_away():
    app = changing().set("new_time", "9").set("kind", "stop").set("stop_from", "5").set("kind", "speed")
    assert list(app.ws.document.changes) == [changes.Retime("A", "M1", 9)]
    assert app.set("kind", "stop").widget("stop_from").value == "5"


def test_a_mix_that_is_not_allowed_is_refused_and_costs_nothing():
    app = changing().set("kind", "copy").set("copied", "M2").set("kind", "room").set("waiting", "0").finish()
    assert "M2" in app.at.error[0].value and list(app.ws.document.changes) == [changes.AddCopy("M2")]


def test_adopting_keeps_the_rules_and_the_pins():
    app = (
        changing()
        .set("kind", "rush")
        .set("rush_times", "1 1 1 1")
        .set("rush_first", True)
        .set("kind", "copy")
    )
    app.set("copied", "M2").click("adopt").finish()
    assert (app.ws.instance.copies, list(app.ws.document.changes)) == (
        (1, 2, 1, 1),
        [changes.Pin(("Rush 1",))],
    )
    assert "6 jobs × 4 machines · 2 × M2" in app.go("run").text


def test_options_are_ranked_by_what_they_save_after_solving_again():
    app = App("what_if", SHOP).finish().set("question", "invest").set("invest", 50).finish()
    options = [*(changes.Speed(m, 50) for m in SHOP.machines), *map(changes.AddCopy, SHOP.machines)]
    saved = sorted((50 - least(changes.apply_changes(SHOP, [each])) for each in options), reverse=True)
    solved, kept = app.charts[0].data
    assert list(solved.x) == saved and all(0 <= a <= b for a, b in zip(kept.x, solved.x, strict=True))
    assert f"falls from 50 to {50 - saved[0]:g}, which saves {saved[0]:g}" in app.text


def test_the_buffer_curve_shows_the_sequence_kept_and_planned_for():
    app = App("what_if", SHOP).finish().set("question", "buffers").set("room", 0).finish()
    curve = app.charts[1].data
    assert (list(curve[0].y), list(curve[-1].y)) == ([55, 50, 50, 50], [54, 50, 50, 50])
    assert "A sequence planned for no place gives 54" in app.text


def test_the_chart_has_a_row_per_copy_and_a_hatching_per_kind_of_pause():
    shop = pf.Instance(
        [[2, 6], [1, 5], [1, 1]], copies=[1, 2], setups=[[0, 3, 3], [3, 0, 1], [3, 3, 0]], stops=[(0, 6, 8)]
    )
    schedule = pf.evaluate(shop, range(3))
    figure = Figure(gantt(T, [Panel(method_name("fifo"), schedule)]))
    assert list(figure.layout.yaxis.ticktext) == ["M1", "M2 #1", "M2 #2"]
    marks = {trace.name: trace for trace in figure.data if trace.name}
    spans = {
        name: sorted(zip(each.y, each.base, each.base + each.x, strict=True)) for name, each in marks.items()
    }
    # J3 can start on the first copy at 8 + 3, and on the second at 11 + 1.
    assert spans == {"Setup": [(0, 2, 5), (0, 6, 7), (1, 8, 11)], "Stopped": [(0, 6, 8)]}
    assert marks["Setup"].marker.pattern.shape != marks["Stopped"].marker.pattern.shape
    assert [row[2:5] + row[-1:] for row in timetable_rows(T, schedule)[4::2]] == [
        ["M2 #2", 6, 11, 0],
        ["M2 #1", 11, 12, 3],
    ]


def test_a_time_of_0_that_delays_a_job_is_pointed_out():
    app = App("results", pf.Instance([[1, 9], [1, 0]]), methods=("fifo",)).click("run").finish()
    assert "J2 still waits its turn at M2, which delays it by 8" in app.text


def test_rules_stay_with_their_jobs_and_machines_through_edits():
    ws = Workspace(work=work_on(SHOP))
    amend(ws, T, copies=[1, 2, 1, 3], stops=[(3, 5, 9)], **FAMILIES)
    edit(ws, T, {"kind": "remove_column", "row": -1, "column": 1})
    edit(ws, T, {"kind": "remove_rows", "row": 0, "column": 0})
    edit(ws, T, {"kind": "type", "row": -1, "column": 3, "text": "Pack"})
    shop = ws.instance
    assert (shop.machines, shop.copies, shop.stops) == (("M2", "M3", "Pack"), (2, 1, 3), ((2, 5, 9),))
    assert (shop.family_names, shop.setups.tolist()) == (("y", "x"), [[0, 2], [4, 0]])


def test_stops_and_no_waiting_are_set_on_the_instance_page():
    app = App().set("no_wait", True).set("rule_part", "stops").set("stop_from", "30").set("stop_to", "20")
    assert "M1" in app.at.error[0].value and not app.click("add_stop").ws.instance.stops
    assert app.set("stop_to", "45,5").click("add_stop").ws.instance == SHOP.replace(
        no_wait=True, stops=[(0, 30, 45.5)]
    )
    assert "4 machines · 1 stop · no waiting" in app.text
    assert app.click("stop_0_of_1").ws.instance.rules == ("no_wait",)


@pytest.mark.parametrize("name", MIXES)
def test_every_page_works_under_a_mix_and_the_rules_are_saved(name):
    shop = MIXES[name]
    app = App("instance", shop, methods=tuple(methods_for(shop)), time_limit=0.2).set("rule_part", "setups")
    assert "setups" in app.go("run").click("run").finish().text
    assert ("choose copies another way, may do better" in app.text) == bool(shop.copies)
    assert "do not apply" in app.go("results").set("critical", True).finish().text
    assert app.go("what_if").finish().charts
    for question in ("shop", "invest", "buffers"):
        assert app.set("question", question).finish().charts or shop.no_wait
    assert "Cmax = " in app.go("steps").finish().set("lesson", "formulas").finish().text
    assert link.unpack(link.pack(Document(shop), Settings()))[0].instance == shop
    assert saved.reopen(saved.save(app.ws.work, app.ws.settings))[0].document.instance == shop
