"""Ready-made studies, the paper's published figures, and what a study will cost."""

from collections.abc import Callable
from dataclasses import dataclass, field

from planifier.cost import estimate_seconds
from planifier.dates import Dates
from planifier.examples import TAILLARD_GROUPS
from planifier.methods import PAPER_METHODS
from planifier.study.design import Size
from planifier.study.runner import Record, run_study
from planifier.study.statistics import Interval


@dataclass(frozen=True)
class Plan:
    """A study of one subject against its baselines, with `runs[k]` instances of `sizes[k]`."""

    sizes: tuple[Size, ...]
    runs: tuple[int, ...]
    baselines: tuple[str, ...]
    subject: str = "planifier"
    generator: str = "uniform"
    seed: int = 0
    time_limit: float = 2.0
    objective: str = "makespan"
    dates: Dates = field(default_factory=Dates)

    @property
    def instances(self) -> int:
        return sum(self.runs)

    @property
    def methods(self) -> tuple[str, ...]:
        return (self.subject, *self.baselines)

    def run(
        self, progress: Callable[[list[Record]], object] | None = None, stop: Callable[[], bool] | None = None
    ) -> list[Record]:
        design = (self.sizes, self.runs, self.generator, self.methods, self.seed)
        return run_study(
            *design,
            time_limit=self.time_limit,
            progress=progress,
            stop=stop,
            objective=self.objective,
            dates=self.dates,
        )

    def estimate(self) -> float:
        """A rough run time in seconds."""
        plain = self.objective == "makespan" and not self.dates.release_spread
        return sum(
            count * estimate_seconds(method, *size, self.time_limit, plain)
            for size, count in zip(self.sizes, self.runs, strict=True)
            for method in self.methods
        )


def grid(jobs: list[int], machines: list[int]) -> tuple[Size, ...]:
    return tuple((n, m) for n in jobs for m in machines)


_HEURISTICS = ("fifo", "spt", "lpt", "palmer", "cds", "neh")

PRESETS = {
    # The paper does not list its 11 sizes. These are the smallest that its program took, the largest
    # that it enumerated, and a 3 x 3 grid between them, so that m and n vary independently.
    "paper": Plan(
        ((3, 2), *grid([5, 8, 12], [3, 6, 10]), (15, 10)),
        (50,) * 6 + (49,) * 5,
        PAPER_METHODS[1:],
        time_limit=10.0,
    ),
    "growing": Plan(grid([5, 10, 15, 20, 30, 50, 100, 150], [5, 10, 20]), (15,) * 24, _HEURISTICS),
    "taillard": Plan(tuple(TAILLARD_GROUPS), (10,) * 12, _HEURISTICS, generator="taillard"),
}

# Planifier's makespan efficacy in Salamanca, Ortiz and López (2008): 98 % intervals, and one bare mean.
PUBLISHED_LEVEL = 0.98
PUBLISHED = {
    "fifo": (114.04, 119.88),
    "spt": (112.61, 119.00),
    "lpt": (117.57, 124.38),
    "palmer": (101.29, 102.77),
    "cds": (98.42, 99.65),
    "enumeration": (97.67, 97.67),
}


def against_paper(baseline: str, measured: Interval) -> str:
    """The measured interval is "lower" or "higher" than the published one, or "agrees" if they overlap."""
    low, high = PUBLISHED[baseline]
    return "lower" if measured.high < low else "higher" if measured.low > high else "agrees"
