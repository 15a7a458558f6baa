"""One table of times in JSON: a matrix, jobs by name, records, or lists of operations."""

import json
from itertools import islice
from typing import Any, NamedTuple

from planifier.errors import InputError, Note
from planifier.formats import labels
from planifier.formats.cells.grid import MAX_CELLS, Grid, as_label, make_rows, too_much
from planifier.formats.options import Options
from planifier.formats.roles.long_form import propose_long
from planifier.formats.roles.table import Table
from planifier.formats.roles.wide import propose_wide
from planifier.formats.shops.reading import Reading
from planifier.formats.shops.routes import Job, read_routes
from planifier.formats.shops.tables import read_proposal
from planifier.formats.spelling import Cell, is_number
from planifier.limits import MAX_JOBS, check_size

_DATA_KEYS = {"matrix", "matriz", "data", "datos", "instance", "instances", "instancia", "instancias"}


class Found(NamedTuple):
    """A list or an object, with its key and the object that holds it."""

    value: Any
    key: str
    owner: dict[str, Any]


def members(value: Any, most: int | None = None) -> list[Any]:
    inside = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return list(islice(inside, most))


def is_times_key(key: str) -> bool:
    return key.lower() in _DATA_KEYS or labels.is_time(key) or labels.axis(key) == "job"


def is_table(found: Found) -> bool:
    rows = members(found.value, 20)
    if not rows or not all(isinstance(row, list | dict) for row in rows):
        return False
    return _is_routed(found) or (all(map(_is_row, rows)) and any(map(_has_number, rows)))


def read_found(found: Found, options: Options) -> list[Reading]:
    beside = dict(islice(found.owner.items(), 50)) if is_times_key(found.key) or len(found.owner) < 9 else {}
    beside.pop(found.key, None)
    titles = (part for key, part in beside.items() if key.lower() in ("name", "title", "nombre"))
    title = str(next(titles, "" if is_times_key(found.key) else found.key))
    if any(labels.axis(key) == "machine" and _is_matrix(part) for key, part in beside.items()):
        raise InputError("file_routes")
    if _is_routed(found):
        check_size(len(found.value), 1)
        names = (
            found.value if isinstance(found.value, dict) else [f"J{j + 1}" for j in range(len(found.value))]
        )
        reading = read_routes(list(map(_job, members(found.value), names)), Grid([], title=title), options)
    else:
        reading = _read_rows(found, beside, title, options)
    unused = [key for key, part in beside.items() if members(part, 1) and not _side(key)]
    return [reading.without(*unused) if is_times_key(found.key) else reading]


def _is_plain(value: Any) -> bool:
    return not any(isinstance(member, list | dict) for member in members(value, 20))


def _is_matrix(value: Any) -> bool:
    return any(isinstance(row, list) for row in members(value, 1))


def _is_row(value: Any) -> bool:
    """Plain values, or a record with one list of them, as in {"name": "A", "times": [3, 4]}."""
    lists = [part for part in members(value, 20) if isinstance(part, list | dict)]
    return not lists or (isinstance(value, dict) and len(lists) == 1 and _is_plain(lists[0]))


def _has_number(row: Any) -> bool:
    return any(_has_number(part) if members(part, 1) else is_number(_cell(part)) for part in members(row, 20))


def _operations(job: Any, most: int | None = None) -> list[list[Any]]:
    """A job's machines and times, if written as [[0, 3], ...] or [{"machine": 0, "time": 3}, ...]."""
    if isinstance(job, dict):
        job = next((part for part in members(job, 20) if isinstance(part, list)), [])
    pairs = []
    for step in members(job, most):
        if isinstance(step, dict):
            fields = list(islice(step.items(), 20))
            machine = [value for key, value in fields if labels.axis(key) == "machine"][-1:]
            step = machine + [value for key, value in fields if labels.is_time(key)][:1]
        if not isinstance(step, list) or len(step) != 2 or not _is_plain(step):
            return []
        pairs.append(step)
    return pairs


def _is_routed(found: Found) -> bool:
    """Bare pairs look like instances of two machines, unless they are called jobs or share their machines."""
    routes = [{str(machine) for machine, _ in _operations(job, 200)} for job in members(found.value, 3)]
    alike = len(routes) > 1 and all(route == routes[0] for route in routes)
    return any(routes) and (alike or labels.axis(found.key) == "job")


def _job(job: Any, name: str) -> Job:
    for key, part in islice(job.items(), 20) if isinstance(job, dict) else ():
        if labels.is_id(key) and not members(part, 1):
            name = as_label(_cell(part))
    if not (steps := _operations(job)):
        raise InputError("file_json_steps", job=name[:40])
    return Job(name, [as_label(_cell(machine)) for machine, _ in steps], [_cell(time) for _, time in steps])


