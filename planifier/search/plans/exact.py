"""Branch and bound over all plans of a small shop: stage by stage, and in each by the order of starts."""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Ticks
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, effort
from planifier.search.plans.bounds import Unfinished
from planifier.search.plans.floor import Floor
from planifier.shop.plans import Plan
from planifier.shop.problem import Problem

_BLOCK = 8_000  # children that are made at a time
_REMEMBERED, _COMPARED = (
    1_500,
    250,
)  # for each stage: sets of arrivals that were tried, and new ones at a time


class Nodes(NamedTuple):
    """Partial plans, along the last axis."""

    ready: Ticks  # by job: when it left the last stage that it has been through
    left: Ticks  # by job: whether this stage has yet to take it
    free: Ticks  # by copy; like `clock`, in the machine's own time
    last: Order  # by copy: the family
    clock: Ticks  # the latest start on this stage
    path: Ticks  # by operation so far: copy x jobs + job
    bounds: Ticks

    def at(self, chosen: Ticks | slice) -> "Nodes":
        return Nodes(*(each[..., chosen] for each in self))


class Exact:
    def __init__(self, problem: Problem, first: Order, run: Run) -> None:
        self.problem, self.run, self.floor = problem, run, Floor(problem.shop, first)
        self.unfinished = Unfinished(problem)
        # For each depth: the machine, and the pinned job that it must take next, if any.
        self.levels = [
            (machine, pins[place] if place < len(pins) else None)
            for machine, pins in enumerate(self.floor.pins)
            for place in range(len(self.floor.stages[machine].visitors))
        ]
        self.tried = [np.empty((problem.shop.n, 0), self.floor.kind)] * problem.shop.m

    def search(self) -> Search:
        """Depth first, the best nodes first. It ends with a proof."""
        if self.floor.lost:
            return
        root = self.floor.release[:, None], np.empty((0, 1), np.int16), self.problem.start()
        stack = [self._entering(self.levels[0][0], *root)] if self.levels else []
        while stack:
            nodes = stack.pop()
            depth = len(nodes.path)
            machine, pinned = self.levels[depth]
            entering = depth and self.levels[depth - 1][0] != machine
            size = _COMPARED if entering else max(_BLOCK // (len(nodes.free) * len(nodes.ready)), 1)
            if len(nodes.bounds) > size:
                stack.append(nodes.at(slice(size, None)))
            nodes = nodes.at(np.flatnonzero(nodes.bounds[:size] < self.run.value))
            if entering:
                yield effort(20, 3 * nodes.ready.size * self.tried[machine].shape[1])
                nodes = self._untried(machine, nodes)
            children = self._children(nodes, machine, pinned)
            stages = self.problem.shop.m - machine
            yield effort(100 + 40 * stages, children.ready.size * (400 + 300 * stages))
            children = self._promising(children, machine)
            if not len(children.bounds):
                continue
            if depth + 1 == len(self.levels):
                self._offer(children.path[:, children.bounds.argmin()])
            elif (following := self.levels[depth + 1][0]) == machine:
                stack.append(children)
            else:
                stack.append(self._entering(following, children.ready, children.path, children.bounds))
        self.run.raise_bound(self.run.value)

    def _entering(self, machine: int, ready: Ticks, path: Ticks, bounds: Ticks) -> Nodes:
        stage = self.floor.stages[machine]
        same = self.floor.visits[machine], stage.free, stage.last
        left, free, last = (each[:, None].repeat(len(bounds), axis=1) for each in same)
        return Nodes(ready, left, free, last, np.zeros_like(free[0]), path, bounds)

    def _untried(self, machine: int, nodes: Nodes) -> Nodes:
        """Drop those whose jobs all arrive no sooner than in one that came before."""
        known, count = self.tried[machine].shape[1], len(nodes.bounds)
        others = np.hstack([self.tried[machine], nodes.ready])
        beaten = np.tri(count, known + count, known - 1, dtype=bool)
        for own, other in zip(nodes.ready, others, strict=True):
            beaten &= other <= own[:, None]
        nodes = nodes.at(np.flatnonzero(~beaten.any(axis=1)))
        self.tried[machine] = np.hstack([self.tried[machine], nodes.ready])[:, -_REMEMBERED:]
        return nodes

    def _children(self, nodes: Nodes, machine: int, pinned: int | None) -> Nodes:
        stage, n = self.floor.stages[machine], self.problem.shop.n
        ready, work = nodes.free[:, None], stage.times[:, :, None]  # (copy, job, node)
        if stage.setups is not None:
            ready = ready + stage.setups[nodes.last[:, None], stage.families[:, None]]
        starts = stage.past_stops(np.maximum(ready, stage.own(nodes.ready)), work)
        allowed = nodes.left & (stage.barred == 0)[:, :, None]
        if not stage.chooses:
            allowed &= (np.arange(stage.count)[:, None] == nodes.free.argmin(axis=0))[:, None]
        if pinned is not None:
            allowed &= (np.arange(n) == pinned)[:, None]
        else:
            if stage.setups is None:  # no copy stands idle for as long as some job would take
                soonest = np.where(allowed, starts + np.maximum(work, 1), 2 * self.floor.long)
                allowed &= starts < soonest.min(axis=(0, 1))
            allowed &= starts >= nodes.clock
        copy, job, parent = np.nonzero(allowed)
        children, each, start = nodes.at(parent), np.arange(len(parent)), starts[copy, job, parent]
        finish = children.free[copy, each] = start + stage.times[copy, job]
        children.ready[job, each] = stage.left(finish, children.ready[job, each])
        children.left[job, each], children.last[copy, each] = False, stage.families[job]
        path = np.vstack([children.path, (copy * n + job).astype(np.int16)])
        return children._replace(clock=start if pinned is None else children.clock, path=path)

    def _promising(self, nodes: Nodes, machine: int) -> Nodes:
        """Those that may beat the best plan, the lowest bound first."""
        soonest = np.maximum(nodes.free.min(axis=0), nodes.clock)
        soonest = self.floor.stages[machine].left(soonest, np.zeros_like(soonest))
        ready = self.floor.ticks(np.maximum(nodes.ready, soonest * nodes.left))
        ends = self.unfinished.ends(machine, ready, nodes.left)
        alone = self.problem.score(self.unfinished.jobs, ends, axis=0)
        kept = np.flatnonzero(alone < self.run.value)
        bounds = self.unfinished.queueing(machine, ready[:, kept], nodes.left[:, kept], alone[kept])
        ranks = np.lexsort([ends.sum(axis=0)[kept], bounds.astype(float)])
        ranks = ranks[bounds[ranks] < self.run.value]
        return nodes.at(kept[ranks])._replace(bounds=bounds[ranks])

    def _offer(self, path: Ticks) -> None:
        shop = self.problem.shop
        places, copies = np.zeros((2, shop.m, shop.n), dtype=np.intp)
        for depth, ((machine, _), choice) in enumerate(zip(self.levels, path.tolist(), strict=True)):
            copy, job = divmod(choice, shop.n)
            places[machine, job], copies[machine, job] = depth, copy
        plan = Plan(places.argsort(axis=1), copies)
        self.run.offer(plan, self.problem.plan_value(plan))
