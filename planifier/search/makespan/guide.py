"""An estimate of where a partial sequence will end up, to rank the nodes of a beam."""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from planifier.arrays import Ticks, Times

Scores = NDArray[np.float32]
_CHUNK_CELLS = 40_000  # machines x nodes: fits the cache


class Guide:
    """A critical path leaves the front on one machine, does the unplaced work of a later one, and joins
    the back on a later one still. The estimate is a soft maximum over all such paths, so that every
    machine that could become critical counts, and not just the one that sets the bound.

    The constants were fitted on generated shops of 50 to 200 jobs and 10 to 50 machines. They only rank
    nodes: no makespan, bound or proof depends on them, or on the rounding of 32-bit floats.
    """

    def __init__(self, times: Times) -> None:
        self.n, self.m = times.shape
        means = times.mean(axis=0)
        self.spread = max(float((times - means).std()), 0.1)
        self.buffer = float(means.mean() + 0.9 * self.spread)
        route = means.cumsum() - means / 2
        self.routes = np.array([route, -route[::-1]])
        self.ramp = np.cumsum(0.6 + 0.8 * np.arange(self.m) / self.m)
        self.edges = 1.5 * self.spread * np.linspace(-1, 1, self.m) ** 2
        # A jagged job is hard to fit late, so placing it early earns a credit.
        self.credits = 0.05 * np.abs(np.diff(times)).sum(axis=1) / max(self.m - 1, 1)
        self.sizes = times.mean(axis=1)

    def estimate(self, state: Ticks, left: int) -> Scores:
        """The score of each node with `left` jobs unplaced. Only differences within a level mean anything."""
        jobs, machines = math.log((left + 1) / 20), math.log(self.m / 20)
        softness = self.spread * math.exp(0.9 + 0.15 * jobs + 0.65 * machines)
        # A step to the next machine costs a mean operation and some waiting.
        steps = self.routes + self.spread * (0.2 + 0.08 * jobs + 0.55 * machines) * self.ramp
        # The more there is left, the more of an uneven load a good order can absorb.
        load = 0.76 - 0.04 * jobs - 0.08 * machines

        shifts = np.array(
            [-steps[0], -steps[1], (steps[0] + steps[1, ::-1] + self.edges) / load], dtype=np.float32
        )
        scales = np.array([1, 1, load], dtype=np.float32) / np.float32(softness)
        work_weight = (1.28 - 0.33 * (left + 1) / self.n - load) / self.m

        scores = []
        step = _CHUNK_CELLS // self.m
        for at in range(0, state.shape[2], step):
            parts = state[:, :, at : at + step].astype(np.float32)
            # Time between neighbouring machines is a buffer against idling, up to about one operation.
            gaps = parts[:2, 1:] - parts[:2, :-1]
            buffers = gaps.clip(0, self.buffer, out=gaps).sum(axis=(0, 1))
            score = work_weight * parts[2].sum(axis=0) - 0.35 / self.m * buffers
            parts += shifts[:, :, None]
            parts *= scales[:, None, None]
            scores.append(score + softness * _soft_longest_path(parts))
        return np.concatenate(scores)


def _soft_longest_path(parts: Scores) -> Scores:
    """log(sum(exp(front[h] + work[i] + back[k]))) over machines h <= i <= k. Overwrites `parts`."""
    peaks = parts.max(axis=1)
    parts -= peaks[:, None]
    np.exp(parts.clip(-28, 0, out=parts), out=parts)  # a product of three stays a normal float
    for before, machine in pairwise(parts[:2].swapaxes(0, 1)):
        np.add(before, machine, machine)
    return np.log(np.einsum("in,in,in->n", parts[0], parts[1, ::-1], parts[2])) + peaks.sum(axis=0)
