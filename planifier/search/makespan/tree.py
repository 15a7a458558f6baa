"""The tree that the beam and the exact search both walk: sequences that grow from their two ends.

Side 0 is the front of the sequence. Side 1 is its back, seen in a mirror: with the route reversed,
putting a job before the suffix is the same arithmetic as putting one after the prefix.
Nodes are the last axis of every array, so that each numpy call works on all of them.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order, Ticks, Times
from planifier.search.effort import effort, smallest_type
from planifier.search.scanning import scan

_CHUNK_BYTES = 2**17  # of each working array, so that they all stay in the cache
_FEW_CHILDREN = 6_000  # up to which numpy's calls cost more than its arithmetic, so all machines go at once


class Trail(NamedTuple):
    """How each node of a level came from one of the level before."""

    before: "Trail | None"
    parents: NDArray[np.int32]
    moves: NDArray[np.int16]  # side * n + job


class Nodes(NamedTuple):
    """Partial sequences with the same number of jobs placed."""

    state: Ticks  # (3, machine, node): the front's finish times, the back's (mirrored), the unplaced work
    jobs: Order  # those that some node has yet to place
    free: NDArray[np.bool_]  # (node, one of `jobs`)
    trail: Trail | None

    def only(self, kept: NDArray[np.bool_]) -> "Nodes":
        trail = self.trail and Trail(self.trail.before, self.trail.parents[kept], self.trail.moves[kept])
        return Nodes(self.state.compress(kept, axis=2), self.jobs, self.free[kept], trail)


class Tree:
    """The times of a shop from both sides. Only nodes with a bound up to `makespan` may be expanded."""

    def __init__(self, times: Times, makespan: int) -> None:
        self.n, self.m = times.shape
        # A job holds up a machine by its own total time at most, which limits both bounds and idle time.
        longest = int(times.sum(axis=1).max())
        self.barred = makespan + longest + 1
        kind = smallest_type(max(self.barred, self.m * longest))
        self.work = np.array([times.T, times.T[::-1]], dtype=kind, order="C")
        # Each job's work from a machine on. Added to the machine's free time, it says when the job would end
        # if only that machine held it up; so a running maximum of those sums is the whole recurrence.
        self.onward = self.work[::-1].cumsum(axis=1, dtype=kind)[:, ::-1].copy()

    def root(self) -> Nodes:
        state = np.zeros((3, self.m, 1), dtype=self.work.dtype)
        state[2, :, 0] = self.work[0].sum(axis=1)
        return Nodes(state, np.arange(self.n), np.ones((1, self.n), dtype=bool), None)

    def children(self, nodes: Nodes, side: int, idle: Ticks | None = None) -> Generator[int, None, Ticks]:
        """The bound of each (node, job) once the job is on `side`; `barred` if it was placed before.

        The bound is the largest, over machines, of the job's start, the unplaced work and the other side.
        With one job left it is the makespan. `idle` is filled with the idle time that the job adds.
        Barring placed jobs afterwards is cheaper than gathering the times of each node's own free jobs.
        """
        count, jobs = nodes.free.shape
        near = nodes.state[side]
        after = nodes.state[1 - side, ::-1] + nodes.state[2, :: 1 - 2 * side]
        work = self.work[side].take(nodes.jobs, axis=1)
        bounds = np.multiply(~nodes.free, self.barred, dtype=work.dtype)
        if bounds.size <= _FEW_CHILDREN:
            onward = self.onward[side].take(nodes.jobs, axis=1)[:, None]
            starts = scan(np.maximum, np.add(near[:, :, None], onward, order="C"))
            starts -= onward
            if idle is not None:  # both sums may wrap around, but their difference fits and is exact
                idle[...] = starts.sum(axis=0, dtype=idle.dtype) - near.sum(axis=0, dtype=idle.dtype)[:, None]
            starts += after[:, :, None]
            yield effort(calls=20 + self.m, passed=starts.nbytes * 7)
            return np.maximum(bounds, starts.max(axis=0))
        step = _CHUNK_BYTES // (jobs * work.itemsize)
        for at in range(0, count, step):
            part = slice(at, at + step)
            views = near[:, part, None], after[:, part, None], work[:, None, :]
            if min(step, count - at) > jobs:  # numpy is fastest with the longer axis last
                top, added = (each.T for each in _sweep(idle is not None, *(view.mT for view in views)))
            else:
                top, added = _sweep(idle is not None, *views)
            np.maximum(bounds[part], top, out=bounds[part])
            if idle is not None:
                idle[part] = added
            yield effort(calls=10 + 8 * self.m, passed=top.nbytes * (5 * self.m + 20))
        return bounds

    def place(self, nodes: Nodes, side: int, parents: Order, columns: Order) -> Ticks:
        """The state of each parent once the job in that column of `nodes.jobs` is on `side`."""
        state = nodes.state.take(parents, axis=2)
        work, onward = (each[side].take(nodes.jobs[columns], axis=1) for each in (self.work, self.onward))
        state[2, :: 1 - 2 * side] -= work
        state[side] += onward
        scan(np.maximum, state[side])
        state[side] -= onward - work
        return state

    def descend(
        self, nodes: Nodes, state: Ticks, sides: Order | int, parents: Order, columns: Order
    ) -> Nodes:
        """The next level, from the states that `place` gave."""
        free = nodes.free.take(parents, axis=0)
        free[np.arange(len(parents)), columns] = False
        moves = sides * self.n + nodes.jobs[columns]
        trail = Trail(nodes.trail, parents.astype(np.int32), moves.astype(np.int16))
        wanted = free.any(axis=0)
        if wanted.all():
            return Nodes(state, nodes.jobs, free, trail)
        return Nodes(state, nodes.jobs[wanted], free.compress(wanted, axis=1), trail)

    def order(self, nodes: Nodes, node: int) -> Order:
        """The sequence of a node that has one job left to place."""
        order, trail = nodes.jobs[nodes.free[node]].tolist(), nodes.trail
        while trail:
            side, job = divmod(int(trail.moves[node]), self.n)
            order.insert(len(order) if side else 0, job)
            node, trail = int(trail.parents[node]), trail.before
        return np.array(order, dtype=np.intp)


def _sweep(with_idle: bool, near: Ticks, after: Ticks, work: Ticks) -> tuple[Ticks, Ticks]:
    """Run every job through the machines behind every node: the bounds, and the idle time if asked."""
    clock, top, path, idle = np.zeros((4, *np.broadcast(near[0], work[0]).shape), dtype=work.dtype)
    for ready, remaining, time in zip(near, after, work, strict=True):
        np.maximum(clock, ready, out=clock)
        np.maximum(top, np.add(clock, remaining, path), out=top)
        if with_idle:
            np.add(idle, clock, idle)
        np.add(clock, time, clock)
    if with_idle:  # both sums may wrap around, but their difference fits and is exact
        idle -= near.sum(axis=0, dtype=near.dtype)
    return top, idle
