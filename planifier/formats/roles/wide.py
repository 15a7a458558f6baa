"""The usual layout: a row for each job and a column for each machine, or the other way round."""

from itertools import pairwise

from planifier.errors import Note
from planifier.formats import labels
from planifier.formats.cells.grid import as_label
from planifier.formats.heading_units import unit_in
from planifier.formats.options import DESCRIPTION, JOB, LEFT_OUT, MACHINE, NAMES, SETUP, Options
from planifier.formats.roles import corrections, rules
from planifier.formats.roles.by_value import summarises
from planifier.formats.roles.names import name_column, side_label
from planifier.formats.roles.orientation import is_lopsided, likelier, orient
from planifier.formats.roles.proposal import Line, Proposal, Side, columns_of, rows_of
from planifier.formats.roles.table import MAX_LINES, Table
from planifier.formats.spelling import UNIT_OF, Cell, is_number


def propose_wide(table: Table, options: Options, way: str, settled: bool) -> Proposal:
    longest = max(len(table.rows), len(table.header) - 1)
    if longest > MAX_LINES:
        table.check_count(longest)
    proposal = _lines(table, options)
    if table.exact:
        proposal.likelier = (
            None if settled else likelier(len(proposal.rows.kept), len(proposal.columns.kept), way)
        )
        _facts_after_the_gap(proposal.columns)
    else:
        rules.apply(rules.EITHER_WAY, proposal)
        across, down = ([line.label for line in side.kept] for side in (proposal.columns, proposal.rows))
        corner = side_label(table) or (proposal.columns.names.label if proposal.columns.names else "")
        way, proposal.likelier = orient(across, down, corner, table.banner, table.size)
    given = corrections.way_round(proposal, options)
    proposal.jobs_in = given or way
    if proposal.likelier and not given:
        proposal.notes.append(Note(f"file_guessed_{way}"))
        if proposal.likelier != way and is_lopsided(len(proposal.jobs.kept), len(proposal.machines.kept)):
            proposal.notes.append(Note("file_lopsided", machines=len(proposal.machines.kept)))
    if table.exact:
        rules.apply(rules.SETUPS if proposal.machines.having(SETUP) else (), proposal)
        proposal.notes += _added_total(proposal.rows, proposal.columns)
    else:
        rules.apply(rules.ONCE_TURNED + (() if options.takes_blanks else rules.UNLESS_BLANKS_COUNT), proposal)
    _settle(proposal, options)
    if not table.exact:
        proposal.notes += _gaps(table, proposal.columns)
    return proposal


def _lines(table: Table, options: Options) -> Proposal:
    """The rows and columns with their labels, and the roles that the user has given."""
    columns = columns_of(table)
    k = name_column(table) if table.keyed or not table.exact else None
    if k is not None:
        columns[k].role = LEFT_OUT if table.counted else NAMES
        if table.counted or not (table.keyed or labels.axis(table.header[k]) or table.kinds(k)[0] != "n"):
            columns[k].reason = "file_is_id"  # it might have been times
    rows = Side(rows_of(table))
    columns = Side(line for line in columns if table.exact or line.label or set(line.cells) != {""})
    proposal = Proposal(table, rows, columns, notes=list(table.notes))
    corrections.give_roles(proposal, options.roles)
    for side, other in (rows, columns), (columns, rows):
        for names in other.having(NAMES)[:1]:
            for line in side:
                line.label = as_label(names.cells[line.position])
    for column in columns:  # a column of units, where the machines are rows
        if column.role != NAMES and holds_units(column):
            for row in rows:
                row.unit = unit_in(str(column.cells[row.position]))
    return proposal


def holds_units(column: Line) -> bool:
    def is_unit(cell: Cell) -> bool:
        return isinstance(cell, str) and cell.partition("/")[0].lower() in UNIT_OF and bool(unit_in(cell))

    return all(cell == "" or is_unit(cell) for cell in column.cells) and any(column.cells)


def _facts_after_the_gap(columns: Side) -> None:
    """In an exact table, an empty column parts the machines from the due dates and the like."""
    gap = next((line for line in columns.kept if not line.label and set(line.cells) == {""}), None)
    facts = [line for line in columns if gap and line.position > gap.position]
    roles = [DESCRIPTION if labels.is_description(line.label) else labels.fact(line.label) for line in facts]
    if gap and facts and all(roles):
        columns.remove(gap)
        for line, role in zip(facts, roles, strict=True):
            line.role = line.role or role


def _settle(proposal: Proposal, options: Options) -> None:
    """What no rule has taken is a job or a machine."""
    corrections.settle_extras(proposal, options)
    proposal.offers = _offers(proposal.machines)
    if options.machines and set(options.machines) <= set(proposal.offers):
        corrections.choose_machines(proposal.offers, options.machines)
    for side, role in (proposal.jobs, JOB), (proposal.machines, MACHINE):
        for line in side.kept:
            line.role = role
    for line in proposal.machines.having(SETUP):
        if not line.machine or line.machine not in proposal.machines.kept:
            line.role, line.reason = LEFT_OUT, "file_is_lone_setup"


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


def _added_total(rows: Side, columns: Side) -> list[Note]:
    """A total that someone has added to an exact table since it was exported."""
    for (*lines, last), across in (rows, columns), (columns, rows):
        others = Side(lines).kept
        if len(others) > 1 and labels.is_total(last.label) and summarises(last, others, across):
            return [Note("file_total_kept", label=last.label)]
    return []


def _gaps(table: Table, columns: Side) -> list[Note]:
    """An empty row or column may part two tables where no labels show it."""
    steps = {below.number - above.number for above, below in pairwise(table.rows)}
    notes = [Note("file_gap_rows")] if columns.names is None and len(steps) > 1 else []
    filled = {line.position for line in columns}
    gaps = [line.position + 1 for line in columns.kept[:-1] if line.position + 1 not in filled]
    return notes + [Note("file_gap_column", column=table.letter(k)) for k in gaps[:1]]
