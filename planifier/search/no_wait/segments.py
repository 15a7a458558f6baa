"""Iterated local search that exchanges neighbouring segments of a tour, as none may be reversed.

It is in plain Python: a move looks at a few arcs, far too few to pay for a numpy call. Lengths are less the
assignment's dual values, so an arc that the bound would use is 0, and few others are worth trying.
"""

import numpy as np

from planifier.arrays import Times
from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.no_wait.tour import as_order

_NEAREST = 8  # successors that are tried for each city
_KICK_NEAREST = 5
_KICKS = 20  # between two pauses
_HEAT = 0.5  # in mean arcs: how much longer a tour may be and still replace the present one
_LOOK, _SHIFT = 4_000, 25  # effort to look at one city, and to move one


class Tour:
    def __init__(self, lengths: Times) -> None:
        self.lengths = [memoryview(row) for row in lengths]
        nearest = lengths.argsort(axis=1, kind="stable")[:, : min(_NEAREST, len(lengths) - 1)]
        arcs = zip(nearest.tolist(), np.take_along_axis(lengths, nearest, axis=1).tolist(), strict=True)
        self.nearest = [list(zip(*row, strict=True)) for row in arcs]
        self.cities: list[int] = []
        self.places: list[int] = []
        self.length = self.effort = 0

    def load(self, cities: list[int]) -> None:
        self.cities, self.places = cities, np.argsort(cities).tolist()
        self.length = sum(self.lengths[cities[k - 1]][city] for k, city in enumerate(cities))

    def exchange(self, *cuts: int) -> list[int]:
        """Cut before three places, and join the segments the other way. Gives the cities with a new arc."""
        cities, places, lengths = self.cities, self.places, self.lengths
        i, j, k = sorted(cuts)
        a, b, c = cities[i - 1], cities[j - 1], cities[k - 1]
        self.length += lengths[a][cities[j]] + lengths[b][cities[k]] + lengths[c][cities[i]]
        self.length -= lengths[a][cities[i]] + lengths[b][cities[j]] + lengths[c][cities[k]]
        cities[i:k] = moved = cities[j:k] + cities[i:j]
        for place, city in enumerate(moved, i):
            places[city] = place
        self.effort += _LOOK + _SHIFT * (k - i)
        return [a, b, c]

    def descend(self, waiting: list[int]) -> None:
        while waiting:
            self.effort += _LOOK
            cuts = self._better(waiting.pop())
            if cuts:
                waiting += self.exchange(*cuts)

    def _better(self, a: int) -> tuple[int, int, int] | None:
        """An exchange that shortens the tour, and starts by giving `a` a nearer successor."""
        cities, places, lengths = self.cities, self.places, self.lengths
        count = len(cities)
        i = (places[a] + 1) % count
        after_a = cities[i]
        old = lengths[a][after_a]
        for after_b, first in self.nearest[a]:
            if first >= old:
                break
            j = places[after_b]
            b = cities[j - 1]
            gain = old - first + lengths[b][after_b]
            room = (i - j) % count
            for after_c, second in self.nearest[b]:
                if second >= gain:
                    break
                k = places[after_c]
                if 0 < (k - j) % count < room:
                    from_c = lengths[cities[k - 1]]
                    if gain - second + from_c[after_c] > from_c[after_a]:
                        return i, j, k
        return None

    def kick(self, draws: list[int]) -> list[int]:
        """Give two cities in turn a near successor, whatever the arc that closes the tour then costs."""
        count = len(self.cities)
        i = draws[0] % count
        cuts = [i]
        for draw in draws[1:]:
            near = self.nearest[self.cities[cuts[-1] - 1]]
            cuts.append(self.places[near[draw % min(_KICK_NEAREST, len(near))][0]])
        return self.exchange(*cuts) if len(set(cuts)) == len(cuts) else []


def improve(reduced: Times, bound: int, run: Run) -> Search:
    """A tour's makespan is `bound` plus its length in `reduced`."""
    tour, known = Tour(reduced), None
    while True:
        if run.value != known:  # another search found it
            tour.load([len(reduced) - 1, *run.order.tolist()])
            tour.descend(tour.cities.copy())
            run.offer(as_order(tour.cities), bound + tour.length)
        allowances = run.rng.exponential(_HEAT * tour.length / len(reduced), _KICKS).tolist()
        kicks = run.rng.integers(2**30, size=(_KICKS, 2, 3)).tolist()
        for allowance, draws in zip(allowances, kicks, strict=True):
            before = tour.cities.copy(), tour.places.copy(), tour.length
            tour.descend([city for each in draws for city in tour.kick(each)])
            if bound + tour.length < run.value:
                run.offer(as_order(tour.cities), bound + tour.length)
            if tour.length > before[2] + allowance:
                tour.cities, tour.places, tour.length = before
        known = run.value
        yield tour.effort + _KICKS * _LOOK
        tour.effort = 0
