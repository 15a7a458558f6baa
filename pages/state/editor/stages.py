"""The table's columns of times: one for each machine, and one for each of a machine's unlike copies."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from planifier import Instance
from planifier.data.copy_times import numbered
from planifier.data.rearranging import Sources

_BETWEEN = " · "  # a machine's name and its copy's
DONE, RUNNING = MARKS = "✓", "▶"  # in place of a time

Column = Sequence[float | None]  # None: the job does not go there
Shown = Sequence[float | str | None]  # or a mark


def time_columns(shop: Instance) -> list[tuple[str, int, Shown]]:
    """The title, the machine and the times of each."""
    columns = list[tuple[str, int, Column]]()
    times = shop.times.astype(object)
    times[~shop.shop.visits] = None
    for at, machine in enumerate(shop.machines):
        if _has_columns(shop, at):
            copies = (shop.copy_times or {})[machine]
            columns += [(f"{machine}{_BETWEEN}{name}", at, row) for name, row in copies.items()]
        else:
            columns.append((machine, at, times[:, at].tolist()))
    marks = marks_of(shop)
    return [
        (title, at, [marks.get((job, at), time) for job, time in enumerate(row)] if marks else row)
        for title, at, row in columns
    ]


def marks_of(shop: Instance) -> dict[tuple[int, int], str]:
    """By job and machine, the operations that have started."""
    running = {(each.job, each.machine) for each in shop.present or ()}
    done = [(job, at) for job, machines in enumerate(shop.done or ()) for at in machines]
    return {place: RUNNING if place in running else DONE for place in done}


def stages(sources: Sources) -> list[list[int]]:
    """For each machine, its columns: those that come from one machine of the instance."""
    groups: dict[int, list[int]] = {}
    for column, source in enumerate(sources):
        groups.setdefault(-1 - column if source is None else source, []).append(column)
    return list(groups.values())


def machine_fields(
    before: Instance, titles: Sequence[str], sources: Sources, columns: Sequence[Column]
) -> dict[str, Any]:
    """The arguments of an instance that these columns state."""
    machines, times, copy_times, copies = [], [], {}, []
    for at, group in enumerate(stages(sources)):
        name, source = titles[group[0]], sources[group[0]]
        count = 1 if source is None else int(before.shop.capacity[source])
        if source is not None and _has_columns(before, source):
            name, own = _names(before.machines[source], [titles[column] for column in group])
            count = len(group)
            if count > 1:
                copy_times[at] = dict(zip(own, (columns[column] for column in group), strict=True))
        machines.append(name)
        copies.append(count)
        times.append([time or 0 for time in columns[group[0]]])
    return {"machines": machines, "times": np.array(times).T, "copy_times": copy_times, "copies": copies}


def _has_columns(shop: Instance, at: int) -> bool:
    return len((shop.copy_times or {}).get(shop.machines[at], ())) > 1


def _names(machine: str, titles: Sequence[str]) -> tuple[str, list[str]]:
    """The machine's name, as any title has changed it, and a distinct name for each copy."""
    own, named = list[str](), machine
    for title, number in zip(titles, numbered(len(titles)), strict=True):
        if title.startswith(machine + _BETWEEN):
            copy = title.removeprefix(machine + _BETWEEN)
        else:
            first, _, copy = title.rpartition(_BETWEEN)
            named = first or named
        own.append(f"{copy} {number}".strip() if not copy or copy in own else copy)
    return named, own
