"""Shop rules on an instance: their forms, their refusals, and how they follow jobs and machines."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import planifier as pf
from tests.ruled import sequenced_ruled_shops

SHOP = pf.Instance([[1, 2, 3], [4, 5, 6], [7, 8, 9]], "ABC", ["Cut", "Weld", "Paint"])
PAINTED = SHOP.replace(families=["red", "blue", "red"], setups=[[0, 4], [2, 1]])
TWO = {"families": ["red", "blue", "red"]}


def test_a_rule_that_says_nothing_is_off():
    assert SHOP.replace(buffers=[None, np.inf], no_wait=0, copies=[1, 1, None], stops=[]) == SHOP
    assert not SHOP.replace(setups=np.zeros((3, 3)), buffers=3).shop.rules
    assert SHOP.replace(**TWO).rules == ()


def test_each_rule_has_one_form_however_it_is_given():
    assert SHOP.replace(buffers=1) == SHOP.replace(buffers=np.array([1.0, 1.0]))
    assert SHOP.replace(copies=2).copies == (2, 2, 2)
    assert SHOP.replace(stops=[("Weld", 1, 2.5)]).stops == ((1, 1, 2.5),)
    assert SHOP.replace(stops=np.array([[1, 1, 2.5]])).scale == 10
    assert PAINTED.replace(setups=pd.DataFrame([[None, 4], [2, 1]])) == PAINTED
    assert PAINTED.replace(setups=[["", 4], ["2", 1]]) == PAINTED
    assert (PAINTED.family_names, SHOP.family_names) == (("red", "blue"), SHOP.jobs)
    assert not PAINTED.setups.flags.writeable


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ({"buffers": -1}, "Buffers: -1 is not a number of places"),
        ({"buffers": [0, 1.5]}, "Buffer after machine Weld: 1.5"),
        ({"buffers": "2"}, 'Buffers: "2"'),
        ({"buffers": 10**400}, "from 0 to 1,000"),
        ({"buffers": [1, 1, 1]}, "3 buffer sizes for 2 gaps"),
        ({"copies": [1, 0, 1]}, "Machine Weld: 0 is not a number of copies"),
        ({"copies": [1, 1, 21]}, "Machine Paint: 21 .* from 1 to 20"),
        ({"copies": [2]}, "1 numbers of copies for 3 machines"),
        ({"copies": [1, 2, 1], "buffers": [None, 4]}, "Weld has more than one copy"),
        ({"no_wait": "no"}, "no_wait must be True or False"),
        ({"stops": 5}, "stops must be a list of stops"),
        ({"stops": (1, 60, 120)}, "Stop 1: 1 is not a stop"),
        ({"stops": [(0, 1, 2), (3, 1, 2)]}, "Stop 2: 3 is not a machine"),
        ({"stops": [(1, -1, 2)]}, "Stop 1, machine Weld: -1 is not a time"),
        ({"stops": [(1, 0, np.inf)]}, "inf is not a time from 0 to 1,000,000,000"),
        ({"stops": [(1, None, 2)]}, "None is not a time"),
        ({"stops": [(1, 5, 5)]}, "from 5 to 5. Make it end after it starts"),
        ({"stops": [(1, 1, 2)] * 1001}, "more than 1,000 stops"),
        ({"families": ["a", "b"]}, "2 families for 3 jobs"),
        ({"families": ["a", " ", "b"]}, "Job B has no family"),
        ({"families": "abc"}, "families must be a list"),
        ({"setups": 5}, "setups must be a table"),
        ({"setups": [[0, 1], [1, 0]]}, "one table of 3 by 3, or 3 such tables"),
        (TWO | {"setups": [[0, 1], [1]]}, "one table of 2 by 2"),
        (TWO | {"setups": [[0, -1], [1, 0]]}, "Setup from red to blue: -1 is negative"),
        (TWO | {"setups": [[0, 1], [None, 0]]}, "Setup from blue to red: the time is blank"),
        (TWO | {"setups": [[0, 10**400], [1, 0]]}, "Setup from red to blue: inf is above"),
        (
            TWO | {"setups": [[[0, 1], [1, 0]]] * 2 + [[[0, "x"], [1, 0]]]},
            'Paint, setup from red to blue: "x"',
        ),
        ({"setups": [[[0] * 1000] * 1000] * 200}, "200,000,000 entries, and the limit is 2,000,000"),
    ],
)
def test_a_bad_rule_names_the_place(bad, words):
    with pytest.raises(pf.InputError, match=words):
        SHOP.replace(**bad)


@given(sequenced_ruled_shops())
def test_the_rows_of_a_shop_can_be_shuffled_without_changing_a_schedule(case):
    shop, order = case
    shuffled = pf.evaluate(shop.only(order), range(shop.n))
    assert shuffled.finish.tolist() == pf.evaluate(shop, order).finish[order].tolist()


def test_setups_follow_their_families():
    assert PAINTED.only([1, 2]).setups.tolist() == [[1, 2], [4, 0]]
    assert PAINTED.only([1]).setups.tolist() == [[1]]
    added = PAINTED.rearranged([None, 0, 1], jobs="NAB")
    assert (added.families, added.setups.tolist()) == (
        ("N", "red", "blue"),
        [[0, 0, 0], [0, 0, 4], [0, 2, 1]],
    )
    assert PAINTED.rearranged(range(3), families=["blue", "red", "red"]).setups.tolist() == [[1, 2], [4, 0]]
    assert PAINTED.rearranged(range(3), families=["red", "navy", "red"]).setups.tolist() == [[0, 4], [2, 1]]


def test_rules_follow_their_machines():
    tables = [[[0, k], [k, 0]] for k in (1, 2, 3)]
    shop = PAINTED.replace(stops=[(0, 1, 2), (2, 3, 4)], copies=[1, 2, 3], setups=tables)
    moved = shop.rearranged(range(3), [2, None, 1], machines=["Coat", "Dry", "Weld"])
    assert (moved.stops, moved.copies, moved.setups[:, 0, 1].tolist()) == (((0, 3, 4),), (3, 1, 2), [3, 0, 2])
    assert moved.times[0].tolist() == [3, 0, 2]
    assert SHOP.replace(buffers=1).rearranged([0], [0, 1, 2, None]).buffers == (1, 1, 1)
    assert SHOP.replace(buffers=[0, 2]).rearranged([0], [1, None, 2]).buffers == (2, None)
    with pytest.raises(pf.InputError, match="3 is not an index from 0 to 2"):
        SHOP.only([3])
