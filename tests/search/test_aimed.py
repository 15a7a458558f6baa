"""Annealing with aimed moves: its times, prices and gains are those of a plain loop, and aiming pays."""

from itertools import islice
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planifier.search.best_so_far import Run
from planifier.search.sums import annealing, moves
from planifier.search.sums.aimed.delays import delays
from planifier.search.sums.aimed.paths import Paths
from planifier.search.sums.aimed.rounding import in_16_bits, is_fine
from planifier.search.sums.aimed.trials import Trials
from planifier.search.sums.aimed.walk import AimedWalk
from planifier.search.sums.pricing import Corners
from planifier.search.sums.shared_walk import SharedWalk
from planifier.search.team.pace import Pace
from planifier.shop.problem import Problem
from tests import plain
from tests.search.checks import finish, watched_problem
from tests.search.test_annealing import plant
from tests.strategies import dated_shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
GOALS = ["tardiness", "weighted_tardiness"]
SIZES = st.integers(2, 12), st.integers(1, 5), st.integers(0, 99)
CHAINS = 4


class Sample:
    """Random chains. `times` is (machine, job), with the empty job last. An odd seed gives releases."""

    def __init__(self, n, m, seed):
        self.rng = np.random.default_rng(seed)
        self.times = np.pad(self.rng.integers(0, 90, (m, n)), ((0, 0), (0, 1))).astype(np.int16)
        self.jobs = np.array([[*self.rng.permutation(n), n] for _ in range(CHAINS)]).T
        self.placed = self.times.take(self.jobs, axis=1)
        self.releases = np.append(self.rng.integers(0, 40 * n, n) * (seed % 2), 0).astype(np.int16)
        self.released = self.releases.take(self.jobs)
        self.paths = Paths(n, m, CHAINS)

    def fronts(self):
        return self.paths.fronts(self.placed[:, :-1], self.released[:-1])

    def finishes(self, chain, places=slice(-1)):
        """As (position, machine)."""
        return np.array(
            plain.finish_times(self.times.T.tolist(), self.jobs[places, chain], list(self.releases))
        )


def ends_from(front, rows, releases=None):
    """When jobs with these times end, on machines that are free from `front`."""
    front, ends = list(front), []
    for k, row in enumerate(rows):
        ready = releases[k] if releases is not None and releases[k] else -np.inf
        for i, time in enumerate(row):
            ready = front[i] = max(ready, front[i]) + time
        ends.append(ready)
    return np.array(ends)


def places_after(n, low, high, way):
    places = list(range(n))
    if way:
        places.insert(high if way > 0 else low, places.pop(low if way > 0 else high))
    else:
        places[low], places[high] = high, low
    return places


@given(st.integers(2, 300), st.integers(0, 99))
def test_every_variant_in_a_cluster_is_a_move_within_the_sequence(n, seed):
    for low, high, way in islice(moves.clusters(n, 20, 6, np.random.default_rng(seed)), 40):
        assert low.shape == (6, 20) and set(way) <= {-1, 0, 1}
        assert ((low >= 0) & (low < high) & (high < n)).all()


@pytest.mark.parametrize("usual", [5, 12])
def test_half_the_moves_are_about_as_short_as_asked_and_some_stay_long(usual):
    drawn = islice(moves.clusters(400, 76, 1, np.random.default_rng(0), usual), 64)
    lengths = np.array([high - low for low, high, _ in drawn])
    assert usual / 2 <= np.median(lengths) <= usual and lengths.max() > 200


@given(*SIZES)
def test_fronts_are_those_of_a_plain_loop(n, m, seed):
    sample = Sample(n, m, seed)
    sample.paths.fronts(sample.placed[:, 1:], 7)  # nothing is left over from the call before
    fronts = sample.fronts()
    for chain in range(CHAINS):
        assert fronts[:, :, chain].T.tolist() == [[0] * m, *sample.finishes(chain).tolist()]


@given(*SIZES)
@settings(max_examples=20)
def test_a_machine_that_is_free_at_its_latest_just_keeps_the_deadlines(n, m, seed):
    sample = Sample(n, m, seed)
    fronts = sample.fronts()
    deadlines = fronts[-1, 1:] + sample.rng.integers(0, 60, (n, CHAINS), dtype=np.int16)
    latest = sample.paths.latest(sample.placed[:, :-1], deadlines)
    for machine, cut in np.ndindex(m, n):
        front = np.where(np.arange(m) == machine, latest[machine, cut, 0], -np.inf)
        assert (ends_from(front, sample.placed[:, cut:-1, 0].T) - deadlines[cut:, 0]).max() == 0


