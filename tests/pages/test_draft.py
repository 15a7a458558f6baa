import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from pages.state.draft import Draft
from pages.texts import Texts
from tests.strategies import shops

DRAFT = Draft(["Cut", "Weld"], [["Frame", "4", "6"], ["Fork", "5", "3"]])


def edit(edited=None, added=(), deleted=()):
    return DRAFT.edited({"edited_rows": edited or {}, "added_rows": added, "deleted_rows": deleted})


@given(shops(), st.sampled_from(["en", "es"]))
def test_an_untouched_draft_is_the_same_instance(shop, language):
    draft = Draft.of(Texts(language), shop)
    assert draft.instance("") == shop
    assert draft.doubts(Texts(language)) == []


def test_edits_additions_and_deletions_apply_together():
    shop = edit({1: {"0": "Rack", "2": "23,4"}}, [{"1": "1.5"}], [0]).instance("")
    assert (shop.jobs, shop.times.tolist()) == (("Rack", "J2"), [[5, 23.4], [1.5, 0]])


@pytest.mark.parametrize(
    ("cell", "code"), [("1O", "time_not_number"), (None, "time_blank"), ("-2", "time_negative")]
)
def test_a_bad_cell_is_named(cell, code):
    with pytest.raises(pf.InputError) as caught:
        edit({1: {"1": cell}}).instance("")
    assert caught.value.code == code
    assert Texts("en").plain(caught.value.note).startswith("Row 2 (Fork), column Cut")


def test_a_possible_thousands_mark_is_pointed_out():
    assert edit({0: {"1": "1,500"}}).doubts(Texts("en")) and edit({0: {"1": "1.500"}}).doubts(Texts("es"))
    assert not edit({0: {"1": "1,500"}}).doubts(Texts("es"))
