"""One table of times in JSON: a matrix, jobs by name, records, or lists of operations."""

from dataclasses import replace
from itertools import islice
from typing import Any

from planifier.errors import InputError
from planifier.formats import labels
from planifier.formats.cells.grid import MAX_CELLS, Grid, as_label, counts_up, make_rows, too_much
from planifier.formats.fixed.json_around import (
    Found,
    as_cell,
    given_facts,
    given_names,
    is_plain,
    members,
    side_of,
)
from planifier.formats.fixed.json_operations import is_routed, routed_jobs
from planifier.formats.options import Options
from planifier.formats.roles.blocks import block_in_range
from planifier.formats.roles.proposal import Proposal, showing
from planifier.formats.roles.propose import propose
from planifier.formats.roles.table import Table, make_table
from planifier.formats.spelling import Cell, is_number

_DATA_KEYS = {"matrix", "matriz", "data", "datos", "instance", "instances", "instancia", "instancias"}


def is_times_key(key: str) -> bool:
    return key.lower() in _DATA_KEYS or labels.is_time(key) or labels.axis(key) == "job"


def is_table(found: Found) -> bool:
    rows = members(found.value, 20)
    if not rows or not all(isinstance(row, list | dict) for row in rows):
        return False
    return is_routed(found) or (all(map(_is_row, rows)) and any(map(_has_number, rows)))


def propose_found(found: Found, options: Options, grid: Grid) -> Proposal:
    owner, is_named = found.owners[0] if found.owners else {}, is_times_key(found.key)
    beside = dict(islice(owner.items(), 50)) if is_named or len(owner) < 9 else {}
    beside.pop(found.key, None)
    titles = (part for key, part in beside.items() if key.lower() in ("name", "title", "nombre"))
    grid = replace(grid, title=str(next(titles, "" if is_named else found.key)))
    if any(not counts_up(route) for key, part in beside.items() for route in routes_under(key, part)):
        raise InputError("file_routes")
    routed = is_routed(found)
    proposal = (
        Proposal.blank(grid, routed_jobs(found)) if routed else _propose_rows(found, beside, grid, options)
    )
    if options.extras:
        # A table of records has taken its own due dates, as any table does.
        for key, line in given_facts(found, proposal.job_names, routed):
            proposal.beside.append(line)
            beside.pop(key, None)
        cubes = [key for key, part in beside.items() if labels.is_setup(key) and _depth(part) == 3]
        proposal.setups = beside.pop(cubes[0]) if cubes else None
    if is_named:
        proposal.unused += [key for key, part in beside.items() if members(part, 1) and not side_of(key)]
    return proposal


def routes_under(key: str, part: Any) -> list[list[Cell]]:
    """The rows of a matrix whose key may stand for the machines that each job visits."""
    rows = members(part, 1_000) if labels.axis(key) == "machine" or labels.has(key, "route") else []
    return [list(map(as_cell, row)) for row in rows if isinstance(row, list)]


def _depth(value: Any) -> int:
    return 1 + _depth(value[0]) if isinstance(value, list) and value else 0


def _is_row(value: Any) -> bool:
    """Plain values, or a record with one list of them, as in {"name": "A", "times": [3, 4]}."""
    lists = [part for part in members(value, 20) if isinstance(part, list | dict)]
    return not lists or (isinstance(value, dict) and len(lists) == 1 and is_plain(lists[0]))


def _has_number(row: Any) -> bool:
    return any(
        _has_number(part) if members(part, 1) else is_number(as_cell(part)) for part in members(row, 20)
    )


def _propose_rows(found: Found, beside: dict[str, Any], grid: Grid, options: Options) -> Proposal:
    names, records = list(found.value) if isinstance(found.value, dict) else [], members(found.value)
    lengths = {len(part) for part in (records, records[0], *members(records[0], 20)) if members(part, 1)}
    given = given_names(found, beside, lengths)
    header, rows = _cells(records, given.get("machine", []))
    if names and labels.is_id(names[0]):  # columns by name, as a data frame writes them
        header, rows, names = names, [list(row) for row in zip(*rows, strict=True)], []
    elif not names and not any(header) and len(rows) > 1 and not any(map(is_number, rows[0])):
        header, rows = [as_label(cell) for cell in rows[0]], rows[1:]
    if not rows or not header:
        raise InputError("file_no_table")
    # A bare matrix, or one with its names beside it, holds nothing but times.
    exact = not names and not any(header) and all(isinstance(row[0], float) or not row[0] for row in rows)
    way, settled, banner = "rows", True, ""
    if exact:
        names, header, way, settled = _labels(found.key, given, len(rows), len(header))
    elif names and not any(header):
        # Rows by name are jobs, unless the names across are those of the jobs.
        fits = [
            side
            for side in ("machine", "job")
            if len(given.get(side, [])) == len(header) and given[side] != names
        ]
        header, banner = (given[fits[0]], fits[0]) if fits else (header, "")
    elif not names and not any(map(labels.is_id, header)) and len(given.get("job", [])) == len(rows):
        names = given["job"]
    if any(names):
        header, rows = ["", *header], [[name, *row] for name, row in zip(names, rows, strict=True)]
    head = [header] if any(header) else []
    grid = replace(grid, rows=make_rows(enumerate([*head, *rows], 1), keep_empty=True))
    table = Table(
        grid, header, grid.rows[len(head) :], 0, [1] * len(head), banner, keyed=any(names), exact=exact
    )
    if options.reshapes:
        with showing(Proposal(table)):
            table = make_table(
                grid, block_in_range(grid, options.cells or "A1"), replace(options, cells="A1")
            )
    return propose(table, options, way, settled)


def _cells(rows: list[Any], machines: list[str]) -> tuple[list[str], list[list[Cell]]]:
    """The header and rows of equal length. A list or an object inside a record spreads over columns."""
    if not isinstance(rows[0], dict):
        width = max(len(members(row)) for row in rows)
        if width * len(rows) > MAX_CELLS:
            raise too_much()
        return [""] * width, [[*map(as_cell, members(row)), *[""] * width][:width] for row in rows]
    records: list[dict[str, Any]] = []
    for row in rows:
        records.append({})
        for key, value in row.items() if isinstance(row, dict) else ():
            if isinstance(value, list):
                named = machines if len(set(machines)) == len(value) > 0 and all(machines) else []
                value = {named[k] if named else f"M{k + 1}": item for k, item in enumerate(value)}
            records[-1] |= value if isinstance(value, dict) else {key: value}
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) * len(records) > MAX_CELLS:
        raise too_much()
    return [as_label(key) for key in keys], [[as_cell(record.get(key)) for key in keys] for record in records]


def _labels(
    key: str, given: dict[str, list[str]], height: int, width: int
) -> tuple[list[str], list[str], str, bool]:
    """The labels of a matrix's rows and columns, where its jobs are, and whether the file says so."""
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
