"""The state that a shop starts from: what is done, and what is on each machine."""

from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Floats, Times
from planifier.data.jobs import is_row, per_job
from planifier.data.names import clean_name
from planifier.errors import InputError, Note, shown, some, wrong_type
from planifier.limits import MAX_DATE
from planifier.shop.model import State
from planifier.shop.own_time import OwnTimes

Names = tuple[str, ...]
Done = tuple[tuple[int, ...], ...]  # by job, the machines that it has passed or is running on


class Present(NamedTuple):
    """One copy of a machine at time 0: the family that it is set up for, and any job that it is running.

    `left` is the work that it has to finish first. Below 0 it has been free that long, and setting up.
    """

    machine: int
    copy: int = 0
    family: str | None = None
    left: float = 0
    job: int | None = None


def check_present(
    given: Any, jobs: Names, machines: Names, copies: Sequence[int], families: Names
) -> tuple[Present, ...] | None:
    """Rows like `Present`, or just a family by machine, for all its copies. Names may stand for indices."""
    if isinstance(given, Mapping):
        pairs = [(_index(machine, machines, "present_machine"), family) for machine, family in given.items()]
        given = [(at, copy, family) for at, family in pairs for copy in range(copies[at])]
    if given is not None and not (is_row(given) and all(is_row(row) and 1 <= len(row) <= 5 for row in given)):
        raise wrong_type("present", given, Note("a_present_state"))
    found: dict[tuple[int, int], Present] = {}
    for machine, copy, family, left, job in (Present(*row) for row in (() if given is None else given)):
        at = _index(machine, machines, "present_machine")
        if not (isinstance(copy, Integral) and 0 <= copy < copies[at]) or (at, copy) in found:
            raise InputError("present_copy", machine=machines[at], value=shown(copy), last=copies[at] - 1)
        if family is not None and clean_name(family) not in families:
            raise InputError(
                "present_family", machine=machines[at], value=shown(family), known=some(list(families))
            )
        if not (isinstance(left, Real) and -MAX_DATE <= left <= MAX_DATE):
            raise InputError("present_left", machine=machines[at], value=shown(left), limit=MAX_DATE)
        running = None if job is None else _index(job, jobs, "present_job")
        found[at, copy] = Present(at, int(copy), family and clean_name(family), left, running)
    return tuple(found[key] for key in sorted(found)) or None


def check_done(given: Any, jobs: Names, machines: Names, work: Floats) -> Done | None:
    """An operation that has a time is still to be done, whatever is said of it."""
    if given is None:
        return None
    rows = [() if row is None else row for row in per_job("done", given, jobs)]
    if not all(map(is_row, rows)):
        raise wrong_type("done", given, Note("some_done"))
    listed = [sorted({_index(machine, machines, "present_machine") for machine in row}) for row in rows]
    done = tuple(tuple(at for at in row if not work[job, at]) for job, row in enumerate(listed))
    return done if any(done) else None


def check_spare(given: Any, in_use: Names) -> Names | None:
    if given is not None and not is_row(given):
        raise wrong_type("spare_families", given, Note("a_list_of_names"))
    names = dict.fromkeys(map(clean_name, () if given is None else given))
    return tuple(name for name in names if name and name not in in_use) or None


def _index(given: Any, names: Names, code: str) -> int:
    if isinstance(given, str) and given in names:
        return names.index(given)
    if isinstance(given, Integral) and not isinstance(given, bool) and 0 <= int(given) < len(names):
        return int(given)
    raise InputError(code, value=shown(given), last=len(names) - 1)


def done_mask(done: Done | None, shape: tuple[int, ...]) -> NDArray[np.bool_]:
    mask = np.zeros(shape, dtype=bool)
    for job, machines in enumerate(done or ()):
        mask[job, list(machines)] = True
    return mask


def state_of(present: Sequence[Present], copies: Sequence[int], families: Names, scale: int) -> State:
    free = np.zeros((len(copies), max(copies)), dtype=np.int64)
    family = np.full(free.shape, -1, dtype=np.intp)
    for each in present:
        free[each.machine, each.copy] = round(each.left * scale)
        family[each.machine, each.copy] = -1 if each.family is None else families.index(each.family)
    return State(free, family)


def after_running(ready: Times, present: Sequence[Present], state: State, hours: OwnTimes | None) -> Times:
    """When each job can go on: one that is running, once that is over."""
    ready, ends = ready.copy(), hours.end(state.free) if hours else state.free
    for each in present:
        if each.job is not None:
            ready[each.job] = max(ready[each.job], ends[each.machine, each.copy])
    return ready
