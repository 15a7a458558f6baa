"""What each priority rule compares. The least key goes first, and a job without a due date goes last."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planifier.arrays import Floats, Order, Times
from planifier.shop.model import NEVER, Shop

ATC_K = 2.0


class Terms(NamedTuple):
    """How the rules are applied, and what they read besides the shop."""

    dispatch: bool = False
    atc_k: float = ATC_K
    operations: Times | None = None  # that each job has left; None for the machines that it visits
    grace: int = 0  # ticks by which a due date is later than it reads: a day, if today is worked too

    def only(self, jobs: Order) -> "Terms":
        """For the shop of these jobs."""
        return self if self.operations is None else self._replace(operations=self.operations[jobs])


class Keys(NamedTuple):
    """Of some jobs. `shown` is the same as a book prints it, in the user's units."""

    values: Floats
    shown: Floats
    fraction: tuple[Times, Times] | None = None  # where `values` are rounded

    def exact(self, places: Order) -> list[float]:
        """Numbers that sort and tie just as the keys at these places do."""
        values = self.values[places].tolist()
        if not self.fraction:
            return values
        tops, bottoms = (part[places].tolist() for part in self.fraction)
        # Two fractions that differ do so by at least one over the product of their bottoms.
        bits = 2 * max(bottoms).bit_length()
        return [
            (top << bits) // bottom if 0 < abs(value) < np.inf else value
            for top, bottom, value in zip(tops, bottoms, values, strict=True)
        ]

    def rising(self) -> Order:
        """The places by rising key. Ties keep their order."""
        exact = self.exact(np.arange(len(self.values)))
        return np.array(sorted(range(len(exact)), key=exact.__getitem__), dtype=np.intp)

    def least(self) -> Order:
        """The places that tie for the least key."""
        near = np.flatnonzero(self.values == self.values.min())
        if len(near) == 1 or not self.fraction:
            return near
        exact = np.array(self.exact(near), dtype=object)
        return near[exact == exact.min()]


def by_arrival(rule: str, shop: Shop, terms: Terms) -> bool:
    """Whether FIFO or LIFO reads the releases. Otherwise the jobs came in the order of the table."""
    arrival = shop.whole.arrival
    return arrival is not None and arrival.min() < arrival.max() and (terms.dispatch or rule == "lifo")


def visit_counts(shop: Shop) -> Times:
    """The machines that each job visits. One without any work counts as a single operation."""
    return np.maximum(shop.visits.sum(axis=1), 1)


def _fifo(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Keys:
    return _came(shop, jobs, by_arrival("fifo", shop, terms))


def _lifo(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Keys:
    return _falling(_came(shop, jobs, by_arrival("lifo", shop, terms)))


def _spt(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Keys:
    return _durations(shop, shop.totals[jobs])


def _lpt(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Keys:
    return _falling(_spt(shop, terms, jobs, clock))


def _wspt(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Keys:
    """Total time over weight (Smith, 1956)."""
    totals, weights = shop.totals[jobs], shop.weights[jobs]
    shown = (totals / shop.scale) / (weights / shop.weight_scale)
    return Keys(totals / weights, shown, (totals, weights))


def _edd(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Keys:
    """The due date (Jackson, 1955)."""
    return _dated(shop, jobs, _durations(shop, _left(shop, terms, jobs, 0)))


def _slack(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Keys:
    return _dated(shop, jobs, _durations(shop, _left(shop, terms, jobs, 0) - shop.totals[jobs]))


def _slack_per_operation(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Keys:
    slack = _left(shop, terms, jobs, 0) - shop.totals[jobs]
    counts = (visit_counts(shop) if terms.operations is None else terms.operations)[jobs]
    return _dated(shop, jobs, Keys(slack / counts, slack / counts / shop.scale, (slack, counts)))


def _cr(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Keys:
    """The time left per unit of total time. A job without work is at either infinity, or 0."""
    left, totals = _left(shop, terms, jobs, clock), shop.totals[jobs]
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.where(left == 0, 0, left / totals)
    return _dated(shop, jobs, Keys(ratios, ratios, (left, totals)))


def _cr_static(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Keys:
    return _cr(shop, terms, jobs, 0)


def _atc(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Keys:
    """Apparent tardiness cost: the highest (w / T) exp(-slack / (K x the mean T of these jobs)).

    The key is minus its logarithm, since distant due dates would round every index to 0.
    """
    totals = shop.totals[jobs]
    slack = np.maximum(_left(shop, terms, jobs, clock) - totals, 0)
    with np.errstate(divide="ignore"):
        keys = np.log(totals / shop.weights[jobs]) + slack / (terms.atc_k * (totals.mean() or 1))
    keys[shop.due[jobs] == NEVER] = np.inf
    return Keys(keys, np.exp(-keys) * shop.scale / shop.weight_scale)


def _left(shop: Shop, terms: Terms, jobs: Order, clock: int) -> Times:
    """The due date less the present one. Books count it so whether or not today is worked."""
    return shop.due[jobs] - terms.grace - clock


def _came(shop: Shop, jobs: Order, released: bool) -> Keys:
    if released and shop.arrival is not None:
        return _durations(shop, shop.arrival[jobs])
    rows = (jobs + 1).astype(np.float64)
    return Keys(rows, rows)


def _durations(shop: Shop, ticks: Times) -> Keys:
    return Keys(ticks.astype(np.float64), ticks / shop.scale)


def _falling(keys: Keys) -> Keys:
    return keys._replace(values=-keys.values)


def _dated(shop: Shop, jobs: Order, keys: Keys) -> Keys:
    undated = shop.due[jobs] == NEVER
    return Keys(np.where(undated, np.inf, keys.values), np.where(undated, np.inf, keys.shown), keys.fraction)


class Priority(NamedTuple):
    keys: Callable[[Shop, Terms, Order, int], Keys]  # of these jobs, at this tick
    needs_due: bool = False
    moves: bool = False  # its keys change as time passes
    highest: bool = False  # it is the highest of the shown keys that goes first


PRIORITIES = {
    "fifo": Priority(_fifo),
    "lifo": Priority(_lifo, highest=True),
    "spt": Priority(_spt),
    "lpt": Priority(_lpt, highest=True),
    "wspt": Priority(_wspt),
    "edd": Priority(_edd, needs_due=True),
    "slack": Priority(_slack, needs_due=True),
    "slack_per_operation": Priority(_slack_per_operation, needs_due=True),
    "cr": Priority(_cr, needs_due=True, moves=True),
    "cr_static": Priority(_cr_static, needs_due=True),
    "atc": Priority(_atc, needs_due=True, moves=True, highest=True),
}
