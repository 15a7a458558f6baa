"""The usual layout: a row for each job and a column for each machine, or the other way round."""

from itertools import pairwise

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.aside import drop_others, drop_text
from planifier.formats.choice import choose, offer
from planifier.formats.grid import as_label
from planifier.formats.names import name_column, side_label
from planifier.formats.orientation import orient
from planifier.formats.reading import Options, Reading
from planifier.formats.sides import Line, Side
from planifier.formats.spelling import to_times
from planifier.formats.table import Table
from planifier.formats.totals import closing_totals
from planifier.instance import Instance
from planifier.limits import MAX_JOBS, check_size

MAX_LINES = MAX_JOBS + 100  # some may yet be set aside


def read_wide(
    table: Table, options: Options, size: tuple[int, int] | None = None, exact: bool = False
) -> Reading:
    """`size` is the one that the file declares. In an `exact` table, nothing is guessed or set aside."""
    rows, columns = _sides(table, exact)
    jobs_in, notes = options.jobs_in or "rows", list(table.notes)
    if not exact and not options.jobs_in:
        corner = side_label(table) or ("" if columns.names is None else table.header[columns.names])
        across, down = ([line.label for line in side.kept] for side in (columns, rows))
        jobs_in, doubts = orient(across, down, corner, table.banner, size)
        notes += doubts
    jobs, machines = (rows, columns) if jobs_in == "rows" else (columns, rows)
    if not exact:
        drop_others(jobs, machines)
    offers = offer(machines)
    if options.machines and set(options.machines) <= set(offers.values()):
        choose(machines, offers, set(options.machines))
    elif not exact:
        notes += _odd_machines(machines.kept, offers)
    instance, spelling = _instance(table, jobs, machines, offers, options)
    left_out, reasons = _report(columns, rows)
    if not exact:
        notes += _mixed_units(machines.kept) + _gaps(table, columns)
    elif totals := closing_totals(rows, columns) + closing_totals(columns, rows):  # added after the export
        notes.append(Note("file_total_kept", label=totals[0]))
    notes += [*reasons, *spelling, *instance.notes]
    chosen = tuple(offers[line.position] for line in machines.kept)
    return Reading(instance, tuple(notes), jobs_in, tuple(offers.values()), chosen, left_out)


def _sides(table: Table, exact: bool) -> tuple[Side, Side]:
    if (longest := max(len(table.rows), len(table.header) - 1)) > MAX_LINES:
        check_size(longest, 1)
    named = name_column(table)
    names = [""] * len(table.rows) if named is None else map(as_label, table.column(named))
    rows = [
        Line(i, name, row.cells, str(row.number))
        for i, (name, row) in enumerate(zip(names, table.rows, strict=True))
    ]
    lines = (Line(k, label, table.column(k), table.letter(k)) for k, label in enumerate(table.header))
    filled = [line for line in lines if exact or line.label or any(cell != "" for cell in line.cells)]
    columns = Side("column", filled, named)
    if not exact:
        drop_text(columns)
    if (
        named is not None
        and not table.keyed
        and not labels.axis(table.header[named])
        and table.kinds(named)[0] == "n"
    ):
        columns.reasons[named] = "file_is_id"  # it gives the names, but might have been times
    return Side("row", rows), columns


def _instance(
    table: Table, job_side: Side, machine_side: Side, offers: dict[int, str], options: Options
) -> tuple[Instance, list[Note]]:
    jobs, machines = job_side.kept, machine_side.kept
    if not jobs or not machines:
        raise InputError("file_no_table")
    check_size(len(jobs), len(machines))

    def place(j: int, m: int) -> Note:
        row, column = (jobs[j], machines[m]) if job_side.kind == "row" else (machines[m], jobs[j])
        return table.grid.cell_place(table.rows[row.position].number, row.label, column.label or column.mark)

    cells = [[job.cells[machine.position] for machine in machines] for job in jobs]
    times, notes = to_times(cells, place, table.grid.separator, options.blanks_as_zero)
    nameless = job_side.kind == "row" and machine_side.names is None
    job_names = None if nameless else [job.label for job in jobs]
    machine_names = [line.label or offers[line.position] for line in machines]
    return Instance(times, job_names, machine_names, table.title), notes


def _odd_machines(machines: list[Line], offers: dict[int, str]) -> list[Note]:
    numbered = sum(labels.member(line.label) == "machine" for line in machines)
    headed = any(line.label for line in machines)
    odd = [
        offers[line.position]
        for line in machines
        if (headed and not line.label) or (numbered > 1 and labels.leaning(line.label) <= 0)
    ]
    return [Note("file_kept", labels=some(odd))] if odd else []


def _mixed_units(machines: list[Line]) -> list[Note]:
    units = {labels.unit(line.label): line.label for line in machines if labels.unit(line.label)}
    return [Note("file_heading_units", labels=list(units.values()))] if len(units) > 1 else []


def _gaps(table: Table, columns: Side) -> list[Note]:
    """An empty row or column may part two tables where no labels show it."""
    steps = {below.number - above.number for above, below in pairwise(table.rows)}
    notes = [Note("file_gap_rows")] if columns.names is None and len(steps) > 1 else []
    filled = {line.position for line in columns.lines}
    gaps = (line.position + 1 for line in columns.kept[:-1] if line.position + 1 not in filled)
    return notes + [Note("file_gap_column", column=table.letter(k)) for k in list(gaps)[:1]]


def _report(*sides: Side) -> tuple[tuple[str | Note, ...], list[Note]]:
    """What was left out, and a note for each reason."""
    by_reason: dict[str, list[str | Note]] = {}
    for side in sides:
        for line in side.lines:
            if line.position in side.reasons:
                by_reason.setdefault(side.reasons[line.position], []).append(side.part(line))
    # "Total" may stand on both sides.
    by_reason = {code: list(dict.fromkeys(parts)) for code, parts in by_reason.items()}
    notes = [Note("file_set_aside", parts=parts, reason=Note(code)) for code, parts in by_reason.items()]
    return tuple(part for parts in by_reason.values() for part in parts), notes
