"""The other sequences that a rule allows where jobs tie. Books break ties in different ways."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from planifier.methods.dispatching import Keyed
from planifier.methods.johnson import TwoMachines
from planifier.methods.sorting import Sorted
from planifier.solver import Result

# The rules that are one sort. In the others a tie changes all the steps after it.
TIED_RULES = ("johnson", "johnson_sums", "ra", "spt", "lpt", "palmer", "gupta", "edd", "slack", "wspt")

Key = tuple[float, ...]


def allows(result: Result, sequence: Sequence[int]) -> bool:
    """Whether the rule can give this sequence. The result must have been recorded."""
    keys, last = _keys(result), tuple[float, ...]()
    if not keys:
        return tuple(sequence) == result.sequence
    for job in sequence:
        if (found := _next_key(keys[job], last)) is None:
            return False
        last = found
    return True


def alternatives(result: Result, most: int) -> list[tuple[int, ...]]:
    """Up to `most` sequences that the rule allows besides the result's own."""
    others = (each for each in _sequences(_keys(result), result.sequence) if each != result.sequence)
    return list(islice(others, most))


def _keys(result: Result) -> list[list[Key]]:
    """For each job, the keys that it may be sorted by. Johnson lets a job with a = b join either group."""
    step = result.steps[-1] if result.method in TIED_RULES and result.steps else None
    if isinstance(step, TwoMachines):
        pairs = zip(step.a.tolist(), step.b.tolist(), strict=True)
        return [[*[(0, a)] * (a <= b), *[(1, -b)] * (a >= b)] for a, b in pairs]
    if not isinstance(step, Sorted | Keyed):
        return []
    values = step.keys if isinstance(step, Keyed) else step.values
    signs = step.signs if isinstance(step, Sorted) and step.signs is not None else np.zeros(len(values))
    ranks: dict[Key, int] = {}
    marks = list(zip(signs.tolist(), np.round(values, 9).tolist(), strict=True))
    for job in step.order.tolist():
        ranks.setdefault(marks[job], len(ranks))
    return [[(ranks[mark],)] for mark in marks]


def _next_key(keys: list[Key], last: Key) -> Key | None:
    return next((key for key in keys if key >= last), None)


def _sequences(keys: list[list[Key]], jobs: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """Depth first. A job may go next if that leaves every other job a key, so no branch is a dead end."""
    stack: list[tuple[tuple[int, ...], tuple[int, ...], Key]] = [((), jobs, ())] if keys else []
    while stack:
        placed, rest, last = stack.pop()
        if not rest:
            yield placed
            continue
        ceiling = min(keys[job][-1] for job in rest)
        for k, job in reversed(list(enumerate(rest))):
            if (key := _next_key(keys[job], last)) is not None and key <= ceiling:
                stack.append(((*placed, job), rest[:k] + rest[k + 1 :], key))
