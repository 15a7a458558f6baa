"""Rules that tell from its numbers that a line is no job or machine."""

import math
from collections.abc import Callable, Iterator
from itertools import compress

import numpy as np

from planifier.arrays import Floats
from planifier.formats import labels
from planifier.formats.roles import formulas
from planifier.formats.roles.proposal import Line, Side
from planifier.formats.roles.series import series, suspects
from planifier.formats.spelling import is_blank, rough_value

Figures = Callable[[Floats], Iterator[Floats]]
_FEW_COPIES = 6
_SAMPLE = 12  # cells of each line
# The chance of a coincidence below which a line is left out, and below which it is named.
_BEYOND_CHANCE, _UNLIKELY = 0.0005, 0.05
# Ratios between the usual times of two lines. Quick steps and small jobs are commoner than huge ones.
_GAP, _CLEAR_GAP, _WIDE_GAP, _SMALL_IS_COMMON = 2.5, 4, 8, 2


def summarises(line: Line, others: list[Line], across: Side) -> bool:
    """Whether its first time is the sum, the mean or an extreme of the others', give or take rounding."""
    if not across.kept:
        return True
    k = across.kept[0].position
    value = rough_value(line.cells[k])
    terms = [other for other in others if not labels.is_summary(other.label)]
    values = [rough_value(other.cells[k]) or 0 for other in terms] or [0]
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
    if not adds_up or not any(totals):
        return []
    # Of lots of one product, one may well be as large as the others together.
    return [last] if unlabelled or np.linalg.matrix_rank(np.nan_to_num(_sample(lines, other))) > 1 else []


def negative_weights(side: Side, other: Side) -> list[Line]:
    """Job,M1,M2,M3 / A,4,6,1 / B,7,2,9 / Faktor,-2,0,2 -> Faktor"""
    lines = [line for line in suspects(side.kept) if not labels.leaning(line.label) and len(side.kept) > 1]
    found = []
    for line, values in zip(lines, _sample(lines, other), strict=True):
        negatives = (values < 0).sum()  # just one is rather a slip, to be reported as such
        balanced = negatives and np.nansum(values) == 0 and len(side.kept) > 2
        if balanced or (negatives > 1 and line is not side.kept[0]):
            found.append(line)
    return found


def working_columns(machines: Side, jobs: Side) -> list[Line]:
    """Job,X,Y,Z,Aux / A,14,6,21,20 / B,9,17,5,26 / C,23,8,12,31 / D,7,13,19,20 -> Aux"""
    return _worked_out(machines, jobs, formulas.workings, _BEYOND_CHANCE)


def likely_workings(machines: Side, jobs: Side) -> list[Line]:
    """Job,Saw,Oil,Aux / A,14,6,6 / B,9,17,9 / C,23,8,8 -> Aux"""
    return _worked_out(machines, jobs, formulas.workings, _UNLIKELY)


def likely_summaries(jobs: Side, machines: Side) -> list[Line]:
    """Job,M1,M2,M3 / Cot,14,6,21 / Bed,9,17,5 / Box,23,8,12 / Pienin,9,6,5 -> Pienin"""
    return _worked_out(jobs, machines, formulas.summaries, _UNLIKELY)


def _worked_out(side: Side, other: Side, figures_of: Figures, limit: float) -> list[Line]:
    """The lines that follow from those before them, or a first line that adds up the rest."""
    lines, doubted = side.kept, set(suspects(side.kept))
    if limit == _BEYOND_CHANCE:
        doubted = {line for line in doubted if labels.leaning(line.label) != labels.STAGE}
    if not doubted or len(lines) < 2 or len(other.kept) < 2:
        return []
    values = _sample(lines, other)
    table, found = np.nan_to_num(values), np.zeros(len(lines), dtype=bool)
    is_after_series = lines[0] in series(lines[:24])  # so the labels of the others are odd already
    sure = np.array([line.sure for line in lines])
    for k in (k for k, line in enumerate(lines) if line in doubted and line.sure):
        sources, workings = table[:k][sure[:k] & ~found[:k]], table[:k][found[:k]]
        figures = [*figures_of(sources), *figures_of(workings)] if k else [*formulas.summaries(table[1:])][:1]
        # Twin jobs are common, and twin machines no reason to leave one out.
        is_twin = (sources == table[k]).all(axis=1).any()
        is_excused = is_twin and (limit == _BEYOND_CHANCE or figures_of is formulas.summaries)
        if sum(map(len, figures)) and not is_excused:
            stack = np.concatenate(figures)[: None if k else 1]
            chance = formulas.chance(values[k], stack, sources if len(sources) else table[1:])
            found[k] = chance < (_UNLIKELY if is_after_series else limit)
    return [line for line, is_found in zip(lines, found, strict=True) if is_found]


