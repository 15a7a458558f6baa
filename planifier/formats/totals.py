"""Tells the totals and other summaries of a table, by their labels or by their values."""

import math

from planifier.formats import labels
from planifier.formats.sides import Line, Side
from planifier.formats.spelling import rough_value


def drop_summaries(side: Side, other: Side) -> None:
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


def drop_below_total(jobs: Side, machines: Side) -> None:
    """A few rows of results often follow the row of totals."""
    lines, across = jobs.kept, machines.kept[:1]
    for k in range(max(len(lines) - 4, 2), len(lines) - 1):
        closes = (
            across
            and labels.is_total(lines[k].label)
            and _summarises(lines[k], lines[:k], across[0].position)
        )
        if closes and not any(labels.is_serial(line.label) for line in lines[k + 1 :]):
            for line in lines[k + 1 :]:
                if not labels.is_attribute(line.label):
                    jobs.drop(line, "file_is_total")


def closing_totals(side: Side, other: Side) -> list[str]:
    """The label of the last line, if both it and the values show a total."""
    lines, across = side.kept, other.kept[:1]
    closes = len(lines) > 2 and across and labels.is_total(lines[-1].label)
    return [lines[-1].label] if closes and _summarises(lines[-1], lines[:-1], across[0].position) else []


def _summarises(line: Line, others: list[Line], k: int) -> bool:
    """Whether its k-th cell is the sum, the mean or an extreme of the others', give or take rounding."""
    value = rough_value(line.cells[k])
    values = [rough_value(other.cells[k]) or 0 for other in others if not labels.is_summary(other.label)] or [
        0
    ]
    figures = sum(values), sum(values) / len(values), max(values), min(values)
    return value is None or any(math.isclose(value, figure, rel_tol=0.02) for figure in figures)


def drop_sum(side: Side, other: Side) -> None:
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
