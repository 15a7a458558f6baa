"""Moore and Hodgson (1968): the fewest late jobs on one machine, and a heuristic on more."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planifier.arrays import Floats, Order, Times
from planifier.methods.dispatching import dated_shop, edd
from planifier.methods.patience import when_to_give_up
from planifier.search.best_so_far import Run
from planifier.shop import running
from planifier.shop.model import Shop


class SetAside(NamedTuple):
    """A step: the last of `tried` is late, so `job`, their longest, leaves. `ends` is in the user's units."""

    tried: Order
    ends: Floats
    job: int


class OnTimeFirst(NamedTuple):
    """The last step: the jobs that were kept, all on time, and then those that were set aside."""

    kept: Order
    aside: Order
    order: Order


def moore(times: Times, run: Run) -> Order:
    """Add jobs by due date. Whenever the last is late, set aside the longest. Those go last, by due date.

    If it is cut short, the jobs that it has not reached stay in place, late or not.
    """
    give_up = when_to_give_up("moore", run.problem(times), run)
    return set_aside(dated_shop(times, run), edd(times, run), run, give_up)


def set_aside(shop: Shop, by_due: Order, run: Run, give_up: Callable[[], bool]) -> Order:
    kept = by_due
    while len(kept) and not give_up():
        ends = running.finish_times(shop, kept)[:, -1]
        late = np.flatnonzero(ends > shop.due[kept])
        if not len(late):
            break
        tried = kept[: late[0] + 1]
        job = int(tried[shop.totals[tried] == shop.totals[tried].max()].min())
        run.record(SetAside(tried, ends[: len(tried)] / shop.scale, job))
        kept = kept[kept != job]
    aside = by_due[~np.isin(by_due, kept)]
    order = np.concatenate([kept, aside])
    run.record(OnTimeFirst(kept, aside, order))
    return order
