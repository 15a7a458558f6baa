"""Rules that tell from its numbers that a line is no job or machine."""

import math

from planifier.formats import labels
from planifier.formats.roles.proposal import Line, Side
from planifier.formats.spelling import rough_value


def summarises(line: Line, others: list[Line], across: Side) -> bool:
    """Whether its first time is the sum, the mean or an extreme of the others', give or take rounding."""
    if not across.kept:
        return True
    k = across.kept[0].position
    value = rough_value(line.cells[k])
    values = [rough_value(other.cells[k]) or 0 for other in others if not labels.is_summary(other.label)] or [
        0
    ]
    figures = sum(values), sum(values) / len(values), max(values), min(values)
    return value is None or any(math.isclose(value, figure, rel_tol=0.02) for figure in figures)


def sum_of_the_others(side: Side, other: Side) -> list[Line]:
    """Job,M1,M2 / A,4,6 / B,7,2 / ,11,8 -> row 4"""
    lines, across = side.kept, [line.position for line in other.kept]
    if len(lines) < 3 or labels.is_serial(lines[-1].label) or any(s.reason == "file_is_total" for s in side):
        return []
    *terms, last = lines
    unlabelled = not last.label and bool(terms[0].label)
    if not unlabelled and (len(across) < 2 or len(across) * len(terms) < 8):
        return []  # it could be chance
    totals = [rough_value(last.cells[k]) for k in across]
    sums = (sum(rough_value(line.cells[k]) or 0 for line in terms) for k in across)
    adds_up = all(total is not None and math.isclose(total, s) for total, s in zip(totals, sums, strict=True))
    return [last] if adds_up and any(totals) else []
