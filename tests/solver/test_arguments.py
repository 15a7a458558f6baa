"""What is natural to hand to the library works, and any other type is refused in words."""

import contextlib
import inspect
import threading
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

import planifier as pf
from planifier.examples.built_in import worked_example

SHOP = worked_example()
RESULT = pf.solve(SHOP)
# A good call of each public function. The readers have their own tests.
CALLS = {
    pf.Instance: {"times": [[7, 5], [8, 3]]},
    pf.Dates: {},
    pf.add_dates: {"instance": SHOP, "dates": pf.Dates(0.4)},
    pf.carry_on: {"schedule": RESULT, "now": 10},
    pf.check: {"instance": SHOP, "method": "neh", "sequence": range(5)},
    pf.efficacy: {"method": RESULT, "baseline": RESULT},
    pf.evaluate: {"instance": SHOP, "sequence": range(5)},
    pf.generate: {"jobs": 3, "machines": 2},
    pf.run_study: {"sizes": [(3, 2)], "runs": 1, "methods": ["fifo"]},
    pf.solve: {"instance": SHOP, "method": "best"},
    pf.taillard: {"name": "ta001"},
}
ODD_VALUES = [
    *(None, -1, 2.5, np.nan, "5", b"5", 1j, object(), timedelta(1), [], [None], [[1], [2, 3]], [(1, [2])]),
    *({}, {"a": 1}, {1}, np.array(3), np.zeros((2, 2, 2)), pd.Series([1, 2]), pd.DataFrame(), SHOP, RESULT),
]


def test_a_table_of_times_is_an_instance():
    assert (
        pf.solve([[7, 5], [8, 3]]).makespan == pf.evaluate(np.array([[7, 5], [8, 3]]), [0, 1]).value() == 18
    )
    assert pf.solve(pf.read_all(b"Job,M1,M2\nA,7,5\nB,8,3")[0]).schedule.job_names == ["A", "B"]


def test_a_data_frames_labels_become_the_names():
    frame = pd.DataFrame({"Job": ["Stool", "Bench"], "Cut": [7, 8], "Weld": [5, 3]})
    expected = pf.Instance([[7, 5], [8, 3]], ["Stool", "Bench"], ["Cut", "Weld"])
    assert pf.solve(frame).schedule.instance == pf.Instance(frame.set_index("Job")) == expected
    assert pf.Instance(frame, jobs="AB").jobs == ("A", "B")
    assert pf.Instance(pd.DataFrame(expected.times)) == pf.Instance(expected.times)


def test_results_schedules_and_names_stand_for_what_they_hold():
    fifo = pf.solve(SHOP, "fifo")
    assert pf.efficacy(RESULT, fifo) == pf.efficacy(RESULT.schedule, fifo.schedule.indicators)
    assert pf.efficacy(RESULT, fifo)["makespan"] == 118
    assert pf.evaluate(SHOP, RESULT).sequence == pf.evaluate(SHOP, list("DABEC")).sequence == (3, 0, 1, 4, 2)


def test_an_event_is_a_stop():
    event = threading.Event()
    assert pf.solve(SHOP, "best", stop=event).ended == "finished"
    event.set()
    assert pf.solve(pf.taillard("ta021"), "best", stop=event).ended == "stopped"
    assert pf.run_study([(3, 2)], stop=event) == []


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pf.generate("5", 2), 'jobs must be a whole number, not "5"'),
        (lambda: pf.generate(5, 2, high=9.5), "high must be a whole number, not 9.5"),
        (lambda: pf.solve("orders.xlsx"), "planifier.read opens a file"),
        (lambda: pf.solve(SHOP, seed="1"), 'whole number, 0 or more, not "1"'),
        (lambda: pf.solve(SHOP, stop=5), "stop must be a function without arguments, or an event"),
        (lambda: pf.solve(SHOP, progress=[]), "progress must be a function"),
        (lambda: pf.efficacy(RESULT, 59), "baseline must be a Result"),
        (lambda: pf.run_study([(3, 2)], executor=2), "executor must be an executor"),
    ],
)
def test_a_refusal_says_what_was_expected(call, words):
    with pytest.raises(pf.InputError, match=words):
        call()


def test_every_public_function_is_tried():
    functions = {each for name in pf.__all__ if inspect.isfunction(each := getattr(pf, name))}
    assert functions - set(CALLS) == {pf.read, pf.read_all}


@pytest.mark.parametrize("function", CALLS, ids=lambda function: function.__name__)
def test_no_odd_argument_gives_a_raw_exception(function):
    raw = []
    for argument in inspect.signature(function).parameters:
        for value in ODD_VALUES:
            try:
                with contextlib.suppress(pf.InputError):
                    function(**CALLS[function] | {argument: value})
            except Exception as error:
                raw.append((argument, value, error))
    assert raw == []


def test_an_error_of_the_callers_own_can_be_printed():
    assert str(pf.InputError("No such customer")) == "No such customer"
