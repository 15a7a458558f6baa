"""Methods that settle one position after another: the priority rules, the sorts and Johnson's rule."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from planifier.analysis.ties.case import Case, Fault, Jobs
from planifier.arrays import Order, Times
from planifier.errors import Note
from planifier.methods import METHODS
from planifier.methods.dispatching import goes_in_turns, next_choice
from planifier.methods.johnson import TwoMachines
from planifier.methods.priorities import PRIORITIES, by_arrival
from planifier.methods.sorting import Sorted
from planifier.search.best_so_far import Run
from planifier.shop import running


class Options(NamedTuple):
    """The jobs that may go next, and why any other may not."""

    jobs: list[int]
    why_not: Callable[[int], Note]


Next = Callable[[Jobs], Options]  # behind the jobs that are placed


def sequences(case: Case, options: Next) -> Iterator[Jobs]:
    n = case.instance.n

    def longer(placed: Jobs) -> list[Jobs]:
        return [(*placed, job) for job in options(placed).jobs] if len(placed) < n else []

    return (each for each in case.reach(Jobs(), longer) if len(each) == n)


def departure(options: Next, sequence: Jobs) -> Fault | None:
    for position, job in enumerate(sequence):
        allowed = options(sequence[:position])
        if job not in allowed.jobs:
            return Fault(allowed.why_not(job), position)
    return None


def left_behind(case: Case, placed: Jobs) -> Order:
    return np.delete(np.arange(case.instance.n), list(placed))


def rule_options(case: Case) -> Next:
    rule, shop, names = case.method, case.problem.shop, case.instance.jobs
    in_turns, fronts = goes_in_turns(rule, shop, case.terms), {Jobs(): running.start(shop)}

    def options(placed: Jobs) -> Options:
        if placed not in fronts:  # the jobs before the last were asked about already
            fronts[placed] = fronts[placed[:-1]].copy()
            running.place(shop, fronts[placed], np.array(placed[-1:]))
        _, clock, waiting, keys = next_choice(
            rule, shop, case.terms, fronts[placed], left_behind(case, placed)
        )
        least, when = waiting[keys.least()].tolist(), case.moment(clock)

        def why_not(job: int) -> Note:
            today = (case.instance.today or 0) * (rule in ("fifo", "lifo", "edd"))  # these keys are moments
            shown = dict(zip(waiting.tolist(), (keys.shown + today).tolist(), strict=True))
            if job not in shown and shop.release is not None:
                release = case.moment(shop.release[job])
                return Note(
                    "tie_not_arrived", job=names[job], best=names[least[0]], clock=when, release=release
                )
            if rule in ("fifo", "lifo") and not by_arrival(rule, shop, case.terms):
                return Note(f"tie_listed_{rule}", job=names[job], best=names[least[0]])
            if shown[job] == np.inf and not PRIORITIES[rule].highest:
                return Note("tie_no_key", job=names[job], best=names[least[0]], what=Note(f"key_{rule}"))
            reason = _compared(case, PRIORITIES[rule].highest, job, least[0], shown[job], shown[least[0]])
            return Note("tie_at_time", clock=when, reason=reason) if in_turns else reason

        return Options(least, why_not)

    return options


def index_options(case: Case) -> Next:
    """Palmer's and Gupta's, which sort by a falling index."""
    step = _first_step(case)
    assert isinstance(step, Sorted)
    values = case.instance.units(step.values)
    with np.errstate(divide="ignore"):
        indices = (values if step.signs is None else step.signs / values).tolist()

    def options(placed: Jobs) -> Options:
        left = left_behind(case, placed).tolist()
        best = max(left, key=indices.__getitem__)
        tied = [job for job in left if indices[job] == indices[best]]
        return Options(tied, lambda job: _compared(case, True, job, best, indices[job], indices[best]))

    return options


def reduced_options(case: Case) -> Next:
    """Of a method that makes one two-machine problem."""
    step = _first_step(case)
    assert isinstance(step, TwoMachines)
    return partial(johnson_options, case, step.a, step.b)


def johnson_options(case: Case, a: Times, b: Times, placed: Jobs) -> Options:
    """A job with a = b may join either group: the least time that is left is then on both machines."""
    pairs = zip(a.tolist(), b.tolist(), strict=True)
    keys = [
        [*[(0, first)] * (first <= second), *[(1, -second)] * (first >= second)] for first, second in pairs
    ]
    last = (0, -1)
    for job in placed:
        last = min(key for key in keys[job] if key >= last)
    left = left_behind(case, placed).tolist()
    # A job may go next if that leaves every other job a key, so no branch is a dead end.
    best = min(left, key=lambda job: keys[job][-1])
    allowed = [job for job in left if any(last <= key <= keys[best][-1] for key in keys[job])]

    def why_not(job: int) -> Note:
        names, units = case.instance.jobs, case.instance.units
        numbers = {"a": a[job], "b": b[job], "best_a": a[best], "best_b": b[best]}
        return Note(
            "tie_johnson", job=names[job], best=names[best], **{k: units(v) for k, v in numbers.items()}
        )

    return Options(allowed, why_not)


def _first_step(case: Case) -> object:
    run = Run(record=True)
    METHODS[case.method].function(case.times, run)
    return run.steps[0]


def _compared(case: Case, highest: bool, job: int, best: int, theirs: float, ours: float) -> Note:
    """With as many decimals as it takes to tell the two apart."""
    names, what = case.instance.jobs, Note(f"key_{case.method}")
    facts = {"job": names[job], "best": names[best], "what": what}
    way = Note("the_highest" if highest else "the_least")
    decimals = next((count for count in (3, 6) if round(theirs, count) != round(ours, count)), None)
    if decimals is None or np.isinf([theirs, ours]).any():
        return Note("tie_key_unshown", way=way, **facts)
    return Note("tie_key", theirs=round(theirs, decimals), ours=round(ours, decimals), way=way, **facts)
