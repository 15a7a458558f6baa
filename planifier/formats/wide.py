"""The usual layout: a row for each job and a column for each machine, or the other way round."""

from itertools import pairwise

from planifier.errors import InputError, Note, some
from planifier.formats import aside, labels
from planifier.formats.aside import Line, Reasons
from planifier.formats.grid import as_label
from planifier.formats.orientation import orient
from planifier.formats.reading import Options, Reading
from planifier.formats.spelling import is_number, to_times
from planifier.formats.table import Table, name_column
from planifier.instance import Instance, clean_name
from planifier.limits import MAX_JOBS, check_size

_SPARE = 100  # lines that may yet be set aside


def read_wide(
    table: Table, options: Options, size: tuple[int, int] | None = None, exact: bool = False
) -> Reading:
    """`size` is the one that the file declares. An `exact` table has names, a header and nothing to guess."""
    if max(len(table.rows), len(table.header)) > MAX_JOBS + _SPARE:
        check_size(max(len(table.rows), len(table.header) - 1), 1)
    named = 0 if exact else name_column(table)
    rows = [
        Line(i, "" if named is None else as_label(row.cells[named]), row.cells)
        for i, row in enumerate(table.rows)
    ]
    columns = [Line(k, label, table.column(k)) for k, label in enumerate(table.header)]
    columns = [column for column in columns if column.label or any(cell != "" for cell in column.cells)]
    data = [column for column in columns if column.position != named]
    column_reasons = {} if exact else aside.textual(data) | aside.row_numbers(data, named)
    data = _kept(data, column_reasons)
    jobs_in, notes = options.jobs_in or "rows", list(table.notes)
    if not exact and not options.jobs_in:
        jobs_in, doubts = orient(
            [line.label for line in data],
            [row.label for row in rows],
            _corner(table, named),
            table.banner,
            size,
        )
        notes += doubts
    row_reasons: Reasons = {}
    if (
        named is not None
        and not exact
        and not labels.axis(table.header[named])
        and table.kinds(named)[0] == "n"
    ):
        column_reasons[named] = "file_is_id"  # it gives the names, but might have been times
    sides = [(rows, row_reasons), (data, column_reasons)]
    (jobs, job_reasons), (machines, machine_reasons) = sides if jobs_in == "rows" else sides[::-1]
    if not exact:
        _set_aside(jobs, job_reasons, machines, machine_reasons)
    offered = [
        line
        for line in (columns if jobs_in == "rows" else rows)
        if _could_be_machine(line, machines, machine_reasons)
    ]
    offers = _offer(table, offered, _kept(machines, machine_reasons), jobs_in)
    if options.machines is not None and set(options.machines) <= set(offers.values()):
        machines = _choose(offered, offers, options.machines, machine_reasons)
    elif not exact:
        notes += _doubts(_kept(machines, machine_reasons), offers)
    jobs, machines = _kept(jobs, job_reasons), _kept(machines, machine_reasons)
    if not jobs or not machines:
        raise InputError("file_no_table")
    check_size(len(jobs), len(machines))

    def place(j: int, m: int) -> Note:
        row, column = (jobs[j], machines[m]) if jobs_in == "rows" else (machines[m], jobs[j])
        return table.place(row.position, column.position, row.label)

    cells = [[job.cells[machine.position] for machine in machines] for job in jobs]
    times, spelling = to_times(cells, place, table.grid.separator, options.blanks_as_zero)
    nameless = jobs_in == "rows" and any(machine.position == named for machine in machines)
    job_names = None if nameless else [job.label for job in jobs]
    instance = Instance(
        times, job_names, [line.label or offers[line.position] for line in machines], table.title
    )
    left_out, why = _report(table, rows, row_reasons, columns, column_reasons)
    notes += [
        *why,
        *spelling,
        *([] if exact else _mixed_units(machines) + _gaps(table, named, data)),
        *instance.notes,
    ]
    chosen = tuple(offers[machine.position] for machine in machines)
    return Reading(instance, tuple(notes), jobs_in, tuple(offers.values()), chosen, tuple(left_out))


