import pickle

import numpy as np
import pandas as pd
import pytest

import planifier as pf
from planifier.examples.built_in import best_known
from planifier.examples.generators import GENERATORS


def test_times_are_read_only_and_detached_from_the_input():
    source = np.array([[1.0, 2.0]])
    shop = pf.Instance(source)
    source[0, 0] = 9
    assert shop.times.tolist() == [[1, 2]]
    with pytest.raises(ValueError, match="read-only"):
        pickle.loads(pickle.dumps(shop)).times[0, 0] = 5


def test_decimals_are_exact():
    shop = pf.Instance([[0.1, 0.2], [0.1 + 0.2, 0]])
    assert (shop.scale, shop.notes) == (10, ())
    assert pf.evaluate(shop, [0, 1]).finish.tolist() == [[0.1, 0.3], [0.4, 0.4]]


def test_more_than_six_decimals_are_rounded_with_a_note():
    shop = pf.Instance([[1 / 3]])
    assert shop.times[0, 0] == 0.333333
    assert [str(note) for note in shop.notes] == ["Some times were rounded to 6 decimals."]


def test_names_are_filled_in_and_made_distinct():
    shop = pf.Instance([[1]] * 5, jobs=["A", "A", "A (2)", " ", "two\nlines"])
    assert shop.jobs == ("A", "A (3)", "A (2)", "J4", "two lines")
    assert "A (3)" in str(shop.notes[0])


def test_a_data_frame_is_a_table():
    assert pf.Instance(pd.DataFrame({"a": [1, 2], "b": [3, 4]})).times.tolist() == [[1, 3], [2, 4]]


@pytest.mark.parametrize(
    ("times", "words"),
    [
        ([[1, -2]], "Job J1, machine M2: -2 is negative"),
        ([[1], [None]], "Job J2, machine M1: the time is blank"),
        ([[float("nan")]], "blank"),
        ([[1, "1O"]], 'M2: "1O" is not a number'),
        ([[[1, 2]]], "is not a number"),
        ([[1_000_001]], "limit of 1,000,000"),
        ([[10**400]], "limit of 1,000,000"),
        ([[1, 2], [3]], "Row 2 has 1 times"),
        ([], "1 to 1,000 jobs"),
        ([[]], "1 to 200 machines"),
        ([[1]] * 1001, "has 1,001"),
        ([[1] * 201], "has 201"),
        ([1, 2], "must be a table"),
        (["12", "34"], "must be a table"),
        (None, "must be a table"),
    ],
)
def test_bad_times_name_the_place_and_the_cause(times, words):
    with pytest.raises(pf.InputError, match=words):
        pf.Instance(times)


def test_an_error_survives_a_trip_to_another_process():
    with pytest.raises(pf.InputError) as caught:
        pf.Instance([[-1]])
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize("generator", GENERATORS)
@pytest.mark.parametrize(("low", "high"), [(1, 99), (5, 5), (0, 1)])
def test_generators_are_seeded_and_keep_to_the_range(generator, low, high):
    shop = pf.generate(30, 6, low, high, seed=3, generator=generator)
    assert shop == pf.generate(30, 6, low, high, seed=3, generator=generator)
    assert low <= shop.times.min() <= shop.times.max() <= high


def test_generators_have_the_structure_that_they_name():
    by_job = pf.generate(100, 20, generator="job_correlated").times
    by_machine = pf.generate(100, 20, generator="machine_correlated").times
    loads = np.sort(pf.generate(100, 20, generator="bottleneck").loads)
    assert np.corrcoef(by_job[:, 0], by_job[:, 1])[0, 1] > 0.7
    assert np.corrcoef(by_machine[0], by_machine[1])[0, 1] > 0.7
    assert loads[-1] > 1.5 * loads[-2]
    orders = pf.generate(100, 20, 0, 240, generator="orders").ticks
    quantities = np.gcd.reduce(orders, axis=1)
    products = np.unique(orders // quantities[:, None], axis=0)
    assert (len(products), products.max(), quantities.min(), quantities.max()) == (8, 12, 1, 20)


@pytest.mark.parametrize(
    "bad", [{"jobs": 10**9}, {"jobs": 2.5}, {"low": 100}, {"high": 10**7}, {"seed": -1}, {"generator": "x"}]
)
def test_bad_generator_settings_are_refused(bad):
    with pytest.raises(pf.InputError):
        pf.generate(**{"jobs": 3, "machines": 2, **bad})


def test_best_known_follows_the_times_not_the_name():
    times = pf.taillard("ta001").times.copy()
    assert times[0].tolist() == [54, 79, 16, 66, 58]
    assert best_known(pf.Instance(times)) == ("ta001", 1278, True)
    times[0, 0] += 1
    assert best_known(pf.Instance(times, name="ta001")) is None
