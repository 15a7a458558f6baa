"""Array steps that the beams share, each done the quicker of two ways."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_SHORT_ROW = 300  # numbers below which numpy's own slow loop beats a quick call for each row


def scan(operation: np.ufunc, rows: NDArray[Any]) -> NDArray[Any]:
    """`operation.accumulate` along the first axis, in place."""
    if rows[0].size < _SHORT_ROW:
        return operation.accumulate(rows, dtype=rows.dtype, out=rows)
    before = rows[0]
    for row in rows[1:]:
        before = operation(before, row, out=row)
    return rows


def spread_out(by_job: list[NDArray[Any]], by_node: list[NDArray[Any]]) -> tuple[list[NDArray[Any]], bool]:
    """Views of (machine, job) and (machine, node) arrays that broadcast together, and whether jobs are last.

    numpy is several times faster with the longer axis last.
    """
    views = [each[:, :, None] for each in by_job] + [each[:, None, :] for each in by_node]
    jobs_last = by_job[0].shape[1] > by_node[0].shape[1]
    return [view.mT for view in views] if jobs_last else views, jobs_last
