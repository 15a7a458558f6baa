"""The proposal for a table of either layout, with what its headings say about each line's numbers."""

from planifier.formats.heading_units import Stated, in_heading, in_titles
from planifier.formats.options import MACHINE, NAMES, TIME, Options
from planifier.formats.roles.choosing import chosen_rows
from planifier.formats.roles.long_form import long_layout, propose_long
from planifier.formats.roles.operations import gather_operations
from planifier.formats.roles.proposal import Proposal, showing
from planifier.formats.roles.table import Table
from planifier.formats.roles.wide import propose_wide


def propose(table: Table, options: Options, way: str = "rows", settled: bool = True) -> Proposal:
    """An exact table has no labels to turn it by: `way` is where its format puts the jobs, if `settled`."""
    with showing(Proposal(table)):
        layout = long_layout(table, options)[0] if options.earliest else {}
        table, notes = chosen_rows(table, options, next((k for k in layout if layout[k] == NAMES), None))
        proposal = propose_long(table, options) or propose_wide(table, options, way, settled)
    proposal.notes += notes
    read_headings(proposal)
    if not proposal.jobs_in:
        with showing(proposal):
            gather_operations(proposal)
    return proposal


def read_headings(proposal: Proposal) -> None:
    table, names = proposal.table, proposal.columns.names
    overall = in_titles(table.banner, names.label if names else "", table.caption, table.grid.title)
    if table.is_export:
        overall = in_titles(table.header[0])
    for line in proposal.machines:
        line.stated = in_heading(f"({line.unit})").otherwise(in_heading(line.label))
        if line.role in (MACHINE, TIME):  # in an export, a machine's heading is only its name
            line.stated = (Stated() if table.is_export else line.stated).otherwise(overall)
