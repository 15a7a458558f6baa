"""How a sequence runs. `step` states the rules, and `chain.in_turn` times it as it does a plan."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order, Ticks, Times
from planifier.shop import free_flow
from planifier.shop.chain import departures, earliest_starts, in_shop_time
from planifier.shop.fronts import Fronts as Fronts
from planifier.shop.model import Shop
from planifier.shop.pools import longest_free, on_unlike_copies, take_copies

_BATCH_CELLS = 2_000_000  # rows x fronts; bounds the memory of evaluating many orders


class Step(NamedTuple):
    """One job behind each front, as (machine, front). Only `finish` is always in the shop's time."""

    ready: Ticks  # when the machine could have begun, had the job been there
    work: Ticks
    finish: Ticks
    copies: Order | None  # the copy that it took, as (pool, front)


def start(shop: Shop, count: int = 1) -> Fronts:
    """Fronts with no job placed, but for those that are pinned ahead of the shop's own."""
    if shop.ahead:
        return shop.ahead.front.repeat(count, axis=1)
    layout = shop.layout
    fronts = np.zeros((layout.rows, count), dtype=shop.kind)
    if shop.state:
        fronts[layout.free] = shop.state.free[:, :1]
        fronts[layout.copy_free] = shop.state.free[layout.pools].reshape(-1, 1)
    if shop.state and shop.setups is not None:
        rows = (shop.state.family + 1) * shop.setups.shape[-1]
        fronts[layout.last], fronts[layout.copy_last] = rows[:, :1], rows[layout.pools].reshape(-1, 1)
    if shop.copies is not None:
        free = layout.by_copy(fronts[layout.copy_free])
        free[layout.absent] = shop.horizon + 1
        fronts[layout.pools] = free.min(axis=1)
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
    if copy_ready is None:
        starts, copies = earliest_starts(shop, jobs, ready, work), None
    elif shop.copy_times is None:
        starts = earliest_starts(shop, jobs, ready, work)
        copies = longest_free(shop, fronts, copy_ready <= starts[layout.pools, None])
    else:
        starts, copies = on_unlike_copies(shop, fronts, jobs, ready, copy_ready, work)
    finish, visits = starts + work, shop.goes.take(jobs, axis=1) if shop.skips else True
    np.copyto(fronts[layout.free], finish, where=visits)
    finish = in_shop_time(shop, jobs, finish)
    if shop.buffers is not None:
        _block(shop, fronts, departures(shop, starts, work, finish))
    if shop.setups is not None:
        np.copyto(fronts[layout.last], shop.setup_rows.take(jobs), where=visits)
    if copies is not None:
        take_copies(shop, fronts, jobs, copies)
    return Step(ready, work, finish, copies)


def _set_up(shop: Shop, fronts: Fronts, jobs: Order) -> tuple[Ticks, Ticks | None]:
    """When each machine, and each copy, can be ready. A setup needs neither the job nor a running machine."""
    layout, free = shop.layout, fronts[shop.layout.free]
    copy_ready = None if shop.copies is None else layout.by_copy(fronts[layout.copy_free])
    if shop.setups is None:
        return free.copy(), copy_ready
    tables, families = shop.setup_tables, shop.families.take(jobs)
    table_starts = np.arange(shop.m)[:, None] % len(tables) * tables.shape[1]
    if shop.skips or shop.state:
        ready = free + tables.take(table_starts + families + fronts[layout.last])
    else:
        ready = free + tables.take(fronts[layout.last.start] + families, axis=1)
    if copy_ready is not None:
        lasts = layout.by_copy(fronts[layout.copy_last])
        copy_ready = copy_ready + tables.take(table_starts[layout.pools, None] + families + lasts)
        ready[layout.pools] = copy_ready.min(axis=1)
    return ready, copy_ready


def _block(shop: Shop, fronts: Fronts, leaving: Ticks) -> None:
    """With b places behind it, a machine is held until the job b positions ahead starts on the next."""
    layout = shop.layout
    if len(layout.unbuffered):
        fronts[layout.unbuffered] = leaving[layout.unbuffered]
    if len(layout.buffered):
        gaps = layout.buffered
        oldest = layout.rings + fronts[layout.placed] % layout.places, np.arange(fronts.shape[1])
        fronts[gaps] = np.maximum(fronts[gaps], fronts[oldest])
        fronts[oldest] = leaving[gaps]
        fronts[layout.placed] += 1


def free_times(shop: Shop, fronts: Fronts) -> Ticks:
    """As (machine, front): no later job can start there any sooner."""
    free = fronts[: shop.m] if shop.state is None else np.maximum(fronts[: shop.m], 0)
    return shop.hours.end(free) if shop.hours else free


def no_later(shop: Shop, fronts: Fronts, others: Fronts) -> NDArray[np.bool_]:
    """Where it is certain that any jobs end no later behind a front than behind the other."""
    if shop.setups is None and shop.copy_times is None:
        return np.logical_and.reduce(fronts <= others)
    if shop.copies is not None:  # a copy that is free sooner may draw a job that it then keeps from another
        return np.logical_and.reduce(fronts == others)
    last = shop.layout.last
    return np.logical_and.reduce(fronts <= others) & np.logical_and.reduce(fronts[last] == others[last])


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
