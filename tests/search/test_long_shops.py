"""Tardiness on long shops: the start by urgency, and the choice between the beam and annealing."""

import math
from itertools import repeat

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.methods.best import portfolio, start
from planifier.search.best_so_far import Run
from planifier.search.sums import annealing, passes, race, urgency
from planifier.search.sums.aimed.walk import AimedWalk
from planifier.shop.problem import Problem
from tests.search.checks import finish, limited
from tests.search.test_annealing import plant
from tests.strategies import dated_shops

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
GOALS = ["tardiness", "weighted_tardiness"]


def started(shop, key="weighted_tardiness"):
    problem = Problem(shop.shop, key)
    run = Run(problem=problem)
    start(problem, run)
    return problem, run


def by_apparent_cost(times, due, weights, foresight):
    """The published rule, on one machine."""
    mean, left, order, clock = sum(times) / len(times), list(range(len(times))), [], 0

    def index(job):
        return weights[job] / times[job] * math.exp(-max(due[job] - times[job] - clock, 0) / foresight / mean)

    while left:
        order.append(max(left, key=index))
        left.remove(order[-1])
        clock += times[order[-1]]
    return order


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("key", GOALS)
def test_on_one_machine_it_is_the_published_rule(key, seed, monkeypatch):
    monkeypatch.setattr(urgency, "_LEADS", [(0, 1.0)])
    rng = np.random.default_rng(seed)
    times, due, weights = rng.permutation(40) + 1, rng.integers(700, size=40), rng.uniform(1, 5, 40).round(3)
    orders = urgency.by_urgency(Problem(pf.Instance(times[:, None], due=due, weights=weights).shop, key))
    counted = weights if key == "weighted_tardiness" else np.ones(40)
    assert orders.tolist() == [by_apparent_cost(times, due, counted, far) for far in urgency._FORESIGHTS]


@given(dated_shops(), st.sampled_from(GOALS))
def test_urgency_gives_sequences_for_any_shop(shop, key):
    assert (np.sort(urgency.by_urgency(Problem(shop.shop, key))) == np.arange(shop.n)).all()


def test_an_urgent_job_waits_for_its_release():
    shop = pf.Instance([[5], [5], [5]], due=[100, 0, 120], release=[0, 10, 0], weights=[1, 2, 1])
    assert urgency.by_urgency(Problem(shop.shop, "weighted_tardiness"))[-1].tolist() == [0, 2, 1]


def test_best_starts_a_long_shop_with_releases_at_half_the_plain_rules_tardiness(monkeypatch):
    shop = plant(400, 10, 0, 0.5)
    urgent = started(shop)[1].value
    monkeypatch.setattr(urgency, "applies", lambda problem: False)
    assert urgent < started(shop)[1].value / 2


@pytest.mark.parametrize(("generator", "n", "m"), [("orders", 1000, 10), ("uniform", 400, 10)])
def test_with_few_late_jobs_best_is_far_below_the_beam_for_the_same_effort(generator, n, m):
    shop = pf.generate(n, m, 0, 240, 1, generator, dates=pf.Dates(0.4, 0.8, 0, 5))

    def reached(search):
        problem, run = started(shop)
        finish(limited(search(problem, run), 450_000_000))
        return run.value

    assert reached(portfolio) < 0.8 * reached(passes.beams)


@pytest.mark.parametrize(
    ("m", "first_pass", "gain", "share"), [(2, 100, 0.01, 0.04), (2, 400, 0.02, 0.9), (130, 100, 0.02, 0.3)]
)
def test_annealing_leads_only_if_it_gains_more_than_wider_beams(m, first_pass, gain, share, monkeypatch):
    problem, run = started(plant(100, m))
    beam_step, annealing_step = 1_000_000, 1_000_001

    def mend(problem, run, mild):
        run.offer(run.order, run.value * (1 - gain))
        yield from repeat(annealing_step)

    monkeypatch.setattr(passes, "one_by_one", lambda problem, run: repeat([beam_step] * first_pass))
    monkeypatch.setattr(annealing, "anneal", mend)
    steps = list(limited(race.search(problem, run), 3_500_000_000))
    assert steps.index(annealing_step) == max(first_pass, 250)
    assert steps[-3000:].count(annealing_step) / 3000 == pytest.approx(share, abs=0.01)


def test_a_mild_first_cooling_is_cool_and_the_next_is_not(monkeypatch):
    problem, run = started(plant(120, 5))
    heats = []
    monkeypatch.setattr(AimedWalk, "step", lambda walk, heat, *rest: heats.append(heat))
    monkeypatch.setattr(annealing, "breed", lambda *arguments: ())
    finish(limited(annealing.anneal(problem, run, mild=True), 30_000_000))
    assert max(heats[:18]) < 0.11 and heats[18] > 0.9
