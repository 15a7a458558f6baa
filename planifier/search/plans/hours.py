"""A machine's own time, by table where the moments are few enough."""

from collections.abc import Callable

import numpy as np

from planifier.arrays import Times
from planifier.shop.own_time import Opening

Conversion = Callable[[Times], Times]


class Tabulated:
    """A function of moments from 0 on. Its table grows with the moments asked for, up to `most` entries."""

    def __init__(self, function: Conversion, most: int) -> None:
        self._function, self._most, self._table = function, most, np.empty(0, dtype=np.int64)

    def __call__(self, moments: Times) -> Times:
        latest = int(moments.max(initial=0))
        if latest >= self._most:
            return self._function(moments)
        if latest >= len(self._table):
            self._table = self._function(np.arange(min(2 * latest + 1, self._most)))
        return self._table.take(moments)


class Hours:
    """As `Opening`, in the units of a floor."""

    def __init__(self, opening: Opening, most: int, ticks: Conversion, units: Conversion) -> None:
        def in_units(function: Conversion) -> Conversion:
            table = Tabulated(function, most)
            return lambda moments: units(table(ticks(moments)))

        self.own, self.start, self.end = map(in_units, (opening.own, opening.start, opening.end))
