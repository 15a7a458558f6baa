"""Tells the rows and columns that are no job or machine: totals, due dates, row numbers, remarks."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from planifier.formats import labels
from planifier.formats.grid import counts_up
from planifier.formats.spelling import Cell, is_blank, is_number, rough_value


class Line(NamedTuple):
    """A row or a column of a table."""

    position: int
    label: str
    cells: Sequence[Cell]

    @property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.cells))

    @property
    def is_sparse(self) -> bool:
        return 2 * sum(map(is_blank, self.cells)) >= len(self.cells)


Reasons = dict[int, str]  # from a line's position to the code of the reason to leave it out


def textual(columns: list[Line]) -> Reasons:
    """Columns of remarks or dates. One headed like a machine stays, so that its faults are reported."""
    reasons = {}
    numeric = [column.position for column in columns if column.has_numbers] or [0]
    for column in columns:
        filled = [cell for cell in column.cells if not is_blank(cell)]
        inside = numeric[0] < column.position < numeric[-1]
        if labels.leaning(column.label) > 1 or labels.member(column.label):
            continue
        if not filled and column.label and (inside or labels.is_serial(column.label)):
            continue
        if not column.has_numbers:
            reasons[column.position] = "file_is_text" if filled else "file_is_empty"
        elif column.position == numeric[-1] and 3 * sum(map(is_number, filled)) < len(filled):
            reasons[column.position] = "file_is_text"
    return reasons


def not_machines(lines: list[Line]) -> Reasons:
    """By their labels."""
    reasons = {}
    # Among machines A, B, C, the letter D is no due date.
    lettered = any(
        len(line.label) == 1 and line.label.isalpha() and not labels.is_symbol(line.label) for line in lines
    )
    for line in lines:
        if labels.is_summary(line.label):
            reasons[line.position] = "file_is_total"
        elif labels.is_attribute(line.label) or (labels.is_symbol(line.label) and not lettered):
            reasons[line.position] = "file_is_attribute"
        elif (
            labels.is_id(line.label)
            and labels.axis(line.label) != "machine"
            and not (lettered and len(line.label) == 1)
        ):
            reasons[line.position] = "file_is_id"
    if len(reasons) == len(lines) and all(labels.is_symbol(line.label) for line in lines):
        return {}
    rest = [line for line in lines if line.position not in reasons]
    numbered = [line.position for line in rest if labels.member(line.label) == "machine"]
    for line in rest:
        outside = len(numbered) > 2 and not numbered[0] <= line.position <= numbered[-1]
        if outside and line.label and labels.leaning(line.label) <= 0 and 2 * len(numbered) > len(rest):
            reasons[line.position] = "file_is_odd"
        elif not line.label and line.is_sparse and line is rest[-1] and rest[0].label:
            reasons[line.position] = "file_is_stray"
    return reasons


def not_jobs(lines: list[Line]) -> Reasons:
    """By their labels. Only at the end of a table are "Max" or "Media" more than names."""
    bare = (line for line in lines if labels.is_total(line.label))
    reasons = {
        line.position: "file_is_total"
        for line in bare
        if len(labels.words(line.label)) == 1 or labels.words(line.label)[:1] == ("subtotal",)
    }
    for line in reversed(lines[1:]):
        if labels.is_summary(line.label):
            reasons[line.position] = "file_is_total"
        elif labels.is_attribute(line.label) and not any(map(str.isdigit, line.label)):
            reasons[line.position] = "file_is_attribute"
        else:
            break
    return reasons


def unnamed_total(lines: list[Line], across: list[int]) -> Reasons:
    """The last line, if it adds up the others too well for chance, whatever it is called."""
    if len(lines) < 3 or labels.is_serial(lines[-1].label):
        return {}
    *others, last = lines
    unlabelled = not last.label and bool(others[0].label)
    if not unlabelled and (len(across) < 2 or len(across) * len(others) < 8):
        return {}
    sums = []
    for k in across:
        total = rough_value(last.cells[k])
        sums.append(sum(rough_value(line.cells[k]) or 0 for line in others))
        if total is None or not math.isclose(total, sums[-1], rel_tol=1e-9):
            return {}
    return {last.position: "file_is_sum"} if any(sums) else {}


def row_numbers(columns: list[Line], names: int | None) -> Reasons:
    """Columns before the names that only count the rows."""
    before = (column for column in columns if names is not None and column.position < names)
    return {
        column.position: "file_is_id"
        for column in before
        if not labels.member(column.label) and counts_up([cell for cell in column.cells if cell != ""])
    }
