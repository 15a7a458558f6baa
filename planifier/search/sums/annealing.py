"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) for due dates, on chains in lock-step.

The beam prices a delay by the late jobs behind it. Where jobs differ much in size, a few large ones are late
so that all the others just make it, and time is worth far more than that count says. This needs no prices.
"""

from itertools import count

import numpy as np

from planifier.arrays import Order
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, limited
from planifier.search.general import deadlines
from planifier.search.sums import ramp
from planifier.search.sums.walk import Walk
from planifier.search.team.pace import Pace
from planifier.shop.problem import Problem
from planifier.shop.running import finish_times

_MOST_CELLS = 13_000  # jobs x (machines + 5) from which it is too slow
LONG_SHOP = 250  # jobs above which a cooling is brief, and the beam a closer rival
# This beats the beam where the deviation of the jobs' total times is above such a share of their mean.
_UNEVEN, _UNEVEN_IF_LONG = 0.22, 0.3

_STEPS_PER_JOB, _FIRST_EFFORT, _EFFORT = 20, 200_000_000, 300_000_000  # a cooling takes the lesser
# With fewer jobs per machine, or fewer jobs, every cooling is of the whole sequence, and longer.
_THIN_SHOP, _MANY_JOBS = 10, 70
_WHOLE_STEPS_PER_JOB, _WHOLE_EFFORT = 30, 600_000_000
_GROWTH = 1.2  # of each cooling over the one before
_COLD = 0.1  # the last heat of a cooling, whose first is 1
_REHEAT = 2.0  # the first instead after a cooling that found nothing, to give up other jobs
_FULL_HEAT_STEPS = 3  # per job. A shorter cooling starts cooler, as it could not mend more disorder
# Times in a cooling that the best chain replaces the worst: more on a long sequence.
_SELECTIONS, _JOBS_PER_SELECTION = 16, 3
# A hot sequence idles, and would give up jobs that a cold one can save. So hot chains get later due dates,
# each by another amount, up to this many temperatures times the root of the number of jobs.
_LENIENCY = 1.4

_KEPT = 0.1  # the share of the jobs, at the foot of the ramp, that heat would spoil
_LEAD = 18  # jobs before the first missed due date that a cooling of the end takes in
_ROUNDS = 3  # of which one cools the whole sequence
_MANY_LATE = 0.1  # the share of late jobs from which their cost protects the ramp by itself
_HASTE_PER_JOB = 600_000  # effort between two coolings
_LEAST_HASTE = 0.1  # the share to which that falls while it gains nothing


def applies(problem: Problem) -> bool:
    shop, goal = problem.shop, problem.goal
    sums_lateness = goal.needs_due and goal.combine is np.add
    sizes = shop.times.sum(axis=1)
    least = _UNEVEN if shop.n <= LONG_SHOP else _UNEVEN_IF_LONG
    uneven = bool(sizes.std() > least * sizes.mean())
    return shop.flows_freely and sums_lateness and uneven and shop.n * (shop.m + 5) <= _MOST_CELLS


def anneal(problem: Problem, run: Run) -> Search:
    """Cool again and again, each time more slowly."""
    is_thin = problem.shop.n >= max(_THIN_SHOP * problem.shop.m, _MANY_JOBS)
    return _mostly_the_end(problem, run) if is_thin else _whole(problem, run)


def _whole(problem: Problem, run: Run) -> Search:
    """The chains live on from one cooling to the next, with the best sequence so far as one of them."""
    walk = Walk(problem, run, run.order, 0)
    for turn in count():
        walk.orders[:, 0] = run.order
        steps = cooling_steps(walk, _WHOLE_STEPS_PER_JOB, _WHOLE_EFFORT, turn)
        yield from cool(walk, steps, _SELECTIONS, 1, Pace(run))


def _mostly_the_end(problem: Problem, run: Run) -> Search:
    """Where a job's route is short beside the sequence, the late jobs gather at the end."""

    def cooling(order: Order, fixed: int, most: int, turn: int, heat: float) -> Search:
        walk = Walk(problem, run, order, fixed)
        selections = max(_SELECTIONS, len(walk.orders) // _JOBS_PER_SELECTION)
        return cool(walk, cooling_steps(walk, _STEPS_PER_JOB, most, turn), selections, heat, Pace(run))

    shop, order, kept = problem.shop, run.order, 0
    if ramp.matters(shop):
        order, kept = (yield from ramp.ramp_first(shop, run)), int(_KEPT * shop.n)
    yield from cooling(order, kept, _FIRST_EFFORT, 0, 1)
    can_hasten = deadlines.fits(problem) and shop.m > 1 and not problem.goal.is_count
    haste, heat = 1.0, 1.0
    for turn in count(1):
        if can_hasten:
            before = run.value
            yield from limited(deadlines.hasten(problem, run), haste * _HASTE_PER_JOB * shop.n)
            haste = 1 if run.value < before else max(haste / 3, _LEAST_HASTE)
        before = run.value
        yield from cooling(run.order, _left_alone(problem, run.order, turn, kept), _EFFORT, turn - 1, heat)
        heat = _REHEAT if run.value == before and heat == 1 else 1


def _left_alone(problem: Problem, order: Order, turn: int, kept: int) -> int:
    """How many jobs at the front a cooling leaves as they are."""
    ends, due = finish_times(problem.shop, order)[:, -1], problem.shop.due[order]
    late = ends > due
    if turn % _ROUNDS and late.any():
        # Each late job must be able to go back to where it would be on time.
        return max(int(ends.searchsorted(due[late].min())) - _LEAD, 0)
    return kept if turn % 2 and late.mean() < _MANY_LATE else 0


def cooling_steps(walk: Walk, per_job: int, most_effort: int, turn: int) -> int:
    return round(_GROWTH**turn * min(per_job * len(walk.orders), most_effort // walk.effort))


def cool(walk: Walk, steps: int, selections: int, heat: float, pace: Pace) -> Search:
    scale = min(steps / (_FULL_HEAT_STEPS * len(walk.orders)), 1)
    between_selections = max(steps // selections, 1)
    for step in range(1, steps + 1):
        done = max(step / steps, pace.least_done())
        now = scale * heat ** (1 - done) * _COLD**done
        walk.step(now, _LENIENCY * (1 - done), step % between_selections == 0)
        yield walk.effort
