"""Dispatching rules that use due dates or weights. Ties keep the table's order; undated jobs go last.

Unlike the other methods' steps, theirs are in the user's units, with infinity for a missing due date.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from planifier.arrays import Floats, Order, Times
from planifier.errors import InputError
from planifier.methods.patience import when_to_give_up
from planifier.search.best_so_far import Run
from planifier.shop import running
from planifier.shop.model import NEVER, Shop, by_ratio


class Keyed(NamedTuple):
    """A step: each job's total time and its key under `rule` ("edd", "slack" or "wspt"), and their order."""

    rule: str
    totals: Floats
    keys: Floats
    order: Order


class LeastRatio(NamedTuple):
    """A step: the critical ratio of each job in `waiting` at time `clock`. The last of `order` was taken."""

    clock: float
    waiting: Order
    ratios: Floats
    order: Order


def edd(times: Times, run: Run) -> Order:
    """Earliest due date first (Jackson, 1955)."""
    shop = dated_shop(times, run)
    return _by_rising("edd", shop.due, shop, run)


def slack(times: Times, run: Run) -> Order:
    """Least slack first: the due date less the job's total time."""
    shop = dated_shop(times, run)
    return _by_rising("slack", np.where(shop.due < NEVER, shop.due - shop.totals, NEVER), shop, run)


def wspt(times: Times, run: Run) -> Order:
    """By rising total time over weight (Smith, 1956)."""
    shop = run.problem(times).shop
    order, totals = by_ratio(shop.totals, shop.weights), shop.totals / shop.scale
    run.record(Keyed("wspt", totals, totals / (shop.weights / shop.weight_scale), order))
    return order


def cr(times: Times, run: Run) -> Order:
    """Whenever the first machine is free, the job with the least time left per unit of its total time.

    If it is cut short, the waiting jobs follow by their ratios of that moment.
    """
    shop = dated_shop(times, run)
    give_up = when_to_give_up("cr", run.problem(times), run)
    front = running.start(shop)
    waiting = np.arange(shop.n)
    order: list[int] = []
    while len(waiting):
        clock = int(running.free_times(shop, front)[0, 0])
        left, totals = shop.due[waiting] - clock, shop.totals[waiting]
        with np.errstate(divide="ignore", invalid="ignore"):  # a job without work is at either infinity, or 0
            ratios = np.where(shop.due[waiting] == NEVER, np.inf, np.where(left == 0, 0, left / totals))
        if len(waiting) > 1 and give_up():
            order += waiting[ratios.argsort(kind="stable")].tolist()
            break
        at = _first_least(ratios, left, totals)
        order.append(int(waiting[at]))
        if run.recording:
            run.record(LeastRatio(clock / shop.scale, waiting, ratios, np.array(order)))
        running.place(shop, front, waiting[at : at + 1])
        waiting = np.delete(waiting, at)
    return np.array(order, dtype=np.intp)


def _first_least(ratios: Floats, tops: Times, bottoms: Times) -> int:
    """Where the least ratio is. Floats may tie where the fractions do not."""
    tied = np.flatnonzero(ratios == ratios.min()).tolist()
    if len(tied) == 1 or not 0 < abs(ratios[tied[0]]) < np.inf:
        return tied[0]
    firsts = {(tops[k], bottoms[k]): k for k in reversed(tied)}
    return min((Fraction(int(top), int(bottom)), k) for (top, bottom), k in firsts.items())[1]


def dated_shop(times: Times, run: Run) -> Shop:
    shop = run.problem(times).shop
    if not shop.has_due_dates:
        raise InputError("method_needs_due")
    return shop


def _by_rising(rule: str, keys: Times, shop: Shop, run: Run) -> Order:
    order = np.argsort(keys, kind="stable")
    run.record(
        Keyed(rule, shop.totals / shop.scale, np.where(keys < NEVER, keys / shop.scale, np.inf), order)
    )
    return order
