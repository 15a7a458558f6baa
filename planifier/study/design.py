"""Which instances a study runs on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

import numpy as np

from planifier.data.jobs import is_list
from planifier.errors import InputError, Note, wrong_type
from planifier.examples.built_in import TAILLARD_GROUPS, taillard
from planifier.examples.generators import generate
from planifier.examples.random_dates import Dates, add_dates
from planifier.instance import Instance
from planifier.limits import check_seed, check_size

Size = tuple[int, int]  # jobs, machines


@dataclass(frozen=True)
class Recipe:
    """How one table of times is made. `run` counts from 1 within its size; `seed` also seeds the methods."""

    jobs: int
    machines: int
    run: int
    generator: str
    low: int
    high: int
    seed: int


@dataclass(frozen=True)
class Trial(Recipe):
    """One instance of a study: its times, and the dates that are added to them."""

    dates: Dates = field(default_factory=Dates)

    def instance(self) -> Instance:
        if self.generator == "taillard":
            plain = taillard(TAILLARD_GROUPS[self.jobs, self.machines][self.run - 1])
        else:
            plain = generate(self.jobs, self.machines, self.low, self.high, self.seed, self.generator)
        return plain if self.dates == Dates() else add_dates(plain, self.dates, self.seed)


def plan_trials(
    sizes: Iterable[Size],
    runs: int | Sequence[int],
    generator: str,
    seed: int,
    low: int,
    high: int,
    dates: Dates,
) -> list[Trial]:
    """Every size's first run, then every size's second, so that a study stopped early covers them all."""
    check_seed(seed)
    counts = _runs_by_size(list(sizes) if is_list(sizes) else [], runs)
    if isinstance(generator, str) and generator == "taillard":
        low, high = 1, 99
        for (jobs, machines), count in counts.items():
            if count > len(TAILLARD_GROUPS.get((jobs, machines), ())):
                raise InputError("study_taillard", jobs=jobs, machines=machines, count=count)
    else:
        generate(1, 1, low, high, seed, generator)  # refuses bad settings before any work starts
    return [
        Trial(*size, run, generator, low, high, _trial_seed(seed, size, run), dates)
        for run in range(1, max(counts.values()) + 1)
        for size, count in counts.items()
        if run <= count
    ]


def _trial_seed(seed: int, size: Size, run: int) -> int:
    return int(np.random.SeedSequence([seed, *size, run]).generate_state(1)[0])


def methods_at(size: Size, methods: Sequence[str], enumerate_up_to: Size | None) -> list[str]:
    """Enumeration is left out where the jobs or the machines are beyond its limit."""
    most = size if enumerate_up_to is None else enumerate_up_to
    within = size[0] <= most[0] and size[1] <= most[1]
    return [method for method in methods if within or method != "enumeration"]


def check_enumeration_limit(size: Size | None) -> None:
    if size is not None:
        if not _is_pair(size):
            raise wrong_type("enumerate_up_to", size, Note("a_size"))
        check_size(*size)


def _runs_by_size(sizes: list[Size], runs: int | Sequence[int]) -> dict[Size, int]:
    if not sizes or not all(_is_pair(size) for size in sizes):
        raise InputError("study_sizes")
    for size in sizes:
        check_size(*size)
    counts: list[Any] = list(runs) if isinstance(runs, Iterable) and is_list(runs) else [runs] * len(sizes)
    if len(counts) != len(sizes) or not all(
        isinstance(count, Integral) and int(count) > 0 for count in counts
    ):
        raise InputError("study_runs")
    by_size = {(int(n), int(m)): count for (n, m), count in zip(sizes, counts, strict=True)}
    if len(by_size) < len(sizes):  # the same instances twice would make the intervals too narrow
        raise InputError("study_sizes")
    return by_size


def _is_pair(size: object) -> bool:
    return isinstance(size, tuple | list | np.ndarray) and is_list(size) and len(size) == 2
