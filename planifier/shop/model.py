"""A shop as the arithmetic sees it: whole numbers, and no names."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from planifier.arrays import Order, Ticks, Times

NEVER = 2**60  # the due date of a job that has none: later than any finish, and far from overflow

# Every other field of a shop is a rule: it changes when operations run.
_NOT_RULES = ("times", "due", "weights", "scale", "weight_scale")


@dataclass(frozen=True, eq=False)
class Shop:
    """Times and dates in ticks. A rule that is not in force is None."""

    times: Times
    due: Times
    weights: Times
    scale: int = 1  # ticks in one of the user's units
    weight_scale: int = 1
    release: Times | None = None

    @classmethod
    def plain(cls, times: Times) -> "Shop":
        """The paper's shop: times, and nothing else."""
        return cls(times, np.full(len(times), NEVER), np.ones(len(times), dtype=np.int64))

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

    @property
    def flows_freely(self) -> bool:
        """Whether a job, once released, waits for nothing but the job ahead of it."""
        return self.rules <= {"release"}

    @property
    def has_due_dates(self) -> bool:
        return bool((self.due < NEVER).any())

    @property
    def has_weights(self) -> bool:
        """Whether some job counts more than another."""
        return bool((self.weights != self.weights[0]).any())

    def released(self, jobs: Order) -> Times | None:
        return None if self.release is None else self.release.take(jobs)

    @cached_property
    def horizon(self) -> int:
        """No operation of any sequence ends later. Integer types are chosen from this."""
        return longest_path(self.times) + (0 if self.release is None else int(self.release.max()))

    @property
    def kind(self) -> type[np.signedinteger[Any]]:
        return np.int32 if self.horizon < 2**31 else np.int64

    @cached_property
    def work(self) -> Ticks:
        """The times with one row per machine, in the type that holds any finish."""
        return self.times.T.astype(self.kind, order="C")

    @cached_property
    def totals(self) -> Times:
        return self.times.sum(axis=1)


def longest_path(times: Times) -> int:
    """No plain makespan is above this: each operation on a path is its first of that job or that machine."""
    return int(times.max(axis=1).sum() + times.max(axis=0).sum())


def by_ratio(tops: Times, bottoms: Times) -> Order:
    """By rising top / bottom, exactly and stably. The bottoms are positive."""
    # Two fractions that differ do so by at least one over the product of their bottoms.
    bits = 2 * int(bottoms.max()).bit_length()
    keys = [(top << bits) // bottom for top, bottom in zip(tops.tolist(), bottoms.tolist(), strict=True)]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.intp)
