"""How a sequence runs. `step` is the one statement of the rules, and the rest of this file is built on it."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order, Ticks, Times
from planifier.shop import free_flow
from planifier.shop.fronts import Fronts as Fronts
from planifier.shop.model import Shop

_FEW_FRONTS = 100  # below this, one slow numpy call over all machines beats a quick call for each
_BATCH_CELLS = 2_000_000  # rows x fronts; bounds the memory of evaluating many orders


class Step(NamedTuple):
    """One job behind each front, as (machine, front)."""

    ready: Ticks  # when the machine could have begun, had the job been there
    finish: Ticks
    copies: Order | None  # the copy that it took, as (pool, front)


def start(shop: Shop, count: int = 1) -> Fronts:
    """Fronts with no job placed, but for those that are pinned ahead of the shop's own."""
    if shop.ahead:
        return shop.ahead.front.repeat(count, axis=1)
    layout = shop.layout
    fronts = np.zeros((layout.rows, count), dtype=shop.kind)
    if shop.copies is not None:
        layout.by_copy(fronts[layout.copy_free])[layout.absent] = shop.horizon + 1
    return fronts


def place(shop: Shop, fronts: Fronts, jobs: Order) -> Ticks:
    """Put one job behind each front, in place, each operation as early as the rules allow.

    Gives the finishes as (machine, front). They may be a view that the next call overwrites.
    """
    if shop.flows_freely:
        return free_flow.place(shop.work, fronts, jobs, shop.released(jobs))
    return step(shop, fronts, jobs).finish


def step(shop: Shop, fronts: Fronts, jobs: Order) -> Step:
    layout, work = shop.layout, shop.work.take(jobs, axis=1)
    ready, copy_ready = _set_up(shop, fronts, jobs)
    starts = earliest_starts(shop, jobs, ready, work)
    finish = fronts[layout.free] = starts + work
    if shop.buffers is not None:
        _block(shop, fronts, starts)
    if shop.setups is not None:
        fronts[layout.last] = shop.setup_rows.take(jobs)
    copies = None if copy_ready is None else _take_copies(shop, fronts, copy_ready, starts)
    return Step(ready, finish, copies)


def _set_up(shop: Shop, fronts: Fronts, jobs: Order) -> tuple[Ticks, Ticks | None]:
    """When each machine, and each copy, can be ready. A setup needs neither the job nor a running machine."""
    layout, free = shop.layout, fronts[shop.layout.free]
    copy_ready = None if shop.copies is None else layout.by_copy(fronts[layout.copy_free])
    if shop.setups is None:
        return free.copy(), copy_ready
    tables, families = shop.setup_tables, shop.families.take(jobs)
    ready = free + tables.take(fronts[layout.last.start] + families, axis=1)
    if copy_ready is not None:
        table_starts = layout.pools[:, None, None] % len(tables) * tables.shape[1]
        lasts = layout.by_copy(fronts[layout.copy_last])
        copy_ready = copy_ready + tables.take(table_starts + families + lasts)
        ready[layout.pools] = copy_ready.min(axis=1)
    return ready, copy_ready


def earliest_starts(shop: Shop, jobs: Order, ready: Ticks, work: Ticks, skipping: bool = False) -> Ticks:
    """Take each job through machines that are ready at these times. If `skipping`, a time of 0 meets no stop.

    A start less the job's work before it is its lead: when the job would have begun, had it never waited.
    """
    before = shop.before.take(jobs, axis=1)
    leads = ready - before
    if shop.release is not None:
        np.maximum(leads[0], shop.release.take(jobs), out=leads[0])
    while True:
        if shop.no_wait:
            leads[:] = leads.max(axis=0)
        elif len(jobs) < _FEW_FRONTS:
            np.maximum.accumulate(leads, out=leads)
        else:
            for previous, lead in pairwise(leads):
                np.maximum(previous, lead, out=lead)
        starts = leads + before
        if shop.stops is None:
            return starts
        machines, fronts, resumed = shop.stops.clashes(jobs, starts, work)
        if skipping:
            real = work[machines, fronts] > 0
            machines, fronts, resumed = machines[real], fronts[real], resumed[real]
        if not len(fronts):
            return starts
        leads[machines, fronts] = resumed - before[machines, fronts]


