"""Applying a priority rule: as one sort, or turn by turn. Ties keep the table's order.

Unlike the other methods' steps, theirs are in the user's units, with infinity for a missing due date.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from planifier.arrays import Floats, Order, Times
from planifier.errors import InputError
from planifier.methods import sorting
from planifier.methods.patience import when_to_give_up
from planifier.methods.priorities import PRIORITIES, Keys, Terms, by_arrival
from planifier.search.best_so_far import Run
from planifier.shop import running
from planifier.shop.fronts import Fronts
from planifier.shop.model import Shop

_PLAIN = Terms()
# The paper's three, whose steps show how a job's times add up.
_ON_TIMES = {"fifo": sorting.fifo, "spt": sorting.spt, "lpt": sorting.lpt}


class Keyed(NamedTuple):
    """A step: each job's total time and its key under `rule`, and their order."""

    rule: str
    totals: Floats
    keys: Floats
    order: Order


class Turn(NamedTuple):
    """A step: the key of each job in `waiting` at time `clock`. The last of `order` was taken.

    The first machine has been free since `free`, which is earlier if it had to wait for a job.
    """

    clock: float
    waiting: Order
    ratios: Floats
    order: Order
    free: float


class Choice(NamedTuple):
    """What a rule has to choose from, with the times in ticks."""

    free: int
    clock: int
    waiting: Order
    keys: Keys


def by_rule(rule: str, times: Times, run: Run, terms: Terms = _PLAIN) -> Order:
    shop = dated_shop(times, run) if PRIORITIES[rule].needs_due else run.problem(times).shop
    if goes_in_turns(rule, shop, terms):
        return _in_turns(rule, shop, terms, run)
    if rule in _ON_TIMES and not (rule == "fifo" and by_arrival(rule, shop, terms)):
        return _ON_TIMES[rule](times, run)
    keys = PRIORITIES[rule].keys(shop, terms, np.arange(shop.n), 0)
    order = keys.rising()
    run.record(Keyed(rule, shop.totals / shop.scale, keys.shown, order))
    return order


def as_method(rule: str) -> Callable[[Times, Run], Order]:
    """On the plain terms."""
    return partial(by_rule, rule)


edd, slack, wspt, cr = map(as_method, ("edd", "slack", "wspt", "cr"))


def goes_in_turns(rule: str, shop: Shop, terms: Terms) -> bool:
    return PRIORITIES[rule].moves or (terms.dispatch and shop.release is not None)


def next_choice(rule: str, shop: Shop, terms: Terms, front: Fronts, left: Order) -> Choice:
    """Once the first machine is free behind `front`. Dispatching, it waits only if no job has arrived."""
    free = clock = int(running.free_times(shop, front)[0, 0])
    if terms.dispatch and shop.release is not None:
        free = _at_work(shop, free)
        clock = _at_work(shop, max(free, int(shop.release[left].min())))
        left = left[shop.release[left] <= clock]
    return Choice(free, clock, left, PRIORITIES[rule].keys(shop, terms, left, clock))


def dated_shop(times: Times, run: Run) -> Shop:
    shop = run.problem(times).shop
    if not shop.has_due_dates:
        raise InputError("method_needs_due")
    return shop


def _in_turns(rule: str, shop: Shop, terms: Terms, run: Run) -> Order:
    """If it is cut short, the other jobs follow by their keys of that moment."""
    give_up = when_to_give_up("cr", run.problem(shop.times), run)
    front, left = running.start(shop), np.arange(shop.n)
    order: list[int] = []
    while len(left):
        free, clock, waiting, keys = next_choice(rule, shop, terms, front, left)
        if len(left) > 1 and give_up():
            order += left[PRIORITIES[rule].keys(shop, terms, left, clock).rising()].tolist()
            break
        taken = waiting[keys.least()[:1]]
        order.append(int(taken[0]))
        if run.recording:
            run.record(Turn(clock / shop.scale, waiting, keys.shown, np.array(order), free / shop.scale))
        running.place(shop, front, taken)
        left = left[left != taken]
    return np.array(order, dtype=np.intp)


def _at_work(shop: Shop, tick: int) -> int:
    """From then on, when the first machine works: one that is stopped or closed is not free."""
    opening = shop.hours.openings[0] if shop.hours else None
    own = int(opening.own(tick)) if opening else tick  # its stops are in its own time
    for _, begin, end in shop.stops.spans[shop.stops.spans[:, 0] == 0].tolist() if shop.stops else ():
        if begin <= own < end:
            own = end
    return int(opening.start(own)) if opening else own
