"""A machine is down, buy a second one, this order must go first: on 40 orders, in a few clicks each."""

import pytest
from playwright.sync_api import expect

import planifier as pf
from pages.texts.wording import value_change
from planifier.formats import instance_csv
from tests.browser.driver import PHONE, WIDE

PARTS = ["Puerta principal", "Ventana corrediza", "Mesa de comedor", "Armario empotrado"]
ORDERS = [f"OP-2026-{1001 + k} {PARTS[k % 4]}" for k in range(40)]
SHOP = pf.Instance(
    pf.generate(40, 5, 5, 70, seed=3).times, ORDERS, ["Corte", "Canto", "Taladro", "Ensamble", "Laca"]
)
JOB = 35


def planned(user):
    """The sequence in the timetable on show. Off the screen, a long one is filled in later."""
    # Streamlit hands a script its data a moment after it draws the rest of the page.
    user.page.evaluate("new Promise(done => requestIdleCallback(() => done()))")
    user.page.wait_for_function(
        "[...document.querySelectorAll('.pf-long')].every(box => box.shown === box.html)"
    )
    return [ORDERS.index(name) for name in user.main.locator("td.long").all_inner_texts()]


@pytest.mark.parametrize("look", [("en", "light", WIDE), ("es", "dark", PHONE)], ids=["en", "es"])
def test_the_three_questions(visit, look):
    user = visit("/", *look)
    user.upload("taller.csv", instance_csv(SHOP))
    user.go("what_if")
    expect(user.main.locator("td.long")).to_have_count(40)
    before = pf.evaluate(SHOP, planned(user))
    user.pick("question.shop")

    def check(shop, kept, code="shop.kept"):
        same = pf.evaluate(shop, kept)
        user.sees(code, change=value_change("makespan", before, same))
        expect(user.widget("new_plan").get_by_role("combobox")).to_have_value(
            user.t.plain("shop.solved_again", method=user.t.plain("method.best"))
        )
        again = pf.evaluate(shop, planned(user))
        user.sees(
            "shop.again", method=user.t.plain("method.best"), change=value_change("makespan", before, again)
        )
        assert again.value() <= same.value()
        user.click("remove_0_of_1")
        return again

    user.pick("kind.stop")
    user.select("stopped_machine", "Canto")
    user.type("stop_from", "300")
    user.type("stop_to", "360")
    check(SHOP.replace(stops=[(1, 300, 360)]), before.sequence)

    user.pick("kind.copy")
    user.select("copied", SHOP.machines[SHOP.bottlenecks[0]])
    assert (
        check(
            SHOP.replace(copies=[1 + (i == SHOP.bottlenecks[0]) for i in range(5)]), before.sequence
        ).value()
        < before.value()
    )

    user.pick("kind.pin")
    user.select("pinned", ORDERS[JOB])
    user.page.keyboard.press("Escape")
    assert (
        check(SHOP, [JOB, *(job for job in before.sequence if job != JOB)], "shop.kept_pins").sequence[0]
        == JOB
    )


def test_copies_and_setups_are_typed_into_the_rules_and_named_on_every_page(visit):
    user = visit()
    user.label("rules.title").click()
    user.type_cell(1, 1, "2", "machines")
    user.type_cell(0, 1, "many", "machines")
    expect(user.main.get_by_role("alert")).to_contain_text("M1")
    user.type_cell(3, 1, "2", "machines")
    user.pick("rule_part.setups")
    user.click("add_families")
    user.paste(user.cell(0, 5), [[family] for family in "ABABA"])
    user.paste(user.cell(0, 1, "setups"), [[0, 4], [2, 0]])
    user.pick("rule_part.machines")
    user.pick("rules.no_wait")
    user.go("run")
    expect(user.main).to_contain_text("2 × M2 · 2 × M4 · setups · no waiting")
    user.click("run")
    expect(user.main).to_contain_text("with a makespan of 52")
