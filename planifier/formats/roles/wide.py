"""The usual layout: a row for each job and a column for each machine, or the other way round."""

from itertools import pairwise

from planifier.errors import Note
from planifier.formats import labels
from planifier.formats.cells.grid import as_label
from planifier.formats.options import Options
from planifier.formats.roles import rules
from planifier.formats.roles.by_value import summarises
from planifier.formats.roles.names import name_column, side_label
from planifier.formats.roles.orientation import orient
from planifier.formats.roles.proposal import JOB, LEFT_OUT, MACHINE, NAMES, Line, Proposal, Side, columns_of
from planifier.formats.roles.table import MAX_LINES, Table
from planifier.formats.spelling import is_number
from planifier.limits import check_size


def propose_wide(table: Table, options: Options) -> Proposal:
    if (longest := max(len(table.rows), len(table.header) - 1)) > MAX_LINES:
        check_size(longest, 1)
    proposal = Proposal(table, *_sides(table), options.jobs_in or "rows", list(table.notes))
    if table.exact:
        proposal.notes += _added_total(proposal.rows, proposal.columns)
    else:
        rules.apply(rules.EITHER_WAY, proposal)
        if not options.jobs_in:
            _turn(proposal)
        rules.apply(rules.ONCE_TURNED, proposal)
    proposal.offers = _offers(proposal.machines)
    if options.machines and set(options.machines) <= set(proposal.offers):
        _choose(proposal.offers, options.machines)
    for side, role in (proposal.jobs, JOB), (proposal.machines, MACHINE):
        for line in side.kept:
            line.role = role
    if not table.exact:
        proposal.notes += _mixed_units(proposal.machines) + _gaps(table, proposal.columns)
    return proposal


def _sides(table: Table) -> tuple[Side, Side]:
    columns, names = columns_of(table), [""] * len(table.rows)
    if (k := name_column(table)) is not None:
        columns[k].role, names = NAMES, list(map(as_label, columns[k].cells))
        if not table.keyed and not labels.axis(table.header[k]) and table.kinds(k)[0] == "n":
            columns[k].reason = "file_is_id"  # it gives the names, but might have been times
    rows = Side(Line(i, names[i], row.cells, str(row.number)) for i, row in enumerate(table.rows))
    return rows, Side(line for line in columns if table.exact or line.label or set(line.cells) != {""})


def _turn(proposal: Proposal) -> None:
    table, names = proposal.table, proposal.columns.names
    across, down = ([line.label for line in side.kept] for side in (proposal.columns, proposal.rows))
    corner = side_label(table) or (names.label if names else "")
    proposal.jobs_in, doubts = orient(across, down, corner, table.banner, table.size)
    proposal.notes += doubts


def _offers(machines: Side) -> dict[str, Line]:
    defaults = {line: f"M{k}" for k, line in enumerate(machines.kept, 1)}
    offers: dict[str, Line] = {}
    copies: dict[str, int] = {}
    for line in machines:
        if line.role == NAMES:
            numeric = all(map(is_number, line.cells[:-1] or line.cells))  # the last may be "Total"
        else:
            numeric = line.has_numbers and line.reason != "file_is_text"
        if numeric or line in defaults:
            base = label = line.label or defaults.get(line, f"({line.mark})")
            while label in offers:
                copies[base] = copies.get(base, 1) + 1
                label = f"{base} ({copies[base]})"
            offers[label] = line
    return offers


def _choose(offers: dict[str, Line], wanted: tuple[str, ...]) -> None:
    for label, line in offers.items():
        if label in wanted:
            line.role, line.reason, line.sure = MACHINE, "", True
        elif not line.role:
            line.role, line.reason, line.sure = LEFT_OUT, "file_is_unchosen", True


def _added_total(rows: Side, columns: Side) -> list[Note]:
    """A total that someone has added to an exact table since it was exported."""
    for (*lines, last), across in (rows, columns), (columns, rows):
        others = Side(lines).kept
        if len(others) > 1 and labels.is_total(last.label) and summarises(last, others, across):
            return [Note("file_total_kept", label=last.label)]
    return []


def _mixed_units(machines: Side) -> list[Note]:
    units = {labels.unit(line.label): line.label for line in machines.kept if labels.unit(line.label)}
    return [Note("file_heading_units", labels=list(units.values()))] if len(units) > 1 else []


def _gaps(table: Table, columns: Side) -> list[Note]:
    """An empty row or column may part two tables where no labels show it."""
    steps = {below.number - above.number for above, below in pairwise(table.rows)}
    notes = [Note("file_gap_rows")] if columns.names is None and len(steps) > 1 else []
    filled = {line.position for line in columns}
    gaps = [line.position + 1 for line in columns.kept[:-1] if line.position + 1 not in filled]
    return notes + [Note("file_gap_column", column=table.letter(k)) for k in gaps[:1]]
