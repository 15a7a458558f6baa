"""Gathers the operations of each job from a table that names the machine in a cell."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.cells.grid import as_label, filled_down
from planifier.formats.heading_units import unit_in
from planifier.formats.options import (
    COPIES,
    DESCRIPTION,
    DUE,
    FACTS,
    LEFT_OUT,
    MACHINE_NAMES,
    QUANTITY,
    SETUP,
    STAGE,
    STEP,
    TIME,
)
from planifier.formats.roles.alternatives import find_stages
from planifier.formats.roles.proposal import Job, Line, Proposal
from planifier.formats.roles.wide import holds_units
from planifier.formats.spelling import Cell, is_blank, rough_value, with_unit
from planifier.limits import check_size


def gather_operations(proposal: Proposal) -> None:
    columns, count = proposal.columns, len(proposal.table.rows)
    pairs = len(columns.having(TIME))
    has_jobs = pairs > 1 or columns.names or proposal.table.is_route
    if columns.names and columns.having(MACHINE_NAMES) and not pairs:
        raise InputError("file_no_time_column")
    if not count or not 0 < pairs == len(columns.having(MACHINE_NAMES)) or not has_jobs:
        raise InputError("file_long_roles")
    if pairs > 1:
        jobs, rows = _row_per_job(proposal), [[j] for j in range(count)]
    else:
        jobs, rows = _row_per_operation(proposal)
    if len(jobs) > 1 and labels.is_total(jobs[-1].name) and len(jobs[-1].route) == 1:
        proposal.unused.append(jobs.pop().name)
        rows.pop()
    proposal.operations, proposal.first_rows = jobs, [own[0] for own in rows]
    for line in columns.having(*FACTS, QUANTITY):
        # If each operation has a date of its own, the job is due with its last and released with its first.
        filled = [[line.cells[i] for i in own if not is_blank(line.cells[i])] or [""] for own in rows]
        uneven = [job.name for job, cells in zip(jobs, filled, strict=True) if len(set(cells)) > 1]
        if uneven and line.role == DESCRIPTION and not line.given:  # it is of the operation
            line.role, line.reason = LEFT_OUT, "file_is_text"
            continue
        if uneven and line.role == QUANTITY:
            proposal.notes.append(Note("file_quantities_differ", label=line.name, jobs=some(uneven)))
        proposal.beside.append(
            replace(line, cells=[cells[-1 if line.role == DUE else 0] for cells in filled])
        )


def _times(line: Line, proposal: Proposal) -> Sequence[Cell]:
    """Where the unit is not the same for all operations, each cell takes its own along."""
    columns = proposal.columns
    if len({other.stated.unit for other in columns.having(TIME)}) > 1:
        return [with_unit(cell, line.stated.unit) for cell in line.cells]
    units = next(filter(holds_units, columns.having(LEFT_OUT)), None)
    if line.stated.unit or not units:
        return line.cells
    return [with_unit(cell, unit_in(str(unit))) for cell, unit in zip(line.cells, units.cells, strict=True)]


def _row_per_job(proposal: Proposal) -> list[Job]:
    columns, jobs = proposal.columns, []
    times = [_times(line, proposal) for line in columns.having(TIME)]
    pairs = list(zip(columns.having(MACHINE_NAMES), times, strict=True))
    check_size(len(proposal.table.rows), len(pairs))
    for j in range(len(proposal.table.rows)):
        steps = [(at.cells[j], time[j]) for at, time in pairs if at.cells[j] != "" or time[j] != ""]
        name = as_label(columns.names.cells[j]) if columns.names else f"J{j + 1}"
        jobs.append(Job(name, [as_label(machine) for machine, _ in steps], [time for _, time in steps]))
    return jobs


def _row_per_operation(proposal: Proposal) -> tuple[list[Job], list[list[int]]]:
    """The jobs, and the rows of each."""
    columns = proposal.columns
    machines = _filled_down(proposal, columns.having(MACHINE_NAMES)[0])
    names = _filled_down(proposal, columns.names) if columns.names else ["J1"] * len(machines)
    # "saw" and "Saw" are one machine, unless a job has both.
    alike = _one_case(names), _one_case(machines)
    if alike != (names, machines) and len(set(zip(*alike, strict=True))) == len(names):
        names, machines = alike
    proposal.notes += named_alike(names) + named_alike(machines)
    rows: dict[str, list[int]] = {}
    for i, name in enumerate(names):
        rows.setdefault(name, []).append(i)
    proposal.table.check_count(len(rows))
    steps = _steps(columns.having(STEP)[0]) if columns.having(STEP) else []
    stages = _filled_down(proposal, columns.having(STAGE)[0]) if columns.having(STAGE) else []
    proposal.stages = find_stages(names, machines, steps, stages)
    for line in columns.having(COPIES):
        proposal.counts = {name: cell for name, cell in zip(machines, line.cells, strict=True) if cell != ""}
    if steps:
        rows = {name: sorted(own, key=steps.__getitem__) for name, own in rows.items()}
    elif _is_shuffled(names, [proposal.stages.get(name, name) for name in machines], rows):
        rows = {name: sorted(own, key=lambda i: _natural(machines[i])) for name, own in rows.items()}
        proposal.notes.append(Note("file_route_guessed", route=some(sorted(set(machines), key=_natural))))
    times = _times(columns.having(TIME)[0], proposal)
    setups = [line.cells for line in columns.having(SETUP)[:1]]
    jobs = [
        Job(
            name,
            [machines[i] for i in own],
            [times[i] for i in own],
            [cells[i] for cells in setups for i in own],
        )
        for name, own in rows.items()
    ]
    return jobs, list(rows.values())


def named_alike(names: Iterable[str]) -> list[Note]:
    """A slip in one row would move its operation to another job or machine, and leave a gap that may skip."""
    spellings: dict[tuple[str, ...], dict[str, str]] = {}
    for name in dict.fromkeys(names):
        spellings.setdefault(labels.words(name) or (name,), {}).setdefault(name.lower(), name)
    alike = [name for own in spellings.values() if len(own) > 1 for name in own.values()]
    return [Note("file_names_alike", names=some(alike))] if alike else []


def _steps(column: Line) -> list[float]:
    """A blank one stays right behind the row above it."""
    values = {cell: rough_value(cell) for cell in set(column.cells)}
    steps = [0.0]
    for value in map(values.get, column.cells):
        steps.append(steps[-1] + 1e-6 if value is None else value)
    return steps[1:]


def _filled_down(proposal: Proposal, column: Line) -> list[str]:
    if column.cells[0] == "":
        place = proposal.table.grid.cell_place(proposal.table.rows[0].number, "", column.label or column.mark)
        raise InputError("file_name_blank", place=place)
    spelled = {cell: as_label(cell) for cell in set(column.cells)}
    return [spelled[cell] for cell in filled_down(column.cells)]


def _one_case(names: list[str]) -> list[str]:
    first: dict[str, str] = {}
    return [first.setdefault(name.lower(), name) for name in names]


def _is_shuffled(names: list[str], machines: list[str], rows: dict[str, list[int]]) -> bool:
    """Rows that are not grouped by job, and disagree on the order, say nothing about routes."""
    if sum(1 for _ in groupby(names)) <= len(rows) + 1:
        return False
    routes = {tuple(dict.fromkeys(machines[i] for i in own)) for own in rows.values()}
    return len(routes) > len({frozenset(route) for route in routes})


def _natural(name: str) -> list[str]:
    return [word.zfill(12) if word.isdigit() else word for word in labels.words(name)]
