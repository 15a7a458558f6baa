"""Planifier (Salamanca, Ortiz and López, 2008): chain the best pairs, then pivot on the chain's ends."""

from collections import deque
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Times
from planifier.search.best_so_far import Run
from planifier.shop.free_flow import completions, narrow

Pair = tuple[int, int]
Jobs = tuple[int, ...]

_BARRED = np.iinfo(np.int64).max
_PARENTS = 5  # S0 and its four alternatives


class PairMatrix(NamedTuple):
    """A step: each job's total time, and K[a, b], the makespan of just a then b."""

    totals: Times
    values: Times


class Pick(NamedTuple):
    """The best pair among some candidates. `rule` decided it: "smallest", "longer" or "draw"."""

    pair: Pair
    value: int
    rule: str
    tied: Order  # one row for each candidate with the same K, the winner included


class Link(NamedTuple):
    """A step of phase 1: the chain before and after a pair was taken."""

    pick: Pick
    before: Jobs
    order: Jobs

    def candidates(self, jobs: int) -> np.ndarray:
        """Which cells of the pair matrix competed in this step."""
        if not self.before:
            return ~np.eye(jobs, dtype=bool)
        cells = np.zeros((jobs, jobs), dtype=bool)
        free = np.delete(np.arange(jobs), self.before)
        cells[self.before[-1], free] = cells[free, self.before[0]] = True
        return cells

    def barred(self, jobs: int) -> np.ndarray:
        """The diagonal, used rows and columns, and the pair that would close the chain into a loop."""
        cells = np.eye(jobs, dtype=bool)
        if self.before:
            cells[list(self.before[:-1])] = cells[:, list(self.before[1:])] = True
            cells[self.before[-1], self.before[0]] = True
        return cells


class Candidate(NamedTuple):
    """One of S0 to S20. `repeats` is the number of an earlier candidate with the same order."""

    number: int
    order: Jobs
    makespan: int
    flow_time: int
    repeats: int | None


class Pivot(NamedTuple):
    """A step of phase 2: the best pairs (last, y) and (x, first) of a parent, and its four alternatives."""

    parent: Candidate
    after_last: Pick
    before_first: Pick
    children: list[Candidate]


class Winner(NamedTuple):
    """The last step. `rule` decided it: "makespan", "flow_time" or "draw"."""

    candidates: list[Candidate]
    number: int
    rule: str
    order: Jobs


def planifier(times: Times, run: Run) -> Order:
    matrix = PairMatrix(times.sum(axis=1), pair_matrix(times))
    run.record(matrix)
    orders: list[Jobs] = [(0,)]
    picks: list[tuple[Pick, Pick]] = []
    if len(times) > 1:
        orders, picks = _pivot(_chain(matrix, run), matrix, run)
    candidates = _score(times, orders)
    for k, (after_last, before_first) in enumerate(picks):
        run.record(Pivot(candidates[k], after_last, before_first, candidates[4 * k + 1 : 4 * k + 5]))
    winner = _choose(candidates, run)
    run.record(winner)
    return np.array(winner.order)


def pair_matrix(times: Times) -> Times:
    """K[a, b]: the largest, over machines, of a's times up to it plus b's times from it on."""
    small = narrow(times).T
    upto = np.ascontiguousarray(small.cumsum(axis=0, dtype=small.dtype))
    onward = np.ascontiguousarray(upto[-1] - upto + small)
    values = np.zeros((len(times), len(times)), dtype=small.dtype)
    for head, tail in zip(upto, onward, strict=True):  # a machine at a time keeps the memory at n x n
        np.maximum(values, head[:, None] + tail, out=values)
    barred = values.astype(np.int64)
    np.fill_diagonal(barred, _BARRED)
    return barred


def _best_pair(tied: Order, matrix: PairMatrix, run: Run) -> Pick:
    """Among pairs that share the smallest K: the larger total time, then a draw."""
    rule, at = "smallest", 0
    if len(tied) > 1:
        lengths = matrix.totals[tied].sum(axis=1)
        longest = np.flatnonzero(lengths == lengths.max())
        rule, at = ("longer", longest[0]) if len(longest) == 1 else ("draw", run.rng.choice(longest))
    a, b = tied[at].tolist()
    return Pick((a, b), int(matrix.values[a, b]), rule, tied)


