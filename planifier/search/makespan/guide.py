"""An estimate of where a partial sequence will end up, to rank the nodes of a beam."""

import math
from typing import NamedTuple

import numpy as np

from planifier.arrays import Ticks, Times
from planifier.search.scanning import Scores, scan

_CHUNK_CELLS = 40_000  # machines x nodes: fits the cache
_TYPICAL = 20  # the jobs left, and the machines, at which the fitted slopes count for nothing
_LEAST_SPREAD = 0.1  # ticks; keeps a shop of equal times from dividing by zero
_LEAST_EXPONENT = -28  # a product of three such exponentials stays a normal float


class Fit(NamedTuple):
    """The guide's constants, fitted on generated shops of 50 to 200 jobs and 10 to 50 machines.

    Times are in standard deviations of an operation. `_jobs` and `_machines` are slopes in the logarithm
    of the jobs left and of the machines. `python -m benchmarks.fitting makespan` fits them again.
    """

    # The log of the maximum's softness. Harder sees only the bound's machine; softer, only the mean.
    softness: float = 0.9
    softness_jobs: float = 0.15
    softness_machines: float = 0.65
    # The wait that a path adds with each step to the next machine, growing along the route.
    wait: float = 0.2
    wait_jobs: float = 0.08
    wait_machines: float = 0.55
    first_wait: float = 0.6
    wait_growth: float = 0.8
    # The part of a machine's unplaced work that a good sequence cannot hide behind other machines'.
    load: float = 0.76
    load_jobs: float = -0.04
    load_machines: float = -0.08
    # What all unplaced work counts, critical or not: less while much of the sequence is still open.
    work: float = 1.28
    work_while_open: float = -0.33
    edges: float = 1.5  # how much likelier the first and last machines are to be critical
    buffer: float = 0.9  # beyond a mean operation, the time between machines that still guards against idling
    buffer_worth: float = 0.35
    jaggedness: float = 0.05  # the credit for placing a job whose times jump from machine to machine


FITTED = Fit()


class Guide:
    """A critical path leaves the front on one machine, does the unplaced work of a later one, and joins
    the back on a later one still. The estimate is a soft maximum over all such paths, so that every
    machine that could become critical counts, and not just the one that sets the bound.

    It only ranks nodes: no makespan, bound or proof depends on it, or on the rounding of 32-bit floats.
    """

    def __init__(self, times: Times, fit: Fit = FITTED) -> None:
        self.fit = fit
        self.n, self.m = times.shape
        means = times.mean(axis=0)
        self.spread = max(float((times - means).std()), _LEAST_SPREAD)
        self.buffer = float(means.mean() + fit.buffer * self.spread)
        route = means.cumsum() - means / 2
        self.routes = np.array([route, -route[::-1]])
        self.ramp = np.cumsum(fit.first_wait + fit.wait_growth * np.arange(self.m) / self.m)
        self.edges = fit.edges * self.spread * np.linspace(-1, 1, self.m) ** 2
        # A jagged job is hard to fit late, so placing it early earns a credit.
        self.credits = fit.jaggedness * np.abs(np.diff(times)).sum(axis=1) / max(self.m - 1, 1)
        self.sizes = times.mean(axis=1)

    def estimate(self, state: Ticks, left: int) -> Scores:
        """The score of each node with `left` jobs unplaced. Only differences within a level mean anything."""
        fit = self.fit
        jobs = math.log((left + 1) / _TYPICAL)
        machines = math.log(self.m / _TYPICAL)
        softness = self.spread * math.exp(
            fit.softness + fit.softness_jobs * jobs + fit.softness_machines * machines
        )
        # A step to the next machine costs a mean operation and some waiting.
        wait = fit.wait + fit.wait_jobs * jobs + fit.wait_machines * machines
        steps = self.routes + self.spread * wait * self.ramp
        # The more there is left, the more of an uneven load a good order can absorb.
        load = fit.load + fit.load_jobs * jobs + fit.load_machines * machines

        shifts = np.array(
            [-steps[0], -steps[1], (steps[0] + steps[1, ::-1] + self.edges) / load], dtype=np.float32
        )
        scales = np.array([1, 1, load], dtype=np.float32) / np.float32(softness)
        work_weight = (fit.work + fit.work_while_open * (left + 1) / self.n - load) / self.m

        scores = []
        step = _CHUNK_CELLS // self.m
        for at in range(0, state.shape[2], step):
            parts = state[:, :, at : at + step].astype(np.float32)
            # Time between neighbouring machines is a buffer against idling, up to about one operation.
            gaps = parts[:2, 1:] - parts[:2, :-1]
            buffers = gaps.clip(0, self.buffer, out=gaps).sum(axis=(0, 1))
            score = work_weight * parts[2].sum(axis=0) - fit.buffer_worth / self.m * buffers
            parts += shifts[:, :, None]
            parts *= scales[:, None, None]
            scores.append(score + softness * _soft_longest_path(parts))
        return np.concatenate(scores)


def _soft_longest_path(parts: Scores) -> Scores:
    """log(sum(exp(front[h] + work[i] + back[k]))) over machines h <= i <= k. Overwrites `parts`."""
    peaks = parts.max(axis=1)
    parts -= peaks[:, None]
    np.exp(parts.clip(_LEAST_EXPONENT, 0, out=parts), out=parts)
    scan(np.add, parts[:2].swapaxes(0, 1))
    return np.log(np.einsum("in,in,in->n", parts[0], parts[1, ::-1], parts[2])) + peaks.sum(axis=0)
