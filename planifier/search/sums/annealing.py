"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) for due dates, on chains in lock-step.

The beam prices a delay by the late jobs behind it. Where jobs differ much in size, a few large ones are late
so that all the others just make it, and time is worth far more than that count says. This times its moves.
"""

import math
from itertools import count

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.sums.aimed import rounding
from planifier.search.sums.aimed.walk import AimedWalk
from planifier.search.sums.breeding import breed
from planifier.search.sums.chains import Chains, Timing
from planifier.search.sums.heat import is_tight
from planifier.search.sums.shared_walk import SharedWalk
from planifier.search.sums.walk import Walk, cell_count
from planifier.search.team.pace import Pace
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_MOST_CELLS = 13_000  # jobs x (machines + 5) from which it is too slow
_MOST_AIMED_CELLS = 60_000  # with aimed moves, from which a step would hold up the end of a run
LONG_SHOP = 250  # jobs above which a cooling is brief, and the beam a closer rival
# This beats the beam where the deviation of the jobs' total times is above such a share of their mean.
_UNEVEN, _UNEVEN_IF_LONG = 0.22, 0.3
_AIMED_JOBS = 100  # from which random moves are so seldom good that aiming them pays

_STEPS_PER_JOB, _EFFORT = 7, 240_000_000  # the first cooling takes the lesser
_TIGHT_LENGTH = 2.5  # times as long in a tight shop, where breeding mends little
_GROWTH = 1.3  # of each cooling over the one before
_COLD = 0.06  # the last heat of a cooling whose first is 1. It goes with the root of the first
_FULL_HEAT_STEPS = 3  # per job. A shorter cooling starts cooler, as it could not mend more disorder
_MILD_HEAT = 0.1  # the first heat where a good sequence is to be mended
_SELECTIONS = 6  # times that the best chain replaces the worst, in a long shop: it has little time to breed
_PATIENCE = 0.15  # generations for each job that may pass without a gain
_LENIENCY = 1.4  # at first, in the measure of `leniency.by_chain`


def applies(problem: Problem) -> bool:
    shop, goal = problem.shop, problem.goal
    is_long = shop.n > LONG_SHOP and aims(problem)
    return goal.needs_due and not goal.is_maximum and (is_uneven(shop) if is_long else suits(shop))


def suits(shop: Shop) -> bool:
    return shop.flows_freely and is_uneven(shop) and is_quick(shop)


def is_quick(shop: Shop) -> bool:
    return cell_count(shop) <= _MOST_CELLS


def is_uneven(shop: Shop) -> bool:
    least = _UNEVEN if shop.n <= LONG_SHOP else _UNEVEN_IF_LONG
    return bool(shop.totals.std() > least * shop.totals.mean())


def aims(problem: Problem) -> bool:
    """Whether each chain aims its own moves, which makes a step dearer and worth more."""
    shop, goal = problem.shop, problem.goal
    has_size = shop.n >= _AIMED_JOBS and cell_count(shop) <= _MOST_AIMED_CELLS
    return goal.needs_due and not goal.is_count and has_size and shop.flows_freely and rounding.is_fine(shop)


def anneal(problem: Problem, run: Run, timing: type[Timing] = Chains, mild: bool = False) -> Search:
    """Cool the chains and breed them, again and again, each time more slowly.

    If `mild`, the first cooling is so brief and cool that it keeps what is good in the run's sequence.
    """
    walk = AimedWalk(problem, run) if aims(problem) else SharedWalk(problem, run, timing)
    patience = _PATIENCE * problem.shop.n
    whole = _STEPS_PER_JOB * problem.shop.n / walk.stride
    length = _TIGHT_LENGTH if is_tight(problem.shop) else 1
    for turn in count():
        steps = round(length * _GROWTH**turn * min(whole, _EFFORT // walk.effort))
        if mild and not turn:
            steps = min(steps, round(_MILD_HEAT * _FULL_HEAT_STEPS * problem.shop.n / walk.stride))
        if turn and steps >= length * whole:  # enough to start afresh, out of the old rut
            walk.orders = run.rng.permuted(walk.orders, axis=0)
        yield from cool(walk, steps, Pace(run))
        yield from breed(walk, problem, run, patience)
        # The best of earlier rounds joins only now, or its offspring would crowd out what is new.
        if run.value < problem.value(walk.orders[:, 0]):
            walk.orders[:, -1] = run.order
            yield from breed(walk, problem, run, patience)


def cool(walk: Walk, steps: int, pace: Pace) -> Search:
    n = len(walk.orders)
    first_heat = min(steps * walk.stride / (_FULL_HEAT_STEPS * n), 1)
    fall = min(_COLD / math.sqrt(first_heat), 1)
    between_selections = max(steps // _SELECTIONS, 1)
    for step in range(1, steps + 1):
        done = max(step / steps, pace.least_done())
        select = n > LONG_SHOP and step % between_selections == 0
        walk.step(first_heat * fall**done, _LENIENCY * (1 - done), select)
        yield walk.effort
