"""Running a study: every method on every instance."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, wait
from dataclasses import dataclass, field, fields
from functools import partial
from typing import Any

from planifier.data.jobs import is_list
from planifier.errors import InputError, Note, wrong_type
from planifier.examples.random_dates import Dates, check_dates
from planifier.instance import Instance
from planifier.limits import check_time_limit
from planifier.measures.indicators import Indicators
from planifier.methods import PAPER_METHODS, find_method
from planifier.search.callbacks import Stop, check_progress, check_stop
from planifier.shop.objectives import find_objective
from planifier.solver import solve
from planifier.study.design import Recipe, Size, Trial, check_enumeration_limit, methods_at, plan_trials


@dataclass(frozen=True)
class Record(Indicators, Recipe):
    """One method on one instance: its recipe, the seven indicators and the objective, as one flat row.

    `optimal` is about `value`. The last four fields are those of the trial's `Dates`.
    """

    method: str
    optimal: bool
    seconds: float = field(compare=False)
    objective: str = "makespan"
    value: float = math.nan
    tightness: float | None = Dates.tightness
    spread: float = Dates.spread
    release_spread: float = Dates.release_spread
    max_weight: int = Dates.max_weight

    def __post_init__(self) -> None:
        if self.objective == "makespan":
            object.__setattr__(self, "value", self.makespan)

    @property
    def trial(self) -> Trial:
        return Trial(**_fields(self, Recipe), dates=Dates(**_fields(self, Dates)))

    def instance(self) -> Instance:
        return self.trial.instance()


def _fields(source: object, kind: type[Any]) -> dict[str, Any]:
    return {each.name: getattr(source, each.name) for each in fields(kind)}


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
    stop: Stop = None,
    objective: str = "makespan",
    dates: Dates | None = None,
    enumerate_up_to: Size | None = None,
) -> list[Record]:
    """One record per instance and method that applies to it.

    `sizes` are (jobs, machines), and `runs` is one count for all of them or one for each. The generator
    "taillard" takes the instances from Taillard's groups. `progress` gets each instance's records as
    they finish; once `stop` is true or set, the finished ones are returned. `dates` adds due dates,
    releases and weights to every instance. Enumeration skips the sizes beyond `enumerate_up_to`.

    `time_limit` is for the searches alone. Any other method runs to its end, since half of NEH is not NEH.
    """
    dates, stop = check_dates(dates), check_stop(stop)
    trials, keys = plan_trials(sizes, runs, generator, seed, low, high, dates), _check_methods(methods)
    if find_objective(objective).needs_due and dates.tightness is None:
        raise InputError("study_needs_due", name=objective)
    check_time_limit(time_limit)
    check_progress(progress)
    check_enumeration_limit(enumerate_up_to)
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise wrong_type("executor", executor, Note("an_executor"))
    work = partial(_run_trial, methods=keys, time_limit=time_limit, objective=objective, most=enumerate_up_to)
    stopped = stop or (lambda: False)
    records: list[Record] = []
    batches = _spread(work, trials, executor, stopped) if executor else (work(t, stop=stop) for t in trials)
    for batch in batches:
        if stopped():  # a method that was cut short would not be a fair record
            break
        records += batch
        if progress:
            progress(batch)
    return records


def _check_methods(methods: Iterable[str]) -> tuple[str, ...]:
    if not is_list(methods):
        raise wrong_type("methods", methods, Note("a_list_of_names"))
    keys = [methods] if isinstance(methods, str) else list(methods)
    for key in keys:
        find_method(key)
    return tuple(dict.fromkeys(keys))


def _run_trial(
    trial: Trial,
    methods: Sequence[str],
    time_limit: float | None,
    objective: str,
    most: Size | None,
    stop: Stop = None,
) -> list[Record]:
    instance, records = trial.instance(), []
    for method in methods_at((trial.jobs, trial.machines), methods, most):
        limit = time_limit if find_method(method).is_search else None
        try:
            result = solve(instance, method, trial.seed, limit, objective=objective, stop=stop)
        except InputError:  # the method does not apply to this instance
            continue
        row = _fields(trial, Recipe) | vars(trial.dates) | vars(result.schedule.indicators)
        row |= {"objective": objective, "value": result.value}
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
