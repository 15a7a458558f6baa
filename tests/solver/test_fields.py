"""Due dates, releases and weights on an instance, and the ways in which an instance is copied."""

import copy
import json
import pickle

import numpy as np
import pandas as pd
import pytest

import planifier as pf
from planifier.data.jobs import JOB_FIELDS
from planifier.examples.built_in import best_known
from planifier.instance import FIELDS
from tests.strategies import EVERY_FIELD, OTHER_VALUES, WITH_BUFFERS

IN_TIME = {
    "unit": "hours",
    "calendar": {"start": "2027-04-05T08:00:00", "hours": {"0": "22:00-6:00"}, "holidays": ["2027-04-12"]},
    "due": ["2027-04-06", "2027-04-07T12:00:00", 40],
    "descriptions": ["Oak table", "", "Stool"],
    "quantities": [7, 1, 2.5],
    "per_unit": True,
}
DATED = EVERY_FIELD | IN_TIME
ROUTED = {field: value for field, value in EVERY_FIELD.items() if field != "no_wait"} | {
    "times": [[7, 5], [0, 3.5], [1, 9]],
    "skip_zeros": True,
    "copy_times": {"Weld": {"old": [6, None, 9], "new": [5, 3.5, 9.5]}},
    "overtaking": True,
}
NUMBERED = EVERY_FIELD | {"operations_left": [3, None, 1], "today": 5, "today_worked": True}
UNDER_WAY = {field: value for field, value in EVERY_FIELD.items() if field != "no_wait"} | {
    "times": [[0, 5], [0, 3.5], [1, 9]],
    "setups": [[0, 2, 1], [1.5, 0, 1], [3, 4, 0]],
    "pauses": [[0, 2, 4.5]],
    "present": [[0, 0, "Blue", 1.5, 1], [1, 1, "Red", -2, None]],
    "done": [[0], [0], []],
    "spare_families": ["Green"],
}
OTHERS = OTHER_VALUES | {
    "pauses": [[1, 2, 4.5]],
    "present": [[0, 0, "Blue", 1, 1]],
    "done": [[], [0], []],
    "spare_families": ["Grey"],
    "operations_left": [3, 2, 1],
    "today": 4.5,
    "today_worked": False,
    "skip_zeros": False,
    "copy_times": {"Weld": {"old": [7, None, 9], "new": [5, 3.5, 9.5]}},
    "overtaking": False,
    "unit": "minutes",
    "calendar": IN_TIME["calendar"] | {"holidays": []},
    "descriptions": ["Pine table", "", "Stool"],
    "quantities": [7, 2, 2.5],
    "per_unit": False,
}
COPIES = {
    "replace": lambda shop: shop.replace(),
    "only": lambda shop: shop.only(range(shop.n)),
    "pickle": lambda shop: pickle.loads(pickle.dumps(shop)),
    "deepcopy": copy.deepcopy,
    "json": lambda shop: pf.Instance.from_data(json.loads(json.dumps(shop.to_data(), allow_nan=False))),
}


def test_the_samples_cover_every_argument_of_an_instance():
    assert set(DATED | WITH_BUFFERS | ROUTED | NUMBERED | UNDER_WAY) == set(OTHERS) == set(FIELDS)


@pytest.mark.parametrize("way", COPIES)
@pytest.mark.parametrize("data", [EVERY_FIELD, DATED, WITH_BUFFERS, ROUTED, NUMBERED, UNDER_WAY])
def test_no_field_is_lost_in_a_copy(way, data):
    shop = pf.Instance(**data)
    again = COPIES[way](shop)
    assert again.to_data() == data
    assert again == shop and hash(again) == hash(shop)


@pytest.mark.parametrize("field", FIELDS)
def test_every_field_but_the_title_counts_in_equality(field):
    data = next(each for each in (DATED, ROUTED, NUMBERED, WITH_BUFFERS, UNDER_WAY) if field in each)
    shop = pf.Instance(**data)
    changed = shop.replace(**{field: OTHERS[field]})
    expected = data | {field: OTHERS[field]}
    assert changed.to_data() == {field: value for field, value in expected.items() if value is not False}
    assert (changed == shop) == (field == "name")


def test_a_plain_shop_has_four_fields_and_whole_times_stay_whole():
    text = '{"name": "", "jobs": ["J1"], "machines": ["M1", "M2"], "times": [[7, 5]]}'
    assert json.dumps(pf.Instance([[7.0, 5]]).to_data()) == text


def test_some_jobs_keep_what_belongs_to_them():
    data = NUMBERED | DATED
    part = pf.Instance(**data).only([2, 0]).to_data()
    for field in ("times", "jobs", "descriptions", *JOB_FIELDS):
        assert part[field] == [data[field][2], data[field][0]]


@pytest.mark.parametrize("blank", [None, np.nan, "", pd.NA])
def test_a_blank_is_no_due_date_a_release_of_0_and_a_weight_of_1(blank):
    shop = pf.Instance([[1], [2]], due=[5, blank], release=[3, blank], weights=[2, blank])
    assert (shop.due, shop.release, shop.weights) == ((5, None), (3, 0), (2, 1))
    assert pf.Instance([[1]], due=[blank]) == pf.Instance([[1]])


def test_dates_share_the_scale_of_the_times_and_weights_have_their_own():
    shop = pf.Instance([[1], [2]], due=[0.25, 999_999_999.999999], weights=[0.5, 1 / 3])
    assert (shop.ticks.tolist(), shop.shop.due.tolist()) == ([[10**6], [2 * 10**6]], [250_000, 10**15 - 1])
    assert shop.weights == (0.5, 0.333333)
    assert [note.code for note in shop.notes] == ["weights_rounded"]


def test_a_due_date_before_the_release_is_valid_with_a_note():
    shop = pf.Instance([[1]] * 3, "ABC", due=[4, 5, -1], release=[5, 5, 0])
    assert [str(note) for note in shop.notes] == [
        "Due before they can start, and so late in any sequence: A, C."
    ]


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ({"release": [0, -1e10]}, "Job B, release: -10,000,000,000 is more than"),
        ({"weights": [0, 1]}, "Job A, weight: 0 is not a valid weight"),
        ({"weights": [1, -2]}, "Job B, weight: -2"),
        ({"weights": [1, 1e-9]}, "Job B, weight"),
        ({"due": [1]}, "1 due dates for 2 jobs"),
        ({"due": [1, "soon"]}, 'Job B, due date: "soon" is not a number'),
        ({"due": [1, [2]]}, "Job B, due date"),
        ({"due": [np.inf, 10**400]}, "Job A, due date: inf is more than 1,000,000,000"),
        ({"due": 5}, "due must be a list with one value per job, not 5"),
        ({"release": "12"}, 'release must be a list with one value per job, not "12"'),
        ({"weights": {"A": 1, "B": 2}}, "weights must be a list"),
        ({"colour": "red"}, 'no field "colour"'),
    ],
)
def test_bad_job_data_names_the_place(bad, words):
    with pytest.raises(pf.InputError, match=words):
        pf.Instance([[1], [2]], "AB").replace(**bad)


@pytest.mark.parametrize("data", [None, [], {}, {"times": [[1]], "jobs": 3}, {1: 2}])
def test_damaged_data_is_refused(data):
    with pytest.raises(pf.InputError):
        pf.Instance.from_data(data)


def test_a_record_belongs_to_the_shop_without_rules():
    shop = pf.taillard("ta001")
    assert best_known(shop.replace(release=range(20))) is None
    assert best_known(shop.replace(due=range(20), release=[0] * 20)) == best_known(shop)
