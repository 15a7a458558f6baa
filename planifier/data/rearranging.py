"""An instance's arguments after jobs and machines are added, removed or moved, each with its own data."""

import math
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from planifier.arrays import Floats
from planifier.data.copy_times import retimed
from planifier.data.jobs import JOB_FIELDS
from planifier.data.names import clean_name
from planifier.data.times import check_rows, check_times, split_labels
from planifier.errors import InputError, shown
from planifier.limits import MAX_SETUPS, check_size

Sources = Sequence[int | None]  # for each new row or column, its old index; None if it is new
_BY_JOB = ("jobs", "families", "descriptions", *JOB_FIELDS)
_BY_MACHINE = ("machines", "copies")


def rearrange(
    old: Mapping[str, Any], jobs: Sources, machines: Sources, changes: Mapping[str, Any]
) -> dict[str, Any]:
    check_size(len(jobs), len(machines))
    for sources, names in (jobs, old["jobs"]), (machines, old["machines"]):
        for at in sources:
            if at is not None and not (isinstance(at, Integral) and 0 <= at < len(names)):
                raise InputError("source_index", value=shown(at), last=len(names) - 1)
    new: dict[str, Any] = dict(old) | {"times": cells_at(old["times"], jobs, machines)}
    for sources, fields in (jobs, _BY_JOB), (machines, _BY_MACHINE):
        new |= {field: _picked(old[field], sources) for field in fields if field in old}
    if "stops" in old:
        stops = old["stops"]
        new["stops"] = [
            (to, *span) for at, *span in stops for to, source in enumerate(machines) if source == at
        ]
    if "buffers" in old:  # a buffer stays behind its machine, and a new gap is like the others if they agree
        usual = old["buffers"][0] if len(set(old["buffers"])) == 1 else None
        new["buffers"] = [usual if at is None else (*old["buffers"], usual)[at] for at in machines[:-1]]
    if "copy_times" in old and "copy_times" not in changes:
        new["copy_times"] = unlike_copies(old, jobs, machines, changes.get("times"))
    new |= changes
    if new.get("families") is not None:
        named = zip(new["families"], new["jobs"], strict=False)
        new["families"] = [clean_name(a) or clean_name(b) or f"J{k}" for k, (a, b) in enumerate(named, 1)]
    if "setups" in old and "setups" not in changes:
        families = _family_sources(old.get("families", old["jobs"]), jobs, new.get("families"))
        tables = (machines,) if old["setups"].ndim == 3 else ()
        new["setups"] = cells_at(old["setups"], *tables, families, families)
    return new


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


def _family_sources(before: Sequence[str], jobs: Sources, after: Sequence[str] | None) -> Sources:
    """A family is known by its name. A new name for the jobs of a family that is gone is a renaming."""
    index = {name: at for at, name in enumerate(dict.fromkeys(before))}
    was = _picked(before, jobs)
    if after is None:
        return [index.get(name) for name in was]
    sources: dict[str, int | None] = {name: index.get(name) for name in after}
    for name, former in zip(after, was, strict=False):
        if sources[name] is None and former not in sources:
            sources[name] = index.get(former)
    return list(sources.values())


def _picked(values: Sequence[Any], sources: Sources) -> list[Any]:
    return [None if at is None else values[at] for at in sources]


def cells_at(table: Floats, *axes: Sources) -> Floats:
    """New cells are 0. Of all tables, only one of setups can pass its limit here."""
    count = math.prod(map(len, axes))
    if count > MAX_SETUPS:
        raise InputError("setup_count", count=count, limit=MAX_SETUPS)
    return np.pad(table, (0, 1))[np.ix_(*([-1 if at is None else at for at in axis] for axis in axes))]