def _cell(value: Any) -> Cell:
    if isinstance(value, float | str):
        return value.strip() if isinstance(value, str) else value
    return "" if value is None else "[…]" if isinstance(value, list | dict) else json.dumps(value)


def _read_rows(found: Found, beside: dict[str, Any], title: str, options: Options) -> Reading:
    names = list(found.value) if isinstance(found.value, dict) else []
    header, rows = _cells(members(found.value))
    if names and labels.is_id(names[0]):  # columns by name, as a data frame writes them
        header, rows, names = names, [list(row) for row in zip(*rows, strict=True)], []
    elif not names and not any(header) and len(rows) > 1 and not any(map(is_number, rows[0])):
        header, rows = [as_label(cell) for cell in rows[0]], rows[1:]
    if not rows or not header:
        raise InputError("file_no_table")
    # A bare matrix, or one with its names beside it, holds nothing but times.
    exact = not names and not any(header) and all(isinstance(row[0], float) or not row[0] for row in rows)
    notes = []
    if exact:
        names, header, jobs_in, sure = _labels(found.key, beside, len(rows), len(header))
        notes = [] if sure or options.jobs_in else [Note(f"file_guessed_{jobs_in}")]
        options = options._replace(jobs_in=options.jobs_in or jobs_in)
    elif names and not any(header):
        given = _given(beside).get("machine", [])
        header = given if len(given) == len(header) else header
    if names:
        header, rows = ["", *header], [[name, *row] for name, row in zip(names, rows, strict=True)]
    grid = Grid(make_rows(enumerate(rows, 1), keep_empty=True), title=title)
    table = Table(grid, header, grid.rows, -bool(names), keyed=bool(names), exact=exact, notes=notes)
    return read_proposal((None if names else propose_long(table)) or propose_wide(table, options), options)


def _cells(rows: list[Any]) -> tuple[list[str], list[list[Cell]]]:
    """The header and rows of equal length. A list or an object inside a record spreads over columns."""
    if not isinstance(rows[0], dict):
        width = max(len(members(row)) for row in rows)
        if width * len(rows) > MAX_CELLS:
            raise too_much()
        return [""] * width, [[*map(_cell, members(row)), *[""] * width][:width] for row in rows]
    records: list[dict[str, Any]] = []
    for row in rows:
        records.append({})
        for key, value in row.items() if isinstance(row, dict) else ():
            if isinstance(value, list):
                value = {f"M{k}": item for k, item in enumerate(value, 1)}
            records[-1] |= value if isinstance(value, dict) else {key: value}
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) * len(records) > MAX_CELLS:
        raise too_much()
    return [as_label(key) for key in keys], [[_cell(record.get(key)) for key in keys] for record in records]


def _side(key: str) -> str:
    short = {"index": "job", "n": "job", "columns": "machine", "m": "machine"}
    return short.get(key) or ("" if labels.is_attribute(key) else next(iter(labels.mentions(key)), ""))


def _given(beside: dict[str, Any]) -> dict[str, list[str]]:
    """The names of the jobs and of the machines. A count gives as many blank names."""
    given: dict[str, list[str]] = {}
    for key, part in beside.items():
        if isinstance(part, float) and 0 < part <= MAX_JOBS:
            given.setdefault(_side(key), [""] * int(part))
        elif isinstance(part, list):
            given[_side(key)] = [as_label(_cell(item)) for item in part[: MAX_JOBS + 1]]
    return given


def _labels(
    key: str, beside: dict[str, Any], height: int, width: int
) -> tuple[list[str], list[str], str, bool]:
    """The labels of a matrix's rows and columns, where its jobs are, and whether the file says so."""
    given = _given(beside)
    jobs, machines = given.get("job", []), given.get("machine", [])
    by_job = len(jobs) in (0, height) and len(machines) in (0, width)
    by_machine = len(jobs) in (0, width) and len(machines) in (0, height)
    if not by_job and not by_machine:
        size = {"jobs": len(jobs) or height, "machines": len(machines) or width}
        raise InputError("file_size_mismatch", place=key, rows=height, columns=width, **size)
    sure = by_job != by_machine or bool(labels.axis(key))
    if by_job and not (by_machine and labels.axis(key) == "machine"):
        return jobs or [""] * height, machines or [""] * width, "rows", sure
    return machines or [""] * height, jobs or [""] * width, "columns", sure
