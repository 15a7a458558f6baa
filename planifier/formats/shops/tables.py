"""Reads a table as its proposal says, and reports what was left out or kept in doubt."""

from dataclasses import replace
from typing import Any

from planifier.errors import InputError, Note, some
from planifier.formats import labels
from planifier.formats.heading_units import bare
from planifier.formats.options import FACTS, LEFT_OUT, NAMES, QUANTITY, SETUP, Options
from planifier.formats.roles.long_form import propose_long
from planifier.formats.roles.proposal import Proposal
from planifier.formats.roles.table import Table
from planifier.formats.roles.wide import propose_wide
from planifier.formats.shops.assemble import Parts, assemble
from planifier.formats.shops.headings import fact_of, stated_for
from planifier.formats.shops.job_shop import in_route_order, refuse_route_table
from planifier.formats.shops.operations import read_operations
from planifier.formats.shops.reading import Reading, showing
from planifier.formats.spelling import FULL_NAME, is_blank


def read_table(table: Table, options: Options, way: str = "rows", settled: bool = True) -> Reading:
    with showing(Proposal(table)):
        proposal = propose_long(table, options) or propose_wide(table, options, way, settled)
    with showing(proposal):
        reading = _read_wide(proposal, options) if proposal.jobs_in else read_operations(proposal, options)
    left_out, notes = _report(proposal)
    notes += reading.notes
    return replace(reading, notes=tuple(notes), left_out=(*left_out, *reading.left_out), proposal=proposal)


def _read_wide(proposal: Proposal, options: Options) -> Reading:
    table, jobs = proposal.table, proposal.jobs.kept
    if not jobs or not proposal.machines.kept:
        raise InputError("file_no_table")
    machines, notes = in_route_order(proposal)
    if not options.cells and not table.exact:
        refuse_route_table(proposal)
    setups = proposal.machines.having(SETUP)
    lines, offered = machines + setups, {line: label for label, line in proposal.offers.items()}

    def place(j: int, i: int) -> Note:
        row, column = (jobs[j], lines[i]) if proposal.jobs_in == "rows" else (lines[i], jobs[j])
        mark = str(column.position + 1) if table.counted else column.mark
        return table.grid.cell_place(int(row.mark), row.label, column.label or mark)

    cells = [[job.cells[line.position] for line in lines] for job in jobs]
    names = [line.label or offered[line] for line in machines]
    has_mixed_line = len({line.unit for line in lines} & set(FULL_NAME)) > 1
    if (options.bare_names or has_mixed_line) and not labels.is_exact_corner(table.header[0]):
        names = list(map(bare, names))
    for row in cells if setups else ():
        row[len(machines) :] = [0.0 if is_blank(cell) else cell for cell in row[len(machines) :]]
    nameless = proposal.jobs_in == "rows" and not proposal.columns.names
    parts = Parts(cells, None if nameless else [job.label for job in jobs], names, place)
    parts.setups = [machines.index(line.machine) for line in setups if line.machine]
    for line in proposal.machines.having(*FACTS, QUANTITY):
        parts.facts[line.role] = fact_of(line, [line.cells[job.position] for job in jobs], proposal)
    parts.headings = [stated_for(line, proposal) for line in lines]
    reading = assemble(parts, table.grid, options).noting(*notes)
    chosen = tuple(offered[line] for line in machines)
    return replace(reading, jobs_in=proposal.jobs_in, columns=tuple(proposal.offers), chosen=chosen)


def _report(proposal: Proposal) -> tuple[list[str | Note], list[Note]]:
    """What was left out, and a note for each reason."""
    by_reason: dict[str, dict[str | Note, None]] = {}  # without repeats: "Total" may stand on both sides
    left_out: dict[str, dict[str | Note, None]] = {}
    for line in proposal.lines:
        reason = "file_setups_added" if line.role == SETUP else line.reason
        if reason:
            by_reason.setdefault(reason, {})[line.name] = None
            if line.role in (LEFT_OUT, NAMES):
                left_out[reason] = by_reason[reason]
    notes = [
        Note("file_set_aside", parts=list(parts), reason=Note(code))
        if "_is_" in code
        else Note(code, labels=some(list[Any](parts), 40))
        for code, parts in by_reason.items()
    ]
    return [part for parts in left_out.values() for part in parts], proposal.notes + notes
