"""Seeded random instances."""

from collections.abc import Callable
from numbers import Integral

import numpy as np
from numpy.random import Generator

from planifier.arrays import Times
from planifier.errors import InputError, Note, wrong_type
from planifier.examples.random_dates import Dates, add_dates
from planifier.instance import Instance
from planifier.limits import MAX_TIME, check_seed, check_size

Shape = tuple[int, int]


def _uniform(rng: Generator, shape: Shape, span: int) -> Times:
    return rng.integers(0, span + 1, shape)


def _around_levels(rng: Generator, shape: Shape, span: int, levels: Shape) -> Times:
    """A shared level sets three quarters of the range, and noise the rest."""
    noise = -(-span // 4)
    return _uniform(rng, levels, span - noise) + _uniform(rng, shape, noise)


def _job_correlated(rng: Generator, shape: Shape, span: int) -> Times:
    return _around_levels(rng, shape, span, (shape[0], 1))


def _machine_correlated(rng: Generator, shape: Shape, span: int) -> Times:
    return _around_levels(rng, shape, span, (1, shape[1]))


def _bottleneck(rng: Generator, shape: Shape, span: int) -> Times:
    """One machine draws from the upper half of the range, the others from its lower two thirds."""
    times = _uniform(rng, shape, 2 * span // 3)
    times[:, rng.integers(shape[1])] = span - rng.integers(0, span // 2 + 1, shape[0])
    return times


def _orders(rng: Generator, shape: Shape, span: int) -> Times:
    """Each job is 1 to 20 units of one of 8 products, which take 1 to 12 a unit; 240 fills the range."""
    per_unit = rng.integers(1, 13, (8, shape[1]))
    products = rng.integers(8, size=shape[0])
    quantities = rng.integers(1, 21, (shape[0], 1))
    return per_unit[products] * quantities * span // 240


GENERATORS: dict[str, Callable[[Generator, Shape, int], Times]] = {
    "uniform": _uniform,
    "job_correlated": _job_correlated,
    "machine_correlated": _machine_correlated,
    "bottleneck": _bottleneck,
    "orders": _orders,
}


def generate(
    jobs: int,
    machines: int,
    low: int = 1,
    high: int = 99,
    seed: int = 0,
    generator: str = "uniform",
    *,
    dates: Dates | None = None,
) -> Instance:
    """An instance with whole times from `low` to `high`, both included, and any `dates`."""
    check_size(jobs, machines)
    check_seed(seed)
    for argument, time in ("low", low), ("high", high):
        if not isinstance(time, Integral):
            raise wrong_type(argument, time, Note("a_whole_number"))
    if not 0 <= low <= high <= MAX_TIME:
        raise InputError("bad_range", low=low, high=high, limit=MAX_TIME)
    if not isinstance(generator, str) or generator not in GENERATORS:
        raise InputError("unknown_generator", name=str(generator), known=list(GENERATORS))
    instance = Instance(
        low + GENERATORS[generator](np.random.default_rng(seed), (jobs, machines), high - low)
    )
    return instance if dates is None else add_dates(instance, dates, seed)
