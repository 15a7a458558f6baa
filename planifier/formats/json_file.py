"""JSON: a matrix, jobs by name, records, or objects that hold one of these."""

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from planifier.errors import InputError, Note
from planifier.formats import labels
from planifier.formats.grid import MAX_CELLS, MAX_ROWS, Grid, as_label, make_rows, too_much
from planifier.formats.long_form import read_long
from planifier.formats.reading import Options, Reading, read_parts
from planifier.formats.routes import Job, read_routes
from planifier.formats.spelling import Cell
from planifier.formats.table import Table
from planifier.formats.wide import read_wide
from planifier.limits import MAX_JOBS, check_size

MAX_DEPTH = 12
_START = re.compile(r'\s*+(?:\{|\[\s*+(?:[\[{"\]]|[-\d][^\]]*+\]\s*+$))')
_MATRIX_KEYS = {"matrix", "matriz", "data", "datos", "instance", "instancia", "values"}


def read_json(text: str, options: Options) -> list[Reading] | None:
    if not _START.match(text):
        return None
    if text.count(",") > MAX_CELLS:
        raise too_much()
    found = _find(_load(text), {}, "", 0)
    return read_parts(
        (Note("file_instance", number=k), partial(_read, value, owner, key, options))
        for k, (value, owner, key) in enumerate(found, 1)
    )


