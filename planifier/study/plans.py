"""Ready-made studies, the paper's published figures, and what a study will cost."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

from planifier.examples.built_in import TAILLARD_GROUPS
from planifier.examples.random_dates import Dates
from planifier.methods import PAPER_METHODS
from planifier.methods.estimates import estimate_seconds
from planifier.study.design import Size, methods_at
from planifier.study.runner import Record, run_study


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
    enumerate_up_to: Size | None = None

    @property
    def instances(self) -> int:
        return sum(self.runs)

    @property
    def jobs(self) -> list[int]:
        return sorted({n for n, _ in self.sizes})

    @property
    def machines(self) -> list[int]:
        return sorted({m for _, m in self.sizes})

    @property
    def methods(self) -> tuple[str, ...]:
        return (self.subject, *self.baselines)

    @property
    def is_plain(self) -> bool:
        """The paper's problem: the least makespan, with every job ready at the start."""
        return self.objective == "makespan" and not self.dates.release_spread

    def run(
        self,
        progress: Callable[[list[Record]], object] | None = None,
        stop: Callable[[], bool] | None = None,
        executor: Executor | None = None,
    ) -> list[Record]:
        design = (self.sizes, self.runs, self.generator, self.methods, self.seed)
        return run_study(
            *design,
            time_limit=self.time_limit,
            executor=executor,
            progress=progress,
            stop=stop,
            objective=self.objective,
            dates=self.dates,
            enumerate_up_to=self.enumerate_up_to,
        )

    def estimate(self) -> float:
        """A rough run time in seconds."""
        return sum(
            count * estimate_seconds(method, *size, self.time_limit, self.is_plain)
            for size, count in zip(self.sizes, self.runs, strict=True)
            for method in methods_at(size, self.methods, self.enumerate_up_to)
        )


def grid(jobs: list[int], machines: list[int]) -> tuple[Size, ...]:
    return tuple((n, m) for n in jobs for m in machines)


_HEURISTICS = ("fifo", "spt", "lpt", "palmer", "cds", "neh")
_545_TRIALS = (50,) * 6 + (49,) * 5

# The paper does not list its 11 sizes. These follow from what it does say, and not from any result.
_PAPER_SIZES = (
    (3, 2),  # the smallest that its program took
    *grid([8, 15], [5, 10]),  # up to the largest that it enumerated, with m and n varying apart
    (25, 15),  # where it saw the efficacy drop
    (8, 25),  # few jobs on many machines and the reverse, so that a regression can tell m from n
    (50, 5),
    (50, 25),
    (100, 10),
    (100, 25),  # the largest that it speaks of
)
_SMALL_SIZES = ((3, 2), *grid([5, 8, 12], [3, 6, 10]), (15, 10))

PRESETS = {
    "paper": Plan(_PAPER_SIZES, _545_TRIALS, PAPER_METHODS[1:], time_limit=10.0, enumerate_up_to=(15, 10)),
    "small": Plan(_SMALL_SIZES, _545_TRIALS, PAPER_METHODS[1:], time_limit=10.0),
    "growing": Plan(grid([5, 10, 15, 20, 30, 50, 100, 150], [5, 10, 20]), (15,) * 24, _HEURISTICS),
    "taillard": Plan(tuple(TAILLARD_GROUPS), (10,) * 12, _HEURISTICS, generator="taillard"),
}


def preset_of(plan: Plan) -> str | None:
    """The ready-made study that this is, whatever its seed."""
    return next((name for name, preset in PRESETS.items() if replace(preset, seed=plan.seed) == plan), None)
