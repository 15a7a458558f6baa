"""What lies around a table of times in JSON: the names of its jobs and machines, their counts, due dates."""

import json
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from planifier.formats import labels
from planifier.formats.cells.grid import as_label
from planifier.formats.heading_units import in_heading
from planifier.formats.roles.proposal import Line
from planifier.formats.spelling import Cell
from planifier.limits import MAX_JOBS

_SHORT_KEYS = {"index": "job", "n": "job", "names": "job", "columns": "machine", "m": "machine"}


class Found(NamedTuple):
    """A list or an object, with its key and the objects that hold it, the nearest first."""

    value: Any
    key: str
    owners: tuple[dict[str, Any], ...] = ()


def members(value: Any, most: int | None = None) -> list[Any]:
    inside = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return list(islice(inside, most))


def is_plain(value: Any) -> bool:
    return not any(isinstance(member, list | dict) for member in members(value, 20))


def as_cell(value: Any) -> Cell:
    if isinstance(value, float | str):
        return value.strip() if isinstance(value, str) else value
    return "" if value is None else "[…]" if isinstance(value, list | dict) else json.dumps(value)


def side_of(key: str) -> str:
    """Gives "job" or "machine" if the key may list or count those; else ""."""
    return _SHORT_KEYS.get(key) or ("" if labels.is_attribute(key) else next(iter(labels.mentions(key)), ""))


def name_in(record: Any) -> str:
    """Of a record's "id" and "name", the text."""
    fields = islice(record.items(), 20) if isinstance(record, dict) else [("id", record)]
    names = [part for key, part in fields if labels.is_id(key) and isinstance(part, str | float)]
    return as_label(max(reversed(names), key=lambda name: isinstance(name, str), default=""))


def given_names(found: Found, beside: dict[str, Any], sizes: set[int]) -> dict[str, list[str]]:
    """The names of the jobs and of the machines. A count gives as many blank names.

    What stands `beside` the table has to fit it. Further away, only a list of one of its `sizes` counts.
    """
    given: dict[str, list[str]] = {}
    for key, part in (*beside.items(), *_around(found)):
        side, near = side_of(key), beside.get(key) is part
        names = _names(key, part)
        if isinstance(part, float) and near and 0 < part <= MAX_JOBS:
            given.setdefault(side, [""] * int(part))
        elif names and (near or len(names) in sizes) and not any(given.get(side, ())):
            given[side] = names
    return given


def given_facts(found: Found, jobs: list[str], itself: bool) -> list[tuple[str, Line]]:
    """The first line of each role, with its key: a value for each job, in a list, by name, or in its record.

    The records of the table `itself` count only on request.
    """
    facts: dict[str, tuple[str, Line]] = {}
    for key, part in (*[("jobs", found.value)] * itself, *_around(found)):
        if labels.fact(key) and isinstance(part, dict) and part and set(part) <= set(jobs):
            part = [part.get(job) for job in jobs]
        items, columns = members(part, len(jobs) + 1), {}
        if len(items) != len(jobs) or not items:
            continue
        if not members(items[0], 1):
            columns = {key: items}
        elif side_of(key) == "job" and all(isinstance(job, dict) for job in items):
            fields = dict.fromkeys(field for job in items for field in islice(job, 20) if len(field) > 1)
            columns = {field: [job.get(field) for job in items] for field in filter(labels.fact, fields)}
        for label, values in columns.items():
            line = Line(label, list(map(as_cell, values)), labels.fact(label), stated=in_heading(label))
            facts.setdefault(line.role, (key, line))
    return [fact for role, fact in facts.items() if role]


def _names(key: str, part: Any) -> list[str]:
    items = members(part, MAX_JOBS + 1)
    if isinstance(part, dict) and not all(isinstance(item, str) for item in items):
        if not isinstance(items[0], dict):
            return []
        return [name_in(item) or as_label(name) for name, item in zip(part, items, strict=False)]
    if any(isinstance(item, float) for item in items) and not labels.axis(key) and key not in _SHORT_KEYS:
        return []  # such as "machine_speeds"
    return [] if any(isinstance(item, list) for item in items) else list(map(name_in, items))


def _around(found: Found) -> Iterator[tuple[str, Any]]:
    """The keys of each owner and of the objects in it, as in "meta": {"machines": [...]}."""
    for owner, inner in zip(found.owners, (found.value, *found.owners), strict=False):
        for key, part in islice(owner.items(), 50):
            if part is not inner and part is not found.value:
                yield key, part
                if isinstance(part, dict) and not any(labels.is_time(name) for name in islice(part, 20)):
                    yield from (
                        (key if name == "names" else name, value) for name, value in islice(part.items(), 20)
                    )
