"""Tells the rows and columns that are no job or machine: totals, due dates, row numbers, remarks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from planifier.errors import Note
from planifier.formats import labels
from planifier.formats.grid import counts_up
from planifier.formats.spelling import Cell, is_blank, is_number, rough_value


class Line(NamedTuple):
    """A row or a column of a table."""

    position: int
    label: str
    cells: Sequence[Cell]
    mark: str  # the row's number or the column's letter

    @property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.cells))


@dataclass
class Side:
    """All the rows or all the columns of a table, and why some of them are left out."""

    kind: str  # "row" or "column"
    lines: list[Line]
    names: int | None = None  # the position of the line that names those of the other side
    reasons: dict[int, str] = field(default_factory=dict)  # the code of a note, by position

    @property
    def kept(self) -> list[Line]:
        return [
            line for line in self.lines if line.position not in self.reasons and line.position != self.names
        ]

    def drop(self, line: Line, reason: str) -> None:
        self.reasons[line.position] = reason

    def part(self, line: Line) -> str | Note:
        return line.label or Note(f"file_{self.kind}", **{self.kind: line.mark})


def drop_text(columns: Side) -> None:
    """Remarks, dates and row numbers. A column headed like a machine stays, to have its faults reported."""
    numeric = [column.position for column in columns.kept if column.has_numbers] or [0]
    headed = any(column.label for column in columns.kept)
    for column in columns.kept:
        filled = [cell for cell in column.cells if not is_blank(cell)]
        inside = numeric[0] < column.position < numeric[-1]
        if labels.leaning(column.label) > 1 or labels.member(column.label):
            continue
        if not filled and column.label and (inside or labels.is_serial(column.label)):
            continue
        if not column.has_numbers:
            columns.drop(column, "file_is_text" if filled else "file_is_empty")
        elif column.position == numeric[-1] and 3 * sum(map(is_number, filled)) < len(filled):
            columns.drop(column, "file_is_text")
        elif (
            column.position < (columns.names or 0) and (counts_up(filled) or (headed and not column.label))
        ) or (headed and not column.label and len(filled) > 2 and counts_up(filled)):
            columns.drop(column, "file_is_id")


def drop_others(jobs: Side, machines: Side) -> None:
    _drop_summaries(jobs, machines)
    _drop_summaries(machines, jobs)
    _drop_attributes(machines)
    _drop_strangers(machines)
    _drop_sum(machines, jobs)
    _drop_sum(jobs, machines)


def _drop_summaries(side: Side, other: Side) -> None:
    """Totals anywhere, and means, due dates and the like at the end of the table."""
    lines, across = side.kept, other.kept[:1]
    while len(lines) > 1:
        line = lines.pop()
        # "Cliente B" after "Cliente A" is a name.
        in_series = labels.words(line.label)[:1] == labels.words(lines[0].label)[:1]
        if labels.is_summary(line.label):
            if labels.may_be_name(line.label) and across and not _summarises(line, lines, across[0].position):
                break
            side.drop(line, "file_is_total")
        elif labels.is_attribute(line.label) and not in_series and not any(map(str.isdigit, line.label)):
            side.drop(line, "file_is_attribute")
        else:
            break
    for line in side.kept:
        words = labels.words(line.label)
        if labels.is_total(line.label) and (len(words) < 2 or words[0] == "subtotal"):
            side.drop(line, "file_is_total")


def _summarises(line: Line, others: list[Line], k: int) -> bool:
    """Whether its k-th cell is the sum, the mean or an extreme of the others', give or take rounding."""
    value = rough_value(line.cells[k])
    values = [rough_value(other.cells[k]) or 0 for other in others if not labels.is_summary(other.label)] or [
        0
    ]
    figures = sum(values), sum(values) / len(values), max(values), min(values)
    return value is None or any(math.isclose(value, figure, rel_tol=0.02) for figure in figures)


def _drop_attributes(machines: Side) -> None:
    names = [line.label for line in machines.kept]
    # Among machines A, B, C, the letter D is no due date.
    lettered = any(len(name) == 1 and name.isalpha() and not labels.is_symbol(name) for name in names)
    lettered = lettered or all(map(labels.is_symbol, names))
    # "Finish" may be a machine, but not next to "Start".
    timetable = any(map(labels.is_start, names)) and any(map(labels.is_finish, names))
    for line in machines.kept:
        label = line.label
        if lettered and len(label) == 1 and label.isalpha():
            continue
        if labels.is_total(label):
            machines.drop(line, "file_is_total")
        elif (
            labels.is_attribute(label)
            or labels.is_symbol(label)
            or (timetable and (labels.is_start(label) or labels.is_finish(label)))
        ):
            machines.drop(line, "file_is_attribute")
        elif labels.is_id(label) and labels.axis(label) != "machine":
            machines.drop(line, "file_is_id")


def _drop_strangers(machines: Side) -> None:
    """Lines that break the pattern of the labels."""
    lines = machines.kept
    names, half = [line.label for line in lines], len(lines) // 2
    if half > 1 and names[:half] == names[half:] and len(set(names)) == half:
        for line in lines[half:]:  # such as completion times, right after the processing times
            machines.drop(line, "file_is_repeat")
        return
    numbered = [line.position for line in lines if labels.member(line.label) == "machine"]
    mostly_numbered = len(numbered) > max(2, half)
    for line in lines:
        outside = mostly_numbered and not numbered[0] <= line.position <= numbered[-1]
        if outside and line.label and labels.leaning(line.label) <= 0:
            machines.drop(line, "file_is_odd")
    for line in reversed(lines):
        if line.label or not names[0] or 2 * sum(map(is_blank, line.cells)) < len(line.cells):
            break
        machines.drop(line, "file_is_stray")


def _drop_sum(side: Side, other: Side) -> None:
    """The last line, whatever it is called, if it adds up the others too well for chance."""
    lines, across = side.kept, [line.position for line in other.kept]
    if len(lines) < 3 or labels.is_serial(lines[-1].label) or "file_is_total" in side.reasons.values():
        return
    *terms, last = lines
    unlabelled = not last.label and bool(terms[0].label)
    if not unlabelled and (len(across) < 2 or len(across) * len(terms) < 8):
        return
    sums = []
    for k in across:
        total = rough_value(last.cells[k])
        sums.append(sum(rough_value(line.cells[k]) or 0 for line in terms))
        if total is None or not math.isclose(total, sums[-1]):
            return
    if any(sums):
        side.drop(last, "file_is_sum")
