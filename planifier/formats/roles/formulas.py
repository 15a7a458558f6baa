"""What people work out beside a table of times, and how well a line agrees with any of it."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from planifier.arrays import Floats

_FEW = 12  # up to so many lines, every run of neighbours is tried


def summaries(lines: Floats) -> Iterator[Floats]:
    """The sum, mean, least and greatest of all the lines, and the running total of the sum."""
    if len(lines) > 1:
        total = lines.sum(axis=0)
        yield np.array([total, lines.mean(axis=0), lines.min(axis=0), lines.max(axis=0), total.cumsum()])


def workings(lines: Floats) -> Iterator[Floats]:
    """What Johnson, CDS, Palmer and a timetable need, where each line is a machine."""
    yield from summaries(lines)
    yield lines[-_FEW:].cumsum(axis=1)
    for first in range(len(lines) - 1 if len(lines) <= _FEW else 1):
        run = lines[first:]
        yield from (fold.accumulate(run)[1:] for fold in (np.add, np.minimum, np.maximum))
        if first < 3 and len(run) <= _FEW:  # the machines may follow a column or two of something else
            m, ends = len(run), _finishes(run)
            slope, rising = np.arange(1 - m, m, 2) @ run, np.arange(1, m + 1)
            yield np.array([slope, -slope, slope / 2, -slope / 2, rising @ run, rising[::-1] @ run])
            yield from (ends, ends - run)
    if 2 < len(lines) <= _FEW // 2:
        yield np.array([a + b for a, b in combinations(lines, 2)])


def _finishes(times: Floats) -> Floats:
    ends = np.zeros((len(times) + 1, times.shape[1]))
    for i, row in enumerate(times):
        busy = row.cumsum()
        ends[i + 1] = busy + np.maximum.accumulate(ends[i] - busy + row)
    return ends[1:]


def chance(line: Floats, figures: Floats, table: Floats) -> float:
    """Roughly how likely true times are to agree with one of the figures as well as this line does.

    NaN is a blank cell. A few cells may differ, since a line that crosses this one may be no times either.
    """
    filled = ~np.isnan(line)
    rounding = np.where(line % 1 == 0, 1e-9, np.where(line * 10 % 1 < 1e-9, 0.051, 0.0051))
    agree = np.abs(figures - line) <= rounding
    best = agree[agree.sum(axis=1).argmax()]
    misses = int(filled.sum() - best.sum())
    if misses > min(filled.sum() // 4, 3) or not best.any():
        return 1
    # Cells in proportion to the first line, as in lots of one product, are all the same coincidence.
    hits, first = line[best], table[0][best]
    distinct = {pair for pair in zip(hits, first, strict=True) if pair[0]}
    coincidences = 1 if np.allclose(hits * first.sum(), first * hits.sum()) else len(distinct)
    # Only figures of about the line's size had a chance at all.
    sizes = np.abs(figures[:, filled]).sum(axis=1)
    size = np.abs(line[filled]).sum()
    tries = max(len(set(sizes[(sizes < 2 * size) & (size < 2 * sizes)])), 1)
    spread = _spread(np.vstack([table, line])[:, filled])
    return tries * math.comb(int(filled.sum()), misses) / spread**coincidences


def _spread(table: Floats) -> float:
    """How many values a cell of the last line could well have, in the table's own steps.

    Times may keep close to the others of their job or of their machine, so the narrowest range counts.
    """
    ticks = np.rint(np.clip(table, 0, 1e6) * 1_000).astype(np.int64)
    low, high = np.percentile(ticks, [25, 75])
    span = min(2 * (high - low), np.ptp(ticks, axis=0).max())
    span = min(span, 2 * np.ptp(ticks[-1])) if ticks.shape[1] > 3 else span
    return float(max(span / (np.gcd.reduce(ticks, axis=None) or 1), 2))
