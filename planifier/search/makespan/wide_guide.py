"""The guide for shops with many machines, where a critical path crosses the unplaced jobs on a slant.

As in `guide.py`, a path leaves the front on machine h, runs along machine i and joins the back on machine
k. But here most of it is the steps from h to k, so the unplaced jobs' times on those machines count, and
idle time on the others hardly does. Times are 32-bit floats in units of a mean time: they only rank nodes.
"""

import math
from typing import NamedTuple

import numpy as np

from planifier.arrays import Times
from planifier.search.scanning import Scores, scan

LEAST_EXPONENT = -25  # a product of three such exponentials stays a normal float
_TYPICAL_JOBS, _TYPICAL_MACHINES = 40, 80  # at which the fitted slopes count for nothing
_LEAST_SPREAD = 0.02  # keeps a shop of equal times from dividing by zero


class Fit(NamedTuple):
    """Fitted on generated shops of 30 to 300 jobs and 30 to 160 machines, by `benchmarks.fitting wide`.

    Times are in standard deviations of an operation. `_jobs` and `_machines` are slopes in the logarithm
    of the jobs left and of the machines.
    """

    # The log of the maximum's softness.
    softness: float = 1.22
    softness_jobs: float = 0.21
    softness_machines: float = 0.68
    # The log of the wait that a path adds with each step to the next machine.
    wait: float = -0.68
    wait_jobs: float = 0.17
    # The log of the part of one machine's unplaced work that a good sequence cannot hide.
    load: float = -0.88
    load_jobs: float = -0.04
    load_machines: float = -0.13
    # What the unplaced times on the machines that are crossed count: for the steps, and for the jobs.
    steps: float = 0.3
    jobs: float = 0.66
    edges: float = 0.95  # how much likelier the first and last machines are to be critical
    buffer: float = 2.25  # mean times between neighbouring machines that still guard against idling
    buffer_worth: float = 0.36


FITTED = Fit()


class Outlook(NamedTuple):
    """What lies ahead of the nodes' near side, once one more job is placed there."""

    tails: Scores  # (machine, node): from that machine's finish to the end of the schedule
    credits: Scores  # what each job takes off that by being the one placed
    softness: float


class WideGuide:
    """Its arrays are (side, machine, job), where side 1 is the mirror image as in `tree.py`."""

    def __init__(self, times: Times, fit: Fit = FITTED) -> None:
        self.fit = fit
        self.n, self.m = times.shape
        work = (times.T / (times.mean() or 1)).astype(np.float32, order="C")
        self.work = np.array([work, work[::-1]])
        self.done = self.work.cumsum(axis=1)
        self.before = self.done - self.work
        self.means = self.work.mean(axis=2, keepdims=True)
        self.route = self.means.cumsum(axis=1)
        self.spread = max(float((work - self.means[0]).std()), _LEAST_SPREAD)
        self.edges = fit.edges * self.spread * np.linspace(-1, 1, self.m, dtype=np.float32)[:, None] ** 2

    def typical(self, side: int, near: Scores) -> Scores:
        """Each node's side with a job of mean times placed on it, which is near to all its children."""
        return scan(np.maximum, near - (self.route[side] - self.means[side])) + self.route[side]

    def outlook(self, side: int, left: int, near: Scores, far: Scores, loads: Scores) -> Outlook:
        """For nodes that have `left` more jobs to place after this one. `loads` includes this one."""
        fit, means = self.fit, self.means[side]
        jobs = math.log((left + 1) / _TYPICAL_JOBS)
        machines = math.log(self.m / _TYPICAL_MACHINES)
        softness = self.spread * math.exp(
            fit.softness + fit.softness_jobs * jobs + fit.softness_machines * machines
        )
        wait = self.spread * math.exp(fit.wait + fit.wait_jobs * jobs)
        load = math.exp(fit.load + fit.load_jobs * jobs + fit.load_machines * machines)
        # A path takes a step for each machine that it crosses, and one for each job on one of them.
        crossed = 1 + self.m * (left + 1) / self.n
        crossing = fit.steps * left / (left + 1) ** 2 + fit.jobs / crossed

        steps = crossing * loads + (means * (1 - crossing * (left + 1)) + wait)
        route = scan(np.add, steps.copy())
        joins, join_peaks = _exponentials(far[::-1] + route, softness)
        runs, run_peaks = _exponentials(load * loads + self.edges, softness)
        onward = scan(np.add, joins[::-1].copy())[::-1]
        tails = softness * np.log(scan(np.add, (runs * onward)[::-1])[::-1])
        tails += join_peaks + run_peaks
        leaving = steps - route
        tails += leaving

        # Where the best node's path is likely to run says what a job's times count.
        reached = _exponentials(near[:, :1] + leaving[:, :1], softness)[0].cumsum()
        along = reached * runs[:, 0] * onward[:, 0]
        along /= along.sum()
        through = reached * onward[:, 0]
        counts = load * along + crossing * through / through.max()
        return Outlook(tails, np.einsum("i,ij->j", counts, self.work[side]), softness)

    def buffers(self, ends: Scores) -> Scores:
        """Time between neighbouring machines, on the given sides of each node, guards against idling."""
        gaps = np.minimum(ends[:, 1:] - ends[:, :-1], self.fit.buffer)
        return gaps.sum(axis=(0, 1)) * (self.fit.buffer_worth / self.m)


def _exponentials(values: Scores, softness: float) -> tuple[Scores, Scores]:
    """exp(values / softness) with each column over its largest, and those largest values."""
    peaks = values.max(axis=0)
    return np.exp(np.maximum((values - peaks) / softness, LEAST_EXPONENT)), peaks
