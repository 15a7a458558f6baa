"""Plan for several variants of a shop within one time limit, so that their values can be compared.

Searches differ in luck. So every sequence that any of them finds is tried in every variant, and a variant
that is never slower than another never gets the worse value. With overtaking, today's plans are tried in
every variant, and every variant's in today's shop.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from planifier.instance import Instance
from planifier.limits import check_seed, check_time_limit
from planifier.schedule import Schedule
from planifier.search.best_so_far import Run
from planifier.search.callbacks import Stop, check_progress, check_stop
from planifier.sequences import SequenceOrOrders
from planifier.shop.problem import Problem
from planifier.solver import solve
from planifier.what_if.changes import Change, apply_changes, keep_sequence

DEFAULT_SECONDS = 10.0
_BASE_TURNS = 0.15  # the unchanged shop's time, before the others and again after, as a share of all theirs
_LEAST_SECONDS = 0.05  # a shorter search hardly gets past its start, so rather leave some variants out


class Done(NamedTuple):
    """So many searches of `total` are over."""

    searches: int
    total: int
    seconds: float


class Plan(NamedTuple):
    """The best sequence found for a variant. `kept` is the value of the sequence that the question had."""

    value: float
    sequence: SequenceOrOrders  # orders, where jobs overtake
    kept: float
    optimal: bool
    searched: bool  # False if time ran out before its turn


class Replanned(NamedTuple):
    """A plan for each variant. `ended` is "finished" if all were searched, else as in a `Result`."""

    plans: list[Plan]
    ended: str


def replan(
    schedule: Schedule,
    variants: Sequence[Sequence[Change]],
    objective: str,
    seed: int,
    time_limit: float | None,
    first: Sequence[int],
    progress: Callable[[Done], object] | None,
    stop: Stop,
) -> Replanned:
    """The variants keep the jobs. One without changes is the measure of the others, and is searched most."""
    check_seed(seed)
    check_progress(progress)
    seconds = check_time_limit(time_limit)
    run = Run(seed, DEFAULT_SECONDS if seconds is None else seconds, check_stop(stop))
    today = keep_sequence(schedule, schedule.instance, objective, first)
    sequences = [today.sequence]
    plans_found: list[tuple[int | None, Schedule]] = [
        (None, today)
    ]  # with the variant, unless it is today's shop

    def best_in(variant: int, shop: Instance) -> tuple[float, SequenceOrOrders]:
        if shop.overtaking:  # plans are timed one by one, so each only where it counts
            known = (each for at, each in plans_found if at in (None, variant) or not variants[variant])
            best = min(
                (keep_sequence(each, shop, objective, first) for each in known),
                key=lambda plan: plan.value_ticks(objective),
            )
            return best.value(objective), best.plan
        problem = Problem(shop.shop, objective)
        values = problem.values(np.array(sequences))
        return problem.units(values.min()), sequences[values.argmin()]

    def shop_of(variant: int) -> Instance:  # made anew each time, as hundreds of large shops fill the memory
        return apply_changes(schedule.instance, variants[variant])

    kept = [best_in(variant, shop_of(variant))[0] for variant in range(len(variants))]
    run.time_limit -= 2 * run.seconds  # the last round takes about as long, with more sequences
    base = [(at, max(_BASE_TURNS * len(variants), 1)) for at, changes in enumerate(variants) if not changes]
    others = sorted((at for at, changes in enumerate(variants) if changes), key=kept.__getitem__)
    turns, bounds = [*base, *((at, 1.0) for at in others), *base], dict[int, float]()
    for done, (variant, weight) in enumerate(turns):
        if run.over():
            break
        shop = shop_of(variant)
        value, start = best_in(variant, shop)
        if value > bounds.get(variant, -np.inf):
            share = weight / sum(later for _, later in turns[done:])
            limit = min(max(share * run.seconds_left, _LEAST_SECONDS), max(run.seconds_left, 0))
            result = solve(
                shop,
                "best",
                seed + done,
                limit,
                objective=objective,
                first=first,
                start=start,
                stop=run.stopped,
            )
            bounds[variant] = max(result.lower_bound, bounds.get(variant, -np.inf))
            if shop.overtaking:
                plans_found.append((variant if variants[variant] else None, result.schedule))
            elif result.sequence not in sequences:
                sequences.append(result.sequence)
        if progress:
            progress(Done(done + 1, len(turns), run.seconds))
    plans = []
    for variant, value_kept in enumerate(kept):
        value, sequence = best_in(variant, shop_of(variant))
        plans.append(
            Plan(value, sequence, value_kept, value <= bounds.get(variant, -np.inf), variant in bounds)
        )
    cut_short = run.ended == "stopped" or len(bounds) < len(variants)
    return Replanned(plans, run.ended if cut_short else "finished")
