"""Running a method on an instance."""

from collections.abc import Callable
from dataclasses import dataclass, field

from planifier.bounds import lower_bound
from planifier.instance import Instance
from planifier.limits import check_seed, check_time_limit
from planifier.methods import find_method
from planifier.run import Run
from planifier.schedule import Schedule, evaluate


@dataclass(frozen=True)
class Progress:
    """The state of a long method, just after it found a better sequence or a higher bound."""

    seconds: float
    makespan: float
    lower_bound: float
    sequence: tuple[int, ...]


@dataclass(frozen=True)
class Result:
    """A method's answer. `ended` is "finished", "time_limit" or "stopped"."""

    method: str
    schedule: Schedule
    seconds: float
    lower_bound: float
    ended: str = "finished"
    steps: tuple[object, ...] = field(default=(), repr=False)

    @property
    def sequence(self) -> tuple[int, ...]:
        return self.schedule.sequence

    @property
    def makespan(self) -> float:
        return self.schedule.indicators.makespan

    @property
    def optimal(self) -> bool:
        """True only when it is proven that no sequence has a smaller makespan."""
        return self.makespan <= self.lower_bound


def solve(
    instance: Instance,
    method: str = "planifier",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    progress: Callable[[Progress], object] | None = None,
    stop: Callable[[], bool] | None = None,
    record: bool = False,
) -> Result:
    """Sequence the jobs with one method.

    The searches (`enumeration` and `best`) call `progress` at each improvement, and return their best
    sequence so far when `stop()` is true or after `time_limit` seconds (None: the method's default).
    With `record`, the other methods keep their working in `Result.steps`.
    """
    chosen = find_method(method)
    check_seed(seed)
    check_time_limit(time_limit)

    def report(run: Run) -> None:
        if progress:
            makespan, bound = instance.units(run.makespan), instance.units(run.bound)
            progress(Progress(run.seconds, makespan, bound, tuple(run.order.tolist())))

    seconds = chosen.default_limit if time_limit is None else time_limit
    run = Run(seed, seconds, stop, report, record)
    run.raise_bound(lower_bound(instance.ticks))
    schedule = evaluate(instance, chosen.function(instance.ticks, run).tolist())
    return Result(method, schedule, run.seconds, instance.units(run.bound), run.ended, tuple(run.steps))


def given(instance: Instance, method: str, sequence: tuple[int, ...], seconds: float = 0.0) -> Result:
    """A result for a sequence that came from elsewhere. Nothing about it is taken on trust."""
    return Result(method, evaluate(instance, sequence), seconds, instance.units(lower_bound(instance.ticks)))
