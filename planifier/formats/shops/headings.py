"""What the headings of a table say about the numbers in each of its lines."""

from collections.abc import Sequence

from planifier.formats import labels
from planifier.formats.heading_units import Stated, in_heading, in_titles
from planifier.formats.options import MACHINE, TIME
from planifier.formats.roles.proposal import Line, Proposal
from planifier.formats.shops.facts import Fact
from planifier.formats.spelling import Cell


def stated_for(line: Line, proposal: Proposal) -> Stated:
    """By its own heading or unit. For times, also by the corner, the banner or a title."""
    table = proposal.table
    if labels.is_exact_corner(table.header[0]):  # the other headings are only names
        own, titles = Stated(), [table.header[0]]
    else:
        own = in_heading(f"({line.unit})").otherwise(in_heading(line.label))
        corner = proposal.columns.names.label if proposal.columns.names else ""
        titles = [table.banner, corner, table.caption, table.grid.title]
    return own.otherwise(in_titles(*titles)) if line.role in (MACHINE, TIME) else own


def fact_of(line: Line, cells: Sequence[Cell], proposal: Proposal) -> Fact:
    is_export = labels.is_exact_corner(proposal.table.header[0])
    unit = in_heading(f"({line.unit})").unit or in_heading(line.label).unit
    return Fact(cells, line.name, unit, line.is_calendar, may_be_serials=not is_export, given=line.given)