def _kept(lines: list[Line], reasons: Reasons) -> list[Line]:
    return [line for line in lines if line.position not in reasons]


def _corner(table: Table, named: int | None) -> str:
    """The heading of the names, or a label merged down the side of the table."""
    side = [as_label(cell) for cell in table.column(0) if cell != ""]
    if named and len(side) == 1 and labels.axis(side[0]):
        return side[0]
    return "" if named is None else table.header[named]


def _set_aside(
    jobs: list[Line], job_reasons: Reasons, machines: list[Line], machine_reasons: Reasons
) -> None:
    job_reasons |= aside.not_jobs(jobs)
    machine_reasons |= aside.not_machines(machines)
    jobs, machines = _kept(jobs, job_reasons), _kept(machines, machine_reasons)
    if "file_is_total" not in machine_reasons.values():
        machine_reasons |= aside.unnamed_total(machines, [job.position for job in jobs])
    if "file_is_total" not in job_reasons.values():
        job_reasons |= aside.unnamed_total(jobs, [line.position for line in _kept(machines, machine_reasons)])


def _could_be_machine(line: Line, machines: list[Line], reasons: Reasons) -> bool:
    if line.position in reasons:
        return reasons[line.position] != "file_is_text" and line.has_numbers
    return any(line is machine for machine in machines) or all(map(is_number, line.cells[:-1] or line.cells))


def _offer(table: Table, offered: list[Line], machines: list[Line], jobs_in: str) -> dict[int, str]:
    """A distinct label for each line that could be a machine."""
    defaults = {line.position: f"M{k}" for k, line in enumerate(machines, 1)}
    offers: dict[int, str] = {}
    taken: dict[str, int] = {}
    for line in offered:
        where = table.letter(line.position) if jobs_in == "rows" else table.rows[line.position].number
        base = label = clean_name(line.label) or defaults.get(line.position, f"({where})")
        while label in taken:
            taken[base] += 1
            label = f"{base} ({taken[base]})"
        taken[label], offers[line.position] = 1, label
    return offers


def _choose(
    offered: list[Line], offers: dict[int, str], wanted: tuple[str, ...], reasons: Reasons
) -> list[Line]:
    for line in offered:
        if offers[line.position] in wanted:
            reasons.pop(line.position, None)
        elif not labels.axis(line.label):
            reasons.setdefault(line.position, "file_is_unchosen")
    return [line for line in offered if offers[line.position] in wanted]


def _doubts(machines: list[Line], offers: dict[int, str]) -> list[Note]:
    """Names the machines that are labelled unlike the others."""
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


def _gaps(table: Table, named: int | None, data: list[Line]) -> list[Note]:
    """An empty row or column may part two tables where no labels show it."""
    notes = []
    steps = {below.number - above.number for above, below in pairwise(table.rows)}
    if named is None and len(steps) > 1:
        notes.append(Note("file_gap_rows"))
    for before, after in pairwise(data):
        k = before.position + 1
        if k < after.position and not table.header[k] and not table.kinds(k).strip("."):
            return [*notes, Note("file_gap_column", column=table.letter(k))]
    return notes


def _report(
    table: Table, rows: list[Line], row_reasons: Reasons, columns: list[Line], column_reasons: Reasons
) -> tuple[list[str | Note], list[Note]]:
    """What was left out, and a note for each reason."""
    by_reason: dict[str, list[str | Note]] = {}
    for line in columns:
        if line.position in column_reasons:
            part = line.label or Note("file_column", column=table.letter(line.position))
            by_reason.setdefault(column_reasons[line.position], []).append(part)
    for line in rows:
        if line.position in row_reasons:
            part = line.label or Note("file_row", row=table.rows[line.position].number)
            by_reason.setdefault(row_reasons[line.position], []).append(part)
    notes = [Note("file_set_aside", parts=parts, reason=Note(code)) for code, parts in by_reason.items()]
    return [part for parts in by_reason.values() for part in parts], notes
