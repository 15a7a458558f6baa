"""Running a study: every method on every instance."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, wait
from dataclasses import dataclass, field, fields
from functools import partial

from planifier.errors import InputError
from planifier.indicators import Indicators
from planifier.limits import check_time_limit
from planifier.methods import PAPER_METHODS, find_method
from planifier.solver import solve
from planifier.study.design import Size, Trial, plan_trials


@dataclass(frozen=True)
class Record(Indicators, Trial):
    """One method on one instance: the trial's recipe and the seven indicators, as one flat row."""

    method: str
    optimal: bool
    seconds: float = field(compare=False)

    @property
    def trial(self) -> Trial:
        return Trial(*(getattr(self, each.name) for each in fields(Trial)))


def run_study(
    sizes: Iterable[Size],
    runs: int | Sequence[int] = 10,
    generator: str = "uniform",
    methods: Iterable[str] = PAPER_METHODS,
    seed: int = 0,
    *,
    low: int = 1,
    high: int = 99,
    time_limit: float | None = None,
    executor: Executor | None = None,
    progress: Callable[[list[Record]], object] | None = None,
    stop: Callable[[], bool] | None = None,
) -> list[Record]:
    """One record per instance and method that applies to it.

    `sizes` are (jobs, machines), and `runs` is one count for all of them or one for each. The generator
    "taillard" takes the instances from Taillard's groups. `progress` gets each instance's records as
    they finish; once `stop()` is true, the finished ones are returned.
    """
    trials = plan_trials(sizes, runs, generator, seed, low, high)
    keys = tuple(dict.fromkeys([methods] if isinstance(methods, str) else methods))
    for key in keys:
        find_method(key)
    check_time_limit(time_limit)
    work, stopped = partial(_run_trial, methods=keys, time_limit=time_limit), stop or (lambda: False)
    records: list[Record] = []
    batches = _spread(work, trials, executor, stopped) if executor else (work(t, stop=stop) for t in trials)
    for batch in batches:
        if stopped():  # a search that was cut short would not be a fair record
            break
        records += batch
        if progress:
            progress(batch)
    return records


def _run_trial(
    trial: Trial, methods: Sequence[str], time_limit: float | None, stop: Callable[[], bool] | None = None
) -> list[Record]:
    instance, records = trial.instance(), []
    for method in methods:
        try:
            result = solve(instance, method, trial.seed, time_limit, stop=stop)
        except InputError:  # the method does not apply to this instance
            continue
        row = vars(trial) | vars(result.schedule.indicators)
        records.append(Record(**row, method=method, optimal=result.optimal, seconds=result.seconds))
    return records


def _spread(
    work: Callable[[Trial], list[Record]],
    trials: list[Trial],
    executor: Executor,
    stopped: Callable[[], bool],
) -> Iterator[list[Record]]:
    futures = [executor.submit(work, trial) for trial in trials]
    try:
        for future in futures:
            while not wait([future], timeout=0.1).done:
                if stopped():
                    return
            yield future.result()
    finally:
        for future in futures:
            future.cancel()
