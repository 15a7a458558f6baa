"""Pour (2001): fill the positions from the front, each with the job whose trial sequence is shortest."""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Times
from planifier.methods.patience import when_to_give_up
from planifier.search.best_so_far import Run
from planifier.shop.free_flow import completions

_BATCH_CELLS = 2_000_000  # operations that it schedules between two looks at the clock


class Trials(NamedTuple):
    """A step: a row for each of the `candidates` for `position`. `order` is the trial that won.

    `sums` has a column for each candidate too, of which a row's own means nothing.
    """

    position: int
    candidates: Order
    sums: Times
    trials: Order
    makespans: Times
    order: Order


def pour(times: Times, run: Run) -> Order:
    """Ties go to the job that the table lists first. Cut short, it gives the best of its latest trials."""
    n, order = len(times), np.arange(len(times))
    give_up = when_to_give_up("pour", run.problem(times), run)
    batch = max(_BATCH_CELLS // times.size, 1)
    for position in range(max(n - 1, 1)):
        left, parts = np.sort(order[position:]), list[tuple[Times, Order, Times]]()
        for at in range(0, len(left), batch):
            parts.append(trials_of(times, order[:position], left, np.arange(len(left))[at : at + batch]))
            if is_cut := (position < n - 2 or at + batch < len(left)) and give_up():
                break
        sums, trials, makespans = map(np.concatenate, zip(*parts, strict=True))
        order = trials[makespans.argmin()]
        run.record(Trials(position, left[: len(trials)], sums, trials, makespans, order))
        if is_cut:
            break
    return order


def trials_of(times: Times, placed: Order, left: Order, places: Order) -> tuple[Times, Order, Times]:
    """For the candidates at these places in `left`: the others' sums, the trials and their makespans."""
    rows = times[left]
    ranks = rows.argsort(axis=0, kind="stable").argsort(axis=0)
    # A candidate is set aside, so its time leaves the totals of the jobs that are lined up behind it.
    behind = ranks[places, None] < ranks
    sums = running_totals(rows).sum(axis=1) - (behind * rows[places, None]).sum(axis=2)
    sums[np.arange(len(places)), places] = -1
    trials = np.hstack([np.tile(placed, (len(places), 1)), left[sums.argsort(axis=1, kind="stable")]])
    return sums, trials, completions(times, trials)[:, -1]


def running_totals(rows: Times) -> Times:
    """When each job would end on each machine alone, with the shortest first."""
    lines = rows.argsort(axis=0, kind="stable")
    return np.take_along_axis(np.sort(rows, axis=0).cumsum(axis=0), lines.argsort(axis=0), axis=0)