def _block(shop: Shop, fronts: Fronts, starts: Ticks) -> None:
    """With b places behind it, a machine is held until the job b positions ahead starts on the next."""
    layout = shop.layout
    if len(layout.unbuffered):
        fronts[layout.unbuffered] = starts[layout.unbuffered + 1]
    if len(layout.buffered):
        gaps = layout.buffered
        oldest = layout.rings + fronts[layout.placed] % layout.places, np.arange(fronts.shape[1])
        fronts[gaps] = np.maximum(fronts[gaps], fronts[oldest])
        fronts[oldest] = starts[gaps + 1]
        fronts[layout.placed] += 1


def _take_copies(shop: Shop, fronts: Fronts, copy_ready: Ticks, starts: Ticks) -> Order:
    """Of the copies that are ready in time, the one that has been free longest, and then the first."""
    layout = shop.layout
    free = layout.by_copy(fronts[layout.copy_free])
    copies = np.where(copy_ready <= starts[layout.pools, None], free, shop.horizon + 1).argmin(axis=1)
    taken = np.arange(len(free))[:, None], copies, np.arange(fronts.shape[1])
    free[taken] = fronts[layout.pools]
    fronts[layout.pools] = free.min(axis=1)
    if shop.setups is not None:
        layout.by_copy(fronts[layout.copy_last])[taken] = fronts[layout.last]
    return copies


def free_times(shop: Shop, fronts: Fronts) -> Ticks:
    """As (machine, front): no later job can start there any sooner."""
    return fronts[: shop.m]


def no_later(shop: Shop, fronts: Fronts, others: Fronts) -> NDArray[np.bool_]:
    """Where it is certain that any jobs end no later behind a front than behind the other."""
    if shop.setups is None:
        return np.logical_and.reduce(fronts <= others)
    if shop.copies is not None:  # a copy that is free sooner may draw a job that spoils its setup
        return np.logical_and.reduce(fronts == others)
    last = shop.layout.last.start
    return np.logical_and.reduce(fronts <= others) & (fronts[last] == others[last])


def finish_times(shop: Shop, order: Order) -> Times:
    """The finish of each operation of one order, as (position, machine). It may hold just some jobs."""
    if shop.flows_freely:
        return free_flow.heads(shop.times[order], shop.released(order))
    front = start(shop)
    finish = np.empty((len(order), shop.m), dtype=np.int64)
    for position in range(len(order)):
        finish[position] = place(shop, front, order[position : position + 1])[:, 0]
    return finish


def completions(shop: Shop, orders: Order) -> Times:
    """When each job leaves the last machine, for many orders at once, as (order, position)."""
    if shop.flows_freely:
        return free_flow.completions(shop.times, orders, shop.release)
    ends = np.empty(orders.shape[::-1], dtype=np.int64)
    batch = max(_BATCH_CELLS // shop.layout.rows, 1)
    for at in range(0, len(orders), batch):
        part = np.ascontiguousarray(orders[at : at + batch].T)
        fronts = start(shop, part.shape[1])
        for position, jobs in enumerate(part):
            ends[position, at : at + batch] = place(shop, fronts, jobs)[-1]
    return ends.T


def insertion_ends(shop: Shop, order: Order, job: int) -> Times:
    """When each job ends with `job` at each position of `order`.

    Column p is for position p. Row k is for `order[k]`, and the last row for `job`.
    """
    if shop.flows_freely:
        return free_flow.insertion_ends(shop.times, order, job, shop.release)
    positions = np.arange(len(order) + 1)
    rows = positions - (positions > positions[:, None])
    np.fill_diagonal(rows, len(order))
    ends = np.empty_like(rows, dtype=np.int64)
    ends[rows, positions[:, None]] = completions(shop, np.append(order, job)[rows])
    return ends
