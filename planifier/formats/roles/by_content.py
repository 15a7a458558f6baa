"""Rules for columns that hold no times, whichever way round the table is."""

import re

from planifier.formats import labels
from planifier.formats.cells.grid import counts_up
from planifier.formats.roles.names import are_long_ids
from planifier.formats.roles.proposal import Line, Side
from planifier.formats.spelling import Cell, is_blank, is_number

_SLIP = re.compile(r"\d+(?:[.,]\d+)? ?[A-Za-z'\"]")  # 1O or 4m: meant as a time


def jobs_listed_again(columns: Side, _: Side) -> list[Line]:
    """Job,M1,Next,C1 / A,4,B,7 / B,7,A,11 -> Next, C1"""
    names, lines = set(columns.names.cells if columns.names else ()), columns.kept
    for k, line in enumerate(lines[1:-1], 1):
        again = len(names) > 1 and set(line.cells) == names and lines[k - 1].has_numbers
        if again and (labels.is_id(line.label) or not line.has_numbers):
            return lines[k:]
    return []


def empty(columns: Side, _: Side) -> list[Line]:
    """Job,M1,Remarks / A,4, -> Remarks"""
    numeric = [line.position for line in columns.kept if line.has_numbers] or [0]
    return [
        line
        for line in columns.kept
        if all(map(is_blank, line.cells))
        and not _is_meant_as_times(line)
        and not (line.label and (numeric[0] < line.position < numeric[-1] or labels.is_serial(line.label)))
    ]


def text(columns: Side, _: Side) -> list[Line]:
    """Job,M1,Colour / A,4,red -> Colour"""
    last = [line for line in columns.kept if line.has_numbers][-1:]
    remarks = [line for line in last if 3 * sum(map(is_number, line.cells)) < len(_filled(line))]
    wordy = [line for line in columns.kept if not line.has_numbers and _filled(line)]
    return [line for line in wordy + remarks if not _is_meant_as_times(line)]


def row_numbers(columns: Side, _: Side) -> list[Line]:
    """Pos,Job,M1 / 1,A,4 / 2,B,7 -> Pos"""
    headed, names = any(line.label for line in columns.kept), columns.names

    def numbers_rows(line: Line) -> bool:
        unheaded = headed and not line.label
        if names and line.position < names.position:
            return unheaded or counts_up(_filled(line))
        return unheaded and len(_filled(line)) > 2 and counts_up(_filled(line))

    return [line for line in columns.kept if numbers_rows(line) and not _is_meant_as_times(line)]


def long_numbers(columns: Side, _: Side) -> list[Line]:
    """Job,Saw,Oil,SAP / A,4,6,410027735186 / B,7,2,410027731942 -> SAP"""
    lines = [line for line in columns.kept if line.label]
    found = [
        line
        for line in lines[:4] + lines[4:][-4:]
        if are_long_ids(line.label, line.cells, (other.cells[0] for other in lines if other is not line))
    ]
    return found if 2 * len(found) < len(lines) else []


def _filled(line: Line) -> list[Cell]:
    return [cell for cell in line.cells if not is_blank(cell)]


def _is_meant_as_times(line: Line) -> bool:
    """Such a column stays, to have its faults reported."""
    staged = labels.leaning(line.label) > 1 and (line.has_numbers or not labels.is_time(line.label))
    slips = {bool(_SLIP.fullmatch(str(cell))) for cell in _filled(line)}
    return bool(labels.member(line.label)) or staged or slips == {True}
