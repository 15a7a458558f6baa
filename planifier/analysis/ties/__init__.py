"""Books break ties in different ways, so a method may have many right answers: which, and is this one?"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from planifier.analysis.ties import cds, moore, neh, planifier, positions, pour
from planifier.analysis.ties.case import EFFORT, Case, Fault, Jobs, TooManyTiesError
from planifier.errors import InputError, Note
from planifier.instance import Instance, as_instance
from planifier.methods import find_method
from planifier.methods.priorities import ATC_K, PRIORITIES
from planifier.methods.terms import terms_of
from planifier.schedule import evaluate
from planifier.shop.problem import Problem
from planifier.solver import solve

MAX_JOBS = 100


class Verdict(NamedTuple):
    """`right` is None if the ties are too many to tell. `position` counts from 0, if one is to blame."""

    right: bool | None
    reason: Note | None = None
    position: int | None = None

    def __bool__(self) -> bool:
        return bool(self.right)


class Answers(NamedTuple):
    """The first is the one that `solve` gives. Unless `complete`, there are or may be more."""

    sequences: list[Jobs]
    complete: bool


class _Ties(NamedTuple):
    answers: Callable[[Case], Iterator[Jobs]]
    fault: Callable[[Case, Jobs], Fault | None]


def _by_position(options: Callable[[Case], positions.Next]) -> _Ties:
    return _Ties(
        lambda case: positions.sequences(case, options(case)),
        lambda case, sequence: positions.departure(options(case), sequence),
    )


_TIES = {
    **dict.fromkeys(PRIORITIES, _by_position(positions.rule_options)),
    **dict.fromkeys(("palmer", "gupta"), _by_position(positions.index_options)),
    **dict.fromkeys(("johnson", "johnson_sums", "ra"), _by_position(positions.reduced_options)),
    "cds": _Ties(cds.answers, cds.fault),
    "neh": _Ties(neh.answers, neh.fault),
    "pour": _Ties(pour.answers, pour.fault),
    "moore": _Ties(moore.answers, moore.fault),
    "planifier": _Ties(planifier.answers, planifier.fault),
}
CHECKED = frozenset(_TIES)


def check(
    instance: Instance | Any,
    method: str,
    sequence: Iterable[int | str],
    *,
    objective: str = "makespan",
    dispatch: bool = False,
    atc_k: float = ATC_K,
) -> Verdict:
    """Whether some way of breaking ties makes the method give this sequence, and if not, why."""
    case, ours = _case(as_instance(instance), method, 0, objective, dispatch, atc_k)
    order = evaluate(case.instance, sequence).sequence
    try:
        fault = None if order == ours else _TIES[method].fault(case, order)
    except TooManyTiesError:
        return Verdict(None, Note("tie_too_many"))
    return Verdict(False, *fault) if fault else Verdict(True)


def answers(
    instance: Instance,
    method: str,
    most: int,
    seed: int = 0,
    effort: float = EFFORT,
    *,
    objective: str = "makespan",
    dispatch: bool = False,
    atc_k: float = ATC_K,
) -> Answers:
    """Up to `most` sequences that the method can give."""
    case, ours = _case(instance, method, seed, objective, dispatch, atc_k)
    case.effort, found = effort, {ours: None}
    try:
        for each in _TIES[method].answers(case):
            if each not in found and len(found) == most:
                return Answers(list(found), False)
            found[each] = None
    except TooManyTiesError:
        return Answers(list(found), False)
    return Answers(list(found), True)


def _case(
    instance: Instance, method: str, seed: int, objective: str, dispatch: bool, atc_k: float
) -> tuple[Case, Jobs]:
    """And the method's own answer. A method that does not apply is refused here."""
    find_method(method)
    if method not in _TIES:
        raise InputError("check_method", name=method, known=sorted(_TIES))
    if instance.n > MAX_JOBS:
        raise InputError("check_size", count=instance.n, limit=MAX_JOBS)
    ours = solve(instance, method, seed, objective=objective, dispatch=dispatch, atc_k=atc_k).sequence
    return Case(
        instance, method, Problem(instance.shop, objective), terms_of(instance, dispatch, atc_k)
    ), ours
