"""The user's own plan: its history, its saved forms, and searching on from it."""

from itertools import permutations

import planifier as pf
from pages.state.editor.revising import amend, set_skips
from pages.state.own_plan import set_plan
from pages.state.saving import tab
from pages.state.workspace import Workspace
from planifier.examples.built_in import worked_example
from planifier.what_if.changes import Cancel
from planifier.what_if.orders import move
from tests.pages.app import App, work_on
from tests.pages.test_routes import PAIR, PLAN, T

SHOP = worked_example()


def test_undo_and_redo_step_through_the_plans_and_leave_the_scenario():
    app = App("what_if").finish().set("own_order", "ABCDE").set("own_order", "BACDE")
    app.ws.amend(changes=(Cancel("A"),))
    assert "rises from 50 to 59" in app.click("undo").text
    assert app.ws.document.changes == (Cancel("A"),)
    assert app.click("undo").ws.document.order is None
    assert app.click("redo").click("redo").widget("own_order").value == "B, A, C, D, E"
    assert app.click("reset").click("undo").ws.document.order == (1, 0, 2, 3, 4)


def test_undo_leads_back_from_a_plan_that_became_the_best():
    app = App()
    app.ws.found.add(pf.solve(SHOP, "fifo"))
    assert "falls from 59 to 50" in app.go("what_if").set("own_order", "DABEC").text
    assert app.click("undo").widget("own_order").value == "A, B, C, D, E"


def test_improving_keeps_the_pinned_jobs_and_can_be_undone():
    app = App("what_if").finish().set("own_order", "CEDBA").set("last_pinned", 4).click("improve").finish()
    least = min(pf.evaluate(SHOP, (2, 4, *rest)).value() for rest in permutations((0, 1, 3)))
    improved = app.ws.document.order
    assert improved[:2] == (2, 4) and app.sent_to("drag")[0]["pinned"] == [2, 4]
    assert pf.evaluate(SHOP, improved).value() == least < pf.evaluate(SHOP, list("CEDBA")).value()
    assert "found nothing better" in app.click("improve").finish().text
    assert app.ws.document.order == improved
    assert app.click("undo").finish().ws.document.order == (2, 4, 3, 1, 0)


def with_own_plan():
    app = App(instance=PAIR, time_limit=0.3)
    app.ws.found.add(PLAN)
    app.ws.amend(order=PLAN.plan)
    return app


def test_improving_is_never_worse_than_a_plan_that_overtakes_its_pinned_job():
    app = with_own_plan().go("what_if").set("last_pinned", 0).click("improve").finish()
    assert app.ws.document.order == PLAN.plan and "With the pinned jobs first" in app.text


def test_each_machine_s_order_is_saved_and_follows_the_table():
    app = with_own_plan()
    assert tab.restore(tab.snapshot(app.ws)).document.order == (((0, 1),), ((0,),), ((1, 0),))
    app.edit("type", 0, 0, text="Desk").edit("type", 0, 2, text="12")
    assert app.ws.instance.jobs[0] == "Desk" and app.ws.document.order == PLAN.plan
    amend(app.ws, T, copies=[2, 1, 1])
    assert app.ws.document.order == (((0, 1), ()), ((0,),), ((1, 0),))
    app.edit("paste", 2, 0, text="New\t1\t1\t1")
    assert app.ws.document.order == (((0, 1), (2,)), ((0, 2),), ((1, 0, 2),))
    amend(app.ws, T, overtaking=False)
    assert app.ws.document.order == (0, 2, 1) and "each machine’s own order" in app.run().text


def test_moves_in_a_large_shop_do_not_use_up_the_history():
    ws = Workspace(work=work_on(pf.generate(1000, 200)))
    for position in range(1, 15):
        set_plan(ws, move(range(1000), 0, position), tuple(range(1000)))
    assert len(ws.past) == 14


def test_a_plan_becomes_a_sequence_when_nothing_skips_any_more():
    app = with_own_plan()
    set_skips(app.ws, T, False)
    assert app.go("what_if").finish().ws.document.order == (0, 1)
