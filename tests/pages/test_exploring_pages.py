import pytest

import planifier as pf
from pages.documents.slides import slides
from pages.documents.slides.slide import Story
from pages.documents.tables import answer_html, table_html
from pages.texts import LANGUAGES, Texts
from pages.texts.wording import sequence_text
from planifier.examples.built_in import worked_example
from planifier.methods import METHODS
from tests import published
from tests.pages.app import App
from tests.strategies import EDGE_SHOPS


def test_my_own_order_is_checked_kept_and_compared():
    app = App("what_if").finish().set("own_order", "A B C D Z")
    assert "no job called Z" in app.text and app.widget("own_order").value == "A B C D Z"
    assert "rises from 50 to 59" in app.set("own_order", "a b c d e").text
    assert app.set("own_order", "BCDEA").ws.document.order == (1, 2, 3, 4, 0)
    app.click("add_own").go("run").click("run").finish()
    assert "My sequence" in app.text and "B → C → D → E → A" in app.text


def test_changes_stack_and_the_instance_waits_for_adoption():
    app = App("what_if").set("plan", "planifier").finish().set("question", "shop")
    app.set("new_time", "9,5").click("keep")
    app.set("kind", "cancel").set("cancelled", "B").click("keep")
    app.set("kind", "rush").set("rush_times", "1 2 3")
    assert "needs 4 times" in app.text
    app.set("rush_times", "1, 2, 3, 4,5").finish()
    assert "best position for Rush 1" in app.text and "Solving again with Planifier" in app.text
    assert app.click("remove_1_of_3").ws.instance == worked_example()
    shop = app.click("adopt").ws.instance
    assert (shop.n, shop.times[0, 0], shop.times[-1].tolist()) == (6, 9.5, [1, 2, 3, 4.5])


def test_the_only_job_cannot_be_cancelled():
    app = App("what_if", pf.Instance([[1, 2]])).finish().set("question", "shop").set("kind", "cancel")
    assert "1 to 1000 jobs" in app.set("cancelled", "J1").text and app.at.button("keep").disabled


def test_buffers_and_investment_lead_with_their_answers():
    app = App("what_if", pf.Instance([[1, 5], [1, 1], [5, 1]])).set("plan", "fifo").finish()
    assert "rises from 8 to 12" in app.set("question", "buffers").set("room", 0).text
    assert "Blocked: no room ahead" in [trace.name for trace in app.charts[0].data]
    # Two critical paths tie: (1 + 1 + 5) + 1 and 1 + (5 + 1 + 1). Each machine has 1 on the other's path.
    assert (
        "M1 is 10 % faster. After solving again, the makespan falls from 8 to 7.9, which saves 0.1; "
        "with the sequence kept it saves 0.1. | Just as good: M2 is 10 % faster."
        in app.set("question", "invest").finish().text
    )


def test_the_worked_example_can_be_followed_number_for_number():
    app = App("steps").finish()
    expected = [
        "For A, 7 + 5 + 2 + 7 = 21",
        "For (A, B), K = 41",
        "(D, E) has the smallest K, 27",
        "(E, C) ties at K = 33 and wins by its larger total time, 47, against 46 for (E, A)",
        "The chain is now D → E → C → A",
        "S0 = D → E → C → A → B",
        "S1 | D → C → A → B → E | 54 | 202 | S0, (B, E): E to the end",
        "S5 | D → A → B → E → C | 50 | 198 | S1, (E, C): C to the end",
        "repeats S9",
        "S15 | C → A → D → E → B | 69",
        "S18 | B → E → C → A → D | 65",
        "Of the 21 candidates, 12 are distinct. | S5 = D → A → B → E → C wins with the lowest makespan, 50",
    ]
    for words in expected:
        assert words in app.text
        assert all(chart.data for chart in app.charts)
        app.click("next")
    assert app.at.button("next").disabled and "Step 12 of 13" in app.click("back").text
    formulas = app.set("lesson", "formulas").finish().text
    assert "100 · 128 / (4 · 50) | 64.0 %" in formulas and "100 · 59 / 50 | 118.0 %" in formulas


@pytest.mark.parametrize(
    "method", [key for key, row in METHODS.items() if not (row.is_search or row.needs_due)]
)
@pytest.mark.parametrize("language", LANGUAGES)
def test_every_slide_can_be_told_and_the_last_has_the_answer(method, language):
    t = Texts(language)
    for times in [*EDGE_SHOPS.values(), published.TWO_MACHINES, pf.generate(18, 2, high=4).times]:
        shop = pf.Instance(times)
        for slide in (build() for build in slides(Story(t, pf.solve(shop, method, record=True)))):
            told = answer_html(t, [slide.title, *slide.sentences]) + (
                table_html(t, slide.table) if slide.table else ""
            )
            assert "{" not in told and "nan" not in told.split()
        assert sequence_text(shop, pf.solve(shop, method).sequence) in told