def _chain(matrix: PairMatrix, run: Run) -> Jobs:
    """Phase 1: start from the best pair, and grow at whichever end has the best pair with a free job."""
    values, n = matrix.values, len(matrix.values)
    pick = _best_pair(np.argwhere(values == values.min()), matrix, run)
    chain = deque(pick.pair)
    run.record(Link(pick, (), pick.pair))
    placed = np.zeros(n, dtype=np.int64)  # a maximum with this bars the jobs of the chain
    placed[list(chain)] = _BARRED
    ends = np.empty((2, n), dtype=np.int64)
    while len(chain) < n:
        first, last = chain[0], chain[-1]
        before = tuple(chain) if run.recording else ()
        np.maximum(values[last], placed, out=ends[0])
        np.maximum(values[:, first], placed, out=ends[1])
        cells = (ends.ravel() == ends.min()).nonzero()[0].tolist()
        pick = _best_pair(np.array([(last, c) if c < n else (c - n, first) for c in cells]), matrix, run)
        if pick.pair[0] == last:
            chain.append(pick.pair[1])
        else:
            chain.appendleft(pick.pair[0])
        placed[chain[0]] = placed[chain[-1]] = _BARRED
        if run.recording:
            run.record(Link(pick, before, tuple(chain)))
    return tuple(chain)


def _pivot(chain: Jobs, matrix: PairMatrix, run: Run) -> tuple[list[Jobs], list[tuple[Pick, Pick]]]:
    """Phase 2: S0 to S20, and the two pairs behind each parent's four alternatives."""
    orders, picks = [chain], []
    for parent in range(_PARENTS):
        order = orders[parent]
        first, last = order[0], order[-1]
        row, column = matrix.values[last], matrix.values[:, first]
        after = _best_pair(np.array([(last, y) for y in np.flatnonzero(row == row.min())]), matrix, run)
        before = _best_pair(
            np.array([(x, first) for x in np.flatnonzero(column == column.min())]), matrix, run
        )
        orders += [*moved_after(order, after.pair[1]), *moved_before(order, before.pair[0])]
        picks.append((after, before))
    return orders, picks


def moved_after(order: Jobs, job: int) -> list[Jobs]:
    """For the pair (last, job): the job to the end, and the last to just before the job."""
    y = order.index(job)
    return [(*order[:y], *order[y + 1 :], job), (*order[:y], order[-1], *order[y:-1])]


def moved_before(order: Jobs, job: int) -> list[Jobs]:
    """For the pair (job, first): the job to the front, and the first to just after the job."""
    x = order.index(job)
    return [(job, *order[:x], *order[x + 1 :]), (*order[1 : x + 1], order[0], *order[x + 1 :])]


def _score(times: Times, orders: list[Jobs]) -> list[Candidate]:
    distinct = list(dict.fromkeys(orders))
    finish = dict(zip(distinct, completions(times, np.array(distinct)), strict=True))
    candidates = []
    for number, order in enumerate(orders):
        original = orders.index(order)
        repeats = original if original < number else None
        candidates.append(Candidate(number, order, int(finish[order][-1]), int(finish[order].sum()), repeats))
    return candidates


def _choose(candidates: list[Candidate], run: Run) -> Winner:
    """The lowest makespan, then the lowest flow time, then a draw."""
    best = min((each.makespan, each.flow_time) for each in candidates)
    shortest = [each for each in candidates if each.repeats is None and each.makespan == best[0]]
    finalists = [each for each in shortest if each.flow_time == best[1]]
    rule = "makespan" if len(shortest) == 1 else "flow_time" if len(finalists) == 1 else "draw"
    winner = finalists[run.rng.integers(len(finalists)) if rule == "draw" else 0]
    return Winner(candidates, winner.number, rule, winner.order)
