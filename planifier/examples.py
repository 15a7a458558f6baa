"""Built-in instances: the worked example and Taillard's benchmark."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from planifier.errors import InputError
from planifier.instance import Instance
from planifier.taillard_data import BEST_KNOWN, OPEN, SEEDS

TAILLARD_GROUPS = {
    size: tuple(f"ta{10 * group + k:03}" for k in range(1, 11)) for group, size in enumerate(SEEDS)
}
_PLACES = {name: (size, k) for size, names in TAILLARD_GROUPS.items() for k, name in enumerate(names)}
_MODULUS = 2**31 - 1


class BestKnown(NamedTuple):
    name: str
    makespan: int
    proven: bool


def worked_example() -> Instance:
    """Five jobs on four machines, with times chosen so that the paper's example pairs come up."""
    times = [[7, 5, 2, 7], [8, 3, 12, 11], [7, 9, 1, 5], [1, 12, 1, 12], [11, 3, 10, 1]]
    return Instance(times, jobs="ABCDE")


def taillard(name: str) -> Instance:
    """One of Taillard's instances, "ta001" to "ta120", made from its seed."""
    key = str(name).strip().lower()
    if key not in _PLACES:
        raise InputError("unknown_taillard", name=str(name))
    return _taillard(key)


def best_known(instance: Instance) -> BestKnown | None:
    """The published makespan, if this is one of Taillard's instances: the same times, and no rule added."""
    if instance.shop.rules:
        return None
    size = (instance.n, instance.m)
    for k, name in enumerate(TAILLARD_GROUPS.get(size, ())):
        if np.array_equal(_taillard(name).times, instance.times):
            return BestKnown(name, BEST_KNOWN[size][k], int(name[2:]) not in OPEN)
    return None


@lru_cache(maxsize=len(_PLACES))
def _taillard(name: str) -> Instance:
    (jobs, machines), k = _PLACES[name]
    state, draws = SEEDS[jobs, machines][k], []
    for _ in range(jobs * machines):
        state = 16807 * state % _MODULUS
        draws.append(1 + 99 * state // _MODULUS)
    return Instance(np.reshape(draws, (machines, jobs)).T, name=name)