@given(*SIZES)
@settings(max_examples=20)
def test_a_price_lies_between_what_a_moment_less_saves_and_a_moment_more_costs(n, m, seed):
    sample = Sample(n, m, seed)
    fronts, slopes = sample.fronts(), sample.rng.random((n, CHAINS))
    prices = sample.paths.prices(slopes.astype(np.float32), tie=0.1)
    assert seed % 2 or prices.sum(axis=0)[:-1] == pytest.approx(slopes[::-1].cumsum(axis=0)[::-1], rel=1e-4)
    for machine, cut in np.ndindex(m, n):
        behind = sample.placed[:, cut:-1, 1].T, sample.released[cut:, 1]
        less, now, more = (
            slopes[cut:, 1] @ ends_from(fronts[:, cut, 1] + nudge, *behind)
            for nudge in np.outer([-0.5, 0, 0.5], np.arange(m) == machine)
        )
        assert 2 * (now - less) - 1e-4 <= prices[machine, cut, 1] <= 2 * (more - now) + 1e-4


@given(st.integers(3, 40), st.integers(1, 5), st.integers(0, 99))
@settings(max_examples=25)
def test_delays_are_exact_on_one_machine_and_time_the_early_job_on_any(n, m, seed):
    sample = Sample(n, m, seed)
    fronts, drawn = sample.fronts(), next(moves.clusters(n, 9, 2, sample.rng))
    shares, slack = np.full_like(fronts, 5), np.full_like(fronts, 3)
    found = delays(drawn, sample.placed, sample.released, fronts, shares, slack)
    for at in np.ndindex(2, 9, CHAINS):
        low, high, way, chain = drawn.low[at[:2]], drawn.high[at[:2]], drawn.way[at[1]], at[2]
        ends = sample.finishes(chain, places_after(n, low, high, way))[:, -1]
        change = sample.placed[:, high, chain] * (way <= 0) - sample.placed[:, low, chain] * (way >= 0)
        assert found.unlike[at] == np.abs(change).sum()
        assert way > 0 or found.ends[0][at] == ends[low]
        if m == 1:
            delay = ends[high] - fronts[0, high + 1, chain]
            assert (found.ends[1][at], found.shared[at]) == (ends[high], 5 * delay)
            assert found.overrun[at] == max(delay - 3, -sample.times.max())
            assert seed % 2 or (found.between[at], delay) == (change[0], 0)


@pytest.mark.parametrize(("wait", "delay"), [(9, 0), (4, 2), (0, 6)])
def test_a_delay_reaches_the_next_machine_as_far_as_it_exceeds_the_least_wait(wait, delay):
    rows = [[1, 20], [1, 5], [5, 5], [5, 5], [5, 5], [14 - wait, 5], [5, 5], [5, 5], [7, 5], [0, 0]]
    rows[5][0] += 10  # before it, every job waits 19
    times = np.array(rows, dtype=np.int16).T[..., None].repeat(CHAINS, axis=2)
    fronts = Paths(9, 2, CHAINS).fronts(times[:, :-1], 0)
    swap = moves.Moves(np.array([[1]]), np.array([[8]]), np.array([0]))
    before, after = (plain.finish_times(rows, order) for order in (range(9), places_after(9, 1, 8, 0)))
    found = delays(swap, times, 0 * times[0], fronts, np.zeros_like(fronts), np.zeros_like(fronts))
    assert found.between[0, 0, 0] == after[7][1] - before[7][1] == delay


@given(st.integers(2, 30), st.integers(1, 18), st.integers(0, 99), st.integers(1, 9))
@settings(max_examples=25)
def test_each_trial_gains_what_a_plain_loop_finds(n, m, seed, stretch):
    sample, count = Sample(n, m, seed), 70
    low, high, way = next(moves.clusters(n, count, 1, sample.rng))
    rising = low[0].argsort()
    tried = moves.Moves(low[0, rising], high[0, rising], way[rising])
    shifts, owners = moves.shifts(n, tried), np.append(range(CHAINS), sample.rng.integers(CHAINS, size=66))
    shifts[:CHAINS] = tried.low[:CHAINS] = 0
    due, weights = sample.rng.integers(0, 45 * (n + m), n + 1), np.append(sample.rng.integers(1, 5, n), 0)
    corners = Corners.of(due[sample.jobs], 0, np.dtype(np.int16))._replace(width=np.int16(0))

    def cost(chain, places):
        jobs = sample.jobs[places, chain]
        return weights[jobs] @ np.maximum(sample.finishes(chain, places)[:, -1] - due[jobs], 0)

    with patch("planifier.search.sums.aimed.trials._STRETCH", stretch):
        trials = Trials(sample.times, sample.releases, CHAINS, count)
        gains = trials.gains(shifts, tried.low, owners, sample.jobs, weights[sample.jobs], corners)
    for lane, chain in islice(enumerate(owners), CHAINS, None):
        places = places_after(n, *(each[lane] for each in tried))
        assert gains[lane] == cost(chain, slice(-1)) - cost(chain, places)


