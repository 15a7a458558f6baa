"""What a study's records say about one method against another."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planifier.analysis.comparison import shortfall, value_efficacy
from planifier.arrays import Floats
from planifier.errors import InputError
from planifier.measures.indicators import INDICATORS, efficacy_of
from planifier.study.design import Trial
from planifier.study.runner import Record
from planifier.study.statistics import Interval, Regression, mean_interval, regress

Table = dict[Trial, dict[str, Record]]


@dataclass(frozen=True)
class Duel:
    """A subject's efficacy against one baseline, for one indicator, and the instances left out."""

    trials: list[Trial]
    values: Floats
    undefined: int = 0  # the efficacy divides by zero
    unproven: int = 0  # enumeration ran out of time
    absent: int = 0  # one of the two methods does not apply

    @property
    def mean(self) -> float | None:
        return float(self.values.mean()) if len(self.values) else None

    @property
    def tally(self) -> tuple[int, int, int]:
        """Wins, ties and losses."""
        return int((self.values > 100).sum()), int((self.values == 100).sum()), int((self.values < 100).sum())

    def interval(self, level: float = 0.98) -> Interval | None:
        """None with fewer than two instances."""
        return mean_interval(self.values, level) if len(self.values) > 1 else None

    def regression(self, level: float = 0.98) -> Regression:
        return regress(self.values, self._factor("machines"), self._factor("jobs"), level)

    def full_regression(self, level: float = 0.98) -> Regression | None:
        """None unless it has an answer with both m and n in it."""
        try:
            fit = self.regression(level)
        except InputError:
            return None
        return None if fit.constant else fit

    def intercept(self, level: float = 0.98) -> Interval | None:
        """The efficacy that the regression gives a shop of no jobs and no machines."""
        fit = self.full_regression(level)
        return Interval(*fit.coefficients["intercept"][:3]) if fit else None

    def only(self, within: Callable[[Trial], bool]) -> "Duel":
        rows = [k for k, trial in enumerate(self.trials) if within(trial)]
        return Duel([self.trials[k] for k in rows], self.values[rows])

    def by(self, factor: str) -> dict[int, "Duel"]:
        """Split by "jobs" or by "machines", rising."""
        levels = self._factor(factor)
        groups = {int(level): np.flatnonzero(levels == level) for level in np.unique(levels)}
        return {
            level: Duel([self.trials[k] for k in rows], self.values[rows]) for level, rows in groups.items()
        }

    def turning_point(self) -> tuple[int, int] | None:
        """The last number of jobs at which the subject wins on average, and the next one tried."""
        groups = self.by("jobs")
        sizes = list(groups)
        winning = [n for n, group in groups.items() if group.values.mean() > 100]
        if not winning or winning[-1] == sizes[-1]:
            return None
        return winning[-1], sizes[sizes.index(winning[-1]) + 1]

    def _factor(self, name: str) -> Floats:
        return np.array([getattr(trial, name) for trial in self.trials], dtype=np.float64)


class Standing(NamedTuple):
    """A method's mean run time, and its mean `shortfall` in percent from the best value of each instance."""

    seconds: float
    excess: float


def tabulate(records: Iterable[Record]) -> Table:
    table: Table = {}
    for record in records:
        table.setdefault(record.trial, {})[record.method] = record
    return table


def duel(table: Table, subject: str, baseline: str, indicator: str = "makespan") -> Duel:
    """`indicator` is one of the seven, or the study's objective."""
    trials, values = [], []
    undefined = unproven = absent = 0
    for trial, row in table.items():
        if subject not in row or baseline not in row:
            absent += 1
        elif "enumeration" in (subject, baseline) and not row["enumeration"].optimal:
            unproven += 1
        else:
            value = _efficacy(indicator, row[subject], row[baseline])
            if value is None:
                undefined += 1
            else:
                trials.append(trial)
                values.append(value)
    return Duel(trials, np.array(values), undefined, unproven, absent)


def _efficacy(indicator: str, subject: Record, baseline: Record) -> float | None:
    if indicator == subject.objective and indicator not in INDICATORS:
        return value_efficacy(indicator, subject.value, baseline.value)
    return efficacy_of(indicator, subject, baseline)


def pooled(duels: Sequence[Duel]) -> Duel:
    """The mean efficacy of each instance that is in all of them. An instance still counts once."""
    values = defaultdict(list)
    for each in duels:
        for trial, value in zip(each.trials, each.values, strict=True):
            values[trial].append(value)
    means = {trial: sum(row) / len(row) for trial, row in values.items() if len(row) == len(duels)}
    return Duel(list(means), np.array(list(means.values())))


def excesses(table: Table, method: str) -> dict[Trial, float]:
    """Per instance, how far the method's value lies above the best of all the methods, in percent."""
    return {
        trial: shortfall(
            row[method].objective, row[method].value, min(record.value for record in row.values())
        )
        for trial, row in table.items()
        if method in row
    }


def standings(table: Table) -> dict[str, Standing]:
    seconds = defaultdict(list)
    for row in table.values():
        for method, record in row.items():
            seconds[method].append(record.seconds)
    return {
        method: Standing(float(np.mean(times)), float(np.mean(list(excesses(table, method).values()))))
        for method, times in seconds.items()
    }
