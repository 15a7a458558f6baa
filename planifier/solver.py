"""Running a method on an instance."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from planifier.arrays import Order
from planifier.errors import InputError, some
from planifier.instance import Instance, as_instance
from planifier.limits import check_seed, check_time_limit, check_workers
from planifier.methods import Method, find_method
from planifier.methods.best_plan import best_plan
from planifier.methods.dispatching import by_rule
from planifier.methods.priorities import ATC_K, PRIORITIES, Terms
from planifier.methods.terms import terms_of
from planifier.result import Progress as Progress
from planifier.result import Result as Result
from planifier.result import bound_in_ticks, bound_in_units
from planifier.schedule import Schedule, evaluate, planned
from planifier.search.best_so_far import Run
from planifier.search.callbacks import Stop, check_progress, check_stop
from planifier.sequences import SequenceOrOrders, check_first, is_plan
from planifier.shop.bounds import lower_bound, taillard_bound
from planifier.shop.model import Shop
from planifier.shop.pins import behind
from planifier.shop.plans import Plan, with_pins
from planifier.shop.problem import Problem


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
    terms, pinned = terms_of(instance, dispatch, atc_k), check_first(instance, first)
    known = start if instance.overtaking else getattr(start, "sequence", start)
    question = _Question(
        instance, whole, pinned, None if known is None else evaluate(instance, known), whole.goal.empty
    )
    if isinstance(start, Result) and question.is_that_of(start):
        value = start.schedule.value_ticks(objective)
        question = question._replace(
            proven=value if start.optimal else bound_in_ticks(whole, start.lower_bound)
        )
    limit = chosen.default_limit if seconds is None else seconds
    stopped, processes = check_stop(stop), check_workers(workers)

    def begin(problem: Problem, report: Callable[[Run], Progress]) -> Run:
        def tell(run: Run) -> None:
            if progress:
                progress(report(run))

        run = Run(seed, limit, stopped, tell, record, problem)
        run.workers = processes
        return run

    if method == "best" and (whole.needs_plans or (question.start and not question.start.is_sequence)):
        schedule, run, bound = _among_plans(question, begin)
    else:
        schedule, run, bound = _among_sequences(question, begin, method, terms)
    lower = bound_in_units(whole, bound, schedule.value_ticks(objective))
    return Result(
        method, schedule, run.seconds, lower, run.ended, tuple(run.steps), objective, pinned, run.found_after
    )


class _Question(NamedTuple):
    instance: Instance
    whole: Problem
    first: tuple[int, ...]
    start: Schedule | None
    proven: int  # a bound that is known already

    def is_that_of(self, result: Result) -> bool:
        return (result.objective, result.first, result.schedule.instance) == (
            self.whole.objective,
            self.first,
            self.instance,
        )

    def progress(self, run: Run, bound: int, sequence: tuple[int, ...], makespan: float) -> Progress:
        lower, value = bound_in_units(self.whole, bound, run.value), self.whole.units(run.value)
        return Progress(run.seconds, makespan, lower, sequence, self.whole.objective, value)


_Begin = Callable[[Problem, Callable[[Run], Progress]], Run]


def _among_plans(question: _Question, begin: _Begin) -> tuple[Schedule, Run, int]:
    """The best plan, its run, and a bound in ticks."""
    instance, whole, first, start, proven = question

    def report(run: Run) -> Progress:
        schedule = planned(instance, Plan(*run.order), first)
        return question.progress(run, run.bound, schedule.sequence, schedule.indicators.makespan)

    run = begin(whole, report)
    run.raise_bound(max(pinned_bound(whole, first), proven))
    if start:
        plan = with_pins(start.stages, np.array(first, dtype=np.intp))
        run.offer(plan, whole.plan_value(plan))
    return planned(instance, best_plan(whole, first, run), first), run, run.bound


def _among_sequences(
    question: _Question, begin: _Begin, method: str, terms: Terms
) -> tuple[Schedule, Run, int]:
    instance, whole, first, start, proven = question
    chosen, (problem, ahead, rest) = find_method(method), _unpinned(whole, first)
    # What a method proves among sequences says nothing of plans.
    among_plans = max(pinned_bound(whole, first), proven) if whole.needs_plans else None

    def sequence_of(order: Order) -> tuple[int, ...]:
        return (*ahead, *rest[order].tolist())

    def bound_of(run: Run) -> int:
        return run.bound if among_plans is None else among_plans

    def report(run: Run) -> Progress:
        span = run.value if whole.objective == "makespan" else Problem(problem.shop).value(run.order)
        return question.progress(run, bound_of(run), sequence_of(run.order), instance.units(span))

    run = begin(problem, report)
    run.raise_bound(_lower_bound(problem))
    if start and chosen.is_search:
        order = rest.searchsorted([job for job in start.sequence if job not in ahead])
        run.offer(order, problem.value(order))
        run.raise_bound(proven)
    if method in PRIORITIES:
        order = by_rule(method, problem.shop.times, run, terms.only(rest))
    elif chosen.sees_problem or problem.is_plain:
        order = chosen.function(problem.shop.times, run)
    else:
        order = _on_times_alone(chosen, problem, run)
    return evaluate(instance, sequence_of(order)), run, bound_of(run)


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
    bound = bound_in_units(whole, pinned_bound(whole, pinned), schedule.value_ticks(objective))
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