def another_scale(side: Side, other: Side) -> list[Line]:
    """Job,Menge,Saw,Plane,Oil / A,200,14,6,21 / B,150,9,17,5 / C,400,23,8,12 -> Menge"""
    lines = side.kept if len(side.kept) <= 60 else side.kept[:30] + side.kept[-30:]
    doubted = [line for line in suspects(side.kept) if labels.leaning(line.label) <= 0]
    if not doubted or len(lines) < 3 or len(other.kept) < 2:
        return []
    table = _sample(lines, other)
    sizes = np.array([np.median(row[row > 0]) if (row > 0).any() else np.nan for row in table])
    order = np.argsort(sizes)[: np.count_nonzero(sizes > 0)]
    for step in (_GAP, _WIDE_GAP):  # two machines alone may well be the first of these apart
        groups = np.split(order, np.flatnonzero(sizes[order[1:]] >= step * sizes[order[:-1]]) + 1)
        main = max(groups, key=lambda group: sum(1 + (lines[k] not in doubted) for k in group))
        if len(main) > 1:
            break
    else:
        return []
    low, high, found = np.fmin.reduce(table[main]), np.fmax.reduce(table[main]), []
    for k in (k for group in groups if group is not main for k in group if lines[k] in doubted):
        above = sizes[k] > sizes[main[0]]
        apart = int((table[k] > high if above else table[k] < low).sum())
        gap = sizes[k] / sizes[main[-1]] if above else sizes[main[0]] / sizes[k] / _SMALL_IS_COMMON
        # A wide gap speaks for itself. A narrow one needs many cells, and a line at the edge of the table.
        at_edge = not main.min() < k < main.max()
        odds = (len(main) + 1) ** apart
        telling = gap >= _WIDE_GAP or (at_edge and apart > 2 and gap >= (_GAP if odds > 100 else _CLEAR_GAP))
        filled = np.count_nonzero(~np.isnan(table[k] + low))
        if telling and apart >= filled - filled // 4:
            found.append(lines[k])
    return found


def only_counts_up(machines: Side, jobs: Side) -> list[Line]:
    """Job,Saw,Oil,Folio / A,14,6,10 / B,9,17,20 / C,23,8,30 / D,7,13,40 -> Folio"""
    lines = [line for line in suspects(machines.kept) if labels.leaning(line.label) <= 0]
    rising = [
        (line, np.diff(values[~np.isnan(values)]))
        for line, values in zip(lines, _sample(lines, jobs), strict=True)
    ]
    found = [
        line
        for line, steps in rising
        if (steps > 0).all() and (len(steps) >= 6 or (len(steps) >= 3 and len(set(steps)) == 1))
    ]
    return found if 2 * len(found) <= len(machines.kept) else []  # or else the jobs are sorted by size


def like_machine_counts(jobs: Side, machines: Side) -> list[Line]:
    """Job,M1,M2,M3 / Cot,14,16,21 / Bed,19,17,15 / Box,23,18,12 / Kpl,1,3,2 -> Kpl"""
    lines = jobs.kept if len(jobs.kept) <= 60 else jobs.kept[:30] + jobs.kept[-30:]
    if len(lines) < 3 or len(machines.kept) < 2:
        return []
    table, doubted = np.nan_to_num(_sample(lines, machines)), suspects(jobs.kept)

    def counts(k: int) -> bool:
        own, others = table[k], np.delete(table, k, axis=0)
        is_few = set(own) <= set(range(1, _FEW_COPIES + 1)) and own.min() <= 2
        return is_few and np.median(others) >= 4 * own.mean()

    return [lines[k] for k in (0, -1) if lines[k] in doubted and counts(k)]


def doubtful_and_faulty(side: Side, other: Side) -> list[Line]:
    """Job,M1,M2,M3 / J1,4,6,1 / J2,7,2,9 / J3,5,5,8 / Puhver,3,, -> Puhver"""
    doubted = [line for line in side.kept if not line.sure]
    cells = ([line.cells[across.position] for across in other.kept] for line in doubted)
    faulty = (any(is_blank(cell) or str(cell)[0] in "-−" for cell in own) for own in cells)
    return list(compress(doubted, faulty))


def _sample(lines: list[Line], other: Side) -> Floats:
    """The first few times of each line, which are evidence enough. NaN stands for any other cell."""
    kept = other.kept
    across = [line.position for line in [line for line in kept if line.sure] or kept][:_SAMPLE]
    values = np.array([[rough_value(line.cells[k]) for k in across] for line in lines], dtype=np.float64)
    return np.where(np.abs(values) < 1e15, values, np.nan)
