"""Array steps that the searches share, each done the quicker of two ways."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Scores = NDArray[np.float32]  # they only steer: no value or bound rests on them

_SHORT_ROW = 300  # numbers below which numpy's own slow loop beats a quick call for each row
_CACHE_LINE = 64  # bytes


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


def soft_maximum(values: Scores, softness: float, least_exponent: int) -> Scores:
    """Of each column: softness x log(sum(exp(values / softness))). Overwrites `values`."""
    peaks = values.max(axis=0)
    values -= peaks
    values *= 1 / softness
    np.maximum(values, least_exponent, out=values)
    return softness * np.log(np.exp(values, out=values).sum(axis=0)) + peaks


def aligned(shape: tuple[int, ...], kind: np.dtype) -> NDArray[Any]:
    """Zeros that begin on a line of the cache, where numpy's wide loops are a third faster."""
    size = math.prod(shape) * kind.itemsize
    raw = np.zeros(size + _CACHE_LINE, dtype=np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE
    return raw[start : start + size].view(kind).reshape(shape)


def as_items(array: NDArray[Any]) -> NDArray[Any]:
    """The last axis as one opaque item, which numpy copies several times faster than a short loop."""
    return array.view(f"V{array.shape[-1] * array.itemsize}")[..., 0]


def shift_on(values: NDArray[Any], moving: NDArray[np.bool_], spare: NDArray[Any]) -> None:
    """In (machine, position, sequence): each `moving` position from the second on takes the one before it.

    Arithmetic is several times faster than gathering. An unsigned difference may wrap around, and adding it
    wraps back.
    """
    change = np.subtract(values[:, :-1], values[:, 1:], out=spare[:, 1:])
    change *= moving.astype(change.dtype)
    values[:, 1:] += change
