"""Which instances a study runs on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from planifier.errors import InputError
from planifier.examples import TAILLARD_GROUPS, taillard
from planifier.generators import generate
from planifier.instance import Instance
from planifier.limits import check_seed, check_size

Size = tuple[int, int]  # jobs, machines


@dataclass(frozen=True)
class Trial:
    """The recipe of one instance. `run` counts from 1 within its size; `seed` also seeds the methods."""

    jobs: int
    machines: int
    run: int
    generator: str
    low: int
    high: int
    seed: int

    def instance(self) -> Instance:
        if self.generator == "taillard":
            return taillard(TAILLARD_GROUPS[self.jobs, self.machines][self.run - 1])
        return generate(self.jobs, self.machines, self.low, self.high, self.seed, self.generator)


def plan_trials(
    sizes: Iterable[Size], runs: int | Sequence[int], generator: str, seed: int, low: int, high: int
) -> list[Trial]:
    """Every size's first run, then every size's second, so that a study stopped early covers them all."""
    check_seed(seed)
    counts = _runs_by_size(list(sizes), runs)
    if generator == "taillard":
        low, high = 1, 99
        for (jobs, machines), count in counts.items():
            if count > len(TAILLARD_GROUPS.get((jobs, machines), ())):
                raise InputError("study_taillard", jobs=jobs, machines=machines, count=count)
    else:
        generate(1, 1, low, high, seed, generator)  # refuses bad settings before any work starts
    return [
        Trial(
            *size,
            run,
            generator,
            low,
            high,
            int(np.random.SeedSequence([seed, *size, run]).generate_state(1)[0]),
        )
        for run in range(1, max(counts.values()) + 1)
        for size, count in counts.items()
        if run <= count
    ]


def _runs_by_size(sizes: list[Size], runs: int | Sequence[int]) -> dict[Size, int]:
    if not sizes or not all(np.shape(size) == (2,) for size in sizes):
        raise InputError("study_sizes")
    for size in sizes:
        check_size(*size)
    counts = list(runs) if isinstance(runs, Iterable) else [runs] * len(sizes)
    if len(counts) != len(sizes) or not all(isinstance(count, Integral) and count > 0 for count in counts):
        raise InputError("study_runs")
    by_size = {(int(n), int(m)): count for (n, m), count in zip(sizes, counts, strict=True)}
    if len(by_size) < len(sizes):  # the same instances twice would make the intervals too narrow
        raise InputError("study_sizes")
    return by_size
