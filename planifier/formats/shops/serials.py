"""A date that has lost its format in Excel is a count of days, such as 46497."""

from collections.abc import Sequence
from datetime import date

from planifier.formats.cells.grid import as_label
from planifier.formats.cells.xlsx_cells import from_serial
from planifier.formats.spelling import Cell, parse_cell

_EARLIEST, _LATEST = date(2000, 1, 1), date(2100, 1, 1)
_LONGEST_PLAN = 1_100  # days between the first serial and the last


def serials(cells: Sequence[Cell], epoch: date, only_likely: bool) -> dict[Cell, str]:
    """The date that Excel would show for each plain number. Likely ones all fall within a few years."""
    amounts = {cell: parse_cell(as_label(cell), "") for cell in cells}
    days = {cell: amount[0] for cell, amount in amounts.items() if amount and not amount[1]}
    first, last = min(days.values(), default=0), max(days.values(), default=0)
    is_recent = (_EARLIEST - epoch).days <= first and last < (_LATEST - epoch).days
    if only_likely and not (is_recent and last - first <= _LONGEST_PLAN):
        return {}
    shown = {cell: from_serial(count, epoch) for cell, count in days.items()}
    return {cell: text for cell, text in shown.items() if isinstance(text, str)}