@given(dated_shops(min_jobs=2, max_jobs=9).filter(lambda shop: is_fine(shop.shop)), st.data())
def test_it_keeps_every_chain_a_sequence_and_reports_true_values(shop, data):
    problem, run = watched_problem(shop, data.draw(st.sampled_from([*GOALS, "max_lateness"])))
    walk = AimedWalk(problem, run)
    finish(annealing.cool(walk, 4, Pace(run)))
    assert (np.sort(walk.orders.T) == np.arange(shop.n)).all() and run.bound == problem.goal.empty


@pytest.mark.parametrize(("factor", "spread"), [(1, 0), (0.37, 0.5), (3_999.7, 0), (3_999.7, 0.5)])
@pytest.mark.parametrize("key", [*GOALS, "max_lateness"])
def test_it_finds_the_optimum_of_a_small_shop_in_any_unit(key, factor, spread, monkeypatch):
    shop = plant(7, 3, 2, spread)
    fields = ["times", "due", "release"] if spread else ["times", "due"]
    shop = shop.replace(**{name: (np.array(getattr(shop, name)) * factor).round(2) for name in fields})
    problem, run = watched_problem(shop, key)
    monkeypatch.setattr(annealing, "aims", lambda problem: True)
    finish(islice(annealing.anneal(problem, run), 120))
    assert run.value == plain.Exact(shop).optimum(key) * problem.scale


def test_on_long_shops_it_beats_shared_moves_for_the_same_effort():
    def cooled(kind, seed):
        problem = Problem(plant(200, 10, seed).shop, "weighted_tardiness")
        run, by_date = Run(problem=problem), problem.shop.due.argsort()  # a watched run would be slow
        run.offer(by_date, problem.value(by_date))
        walk = kind(problem, run)
        finish(annealing.cool(walk, 160_000_000 // walk.effort, Pace(run)))
        return run.value

    aimed, shared = (sum(cooled(kind, seed) for seed in range(3)) for kind in (AimedWalk, SharedWalk))
    assert aimed < shared


def test_it_aims_for_tardiness_and_lateness_in_long_shops_that_flow_freely():
    def aims(shop, key="tardiness"):
        return annealing.aims(Problem(shop.shop, key))

    shop = plant(200, 10)
    assert all(aims(shop, key) for key in [*GOALS, "max_lateness"])
    assert not any(aims(shop, key) for key in ("late_jobs", "flow_time"))
    assert all(map(aims, [plant(200, 10, 0, 0.3), plant(1000, 50)]))
    assert not any(map(aims, [shop.replace(buffers=1), plant(50, 5), plant(1000, 60)]))
    assert not aims(shop.replace(times=np.vstack([[10**6] * 10, shop.times[1:]])))  # the rest would vanish
    assert not any(map(aims, [shop.replace(release=[10**7] + [0] * 199), shop.replace(times=0 * shop.times)]))


@given(dated_shops().filter(lambda shop: shop.ticks.any()))
def test_rounded_times_fit_16_bits_and_their_errors_cancel_in_the_order_of_due_dates(shop):
    model = shop.shop
    unit, times, releases = in_16_bits(model)
    errors = (times[:, :-1].T - model.times / unit)[model.due.argsort(kind="stable")]
    assert np.abs(errors.cumsum(axis=0)).max() <= 0.501 and times.min() >= 0 and not times[:, -1].any()
    assert plain.finish_times(times.T.tolist(), range(shop.n), releases.tolist())[-1][-1] < 2**15
    exact = np.zeros(shop.n) if model.release is None else model.release / unit
    assert releases.tolist() == pytest.approx([*exact, 0], abs=0.501)
    assert model.times.sum() + exact.max() * unit > 15_000 or not errors.any()
