"""Tells the rows and columns that are no job or machine: totals, due dates, row numbers, remarks."""

import re

from planifier.formats import labels, totals
from planifier.formats.grid import counts_up
from planifier.formats.sides import Side
from planifier.formats.spelling import is_blank, is_number

_SLIP = re.compile(r"\d+(?:[.,]\d+)? ?[A-Za-z'\"]")  # 1O or 4m: meant as a time


def drop_text(columns: Side) -> None:
    """Remarks, dates and row numbers. A column headed like a machine stays, to have its faults reported."""
    _drop_second_table(columns)
    numeric = [column.position for column in columns.kept if column.has_numbers] or [0]
    headed = any(column.label for column in columns.kept)
    for column in columns.kept:
        filled = [cell for cell in column.cells if not is_blank(cell)]
        inside = numeric[0] < column.position < numeric[-1]
        if labels.member(column.label):
            continue
        if labels.leaning(column.label) > 1 and (column.has_numbers or not labels.is_time(column.label)):
            continue
        if filled and all(_SLIP.fullmatch(str(cell)) for cell in filled):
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


def _drop_second_table(columns: Side) -> None:
    """Where the jobs are listed again after some times, another table begins."""
    names = next((set(line.cells) for line in columns.lines if line.position == columns.names), set())
    lines = columns.kept
    for k, line in enumerate(lines[1:-1], 1):
        again = len(names) > 1 and set(line.cells) == names and lines[k - 1].has_numbers
        if again and (labels.is_id(line.label) or not line.has_numbers):
            for later in lines[k:]:
                columns.drop(later, "file_is_repeat")
            return


def drop_others(jobs: Side, machines: Side) -> None:
    totals.drop_below_total(jobs, machines)
    totals.drop_summaries(jobs, machines)
    totals.drop_summaries(machines, jobs)
    _drop_attributes(machines)
    _drop_strangers(machines)
    totals.drop_sum(machines, jobs)
    totals.drop_sum(jobs, machines)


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
