"""A shop as the arithmetic sees it: whole numbers, and no names."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Order, Ticks, Times
from planifier.shop.fronts import Fronts, Layout
from planifier.shop.own_time import OwnTimes
from planifier.shop.stops import Stops

NEVER = 2**60  # the due date of a job that has none: later than any finish, and far from overflow

# Every other field of a shop is a rule: it changes when the operations of a sequence run.
_NOT_RULES = ("times", "due", "weights", "families", "scale", "weight_scale", "arrival", "overtaking")
UNLIMITED = -1  # places in a buffer
CANNOT = -1  # the time on a copy that cannot do the job, or does not exist


class Ahead(NamedTuple):
    """Jobs of the `whole` shop that are pinned to the front, when they end, and the front that they leave."""

    whole: "Shop"
    jobs: Order
    ends: Times
    front: Fronts


class State(NamedTuple):
    """What the shop starts from. Each is (machine, copy), as wide as the largest pool."""

    free: Times  # in the machine's own time. Below 0, so much of the next setup is done
    family: Order  # that it is set up for, or -1


@dataclass(frozen=True, eq=False)
class Shop:
    """Times and dates in ticks. A rule that is not in force is None."""

    times: Times
    due: Times
    weights: Times
    families: Order
    scale: int = 1  # ticks in one of the user's units
    weight_scale: int = 1
    arrival: Times | None = None  # flow time counts from here: the release, which may lie before time 0
    release: Times | None = None
    stops: Stops | None = None
    copies: Times | None = None
    setups: Times | None = None  # (machine, family before, family after); one table may serve all machines
    buffers: Times | None = None  # after each machine but the last
    no_wait: bool | None = None
    ahead: Ahead | None = None
    skips: bool | None = None  # a job does not visit a machine where its time is 0
    copy_times: Times | None = None  # (pool, copy, job), if any copies differ; `times` then has the least
    overtaking: bool = False
    turns: NDArray[np.bool_] | None = None  # (job, machine): times of 0 that take a turn, though others skip
    hours: OwnTimes | None = None  # with these, fronts and stops are in each machine's own time
    state: State | None = None

    @classmethod
    def plain(cls, times: Times) -> "Shop":
        """The paper's shop: times, and nothing else."""
        n = len(times)
        return cls(times, np.full(n, NEVER), np.ones(n, dtype=np.int64), np.arange(n))

    @property
    def n(self) -> int:
        return self.times.shape[0]

    @property
    def m(self) -> int:
        return self.times.shape[1]

    @cached_property
    def rules(self) -> frozenset[str]:
        """The rules in force. Fast paths name those that they allow, so a new rule turns them all off."""
        present = (field.name for field in fields(self) if getattr(self, field.name) is not None)
        return frozenset(present).difference(_NOT_RULES)

    @cached_property
    def flows_freely(self) -> bool:
        """Whether a job, once released, waits for nothing but the job ahead of it."""
        return self.rules <= {"release"}

    @property
    def has_due_dates(self) -> bool:
        return bool((self.whole.due < NEVER).any())

    @property
    def whole(self) -> "Shop":
        """This shop together with any jobs that are pinned ahead of it."""
        return self.ahead.whole if self.ahead else self

    @property
    def capacity(self) -> Times:
        """How many jobs each machine can run at once."""
        return np.ones(self.m, dtype=np.int64) if self.copies is None else self.copies

    @property
    def has_weights(self) -> bool:
        """Whether some job counts more than another."""
        return bool((self.weights != self.weights[0]).any())

    def released(self, jobs: Order) -> Times | None:
        return None if self.release is None else self.release.take(jobs)

    @cached_property
    def horizon(self) -> int:
        """No operation of any sequence or plan ends later. Integer types are chosen from this."""
        if self.ahead:
            return self.whole.horizon
        latest = 0 if self.release is None else int(self.release.max())
        if self.flows_freely and not self.overtaking:
            return latest + longest_path(self.times)
        # At worst, one operation runs at a time, each on its slowest copy, once all stops are over.
        work = int(self.totals.sum())
        if self.copy_times is not None:
            work += int(self.copy_times.max(axis=1).sum() - self.times[:, self.layout.pools].sum())
        changes = self.times.size if self.overtaking else self.n
        setups = 0 if self.setups is None else changes * int(self.setups.max())
        busy = 0 if self.state is None else int(np.abs(self.state.free).max())
        serial = max(latest, busy, self.stops.last if self.stops else 0) + work + setups
        return self.hours.longest(serial, self.times.size) if self.hours else serial

    @property
    def kind(self) -> type[np.signedinteger[Any]]:
        return np.int32 if self.horizon + 1 < 2**31 else np.int64

    @cached_property
    def work(self) -> Ticks:
        """The times with one row per machine, in the type that holds any finish."""
        return self.times.T.astype(self.kind, order="C")

    @cached_property
    def totals(self) -> Times:
        return self.times.sum(axis=1)

    @cached_property
    def before(self) -> Ticks:
        """Like `work`: each job's time on the machines before that one."""
        return self.work.cumsum(axis=0, dtype=self.kind) - self.work

    @cached_property
    def layout(self) -> Layout:
        lasts = 0 if self.setups is None else self.m if self.skips or self.state else 1
        return Layout(self.m, self.copies, self.buffers, lasts)

    @cached_property
    def visits(self) -> NDArray[np.bool_]:
        """As (job, machine): whether the job takes a turn there."""
        if not self.skips:
            return np.ones(self.times.shape, dtype=bool)
        return self.times > 0 if self.turns is None else (self.times > 0) | self.turns

    @cached_property
    def goes(self) -> NDArray[np.bool_]:
        """The same, laid out like `work`."""
        return np.ascontiguousarray(self.visits.T)

    def open_time(self, until: int) -> Times:
        """For each machine, how long all its copies together are open until then."""
        ends = np.full(self.m, until)
        return self.capacity * (self.hours.own(ends) if self.hours else ends)

    @property
    def last_visits(self) -> Order:
        """By job, the last machine where it takes a turn."""
        return self.m - 1 - self.visits[:, ::-1].argmax(axis=1)

    def times_on(self, machine: int) -> Times:
        """As (copy, job): the time on each copy of a machine, or `CANNOT`."""
        count = int(self.capacity[machine])
        if self.copy_times is None or count == 1:
            return np.broadcast_to(self.times[:, machine], (count, self.n))
        return self.copy_times[self.layout.pools.searchsorted(machine), :count]

    def first_setups(self, machines: Order | int, copies: Order | int, jobs: Order) -> Times:
        """For jobs that are the first on their copies."""
        if self.setups is None or self.state is None:
            return np.zeros(np.broadcast(machines, copies, jobs).shape, dtype=np.int64)
        family = self.state.family[machines, copies]
        return np.where(family < 0, 0, self.setups[machines % len(self.setups), family, self.families[jobs]])

    def setups_between(self, machines: Order | int, before: Order, after: Order) -> Times:
        assert self.setups is not None
        return self.setups[machines % len(self.setups), self.families[before], self.families[after]]

    @cached_property
    def setup_tables(self) -> Ticks:
        """Each table of setups in one line, behind a row of zeros for a machine's first job."""
        assert self.setups is not None
        return np.pad(self.setups, ((0, 0), (1, 0), (0, 0))).reshape(len(self.setups), -1).astype(self.kind)

    @cached_property
    def setup_rows(self) -> Order:
        """Where the setups that follow each job start in such a line."""
        assert self.setups is not None
        return (self.families + 1) * self.setups.shape[-1]


def longest_path(times: Times) -> int:
    """No plain makespan is above this: each operation on a path is its first of that job or that machine."""
    return int(times.max(axis=1).sum() + times.max(axis=0).sum())


def by_ratio(tops: Times, bottoms: Times) -> Order:
    """By rising top / bottom, exactly and stably. The bottoms are positive."""
    # Two fractions that differ do so by at least one over the product of their bottoms.
    bits = 2 * int(bottoms.max()).bit_length()
    keys = [(top << bits) // bottom for top, bottom in zip(tops.tolist(), bottoms.tolist(), strict=True)]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.intp)
