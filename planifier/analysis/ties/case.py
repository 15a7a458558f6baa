"""What the ties of every method are worked out from, and how much work that may take."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from planifier.arrays import Times
from planifier.errors import Note
from planifier.instance import Instance
from planifier.methods.priorities import Terms
from planifier.shop.free_flow import makespan
from planifier.shop.problem import Problem

Jobs = tuple[int, ...]
State = TypeVar("State", bound=Hashable)

EFFORT = (
    60_000  # steps: a second or two. Counted and not timed, so that a busy machine gives the same verdict
)
_CELLS_IN_A_STEP = 200


class TooManyTiesError(Exception):
    """The ways of breaking them cannot all be tried."""


class Fault(NamedTuple):
    """Why a sequence is no answer. `position` counts from 0, and is None where a step is named instead."""

    reason: Note
    position: int | None = None


@dataclass
class Case:
    instance: Instance
    method: str
    problem: Problem
    terms: Terms
    effort: float = EFFORT

    @property
    def times(self) -> Times:
        return self.instance.ticks

    def spend(self, steps: float = 1) -> None:
        self.effort -= steps * (1 + self.times.size / _CELLS_IN_A_STEP)
        if self.effort < 0:
            raise TooManyTiesError

    def makespan(self, order: Sequence[int]) -> int:
        """By the times alone."""
        self.spend()
        return makespan(self.times, np.array(order))

    def moment(self, ticks: int) -> float:
        """As the exercise counts: a day number, if it has a today."""
        return self.instance.units(ticks) + (self.instance.today or 0)

    def written(self, order: Iterable[int]) -> str:
        return " → ".join(self.instance.jobs[job] for job in order)

    def reach(self, start: State, after: Callable[[State], Iterable[State]]) -> Iterator[State]:
        """Every state that follows from this one, once each and depth first."""
        stack, seen = [start], {start}
        while stack:
            yield (state := stack.pop())
            new = [each for each in dict.fromkeys(after(state)) if each not in seen]
            self.spend(1 + len(new) / 10)
            seen.update(new)
            stack += reversed(new)


def shared_start(first: Sequence[int], second: Sequence[int]) -> int:
    """For how many positions two sequences agree."""
    shorter = min(len(first), len(second))
    return next((at for at in range(shorter) if first[at] != second[at]), shorter)
