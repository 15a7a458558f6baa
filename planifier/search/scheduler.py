"""Sharing one run among several searches, by their effort.

The clock only ends a run and decides nothing else, so a longer run continues a shorter one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from planifier.search.best_so_far import Run
from planifier.search.effort import Search

_TURN = 3_000_000  # effort: long enough for a search to keep its arrays in the cache


@dataclass(eq=False)
class Member:
    """A search in a portfolio, and what it has done so far, on which its share may depend."""

    search: Search
    due: float = 0.0  # the lowest goes next. To begin with: how much effort it lets the others spend first
    proves: bool = False  # helpers leave the proofs to the caller's process, which gives them more
    spent: int = 0
    gain: int = 0  # ticks that it has taken off the best value
    spent_at_gain: int = 0
    last_turn: int = 0  # turns are numbered over the whole portfolio
    turn_of_gain: int = 0


Shares = dict[Member, float]  # of the effort. Of two members that are equally due, the first goes


def share_out(shares: Callable[[], Shares], run: Run) -> Search:
    """Give each turn to the member that is furthest behind its share. `shares` is asked after every turn."""
    members = list(shares())
    for turn in count(1):
        member = min(members, key=lambda each: each.due)
        before, spent = run.value, 0
        while spent < _TURN:
            step = next(member.search, _TURN)  # one that has ended passes its turn
            spent += step
            yield step
        member.spent += spent
        member.last_turn = turn
        if run.value < before:
            member.gain += before - run.value
            member.spent_at_gain = member.spent
            member.turn_of_gain = turn
        member.due += spent / (shares()[member] * (1 + run.helped_by * member.proves))


def part(run: Run, leading: Member, second: Member) -> Search:
    """The one search that a helper runs. Two in three take the one that leads."""
    return (leading if run.helper % 3 else second).search


def drive(search: Search, run: Run) -> None:
    """Let a search work until a proof or the end of the run."""
    while not run.proven and not run.over():
        next(search)
