"""Fits the constants of a beam's guide again, on generated shops only, and prints them.

It is an evolution strategy. Every round draws new shops, so nothing is fitted to one instance, and tries
pairs of opposite steps on the same shops, so that their noise cancels.
"""

import argparse
import sys
from collections.abc import Callable, Generator
from functools import partial
from typing import Any, TypeVar

import numpy as np

import planifier as pf
from planifier.arrays import Floats, Order
from planifier.search.best_so_far import Run
from planifier.search.makespan import beam as makespan_beam
from planifier.search.makespan import guide as makespan_guide
from planifier.search.makespan import wide_guide
from planifier.search.makespan.tree import Tree
from planifier.search.makespan.wide_beam import wide_beam
from planifier.search.ruled import beam as ruled_beam
from planifier.search.ruled import guide as ruled_guide
from planifier.search.sums import beam as sums_beam
from planifier.search.sums import guide as sums_guide
from planifier.search.sums.model import Model
from planifier.shop.free_flow import makespan
from planifier.shop.problem import Problem

Trial = Callable[[Any], float]  # the value that a beam reaches on one shop with these constants
T = TypeVar("T")

_PAIRS, _SHOPS, _WIDTH = 8, 4, 64
_NARROW = 10  # the width where shops are large
_EARLIER_BEAMS = 3  # whose best sequence sets the prices, as in a search
_BOUND_WEIGHT = 0.2  # as the makespan search has it at a middling gap
_SMALLEST_SCALE = 0.4  # a constant's steps are in proportion to it, but never to less than this
_GENERATORS = {"uniform": 0.7, "job_correlated": 0.1, "machine_correlated": 0.1, "bottleneck": 0.1}


def _shop(
    rng: np.random.Generator, jobs: tuple[int, int], machines: tuple[int, int], dates: pf.Dates
) -> pf.Instance:
    n, m = (round(np.exp(rng.uniform(*np.log(limits)))) for limits in (jobs, machines))
    generator = str(rng.choice(list(_GENERATORS), p=list(_GENERATORS.values())))
    return pf.generate(n, m, seed=int(rng.integers(2**31)), generator=generator, dates=dates)


def _makespan_trial(rng: np.random.Generator, _start: Any) -> Trial:
    shop = _shop(rng, (50, 200), (10, 50), pf.Dates())
    first = pf.solve(shop, "fifo")

    def trial(fit: makespan_guide.Fit) -> float:
        run, guide = Run(), makespan_guide.Guide(shop.ticks, fit)
        run.offer(np.array(first.sequence), int(first.makespan))
        _finish(
            makespan_beam.beam(
                Tree(shop.ticks, run.value), guide, run, [_WIDTH] * shop.n, run.value, _BOUND_WEIGHT, 0
            )
        )
        return run.value

    return trial


def _wide_trial(rng: np.random.Generator, _start: Any) -> Trial:
    times = _shop(rng, (30, 300), (30, 160), pf.Dates()).ticks

    def trial(fit: wide_guide.Fit) -> float:
        guide = wide_guide.WideGuide(times, fit)
        return makespan(times, _finish(wide_beam(guide, _NARROW, np.random.default_rng(0))))

    return trial


def _sums_trial(rng: np.random.Generator, start: sums_guide.Fit) -> Trial:
    dates = pf.Dates(rng.uniform(0.2, 0.7), rng.uniform(0.2, 1))
    objective = str(rng.choice(["flow_time", "tardiness"]))
    problem = Problem(_shop(rng, (40, 400), (5, 40), dates).shop, objective)
    model, reference = Model(problem), np.argsort(problem.shop.due)

    def sequence(fit: sums_guide.Fit) -> Order:
        same = np.random.default_rng(0)
        return min(
            _finish(sums_beam.beam(sums_guide.Guide(model, reference, same, fit), _NARROW, same)),
            key=problem.value,
        )

    for _ in range(_EARLIER_BEAMS):
        reference = min(reference, sequence(start), key=problem.value)
    return lambda fit: problem.value(sequence(fit))


def _ruled_trial(kind: str, rng: np.random.Generator, start: ruled_guide.Fit) -> Trial:
    shop = _shop(rng, (35, 120), (5, 20), pf.Dates())
    setups = rng.integers(1, rng.choice([10, 50, 100, 125]), (shop.m, shop.n, shop.n))
    shop = shop.replace(setups=setups) if kind == "setups" else shop.replace(buffers=0)
    guide = ruled_guide.Guide(shop.shop, start)
    for _ in range(_EARLIER_BEAMS):
        _finish(guide.learn(_finish(ruled_beam.beam(guide, _NARROW, 0, rng))[0]))

    def trial(fit: ruled_guide.Fit) -> float:
        guide.fit = fit
        _finish(guide.set_prices())
        return _finish(ruled_beam.beam(guide, _WIDTH, 0, np.random.default_rng(0)))[1]

    return trial


GUIDES: dict[str, tuple[Any, Callable[[np.random.Generator, Any], Trial]]] = {
    "makespan": (makespan_guide.FITTED, _makespan_trial),
    "wide": (wide_guide.FITTED, _wide_trial),
    "sums": (sums_guide.FITTED, _sums_trial),
    "blocking": (ruled_guide.BLOCKING, partial(_ruled_trial, "blocking")),
    "setups": (ruled_guide.BUFFERED, partial(_ruled_trial, "setups")),
}


def fit(name: str, rounds: int, step: float, seed: int) -> Generator[Any, None, None]:
    """The constants after each round. The steps shrink to a third as the rounds go by."""
    start, new_trial = GUIDES[name]
    rng, mean = np.random.default_rng(seed), np.array(start)
    scales = np.maximum(np.abs(mean), _SMALLEST_SCALE)

    def constants(values: Floats) -> Any:
        return start._make(values.round(3).tolist())

    for size in np.geomspace(step, step / 3, rounds):
        moves = rng.normal(0, size, (_PAIRS, len(mean))) * scales
        tried = np.vstack([mean + moves, mean - moves])
        trials = [new_trial(rng, constants(mean)) for _ in range(_SHOPS)]
        values = np.array([[trial(constants(each)) for each in tried] for trial in trials])
        # In standard deviations, so that each shop has the same say.
        losses = (values / np.maximum(values.std(axis=1, keepdims=True), 1)).mean(axis=0)
        mean = mean - (losses[:_PAIRS] - losses[_PAIRS:]) @ moves / _PAIRS
        yield constants(mean)


def _finish(search: Generator[int, None, T]) -> T:
    while True:
        try:
            next(search)
        except StopIteration as end:
            return end.value


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("guide", choices=GUIDES)
    parser.add_argument("--rounds", type=int, default=100, help="each takes a few seconds")
    parser.add_argument(
        "--step", type=float, default=0.1, help="the first steps, as a share of each constant"
    )
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args(argv)
    for constants in fit(options.guide, options.rounds, options.step, options.seed):
        print(constants, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
