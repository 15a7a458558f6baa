"""Ever wider beams, each priced from the best sequence so far."""

import math
from collections.abc import Iterator
from itertools import chain, count

import numpy as np

from planifier.arrays import Order
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.sums.beam import beam
from planifier.search.sums.guide import Guide
from planifier.search.sums.model import Model
from planifier.search.team.pace import Pace
from planifier.shop.problem import Problem

_SOLVED = ("flow_time", "weighted_flow_time", "tardiness", "weighted_tardiness", "late_jobs")

# Narrow beams cost about the same as each other, so the first few widen fast and mostly mend the prices.
_FIRST_WIDTHS = (4, 20, 80)
_GROWTH = 2  # after those. Faster reaches a wide beam sooner, but loses more when the last one is cut.
_FREE_CELLS = 2_000_000  # width x jobs: bounds the memory
_FRONT_CELLS = 150_000  # width x machines: bounds the time between pauses
_WIDEST = 12_000


def applies(problem: Problem) -> bool:
    return problem.shop.flows_freely and problem.objective in _SOLVED


def beams(problem: Problem, run: Run) -> Search:
    return chain.from_iterable(one_by_one(problem, run))


def one_by_one(problem: Problem, run: Run) -> Iterator[Search]:
    shop, model = problem.shop, Model(problem)

    def offer(beginnings: Order) -> None:
        """Any jobs that they lack follow as in the best sequence."""
        orders = np.array([np.append(each, run.order[~np.isin(run.order, each)]) for each in beginnings])
        values = problem.values(orders)
        run.offer(orders[values.argmin()], values.min())

    def one_pass(width: int, is_first: bool) -> Search:
        guide = Guide(model, run.order, run.rng)
        yield effort(calls=150 + 5 * shop.m, passed=400 * shop.n * (shop.n + shop.m))
        # On a large shop the run may end within the first beam, whose beginning beats any rule's.
        offer((yield from beam(guide, width, run.rng, offer if is_first else None)))

    width, widest = 0, min(_FREE_CELLS // shop.n, _FRONT_CELLS // shop.m, _WIDEST)
    pace = Pace(run)
    for attempt in count():
        grown = math.ceil(pace.growth(_GROWTH) * width)
        width = min(_FIRST_WIDTHS[attempt] if attempt < len(_FIRST_WIDTHS) else grown, widest)
        yield one_pass(width, not attempt)
