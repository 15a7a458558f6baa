"""The pages' work as steps for the background, each in the lane that suits its cost."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pages.state.settings import Settings
from pages.tasks.background import Step, Task
from pages.tasks.worker import Call
from planifier import Instance, Progress, Record, Result, solve
from planifier.cost import estimate_seconds
from planifier.distribution import distribution
from planifier.listing import MAX_LISTED_JOBS
from planifier.methods import METHODS
from planifier.shop.problem import Problem
from planifier.solver import given
from planifier.study.plans import Plan
from planifier.trade_off import trade_off

MAX_STUDY_INSTANCES = 5_000
MAX_STUDY_SECONDS = 600
_INSTANT_SECONDS = 0.05
_SHORT_SECONDS = 2.0
_TINY_JOBS, _TINY_MACHINES = 8, 20  # any search proves these at once

Stop = Callable[[], bool]


class Point(NamedTuple):
    """A moment of a search, for the live chart."""

    seconds: float
    value: float
    lower_bound: float
    sequence: NDArray[np.int16]  # small, as a long search reports hundreds


def solve_step(
    instance: Instance,
    method: str,
    seed: int,
    time_limit: float,
    objective: str = "makespan",
    record: bool = False,
) -> Step:
    call = partial(_solve, instance, method, seed, time_limit, objective=objective, record=record)
    if not METHODS[method].is_search:
        plain = Problem(instance.shop, objective).is_plain
        instant = estimate_seconds(method, instance.n, instance.m, time_limit, plain) < _INSTANT_SECONDS
        return Step(method, call, "instant" if instant else "short")
    if instance.n <= _TINY_JOBS and instance.m <= _TINY_MACHINES:
        return Step(method, call, "instant")
    brief = time_limit <= _SHORT_SECONDS or instance.n <= MAX_LISTED_JOBS
    rescue = partial(_rescue, instance, method, objective)
    return Step(method, call, "short" if brief else "long", time_limit, rescue)


def distribution_step(instance: Instance, settings: Settings) -> Step:
    listing = estimate_seconds("enumeration", min(instance.n, MAX_LISTED_JOBS), instance.m, _SHORT_SECONDS)
    instant = listing < _INSTANT_SECONDS if instance.n <= MAX_LISTED_JOBS else instance.ticks.size <= 25_000
    call = partial(_quietly, partial(distribution, instance, settings.seed, settings.objective))
    return Step("distribution", call, "instant" if instant else "short")


def trade_off_step(
    instance: Instance, objective: str, settings: Settings, known: Sequence[Sequence[int]]
) -> Step:
    call = partial(
        _stoppable, partial(trade_off, instance, objective, settings.seed, _SHORT_SECONDS, known=known)
    )
    tiny = instance.n <= _TINY_JOBS and instance.m <= _TINY_MACHINES
    return Step("trade_off", call, "instant" if tiny else "short", _SHORT_SECONDS)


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


def _solve(*arguments: Any, progress: Callable[[Point], None], **options: Any) -> Result:
    def report(now: Progress) -> None:
        progress(Point(now.seconds, now.value, now.lower_bound, np.array(now.sequence, dtype=np.int16)))

    return solve(*arguments, progress=report, **options)


def _rescue(instance: Instance, method: str, objective: str, last: Point) -> Result:
    """The best so far of a search whose worker died."""
    result = given(instance, method, last.sequence.tolist(), last.seconds, objective)
    return replace(result, lower_bound=last.lower_bound, ended="interrupted")


def _quietly(call: Call, progress: object, stop: Stop) -> Any:
    return call()


def _stoppable(call: Call, progress: object, stop: Stop) -> Any:
    return call(stop=stop)


def _study(plan: Plan, progress: Callable[[list[Record]], None], stop: Stop) -> bool:
    """The records travel as events, so that none is lost however the study ends."""
    deadline = time.monotonic() + MAX_STUDY_SECONDS
    plan.run(progress, lambda: stop() or time.monotonic() > deadline)
    return True
