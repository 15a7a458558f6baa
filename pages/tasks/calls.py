"""The pages' work as steps for the background, each in the lane that suits its cost."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pages.tasks.background import Step, Task
from planifier import Instance, Progress, Record, Result, solve
from planifier.cost import estimate_seconds
from planifier.distribution import Distribution, distribution
from planifier.listing import MAX_LISTED_JOBS
from planifier.methods import METHODS
from planifier.solver import given
from planifier.study.plans import Plan

MAX_STUDY_INSTANCES = 5_000
MAX_STUDY_SECONDS = 600
_INSTANT_SECONDS = 0.05
_SHORT_SECONDS = 2.0
_TINY_JOBS, _TINY_MACHINES = 8, 20  # any search proves these at once

Stop = Callable[[], bool]


class Point(NamedTuple):
    """A moment of a search, for the live chart."""

    seconds: float
    makespan: float
    lower_bound: float
    sequence: NDArray[np.int16]  # small, as a long search reports hundreds


def solve_step(instance: Instance, method: str, seed: int, time_limit: float, record: bool = False) -> Step:
    call = partial(_solve, instance, method, seed, time_limit, record)
    if not METHODS[method].is_search:
        instant = estimate_seconds(method, instance.n, instance.m, time_limit) < _INSTANT_SECONDS
        return Step(method, call, "instant" if instant else "short")
    if instance.n <= _TINY_JOBS and instance.m <= _TINY_MACHINES:
        return Step(method, call, "instant")
    brief = time_limit <= _SHORT_SECONDS or instance.n <= MAX_LISTED_JOBS
    return Step(method, call, "short" if brief else "long", time_limit, partial(_rescue, instance, method))


def distribution_step(instance: Instance, seed: int) -> Step:
    listing = estimate_seconds("enumeration", min(instance.n, MAX_LISTED_JOBS), instance.m, _SHORT_SECONDS)
    instant = listing < _INSTANT_SECONDS if instance.n <= MAX_LISTED_JOBS else instance.ticks.size <= 25_000
    return Step("distribution", partial(_distribution, instance, seed), "instant" if instant else "short")


def study_step(plan: Plan) -> Step:
    return Step("study", partial(_study, plan), "long")


def search_histories(run: Task) -> dict[str, list[Point]]:
    """What each search has reported, drawn out to now or to its end, unless it was over at once."""
    histories, current = {}, run.current
    for method, events in run.events.items():
        outcome = run.outcomes.get(method)
        seconds = (
            outcome.seconds
            if isinstance(outcome, Result)
            else run.seconds * bool(current and current.key == method)
        )
        if (points := list(events)) and seconds > _INSTANT_SECONDS:
            histories[method] = [*points, points[-1]._replace(seconds=max(seconds, points[-1].seconds))]
    return histories


def _solve(
    instance: Instance,
    method: str,
    seed: int,
    time_limit: float,
    record: bool,
    progress: Callable[[Point], None],
    stop: Stop,
) -> Result:
    def report(now: Progress) -> None:
        progress(Point(now.seconds, now.makespan, now.lower_bound, np.array(now.sequence, dtype=np.int16)))

    return solve(instance, method, seed, time_limit, progress=report, stop=stop, record=record)


def _rescue(instance: Instance, method: str, last: Point) -> Result:
    """The best so far of a search whose worker died."""
    result = given(instance, method, tuple(last.sequence.tolist()), last.seconds)
    return replace(result, lower_bound=last.lower_bound, ended="interrupted")


def _distribution(instance: Instance, seed: int, progress: object, stop: Stop) -> Distribution:
    return distribution(instance, seed)


def _study(plan: Plan, progress: Callable[[list[Record]], None], stop: Stop) -> bool:
    """The records travel as events, so that none is lost however the study ends."""
    deadline = time.monotonic() + MAX_STUDY_SECONDS
    plan.run(progress, lambda: stop() or time.monotonic() > deadline)
    return True
