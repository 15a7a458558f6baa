"""The ties of Planifier: its draws. The larger total time and the lower flow time are rules, not ties."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import permutations, product

import numpy as np

from planifier.analysis.ties.case import Case, Fault, Jobs, shared_start
from planifier.errors import Note
from planifier.methods.planifier import Pair, moved_after, moved_before, pair_matrix
from planifier.shop.free_flow import heads

Score = tuple[int, int]  # makespan and flow time


def answers(case: Case) -> Iterator[Jobs]:
    return (order for order, rival in _contests(case) if rival is None)


def fault(case: Case, sequence: Jobs) -> Fault | None:
    winners, beaten_by, instance = [], None, case.instance
    for order, rival in _contests(case):
        if order == sequence and rival is None:
            return None
        if order == sequence:
            beaten_by = rival
        elif rival is None:
            winners.append(order)
    if beaten_by:
        theirs, ours = _score(case, sequence), _score(case, beaten_by)
        at, code = (0, "tie_planifier_makespan") if theirs[0] > ours[0] else (1, "tie_planifier_flow")
        numbers = {"theirs": instance.units(theirs[at]), "ours": instance.units(ours[at])}
        return Fault(Note(code, best=case.written(beaten_by), **numbers))
    nearest = max(winners, key=lambda order: shared_start(order, sequence))
    return Fault(Note("tie_planifier_none", best=case.written(nearest)), shared_start(nearest, sequence))


def _contests(case: Case) -> Iterator[tuple[Jobs, Jobs | None]]:
    """Each candidate that some draws give, with a candidate that is then sure to beat it, or else None."""
    n, values, totals = case.instance.n, pair_matrix(case.times).tolist(), case.times.sum(axis=1).tolist()
    score = cache(lambda order: _score(case, order))

    def best_pairs(pairs: Iterable[Pair]) -> list[Pair]:
        keys = {(a, b): (values[a][b], -totals[a] - totals[b]) for a, b in pairs}
        least = min(keys.values(), default=None)
        return [pair for pair, key in keys.items() if key == least]

    def grown(chain: Jobs) -> list[Jobs]:
        if not chain:
            return list(best_pairs(permutations(range(n), 2)))
        free = set(range(n)).difference(chain)
        ends = [pair for job in free for pair in ((chain[-1], job), (job, chain[0]))]
        return [(*chain, b) if a == chain[-1] else (a, *chain) for a, b in best_pairs(ends)]

    def draws(order: Jobs) -> list[list[list[Jobs]]]:
        """For each of its two draws, the two alternatives that each outcome gives."""
        case.spend()
        after = best_pairs((order[-1], job) for job in order[:-1])
        before = best_pairs((job, order[0]) for job in order[1:])
        return [[moved_after(order, y) for _, y in after], [moved_before(order, x) for x, _ in before]]

    if n == 1:
        yield (0,), None
        return
    for chain in (each for each in case.reach(Jobs(), grown) if len(each) == n):
        for after, before in product(*draws(chain)):
            sure = [chain, *after, *before]
            later = [draw for parent in sure[1:] for draw in draws(parent)]
            # The draws are independent, so each may fall as badly as it can for the rivals.
            weakest = [max((min(two, key=score) for two in draw), key=score) for draw in later]
            rival = min([*sure, *weakest], key=score)
            for group in (sure, *(two for draw in later for two in draw)):
                best = min([rival, *group], key=score)
                yield from ((order, best if score(best) < score(order) else None) for order in group)


def _score(case: Case, order: Jobs) -> Score:
    case.spend()
    ends = heads(case.times[np.array(order)])[:, -1]
    return int(ends[-1]), int(ends.sum())
