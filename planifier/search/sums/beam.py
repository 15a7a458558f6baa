"""Beam search from the front, after Libralesso, Focke, Secardin and Jost (2022), with a guide of prices."""

from collections.abc import Callable, Generator
from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.effort import effort
from planifier.search.scanning import Scores, scan, spread_out
from planifier.search.selection import least, traced
from planifier.search.sums.guide import Guide
from planifier.search.sums.model import Model

# The children of a node, on average. More finds jobs that fit a front better, at the cost of width.
_LEAST_CHILDREN, _JOBS_PER_CHILD = 60, 3
_SHORTLIST = 3  # children whose shape is scored for each one kept
_FINALISTS = 4  # sequences to price exactly, since floats cannot tell near ties apart
_REPORT_LEVELS = 100
_CHUNK_CELLS = 2**17  # machines x children at a time: fits the cache
_BARRED = np.float32(1e30)


class Nodes(NamedTuple):
    """Partial sequences with the same number of jobs placed. Nodes are the last axis."""

    fronts: Scores  # when each machine is free
    loads: Scores  # each machine's unplaced work
    costs: Scores  # of the placed jobs, less the least among the nodes
    shapes: Scores  # from `Guide.shape`
    sets: Ticks  # a hash of the placed jobs

    def take(self, places: Order) -> "Nodes":
        return Nodes._make([each.take(places, axis=-1) for each in self])


def beam(
    guide: Guide, width: int, rng: np.random.Generator, on_the_way: Callable[[Order], None] | None = None
) -> Generator[int, None, Order]:
    """The best few sequences that `width` nodes a level lead to, one a row.

    Now and then `on_the_way` gets the best beginning, in the same form.
    """
    model = guide.model
    m, n = model.work.shape
    zeros = np.zeros((m + 2, 1), dtype=np.float32)
    loads = model.work.sum(axis=1, keepdims=True)
    nodes = Nodes(zeros[:m], loads, zeros[m], zeros[-1], np.zeros(1, dtype=np.int64))
    jobs = np.arange(n)
    free = np.ones((n, 1), dtype=np.float32)  # 1 if that node has yet to place that job
    children = max(_LEAST_CHILDREN, n // _JOBS_PER_CHILD)
    marks, trail = rng.integers(2**62, size=(n,)), []
    for level in range(n):
        waiting = np.einsum("jn->j", free)
        if not waiting.all():
            live = waiting > 0
            jobs, free, waiting = jobs[live], free[live], waiting[live]
        rows = np.arange(len(jobs))
        if n - level > children:
            rows = guide.regrets[level, jobs].argsort(kind="stable")
            rows = rows[: waiting[rows].cumsum().searchsorted(children * len(nodes.costs)) + 1]
        scores = yield from _child_scores(guide, level, nodes, jobs, free, rows)
        picks = least(scores.ravel(), min(_SHORTLIST * width, int(waiting[rows].sum())))
        at, parents = np.divmod(picks, len(nodes.costs))
        chosen, nodes = jobs[rows.take(at)], nodes.take(parents)
        ranks = scores.take(picks) - guide.delay[level] * nodes.shapes
        _place(model, nodes, chosen)
        nodes.sets[:] ^= marks[chosen]
        nodes.shapes[:] = guide.shape(level, nodes.fronts, nodes.loads)
        ranks = ranks + guide.delay[level] * nodes.shapes
        kept = _undominated(nodes, ranks, (n - level - 1) * model.steepest)[:width]
        nodes, free = nodes.take(kept), free.take(parents[kept], axis=1)
        free[rows[at[kept]], np.arange(len(kept))] = 0
        trail.append((parents[kept].astype(np.int32), chosen[kept].astype(np.int16)))
        yield effort(
            calls=150 + m, passed=(1_500 + 100 * m) * len(picks) + 60 * scores.size + 6 * free.nbytes
        )
        if on_the_way and level % _REPORT_LEVELS == _REPORT_LEVELS - 1:
            on_the_way(traced(trail, np.arange(1)))
    return traced(trail, least(nodes.costs, _FINALISTS))


def _child_scores(
    guide: Guide, level: int, nodes: Nodes, jobs: Order, free: Scores, rows: Order
) -> Generator[int, None, Scores]:
    """The rank of each (job in `rows`, node) but for its new shape: cost, priced delay and priced jobs."""
    model, tried = guide.model, jobs[rows]
    rates = guide.shares[level] * guide.delay[level]
    # A front's delay is its idle time, which is its finish times less the placed work: so plus the unplaced.
    prices = guide.prices[level, jobs] + np.einsum("i,ij->j", rates, model.work[:, jobs])
    scores = (1 - free[rows]) * _BARRED
    scores += nodes.costs + np.einsum("j,jn->n", prices, free) + guide.delay[level] * nodes.shapes
    scores += (np.einsum("i,ij->j", rates, model.done[:, tried]) - prices[rows])[:, None]
    before = model.before.take(tried, axis=1)
    step = max(_CHUNK_CELLS // (len(rows) * len(rates)), 1)
    for at in range(0, scores.shape[1], step):
        (earlier, fronts), jobs_last = spread_out([before], [nodes.fronts[:, at : at + step]])
        own = tried if jobs_last else tried[:, None]
        starts = _starts(model, np.subtract(fronts, earlier, order="C"), own)
        added = np.einsum("i,ijk->jk", rates, starts) + model.costs(own, starts[-1])
        scores[:, at : at + step] += added.T if jobs_last else added
        yield effort(calls=20 + len(rates), passed=starts.nbytes * 6)
    return scores


def _starts(model: Model, leads: Scores, jobs: Order) -> Scores:
    """From a front less the job's work before each machine to its finish less its work so far, in place."""
    if model.release is not None:
        np.maximum(leads[0], model.release[jobs], out=leads[0])
    return scan(np.maximum, leads)


def _place(model: Model, nodes: Nodes, jobs: Order) -> None:
    fronts, loads, costs, *_ = nodes
    fronts -= model.before.take(jobs, axis=1)
    costs += model.costs(jobs, _starts(model, fronts, jobs)[-1])
    costs -= costs.min()  # small numbers keep their precision
    fronts += model.done.take(jobs, axis=1)
    loads -= model.work.take(jobs, axis=1)


def _undominated(nodes: Nodes, ranks: Scores, delay: float) -> Order:
    """The nodes by rank, less those that the best with the same jobs beats, at this cost of a delay."""
    ranking = ranks.argsort(kind="stable")
    by_set = ranking[nodes.sets[ranking].argsort(kind="stable")]
    sets, leaders = nodes.sets[by_set], np.empty_like(by_set)
    leaders[by_set] = by_set[sets.searchsorted(sets)]
    lag = (nodes.fronts.take(leaders, axis=1) - nodes.fronts).max(axis=0)
    beaten = nodes.costs[leaders] + delay * np.maximum(lag, 0) <= nodes.costs
    beaten[leaders] = False
    return ranking[~beaten[ranking]]
