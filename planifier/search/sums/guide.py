"""An estimate of what the unplaced jobs will cost, to rank the nodes of a beam.

It prices time and jobs from a reference sequence, as a Lagrangian relaxation would. A unit of delay costs
the weight of the late jobs behind it. A job that is left for later costs its own tardiness at its best
position, plus the delay that its size causes there.
"""

import math
from typing import NamedTuple

import numpy as np

from planifier.arrays import Floats, Order
from planifier.search.scanning import Scores, soft_maximum
from planifier.search.sums.model import Model
from planifier.shop import running

_TYPICAL_JOBS, _TYPICAL_MACHINES = 30, 15  # at which the fitted slopes count for nothing
_LEAST_EXPONENT = -30  # below this an exponential is as good as 0, and slow
_JITTER = 0.01  # on each job's size, so that two beams of one width differ
# When counting late jobs: the jobs that must go for each mean time that is lost, as the longest go first;
# and how many mean times before its due date a job starts to count as lost.
_DROPPED_PER_TIME, _URGENCY = 0.8, 2.0


class Fit(NamedTuple):
    """The guide's constants, fitted on generated shops of 40 to 400 jobs and 5 to 40 machines.

    `_jobs` and `_machines` are slopes in the logarithm of the jobs (left) and of the machines.
    `python -m benchmarks.fitting sums` fits them again.
    """

    # The log of the part of a front's idle time that the later jobs inherit.
    idle: float = -0.43
    idle_jobs: float = -0.07
    idle_machines: float = 0.18
    # The log of each machine's share in that: along the route, at its ends, and by its mean time.
    tilt: float = 0.09
    tilt_jobs: float = -0.3
    ends: float = 0.26
    busy: float = 2.38
    # The log of the delay that a job causes per unit of its mean time. Larger is nearer to SPT.
    size: float = -0.29
    size_jobs: float = 0.05
    size_machines: float = 0.12
    slope: float = -0.47  # late work counts less than early work
    jaggedness: float = -0.06  # times that jump from machine to machine cause idle time too
    # The log of how far a job may move from its place in the reference, in standard deviations of a time.
    blur: float = 2.76
    blur_jobs: float = 0.12
    leeway: float = -0.51  # the same, for the tardiness of a job that is left for later
    floor: float = -5.32  # the log of the chance that a job that is far from late becomes so
    # Time between neighbouring machines guards against idling, up to so many mean times.
    buffer: float = 1.06
    buffer_worth: float = 0.56
    buffer_jobs: float = -0.29
    # What the machine that is furthest behind adds to the mean, by a soft maximum.
    peak: float = 0.42
    peak_jobs: float = -0.05
    peak_machines: float = 0.08
    softness: float = 1.33  # its log
    horizon: float = 2.61  # the log of the number of coming jobs whose work counts as being behind
    wait: float = 1.29  # how far each machine normally trails the one before, beyond a mean time


FITTED = Fit()


class Guide:
    """Its arrays have a row for each level, which is the position that is being filled."""

    def __init__(self, model: Model, reference: Order, rng: np.random.Generator, fit: Fit = FITTED) -> None:
        self.model, self.fit = model, fit
        m, n = model.work.shape
        self.jobs = np.log(np.arange(n, 0, -1) / _TYPICAL_JOBS)
        self.machines = math.log(m / _TYPICAL_MACHINES)
        self.along = np.linspace(-1, 1, m)  # each machine's place on the route
        ends = model.scaled(running.finish_times(model.shop, reference)[:, -1])
        delay = self._delay(reference, ends)
        inherited = np.exp(fit.idle + fit.idle_jobs * self.jobs + fit.idle_machines * self.machines)
        self.delay = (delay * inherited).astype(np.float32)  # the cost of a unit of idle time
        self.shares = self._shares().astype(np.float32)  # of each machine, in a front's idle time
        sizes = (self._sizes() * rng.normal(1, _JITTER, n)).astype(np.float32)

        costs = self._costs(ends) + np.outer(delay, sizes)  # of each job at each position
        later = np.minimum.accumulate(costs[::-1])[::-1]
        self.regrets = costs[:-1] - later[1:]  # of placing each job now
        # What it costs to leave each job for later, less the delay that this spares the front.
        self.prices = np.zeros_like(costs)
        self.prices[:-1] = later[1:] - np.outer(delay[:-1], sizes)
        self.route = (model.means + fit.wait * model.noise).cumsum() - model.means / 2

    def _delay(self, reference: Order, ends: Scores) -> Scores:
        """The cost of a unit of delay after each position."""
        model, fit = self.model, self.fit
        lateness = ends - model.due[reference]
        if model.is_count:  # time has a price while any later job is on time
            behind = _DROPPED_PER_TIME * np.logical_or.accumulate(lateness[::-1] <= 0)[::-1]
        else:
            blur = model.noise * math.exp(fit.blur + fit.blur_jobs * self.jobs[0])
            chances = 1 if model.all_late else (1 + np.tanh(lateness / blur)) / 2 + math.exp(fit.floor)
            behind = (chances * model.weights[reference])[::-1].cumsum()[::-1]
        return np.append(behind[1:], 0).astype(np.float32)

    def _shares(self) -> Floats:
        model, fit, along = self.model, self.fit, self.along
        busy = np.maximum(fit.busy * (model.means - model.means.max()) / model.noise, _LEAST_EXPONENT)
        shares = np.exp(busy + fit.ends * along**2 + np.outer(fit.tilt + fit.tilt_jobs * self.jobs, along))
        return shares / shares.sum(axis=1, keepdims=True)

    def _sizes(self) -> Floats:
        """The delay that each job causes."""
        model, fit, along = self.model, self.fit, self.along
        size = math.exp(fit.size + fit.size_jobs * self.jobs[0] + fit.size_machines * self.machines)
        by_machine = self.shares.mean(axis=0) * (size + fit.slope * along)
        return np.einsum("i,ij->j", by_machine, model.work) + fit.jaggedness * model.jaggedness

    def _costs(self, ends: Scores) -> Scores:
        """Each job's own cost at each position, with the corner at its due date rounded off."""
        model, finish = self.model, ends[:, None]
        if model.release is not None:
            finish = np.maximum(finish, model.release + model.done[-1])
        lateness = finish - model.due
        leeway = model.noise * math.exp(self.fit.leeway)
        if model.is_count:
            return (1 + lateness / np.sqrt(lateness**2 + _URGENCY**2)) / 2
        return (lateness + np.sqrt(lateness**2 + leeway**2)) * (model.weights / 2)

    def shape(self, level: int, fronts: Scores, loads: Scores) -> Scores:
        """What the shape of each front adds to its idle time. `loads` is the unplaced work."""
        fit = self.fit
        m, n = self.model.work.shape
        jobs = float(self.jobs[level])
        buffers = np.minimum(fronts[1:] - fronts[:-1], fit.buffer).sum(axis=0)
        behind = loads * (1 / (1 + (n - level) * math.exp(-fit.horizon)))
        behind += fronts
        behind -= self.route[:, None]
        mean = np.einsum("i,in->n", self.shares[level], behind)
        peak = soft_maximum(behind, self.model.noise * math.exp(fit.softness), _LEAST_EXPONENT)
        peak_worth = fit.peak + fit.peak_jobs * jobs + fit.peak_machines * self.machines
        return peak_worth * (peak - mean) - (fit.buffer_worth + fit.buffer_jobs * jobs) / m * buffers
