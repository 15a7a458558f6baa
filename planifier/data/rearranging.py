"""An instance's arguments after jobs and machines are added, removed or moved, each with its own data."""

import math
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from planifier.arrays import Floats
from planifier.clock.calendar import Calendar
from planifier.data.copy_times import retimed
from planifier.data.jobs import JOB_FIELDS, is_row
from planifier.data.names import clean_name, distinct_names
from planifier.data.state import Present
from planifier.data.times import check_rows, check_times, split_labels
from planifier.errors import InputError, shown
from planifier.limits import MAX_SETUPS, check_size

Sources = Sequence[int | None]  # for each new row or column, its old index; None if it is new
_BY_JOB = ("jobs", "families", "descriptions", *JOB_FIELDS)
_BY_MACHINE = ("machines", "copies")


def rearrange(
    old: Mapping[str, Any], jobs: Sources, machines: Sources, changes: Mapping[str, Any], inherit: bool
) -> dict[str, Any]:
    check_size(len(jobs), len(machines))
    for sources, names in (jobs, old["jobs"]), (machines, old["machines"]):
        for at in sources:
            if at is not None and not (isinstance(at, Integral) and 0 <= at < len(names)):
                raise InputError("source_index", value=shown(at), last=len(names) - 1)
    new: dict[str, Any] = dict(old) | {"times": cells_at(old["times"], jobs, machines)}
    for sources, fields in (jobs, _BY_JOB), (machines, _BY_MACHINE):
        new |= {field: _picked(old[field], sources) for field in fields if field in old}
    for field in {"stops", "pauses", "present"}.intersection(old):
        new[field] = [
            (to, *rest) for at, *rest in old[field] for to, source in enumerate(machines) if source == at
        ]
    if "done" in old:
        rows = _picked(old["done"], jobs)
        new["done"] = [[to for to, at in enumerate(machines) if at in (row or ())] for row in rows]
    if "calendar" in old and old["calendar"].machine_hours:
        new["calendar"] = hours_moved(old, machines, changes.get("machines", new["machines"]))
    if "buffers" in old:  # a buffer stays behind its machine, and a new gap is like the others if they agree
        usual = old["buffers"][0] if len(set(old["buffers"])) == 1 else None
        new["buffers"] = [usual if at is None else (*old["buffers"], usual)[at] for at in machines[:-1]]
    if "copy_times" in old and "copy_times" not in changes:
        new["copy_times"] = unlike_copies(old, jobs, machines, changes.get("times"))
    new |= changes
    if new.get("families") is not None:
        named = zip(new["families"], new["jobs"], strict=False)
        new["families"] = [clean_name(a) or clean_name(b) or f"J{k}" for k, (a, b) in enumerate(named, 1)]
    followed = _by_family(old, new, jobs, machines, inherit)
    own = ("setups", "present") if "setups" not in changes else ("setups", "present", "spare_families")
    return new | followed | {field: changes[field] for field in own if field in changes}


def hours_moved(old: Mapping[str, Any], machines: Sources, names: Any) -> Calendar:
    """The calendar, with each machine's hours under its new name."""
    own = old["calendar"].machine_hours
    named = distinct_names(names, len(machines), "M", "machine_name_count", [])
    pairs = zip(named, _picked(old["machines"], machines), strict=True)
    return old["calendar"].replace(machine_hours={name: own[was] for name, was in pairs if was in own})


def _by_family(
    old: Mapping[str, Any], new: Mapping[str, Any], jobs: Sources, machines: Sources, inherit: bool
) -> dict[str, Any]:
    """The setups, and what is on the machines. A family that is still on one outlasts its last job."""
    if not {"setups", "present", "spare_families"}.intersection(old):
        return {}
    own = old.get("families", old["jobs"])
    index = {name: at for at, name in enumerate(dict.fromkeys([*own, *old.get("spare_families", ())]))}
    if new.get("families") is None:
        names = distinct_names(new["jobs"], len(jobs), "J", "job_name_count", [])
        sources = dict(zip(names, (index.get(name) for name in _picked(own, jobs)), strict=True))
    else:
        sources = family_sources(index, _picked(own, jobs), new["families"], inherit)
    present = [Present(*row) for row in new.get("present") or ()]
    lasting = [*(new.get("spare_families") or ()), *(each.family for each in present)]
    heirs = {at: name for name, at in reversed(sources.items())}
    spare = {
        name: at for name, at in index.items() if name in lasting and name not in sources and at not in heirs
    }
    sources |= spare
    fields: dict[str, Any] = {"spare_families": list(spare)}
    if "setups" in old:
        tables = (machines,) if old["setups"].ndim == 3 else ()
        fields["setups"] = cells_at(old["setups"], *tables, *[list(sources.values())] * 2)
    counts = new.get("copies") or [1] * len(machines)
    fields["present"] = [
        each._replace(
            family=each.family if each.family in sources else heirs.get(index.get(each.family or "", -1)),
            job=list(jobs).index(each.job) if each.job is not None and each.job in jobs else None,
        )
        for each in present
        if not is_row(counts) or each.copy < (counts[each.machine] or 1)
    ]
    return fields


def unlike_copies(old: Mapping[str, Any], jobs: Sources, machines: Sources, times: Any) -> dict[int, Any]:
    """By the machine's new index, so that they follow it through a renaming. New `times` scale them."""
    stages = {
        to: {name: _picked(row, jobs) for name, row in old["copy_times"][old["machines"][at]].items()}
        for to, at in enumerate(machines)
        if at is not None and old["machines"][at] in old["copy_times"]
    }
    if times is None or not stages:
        return stages
    rows = check_rows(split_labels(times)[0])
    if (len(rows), len(rows[0])) != (len(jobs), len(machines)):
        return stages  # refused for its names
    job_names, machine_names = (tuple(map(str, range(1, len(each) + 1))) for each in (jobs, machines))
    least = check_times(rows, job_names, machine_names, blanks=range(len(machines)))
    return {to: retimed(copies, least[:, to]) for to, copies in stages.items()}


def family_sources(
    index: Mapping[str, int], was: Sequence[str | None], now: Sequence[str], inherit: bool
) -> dict[str, int | None]:
    """A family is known by its name. A new name for the jobs of a family that is gone is a renaming."""
    sources: dict[str, int | None] = {name: index.get(name) for name in now}
    for name, former in zip(now, was, strict=False):
        if sources[name] is None and former and (inherit or former not in sources):
            sources[name] = index.get(former)
    return sources


def _picked(values: Sequence[Any], sources: Sources) -> list[Any]:
    return [None if at is None else values[at] for at in sources]


def cells_at(table: Floats, *axes: Sources) -> Floats:
    """New cells are 0. Of all tables, only one of setups can pass its limit here."""
    count = math.prod(map(len, axes))
    if count > MAX_SETUPS:
        raise InputError("setup_count", count=count, limit=MAX_SETUPS)
    return np.pad(table, (0, 1))[np.ix_(*([-1 if at is None else at for at in axis] for axis in axes))]