def _load(text: str) -> Any:
    deep = InputError("file_json_deep", limit=MAX_DEPTH)
    if text.count("[") + text.count("{") > 2 * MAX_ROWS:
        raise deep if re.search(r"[\[{]{13}", text[:100_000]) else too_much()
    decoder = json.JSONDecoder(parse_int=float, parse_constant=str, object_pairs_hook=_object, strict=False)
    try:
        try:
            return decoder.decode(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            # JSON Lines: a value on each line.
            return decoder.decode("[" + re.sub(r"(?<=[\]}]) *+\n(?=[\[{])", ",\n", text) + "]")
    except json.JSONDecodeError as error:
        raise InputError("file_json_broken", row=error.lineno, column=error.colno) from None
    except RecursionError:
        raise deep from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        # The last would win, and a job would vanish.
        seen: set[str] = set()
        key = next(key for key, _ in pairs if key in seen or seen.add(key))  # type: ignore[func-returns-value]
        raise InputError("file_json_key", key=key[:40])
    return found


def _members(value: Any) -> list[Any]:
    return list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else []


def _is_flat(value: Any) -> bool:
    """A list or an object of plain values, with a number among them."""
    members = _members(value)
    plain = not any(isinstance(member, list | dict) for member in members)
    return plain and any(isinstance(member, float) or str(member)[:1].isdigit() for member in members)


def _operations(job: Any) -> list[tuple[Any, Any]] | None:
    """A job's machines and times, if it is written as [[0, 3], ...] or [{"machine": 0, "time": 3}, ...]."""
    if isinstance(job, dict):
        lists = (value for value in job.values() if isinstance(value, list))
        return next(filter(None, map(_operations, lists)), None)
    pairs = []
    for step in _members(job):
        if isinstance(step, dict):
            machine = [value for key, value in step.items() if labels.axis(key) == "machine"]
            step = machine[-1:] + [value for key, value in step.items() if labels.is_time(key)][:1]
        if not isinstance(step, list) or len(step) != 2 or not _is_flat(step):
            return None
        pairs.append((step[0], step[1]))
    return pairs or None


def _is_job(value: Any) -> bool:
    if _is_flat(value):
        return True
    parts = [part for part in _members(value) if isinstance(part, list | dict)]
    return isinstance(value, dict) and len(parts) == 1 and _is_flat(parts[0])


def _is_routed(value: Any, key: str) -> bool:
    """Bare pairs look like instances of two machines, unless they are called jobs or visit all machines."""
    members = _members(value)
    routes = [_operations(job) for job in members[:3]]
    if not routes or not all(routes):
        return False
    machines = [{str(machine) for machine, _ in route or []} for route in routes]
    return labels.axis(key) == "job" or (len(routes) > 1 and all(own == machines[0] for own in machines))


def _find(
    value: Any, owner: dict[str, Any], key: str, depth: int
) -> Iterator[tuple[Any, dict[str, Any], str]]:
    """Every table of times, with the object that holds it and its key there."""
    if depth > MAX_DEPTH:
        raise InputError("file_json_deep", limit=MAX_DEPTH)
    members = _members(value)
    nested = (
        [name for name, part in value.items() if _is_table(part, name)] if isinstance(value, dict) else []
    )
    if nested:
        timed = [name for name in nested if labels.is_time(name)]
        best = timed or [
            name for name in nested if name.lower() in _MATRIX_KEYS or labels.axis(name) == "job"
        ]
        yield from ((value[name], value, name) for name in best[:1] or nested)
    elif _is_table(value, key):
        yield value, owner, key
    else:
        for name, part in value.items() if isinstance(value, dict) else ((key, part) for part in members):
            if isinstance(part, list | dict):
                yield from _find(part, {}, name, depth + 1)


def _is_table(value: Any, key: str) -> bool:
    members = _members(value)
    if not members or not all(isinstance(member, list | dict) for member in members):
        return False
    if isinstance(value, dict) and any(
        _is_table(part, "")
        for part in members[:1]
        if isinstance(part, list) and not _operations(part) and _is_shallow(part)
    ):
        return False
    return 2 * sum(map(_is_job, members[:20])) >= len(members[:20]) or _is_routed(value, key)


def _is_shallow(rows: list[Any]) -> bool:
    return all(map(_is_flat, rows[:3]))


def _cell(value: Any) -> Cell:
    if isinstance(value, float):
        return value
    return (
        ""
        if value is None
        else value.strip()
        if isinstance(value, str)
        else "…"
        if _members(value)
        else json.dumps(value)
    )


def _read(value: Any, owner: dict[str, Any], key: str, options: Options) -> list[Reading]:
    plain = key.lower() in _MATRIX_KEYS or labels.is_time(key) or labels.axis(key)
    titles = (part for name, part in owner.items() if name.lower() in ("name", "title", "nombre"))
    title = next((part for part in titles if isinstance(part, str)), "" if plain else key)
    unused = [
        name for name, part in owner.items() if name != key and _members(part) and not _side(name) and plain
    ]
    members = _members(value)
    names = list(value) if isinstance(value, dict) else []
    if _is_routed(value, key):
        check_size(len(members), 1)
        jobs = [_job(job, names[j] if names else f"J{j + 1}") for j, job in enumerate(members)]
        return [read_routes(jobs, options, title).without(*unused[:8])]
    for name, part in owner.items():
        if (
            labels.axis(name) == "machine"
            and isinstance(part, list)
            and _is_table(part, name)
            and name != key
        ):
            raise InputError("file_routes")
    header, rows = (
        _records(members)
        if isinstance(members[0], dict)
        else ([], [list(map(_cell, _members(row))) for row in members])
    )
    if (
        not header
        and rows[0]
        and all(isinstance(cell, str) and not cell[:1].isdigit() for cell in rows[0])
        and len(rows) > 1
    ):
        header, rows = [as_label(cell) for cell in rows[0]], rows[1:]
    width = max(len(header), *map(len, rows))
    if width * len(rows) > MAX_CELLS:
        raise too_much()
    rows = [row + [""] * (width - len(row)) for row in rows]
    # A bare matrix, or one with its names beside it, holds nothing but times.
    exact = not header and not names and not any(isinstance(row[0], str) for row in rows if row)
    header += [""] * (width - len(header))
    notes: list[Note] = []
    if exact:
        names, header, jobs_in, sure = _named(owner, key, len(rows), width)
        notes = [] if sure or options.jobs_in else [Note(f"file_guessed_{jobs_in}")]
        options = options._replace(jobs_in=options.jobs_in or jobs_in)
    elif names and all(map(labels.is_time, names[-1:])) and any(map(labels.axis, names)):
        header, rows, names = names, [list(row) for row in zip(*rows, strict=True)], []  # columns by name
    if names:
        header, rows = ["", *header], [[name, *row] for name, row in zip(names, rows, strict=True)]
    grid = Grid(make_rows(enumerate(rows, 1)))
    if not grid.rows:
        raise InputError("file_no_table")
    table = Table(grid, header, grid.rows, 0, title, notes=notes)
    reading = (None if exact else read_long(table, options)) or read_wide(table, options, exact=exact)
    return [reading.without(*unused[:8])]


def _side(key: str) -> str:
    return {"index": "job", "columns": "machine"}.get(key) or next(iter(labels.mentions(key)), "")


def _named(
    owner: dict[str, Any], key: str, height: int, width: int
) -> tuple[list[str], list[str], str, bool]:
    """The labels of a matrix's rows and columns, where its jobs are, and whether its object says so."""
    given: dict[str, list[str]] = {}
    for name, part in owner.items():
        side = _side(name) or (labels.setting(name) if name in ("n", "m") else "")
        if side and name != key and isinstance(part, float) and 0 < part <= MAX_JOBS:
            given.setdefault(side, [""] * int(part))
        elif side and name != key and isinstance(part, list) and not labels.is_attribute(name):
            given[side] = [as_label(_cell(item)) for item in part[: MAX_JOBS + 1]]
    jobs, machines = given.get("job", []), given.get("machine", [])
    fits_rows = len(jobs) in (0, height) and len(machines) in (0, width)
    fits_columns = len(jobs) in (0, width) and len(machines) in (0, height)
    if not fits_rows and not fits_columns:
        raise InputError(
            "file_size_mismatch",
            place=key,
            jobs=len(jobs),
            machines=len(machines),
            rows=height,
            columns=width,
        )
    by_machine = not fits_rows or (fits_columns and labels.axis(key) == "machine")
    down, across = (machines, jobs) if by_machine else (jobs, machines)
    sure = fits_rows != fits_columns or bool(labels.axis(key))
    return down or [""] * height, across or [""] * width, "columns" if by_machine else "rows", sure


def _records(records: list[Any]) -> tuple[list[str], list[list[Cell]]]:
    """Objects as rows. A list or an object inside one spreads over several columns."""
    flat: list[dict[str, Cell]] = []
    for record in records:
        row: dict[str, Cell] = {}
        for key, value in record.items() if isinstance(record, dict) else ():
            if isinstance(value, list):
                row |= {f"M{k}": _cell(item) for k, item in enumerate(value, 1)}
            else:
                row |= {
                    name: _cell(item)
                    for name, item in (value if isinstance(value, dict) else {key: value}).items()
                }
        flat.append(row)
    keys = list(dict.fromkeys(key for row in flat for key in row))
    if len(keys) * len(flat) > MAX_CELLS:
        raise too_much()
    return [as_label(key) for key in keys], [[row.get(key, "") for key in keys] for row in flat]


def _job(job: Any, name: str) -> Job:
    if isinstance(job, dict):
        name = next(
            (as_label(_cell(part)) for key, part in job.items() if labels.is_id(key) and not _members(part)),
            name,
        )
    steps = _operations(job)
    if not steps:
        raise InputError("time_blank", place=name)
    return Job(name, [as_label(_cell(machine)) for machine, _ in steps], [_cell(time) for _, time in steps])
