"""The shop as one machine: the time that each job takes there, and the moment that a front stands for.

Times are in mean jobs of the busiest machine, from the first moment at which one can enter the shop.
"""

import numpy as np

from planifier.arrays import Ticks
from planifier.search.ruled.guide import BLOCKING, fitted
from planifier.search.scanning import Scores
from planifier.shop import running
from planifier.shop.model import Shop

_SMALLEST = 0.02  # no job counts as smaller
# The power of its load by which a machine counts, and the first pace. Fitted on generated shops.
_BLOCKED, _BUFFERED = (1.5, 1.15), (6, 1.06)
_LEAD = 5  # a machine that is further ahead of a later one brings no job's end nearer
_LEARNING = 0.85  # how far a pass's pace changes that of the next
_FASTEST, _SLOWEST = 0.5, 1_000  # where releases decide the end, the pace would drift for ever


class Clock:
    def __init__(self, shop: Shop) -> None:
        power, pace = _BLOCKED if fitted(shop) is BLOCKING else _BUFFERED
        self.pace = pace  # the time that a job takes for each unit of its work, with what the rules waste
        times = shop.times / shop.capacity
        means = times.mean(axis=0)
        self.unit = float(means.max())
        self._shares = (means / self.unit) ** power
        self._shares /= self._shares.sum()
        self._route = shop.times.mean(axis=0).cumsum() - self.unit
        work = (times * self._shares).sum(axis=1)
        self._work = (work / work.mean()).astype(np.float32).clip(_SMALLEST)
        releases = np.zeros(shop.n, np.int64) if shop.release is None else shop.release
        self._origin = max(self._entry(running.start(shop)), float(releases.min()), 0)
        self.releases = self.moments(releases).clip(0)

    @property
    def sizes(self) -> Scores:
        return self._work * np.float32(self.pace)

    @property
    def span(self) -> float:
        """When the last job ends, if they go as they come."""
        latest_first = (-self.releases).argsort(kind="stable")
        return float((self.releases[latest_first] + self.sizes[latest_first].cumsum()).max())

    def moments(self, ticks: Ticks) -> Scores:
        return ((ticks - self._origin) / self.unit).astype(np.float32)

    def now(self, fronts: running.Fronts) -> float:
        """When a job would enter the shop behind the first front."""
        return (self._entry(fronts) - self._origin) / self.unit

    def learn(self, fronts: running.Fronts) -> None:
        """Correct the pace by the front behind all the jobs of a pass."""
        self._slow_down(self._slowness(fronts) ** _LEARNING)

    def keep_up_with(self, fronts: running.Fronts) -> None:
        """Expect no slower a pace than that of a known sequence, which leaves this front."""
        self._slow_down(min(self._slowness(fronts), 1))

    def _slowness(self, fronts: running.Fronts) -> float:
        return max(self.now(fronts), 0) / self.span

    def _slow_down(self, factor: float) -> None:
        self.pace = min(max(self.pace * factor, _FASTEST), _SLOWEST)

    def _entry(self, fronts: running.Fronts) -> float:
        entries = fronts[: len(self._shares), 0] - self._route
        slowest_behind = np.maximum.accumulate(entries[::-1])[::-1]
        return float((np.maximum(entries, slowest_behind - _LEAD * self.unit) * self._shares).sum())
