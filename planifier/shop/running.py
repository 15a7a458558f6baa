"""How a sequence runs. `step` states the rules, and `in_turn` times its operations as it does a plan's."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order, Ticks, Times
from planifier.shop import free_flow
from planifier.shop.fronts import Fronts as Fronts
from planifier.shop.model import CANNOT, NEVER, Shop

_FEW_FRONTS = 100  # below this, one slow numpy call over all machines beats a quick call for each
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
        copies = _longest_free(shop, fronts, copy_ready <= starts[layout.pools, None])
    else:
        starts, copies = _on_unlike_copies(shop, fronts, jobs, ready, copy_ready, work)
    finish, visits = starts + work, shop.goes.take(jobs, axis=1) if shop.skips else True
    np.copyto(fronts[layout.free], finish, where=visits)
    finish = _in_shop_time(shop, jobs, finish)
    if shop.buffers is not None:
        _block(shop, fronts, _departures(shop, starts, work, finish))
    if shop.setups is not None:
        np.copyto(fronts[layout.last], shop.setup_rows.take(jobs), where=visits)
    if copies is not None:
        _take_copies(shop, fronts, jobs, copies)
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


def earliest_starts(
    shop: Shop, jobs: Order, ready: Ticks, work: Ticks, visits: NDArray[np.bool_] | None = None
) -> Ticks:
    """Take each job through machines that are ready at these times. `visits` tries other skips."""
    if visits is None and shop.skips:
        visits = shop.goes.take(jobs, axis=1)
    like, machines = shop.copy_times is None, np.arange(shop.m)
    before = shop.before.take(jobs, axis=1) if like else work.cumsum(axis=0, dtype=work.dtype) - work
    leads = (ready if visits is None else ready * visits) - before
    arrivals = first_arrivals(shop).take(jobs)
    if not shop.hours:
        np.maximum(leads[0], arrivals, out=leads[0])
        return in_turn(shop, machines, jobs, leads, before, work, visits)
    for at, opening in shop.hours.stretches:
        own = opening.own(arrivals) if opening else arrivals
        leads[at.start] = np.maximum(leads[at.start], own - before[at.start])
        leads[at] = in_turn(
            shop,
            machines[at],
            jobs,
            leads[at],
            before[at],
            work[at],
            visits if visits is None else visits[at],
        )
        own = leads[at.stop - 1] + work[at.stop - 1]
        arrivals = np.maximum(arrivals, opening.end(own) if opening else own)
    return leads


def first_arrivals(shop: Shop) -> Times:
    return np.zeros(shop.n, dtype=np.int64) if shop.release is None else shop.release


def _in_shop_time(shop: Shop, jobs: Order, finish: Ticks) -> Ticks:
    """What takes no time does not wait for its machine to open."""
    if not shop.hours:
        return finish
    return np.maximum.accumulate(np.maximum(shop.hours.end(finish), first_arrivals(shop).take(jobs)))


def _departures(shop: Shop, starts: Ticks, work: Ticks, finish: Ticks) -> Ticks:
    """For each machine but the last, when the job starts on the next."""
    if not shop.hours:
        return starts[1:]
    begun = np.where(work > 0, shop.hours.start(starts), finish)
    return shop.hours.own(np.roll(begun, -1, axis=0))[:-1]


def in_turn(
    shop: Shop,
    machines: Order,
    jobs: Order,
    leads: Ticks,
    before: Ticks,
    work: Ticks,
    visits: NDArray[np.bool_] | None = None,
) -> Ticks:
    """The starts of operations that follow each other down the rows: a job's, or those of one copy.

    `before` is how long the rows above take. A start less that is a lead: when the first row would have
    begun, had nothing waited since. `leads` comes with the least that each operation allows, and is used up.
    """
    while True:
        if shop.no_wait:
            leads[:] = leads.max(axis=0)
        elif leads[0].size < _FEW_FRONTS:
            np.maximum.accumulate(leads, out=leads)
        else:
            for previous, lead in pairwise(leads):
                np.maximum(previous, lead, out=lead)
        starts = leads + before
        if shop.stops is None:
            return starts
        places, resumed = shop.stops.clashes(machines, jobs, starts, work)
        if visits is not None:
            real = visits[places]
            places, resumed = tuple(axis[real] for axis in places), resumed[real]
        if not len(resumed):
            return starts
        leads[places] = resumed - before[places]


def _on_unlike_copies(
    shop: Shop, fronts: Fronts, jobs: Order, ready: Ticks, copy_ready: Ticks, work: Ticks
) -> tuple[Ticks, Order]:
    """The starts, and the copies where the jobs end soonest. `ready` and `work` become those copies' own.

    A choice hangs on those before it. So all are made at once, and again until none changes: few rounds do.
    """
    assert shop.copy_times is not None
    pools, times = shop.layout.pools, shop.copy_times.take(jobs, axis=2)
    arrivals = first_arrivals(shop).take(jobs)[None].repeat(shop.m, axis=0)

    def choice() -> Order:
        own = shop.hours.own(arrivals) if shop.hours else arrivals
        return _soonest_done(shop, fronts, jobs, np.maximum(copy_ready, own[pools, None]), times)

    copies = choice()
    while True:
        taken = np.arange(len(pools))[:, None], copies, np.arange(len(jobs))
        ready[pools], work[pools] = copy_ready[taken], times[taken]
        starts = earliest_starts(shop, jobs, ready, work)
        arrivals[1:] = _in_shop_time(shop, jobs, starts + work)[:-1]
        better = choice()
        if (better == copies).all():
            return starts, copies
        copies = better


def _soonest_done(shop: Shop, fronts: Fronts, jobs: Order, starts: Ticks, times: Times) -> Order:
    while shop.stops:
        places, resumed = shop.stops.clashes(shop.layout.pools, jobs, starts, times)
        if not len(resumed):
            break
        starts[places] = resumed
    ends = np.where(times == CANNOT, NEVER, starts + times)
    return _longest_free(shop, fronts, ends == ends.min(axis=1, keepdims=True))


def _longest_free(shop: Shop, fronts: Fronts, fit: NDArray[np.bool_]) -> Order:
    """Of the copies that are equally fit, the one that has been free longest, and then the first."""
    free = shop.layout.by_copy(fronts[shop.layout.copy_free])
    return np.where(fit, free, shop.horizon + 1).argmin(axis=1)


def _block(shop: Shop, fronts: Fronts, departures: Ticks) -> None:
    """With b places behind it, a machine is held until the job b positions ahead starts on the next."""
    layout = shop.layout
    if len(layout.unbuffered):
        fronts[layout.unbuffered] = departures[layout.unbuffered]
    if len(layout.buffered):
        gaps = layout.buffered
        oldest = layout.rings + fronts[layout.placed] % layout.places, np.arange(fronts.shape[1])
        fronts[gaps] = np.maximum(fronts[gaps], fronts[oldest])
        fronts[oldest] = departures[gaps]
        fronts[layout.placed] += 1


def _take_copies(shop: Shop, fronts: Fronts, jobs: Order, copies: Order) -> None:
    """The pools' own rows come with the finishes, and leave with their first copy to be free."""
    layout = shop.layout
    taken = np.arange(len(copies))[:, None], copies, np.arange(len(jobs))
    news = [(layout.copy_free, fronts[layout.pools])]
    if shop.setups is not None:
        news.append((layout.copy_last, shop.setup_rows.take(jobs)))
    for rows, new in news:
        by_copy = layout.by_copy(fronts[rows])
        if shop.skips:
            new = np.where(shop.goes[layout.pools[:, None], jobs], new, by_copy[taken])
        by_copy[taken] = new
    fronts[layout.pools] = layout.by_copy(fronts[layout.copy_free]).min(axis=1)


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
