"""Johnson's two-machine rule, and the methods that reduce a longer route to it."""

from typing import NamedTuple

import numpy as np

from planifier.arrays import Order, Times
from planifier.errors import InputError
from planifier.methods.patience import when_to_give_up
from planifier.search.best_so_far import Run
from planifier.shop.free_flow import completions, makespan

_BATCH_CELLS = 2_000_000  # operations that CDS schedules between two looks at the clock


class TwoMachines(NamedTuple):
    """A step: one two-machine problem, its order, and that order's makespan on all the machines."""

    a: Times
    b: Times
    order: Order
    makespan: int

    @property
    def groups(self) -> tuple[Order, Order]:
        """The jobs with a < b, and the rest."""
        leading = int((self.a < self.b).sum())
        return self.order[:leading], self.order[leading:]


class BestProblem(NamedTuple):
    """The last step of CDS: the k that won."""

    k: int
    makespans: Times
    order: Order


def johnson_rule(a: Times, b: Times) -> Order:
    """Jobs with a < b by rising a, then the rest by falling b."""
    return np.lexsort((np.where(a < b, a, -b), a >= b))


def johnson_refusal(times: Times, scale: int = 1) -> InputError | None:
    """Why the rule does not apply to these times, if it does not."""
    n, m = times.shape
    if n > 1 and m > 3:
        return InputError("johnson_machines", count=m)
    if n > 1 and m == 3 and times[:, 1].max() > max(times[:, 0].min(), times[:, 2].min()):
        numbers = {"middle": times[:, 1].max(), "first": times[:, 0].min(), "last": times[:, 2].min()}
        return InputError("johnson_middle", **{name: int(ticks) / scale for name, ticks in numbers.items()})
    return None


def johnson(times: Times, run: Run) -> Order:
    """Optimal for two machines, and for three when the middle one is dominated (Johnson, 1954)."""
    refusal = johnson_refusal(times, run.problem(times).shop.scale)
    if refusal:
        raise refusal
    order = johnson_sums(times, run)
    run.raise_bound(makespan(times, order))
    return order


def johnson_sums(times: Times, run: Run) -> Order:
    """Johnson's rule on all machines but the last and all but the first, with no condition and no proof."""
    k = max(times.shape[1] - 1, 1)
    return _two_machines(times, times[:, :k].sum(axis=1), times[:, -k:].sum(axis=1), run).order


def ra(times: Times, run: Run) -> Order:
    """Rapid access: Johnson's rule on times weighted towards each end of the route (Dannenbring, 1977)."""
    weights = np.arange(1, times.shape[1] + 1)
    return _two_machines(times, times @ weights[::-1], times @ weights, run).order


def cds(times: Times, run: Run) -> Order:
    """Johnson's rule on the first k and last k machines, for the best k (Campbell, Dudek, Smith, 1970).

    If it is cut short, the best of the k that it has tried wins.
    """
    firsts, lasts = cds_problems(times)
    orders = np.array([johnson_rule(a, b) for a, b in zip(firsts, lasts, strict=True)])
    batch = max(_BATCH_CELLS // times.size, 1)
    give_up = when_to_give_up("cds", run.problem(times), run)
    makespans: list[int] = []
    for at in range(0, len(orders), batch):
        if makespans and give_up():
            break
        makespans += completions(times, orders[at : at + batch])[:, -1].tolist()
    for problem in zip(firsts, lasts, orders, makespans, strict=False):
        run.record(TwoMachines(*problem))
    best = makespans.index(min(makespans))
    run.record(BestProblem(best + 1, np.array(makespans), orders[best]))
    return orders[best]


def cds_problems(times: Times) -> tuple[Times, Times]:
    """A row for each k: the sums of each job's first k times, and of its last k."""
    count = max(times.shape[1] - 1, 1)
    return times.cumsum(axis=1).T[:count], times[:, ::-1].cumsum(axis=1).T[:count]


def _two_machines(times: Times, a: Times, b: Times, run: Run) -> TwoMachines:
    order = johnson_rule(a, b)
    step = TwoMachines(a, b, order, makespan(times, order))
    run.record(step)
    return step
