"""Built-in instances: the worked example, two workshops, and Taillard's benchmark."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from planifier.errors import InputError
from planifier.examples.taillard_data import BEST_KNOWN, OPEN, SEEDS
from planifier.instance import Instance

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


def due_date_example() -> Instance:
    """Eight jobs of a joinery, in hours, on which the quickest plan is not the most punctual."""
    jobs = {  # Saw, Drill, Sand, Paint; due date; weight
        "Table": ([6, 4, 7, 5], 44, 2),
        "Chair": ([3, 5, 2, 4], 20, 1),
        "Shelf": ([4, 2, 3, 2], 26, 1),
        "Wardrobe": ([9, 7, 8, 9], 52, 3),
        "Bench": ([5, 3, 6, 3], 30, 1),
        "Desk": ([7, 6, 4, 6], 36, 3),
        "Stool": ([2, 3, 2, 1], 16, 1),
        "Cabinet": ([3, 8, 6, 8], 56, 2),
    }
    times, due, weights = zip(*jobs.values(), strict=True)
    return Instance(times, jobs, ["Saw", "Drill", "Sand", "Paint"], due=due, weights=weights)


def rules_example() -> Instance:
    """Nine jobs of a metal shop, in minutes: two welders, changes of colour, and a press that is serviced."""
    jobs = {  # Cut, Press, Weld, Paint; colour
        "Gate": ([25, 20, 70, 30], "Black"),
        "Locker": ([20, 35, 45, 25], "White"),
        "Railing": ([30, 10, 80, 20], "Black"),
        "Toolbox": ([10, 25, 30, 15], "Red"),
        "Rack": ([20, 15, 55, 25], "White"),
        "Trolley": ([15, 20, 60, 20], "Red"),
        "Grille": ([15, 30, 25, 10], "Black"),
        "Cabinet": ([25, 40, 50, 35], "White"),
        "Ladder": ([20, 10, 65, 15], "Red"),
    }
    times, colours = zip(*jobs.values(), strict=True)
    setups = np.zeros((4, 3, 3))
    setups[-1] = [[0, 30, 20], [10, 0, 10], [10, 25, 0]]  # Black, White, Red: a lighter colour takes longer
    return Instance(
        times,
        jobs,
        ["Cut", "Press", "Weld", "Paint"],
        copies=[1, 1, 2, 1],
        stops=[(1, 120, 150)],
        setups=setups,
        families=colours,
    )


def taillard(name: str) -> Instance:
    """One of Taillard's instances, "ta001" to "ta120", made from its seed."""
    key = str(name).strip().lower()
    if key not in _PLACES:
        raise InputError("unknown_taillard", name=str(name))
    return _taillard(key)


def best_known(instance: Instance) -> BestKnown | None:
    """The published makespan, if this is one of Taillard's instances: the same times, and no rule added."""
    if instance.shop.rules or instance.overtaking:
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
