"""The pages' work as steps for the background, each in the lane that suits its cost."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pages.state.settings import TIME_LIMITS, Settings
from pages.tasks.background import Step, Task
from pages.tasks.worker import Call
from planifier import Instance, Progress, Record, Result, solve
from planifier.analysis.distribution import distribution
from planifier.analysis.trade_off import trade_off
from planifier.methods import METHODS
from planifier.methods.estimates import estimate_seconds
from planifier.methods.priorities import PRIORITIES
from planifier.shop.all_orders import MAX_LISTED_JOBS
from planifier.shop.problem import Problem
from planifier.solver import given
from planifier.study.plans import Plan

MAX_STUDY_INSTANCES = 5_000
MAX_STUDY_SECONDS = 600
_INSTANT_SECONDS = 0.05
_SHORT_SECONDS = 2.0
_TINY_JOBS, _TINY_MACHINES = 8, 20
_REPLANNING_TURNS = 3
_DOCUMENT_SECONDS = 170  # Streamlit gives up on a download after three minutes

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
    **more: Any,
) -> Step:
    call = partial(_solve, instance, method, seed, time_limit, objective=objective, record=record, **more)
    if not METHODS[method].is_search:
        plain = Problem(instance.shop, objective).is_plain
        ruled = bool(instance.rules or more.get("first"))
        in_turns = more.get("dispatch") and method in PRIORITIES and instance.shop.release is not None
        seconds = estimate_seconds(
            "cr" if in_turns else method, instance.n, instance.m, time_limit, plain, ruled
        )
        return Step(method, call, "instant" if seconds < _INSTANT_SECONDS else "short")
    if is_tiny(instance):
        return Step(method, call, "instant")
    brief = time_limit <= _SHORT_SECONDS or (instance.n <= MAX_LISTED_JOBS and not instance.overtaking)
    rescue = partial(_rescue, instance, method, objective)
    lane = "short" if brief else "long"
    return Step(method, call, lane, time_limit, rescue, takes_workers=method == "best")


def distribution_step(instance: Instance, settings: Settings) -> Step:
    listing = estimate_seconds("enumeration", min(instance.n, MAX_LISTED_JOBS), instance.m, _SHORT_SECONDS)
    instant = listing < _INSTANT_SECONDS if instance.n <= MAX_LISTED_JOBS else instance.ticks.size <= 25_000
    call = partial(_quietly, partial(distribution, instance, settings.seed, settings.objective))
    return Step("distribution", call, "instant" if instant and not instance.rules else "short")


def trade_off_step(
    instance: Instance, objective: str, settings: Settings, known: Sequence[Sequence[int]]
) -> Step:
    call = partial(
        _stoppable, partial(trade_off, instance, objective, settings.seed, _SHORT_SECONDS, known=known)
    )
    return Step("trade_off", call, "instant" if is_tiny(instance) else "short", _SHORT_SECONDS)


def replanning_step(instance: Instance, replan: Call, settings: Settings) -> Step:
    """Many searches that share one limit, which is a few times that of one."""
    seconds = min(_REPLANNING_TURNS * settings.time_limit, TIME_LIMITS[1])
    call = partial(_stoppable, partial(replan, seed=settings.seed, time_limit=seconds))
    return Step("replanning", call, "short" if is_tiny(instance) else "long", seconds)


def quick_step(instance: Instance, call: Call) -> Step:
    """Arithmetic that goes through the shop once for each machine."""
    small = instance.ticks.size * instance.m <= 20_000
    return Step("arithmetic", partial(_quietly, call), "instant" if small else "short")


def in_worker(build: Callable[[], bytes]) -> bytes:
    """A document, built in the queue and waited for."""
    task = Task([Step("document", partial(_quietly, build), "short")])
    task.wait(_DOCUMENT_SECONDS)
    task.stop()
    data = task.outcomes.get("document")
    if not isinstance(data, bytes):
        raise RuntimeError("The document could not be built.")
    return data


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


def is_tiny(instance: Instance) -> bool:
    """Whether any search proves it at once. Rules make each step dearer."""
    if instance.overtaking:  # there are far more plans than sequences
        return False
    return instance.n <= _TINY_JOBS - bool(instance.rules) and instance.m <= _TINY_MACHINES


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
