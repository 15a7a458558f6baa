"""The start for late jobs on a long shop, against Moore's rule."""

import numpy as np
import pytest
from hypothesis import given

import planifier as pf
from planifier.search.deadlines.shedding import shed
from planifier.shop import running
from planifier.shop.problem import Problem
from tests.ruled import ruled_shops
from tests.search.test_annealing import plant
from tests.search.test_long_shops import started

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def late_after_shedding(shop):
    return Problem(shop.shop, "late_jobs").value(shed(shop.shop, lambda: False))


def late_by_moore(shop):
    return pf.solve(shop, "moore", time_limit=600, objective="late_jobs").value


def tight(shop):
    return shop.replace(due=np.rint(0.6 * np.array(shop.due)))


@given(ruled_shops())
def test_it_gives_a_sequence_for_any_shop(shop):
    if shop.times.any():
        assert sorted(shed(shop.shop, lambda: False)) == list(range(shop.n))


@pytest.mark.parametrize("seed", range(4))
def test_on_one_machine_it_is_within_one_job_of_the_optimum(seed):
    shop = tight(plant(300, 1, seed))
    assert 0 <= late_after_shedding(shop) - late_by_moore(shop) <= 1 < late_by_moore(shop)


def test_a_late_job_costs_none_that_ended_before_its_release():
    shop = pf.Instance([[9], [3], [2], [2]], release=[0, 20, 20, 20], due=[9, 23, 24, 24])
    assert shed(shop.shop, lambda: False).tolist() == [0, 2, 3, 1]
    assert (late_after_shedding(shop), late_by_moore(shop)) == (1, 2)


def test_a_job_that_skips_the_busiest_machine_is_no_sign_that_it_waited():
    shop = pf.Instance([[10, 1], [0, 1], [2, 1], [2, 1], [2, 1]], due=[11, 12, 13, 13, 13], skip_zeros=True)
    assert shed(shop.shop, lambda: False).tolist() == [1, 2, 3, 4, 0]


def test_best_starts_a_long_shop_under_rules_as_well_as_moore_with_few_timings(monkeypatch):
    shop = tight(plant(200, 5)).replace(copies=[1, 2, 1, 1, 2])
    moores, timings, finish_times = late_by_moore(shop), [], running.finish_times
    monkeypatch.setattr(running, "finish_times", lambda *given: timings.append(1) or finish_times(*given))
    assert started(shop, "late_jobs")[1].value <= 1.05 * moores
    assert len(timings) < 15 < moores / 2
