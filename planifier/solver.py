"""Running a method on an instance."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from planifier.arrays import Order
from planifier.errors import InputError, some
from planifier.instance import Instance, as_instance
from planifier.limits import check_seed, check_time_limit, check_workers
from planifier.methods import Method, find_method
from planifier.methods.best_plan import best_plan
from planifier.methods.dispatching import by_rule
from planifier.methods.priorities import ATC_K, PRIORITIES
from planifier.methods.terms import terms_of
from planifier.schedule import Schedule, evaluate, planned
from planifier.search.best_so_far import Run
from planifier.search.callbacks import Stop, check_progress, check_stop
from planifier.sequences import SequenceOrOrders, check_first, is_plan
from planifier.shop.bounds import lower_bound, taillard_bound
from planifier.shop.model import Shop
from planifier.shop.pins import behind
from planifier.shop.plans import Plan, with_pins
from planifier.shop.problem import Problem


@dataclass(frozen=True)
class Progress:
    """The state of a long method, just after it found a better sequence or a higher bound.

    `value` and `lower_bound` are about the objective, and `makespan` is always the makespan.
    """

    seconds: float
    makespan: float
    lower_bound: float
    sequence: tuple[int, ...]
    objective: str = "makespan"
    value: float = math.nan

    def __post_init__(self) -> None:
        if self.objective == "makespan":
            object.__setattr__(self, "value", self.makespan)


@dataclass(frozen=True, repr=False)
class Result:
    """A method's answer. `ended` is "finished", "time_limit" or "stopped".

    `value`, `lower_bound` and `optimal` are about the objective, and `makespan` is always the makespan.
    The bound and the proof are among the sequences, or with overtaking the plans, that begin with `first`.
    `found_after` is how many seconds into its run a search found this sequence.
    """

    method: str
    schedule: Schedule
    seconds: float
    lower_bound: float
    ended: str = "finished"
    steps: tuple[object, ...] = ()
    objective: str = "makespan"
    first: tuple[int, ...] = ()
    found_after: float = 0.0

    @property
    def sequence(self) -> tuple[int, ...]:
        return self.schedule.sequence

    @property
    def plan(self) -> SequenceOrOrders:
        return self.schedule.plan

    @property
    def makespan(self) -> float:
        return self.schedule.indicators.makespan

    @property
    def value(self) -> float:
        return self.schedule.value(self.objective)

    @property
    def optimal(self) -> bool:
        """True only when it is proven that no sequence, nor with overtaking any plan, has a smaller value."""
        return self.value <= self.lower_bound

    def __repr__(self) -> str:
        schedule, shop = self.schedule, self.schedule.instance
        unit = f" {shop.unit}" if shop.unit and self.objective != "late_jobs" else ""
        facts = [f"{self.objective} {self.value:.12g}{unit} (lower bound {self.lower_bound:.12g})"]
        if shop.due:
            facts.append(f"{len(schedule.late)} of {shop.n} jobs late")
        if end := shop.clock.moment(self.makespan, end=True):
            facts.append(f"all done {end:%Y-%m-%d %H:%M}")
        return (
            f"<Result of {self.method}: {', '.join(facts)}; {', '.join(map(str, some(schedule.job_names)))}>"
        )


def solve(
    instance: Instance | Any,
    method: str = "planifier",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    objective: str = "makespan",
    first: Iterable[int | str] | None = None,
    start: Iterable[int] | Any = None,
    progress: Callable[[Progress], object] | None = None,
    stop: Stop = None,
    record: bool = False,
    workers: int = 1,
    dispatch: bool = False,
    atc_k: float = ATC_K,
) -> Result:
    """Sequence the jobs of an instance, or of a table of times, with one method.

    The searches (`enumeration` and `best`) call `progress` at each improvement, and return their best
    sequence so far when `stop` is true or set, or after `time_limit` seconds (None: the method's default).
    A heuristic has no limit unless it is given one. Cut short, it puts its unplaced jobs last.
    With `record`, the other methods keep their working in `Result.steps`.
    With more `workers` than one, `best` searches in that many processes.
    With `dispatch`, a priority rule picks among the jobs that have arrived when the first machine is free.

    The jobs in `first` go first, and the method sequences the others, which its steps number from 0.
    A search also tries the sequence `start`, with those jobs moved to its front, and so ends no worse.
    If `start` is a result for this very problem, its lower bound is kept too.
    """
    instance, chosen = as_instance(instance), find_method(method)
    whole, seconds = Problem(instance.shop, objective), check_time_limit(time_limit)
    check_seed(seed)
    check_progress(progress)
    terms = terms_of(instance, dispatch, atc_k)
    pinned = check_first(instance, first)
    known = None if start is None else evaluate(instance, start if instance.overtaking else _sequence(start))
    limit, stop = chosen.default_limit if seconds is None else seconds, check_stop(stop)
    proven = _proven_by(start, instance, whole, pinned)
    if method == "best" and (whole.needs_plans or (known and not known.is_sequence)):
        run = Run(
            seed,
            limit,
            stop,
            progress and partial(_report_plan, instance, objective, pinned, progress),
            problem=whole,
        )
        run.workers = check_workers(workers)
        run.raise_bound(max(pinned_bound(whole, pinned), proven))
        if known:
            plan = with_pins(known.stages, np.array(pinned, dtype=np.intp))
            run.offer(plan, whole.plan_value(plan))
        schedule = planned(instance, best_plan(whole, pinned, run), pinned)
        return _result(method, schedule, run, run.bound, whole, pinned)

    problem, ahead, rest = _unpinned(whole, pinned)
    # What a method proves among sequences says nothing of plans.
    among_plans = max(pinned_bound(whole, pinned), proven) if whole.needs_plans else None

    def sequence_of(order: Order) -> tuple[int, ...]:
        return (*ahead, *rest[order].tolist())

    def bound_of(run: Run) -> int:
        return run.bound if among_plans is None else among_plans

    def report(run: Run) -> None:
        if progress:
            span = run.value if objective == "makespan" else Problem(problem.shop).value(run.order)
            bound, value = _bound(problem, bound_of(run), run.value), problem.units(run.value)
            progress(
                Progress(run.seconds, instance.units(span), bound, sequence_of(run.order), objective, value)
            )

    run = Run(seed, limit, stop, report, record, problem)
    run.workers = check_workers(workers)
    run.raise_bound(_lower_bound(problem))
    if known and chosen.is_search:
        order = rest.searchsorted([job for job in known.sequence if job not in ahead])
        run.offer(order, problem.value(order))
        run.raise_bound(proven)
    if method in PRIORITIES:
        order = by_rule(method, problem.shop.times, run, terms.only(rest))
    elif chosen.sees_problem or problem.is_plain:
        order = chosen.function(problem.shop.times, run)
    else:
        order = _on_times_alone(chosen, problem, run)
    return _result(method, evaluate(instance, sequence_of(order)), run, bound_of(run), whole, pinned)


def _sequence(start: Any) -> Any:
    return getattr(start, "sequence", start)


def _proven_by(start: object, instance: Instance, whole: Problem, first: tuple[int, ...]) -> int:
    """The bound of a result for this very problem, in ticks. Any other start proves nothing."""
    asked = whole.objective, first, instance
    if not isinstance(start, Result) or (start.objective, start.first, start.schedule.instance) != asked:
        return whole.goal.empty
    return (
        start.schedule.value_ticks(whole.objective)
        if start.optimal
        else _bound_ticks(whole, start.lower_bound)
    )


def _report_plan(
    instance: Instance,
    objective: str,
    first: tuple[int, ...],
    progress: Callable[[Progress], object],
    run: Run,
) -> None:
    whole, schedule = Problem(instance.shop, objective), planned(instance, Plan(*run.order), first)
    bound, makespan = _bound(whole, run.bound, run.value), schedule.indicators.makespan
    progress(Progress(run.seconds, makespan, bound, schedule.sequence, objective, whole.units(run.value)))


def _result(
    method: str, schedule: Schedule, run: Run, bound: int, whole: Problem, first: tuple[int, ...]
) -> Result:
    lower = _bound(whole, bound, schedule.value_ticks(whole.objective))
    return Result(
        method,
        schedule,
        run.seconds,
        lower,
        run.ended,
        tuple(run.steps),
        whole.objective,
        first,
        run.found_after,
    )


def given(
    instance: Instance,
    method: str,
    sequence: Iterable[int] | SequenceOrOrders,
    seconds: float = 0.0,
    objective: str = "makespan",
    first: Iterable[int | str] | None = None,
) -> Result:
    """A result for a sequence or a plan that came from elsewhere. Nothing about it is taken on trust."""
    whole, schedule = Problem(instance.shop, objective), evaluate(instance, sequence)
    pinned = check_first(instance, first)
    if pinned and is_plan(sequence):
        schedule = planned(instance, schedule.stages, pinned)
    if not schedule.keeps(pinned):
        raise InputError("first_not_kept", jobs=some([instance.jobs[job] for job in pinned]))
    bound = _bound(whole, pinned_bound(whole, pinned), schedule.value_ticks(objective))
    return Result(method, schedule, seconds, bound, objective=objective, first=pinned)


def pinned_bound(whole: Problem, first: tuple[int, ...]) -> int:
    """A value that no sequence that begins with `first` can beat, nor with overtaking any such plan."""
    if whole.needs_plans and whole.shop.copies is not None:  # a plan may put the pinned jobs on other copies
        return _lower_bound(whole)
    return _lower_bound(_unpinned(whole, first)[0])


def _unpinned(whole: Problem, first: tuple[int, ...]) -> tuple[Problem, tuple[int, ...], Order]:
    """The problem of sequencing the other jobs, the jobs ahead of them, and those jobs."""
    # The last job of all has no choice, and leaves a method something to do.
    ahead = first[: whole.shop.n - 1]
    shop, rest = behind(whole.shop, np.array(ahead, dtype=np.intp))
    return Problem(shop, whole.objective) if ahead else whole, ahead, rest


def _lower_bound(problem: Problem) -> int:
    return problem.value(np.arange(1)) if problem.shop.n == 1 else lower_bound(problem)


def _on_times_alone(method: Method, problem: Problem, run: Run) -> Order:
    """Run a method on the paper's shop. What it finds is priced again, and what it proves is dropped."""

    def pass_on(inner: Run) -> None:
        run.offer(inner.order, problem.value(inner.order))

    plain = Problem(replace(Shop.plain(problem.shop.times), scale=problem.shop.scale))
    inner = Run(run.seed, run.seconds_left, run.stopped, pass_on, run.recording, plain)
    inner.raise_bound(taillard_bound(problem.shop.times))
    order = method.function(problem.shop.times, inner)
    run.steps, run.ended = inner.steps, inner.ended
    return order


def _bound(problem: Problem, bound: int, value: int) -> float:
    """A bound in the user's units. Rounding must not lift it to a value that it has not reached."""
    units = problem.units(bound)
    return math.nextafter(units, -math.inf) if bound < value and units == problem.units(value) else units


def _bound_ticks(problem: Problem, bound: float) -> int:
    """A bound in ticks again. From just below the float, so that its rounding cannot raise it."""
    return math.ceil(Fraction(math.nextafter(bound, -math.inf)) * problem.scale)
