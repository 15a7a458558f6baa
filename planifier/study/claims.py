"""The six claims of Salamanca, Ortiz and López (2008), each judged on a study's records.

A claim is a set of checks, one for each baseline and measure. The verdicts are "holds", "fails" and
"unclear". All use the paper's own level of confidence.
"""

import math
from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np

from planifier.measures.indicators import INDICATORS
from planifier.study.analysis import Duel, Table, duel, pooled
from planifier.study.design import Trial
from planifier.study.published import (
    HEURISTICS,
    PUBLISHED,
    PUBLISHED_LEVEL,
    RULES,
    against_paper,
    is_significant,
    significant_in_paper,
)
from planifier.study.statistics import Interval

POOLED = "pooled"  # as a baseline: the mean over the five heuristics
# With fewer, intervals are so wide that any of them overlaps the paper's and nothing is significant.
MIN_INSTANCES = 30
ABOUT = 1.0  # our reading of "about" and "near", in points of efficacy

# Where the last claim looks, and the efficacy that it expects there.
_REGIONS: dict[str, tuple[Callable[[Trial], bool], float, float]] = {
    "few_jobs": (lambda trial: trial.jobs < 25, 105, 110),
    "few_machines": (lambda trial: trial.machines < 15, 105, 110),
    "many_jobs": (lambda trial: 80 <= trial.jobs <= 120, 98 - ABOUT, 98 + ABOUT),
    "many_machines": (lambda trial: 20 <= trial.machines <= 30, 98 - ABOUT, 98 + ABOUT),
}


class Check(NamedTuple):
    """`measured` is an efficacy or a p-value, and None if the study cannot tell."""

    verdict: str = "unclear"
    measured: Interval | float | None = None


Part = tuple[str, str]  # baseline, measure
Checks = dict[Part, Check]
Duels = dict[Part, Duel]  # by baseline and indicator


class Claim(NamedTuple):
    """`halves` has the verdicts on the "smaller" and on the "larger" half of the sizes alone.

    `turning` has the checks that hold on one of the three choices of sizes and fail on another.
    """

    verdict: str
    checks: Checks
    halves: dict[str, str]
    turning: set[Part]

    @property
    def turns_on_sizes(self) -> bool:
        """Whether a half reaches another verdict. One that only lacks the data to judge does not count."""
        return bool(set(self.halves.values()) - {self.verdict, "unclear"})


def judge(table: Table) -> dict[str, Claim]:
    duels = {(key, name): duel(table, "planifier", key, name) for key in PUBLISHED for name in INDICATORS}
    halves = {
        name: {part: each.only(within) for part, each in duels.items()}
        for name, within in _halves(table).items()
    }
    claims = {}
    for key, (measure, combine) in _CLAIMS.items():
        checks = measure(duels)
        others = {name: measure(half) for name, half in halves.items()}
        seen = {part: {each[part].verdict for each in (checks, *others.values())} for part in checks}
        turning = {part for part, verdicts in seen.items() if {"holds", "fails"} <= verdicts}
        claims[key] = Claim(
            combine(checks), checks, {name: combine(c) for name, c in others.items()}, turning
        )
    return claims


def _intervals(duels: Duels) -> Checks:
    """We read the five intervals as those of the regressions' intercepts. The sixth figure is a mean."""
    checks = {}
    for key in PUBLISHED:
        found, measure = duels[key, "makespan"], "intercept" if key in HEURISTICS else "mean"
        estimate = found.intercept if measure == "intercept" else found.interval
        checks[key, measure] = Check()
        interval = estimate(PUBLISHED_LEVEL) if _enough(found) else None
        if interval:
            checks[key, measure] = Check(_verdict(against_paper(key, interval) == "agrees"), interval)
    return checks


def _floors(duels: Duels) -> Checks:
    """Over 97 % against every method, and over 110 % against every priority rule."""
    checks = {(key, "over_97"): _between(duels[key, "makespan"], 97) for key in PUBLISHED}
    return checks | {(key, "over_110"): _between(duels[key, "makespan"], 110) for key in RULES}


def _all_seven(duels: Duels) -> Checks:
    """Planifier beats the rules and Palmer on every indicator."""
    return {(key, name): _between(duels[key, name], 100) for key in (*RULES, "palmer") for name in INDICATORS}


def _behind_cds(duels: Duels) -> Checks:
    """It is about 1.9 % behind CDS over the seven indicators."""
    seven = pooled([duels["cds", name] for name in INDICATORS])
    return {("cds", "seven"): _between(seven, 100 - 1.9 - ABOUT, 100 - 1.9 + ABOUT)}


def _significance(duels: Duels) -> Checks:
    checks = {}
    for key in PUBLISHED:
        p_values = _p_values(duels[key, "makespan"])
        for test in ("machines", "jobs", "f"):
            checks[key, test] = Check()
            if test in p_values:
                p = p_values[test]
                checks[key, test] = Check(_verdict(is_significant(p) == significant_in_paper(key, test)), p)
    return checks


def _fading(duels: Duels) -> Checks:
    """5 to 10 % better on small shops, and near 98 % on the largest."""
    against = {key: duels[key, "makespan"] for key in HEURISTICS}
    against[POOLED] = pooled(list(against.values()))
    return {
        (key, region): _between(found.only(within), low, high)
        for key, found in against.items()
        for region, (within, low, high) in _REGIONS.items()
    }


def _every_check(checks: Checks) -> str:
    return _strongest({check.verdict for check in checks.values()}, "fails", "holds")


def _any_baseline(checks: Checks) -> str:
    """For a claim that does not name its baseline: it is enough that all its checks hold against one."""
    rows = [{part: check for part, check in checks.items() if part[0] == key} for key, _ in checks]
    return _strongest(set(map(_every_check, rows)), "holds", "fails")


def _strongest(verdicts: Collection[str], decisive: str, otherwise: str) -> str:
    return decisive if decisive in verdicts else "unclear" if "unclear" in verdicts else otherwise


_CLAIMS = {
    "intervals": (_intervals, _every_check),
    "floors": (_floors, _every_check),
    "all_seven": (_all_seven, _every_check),
    "behind_cds": (_behind_cds, _every_check),
    "significance": (_significance, _every_check),
    "fading": (_fading, _any_baseline),
}


def _between(found: Duel, low: float, high: float = math.inf) -> Check:
    """It holds if the mean's whole interval lies between the two, and fails if none of it does."""
    interval = found.interval(PUBLISHED_LEVEL) if _enough(found) else None
    if not interval:
        return Check()
    if low < interval.low and interval.high < high:
        return Check("holds", interval)
    return Check("fails" if interval.high <= low or high <= interval.low else "unclear", interval)


def _p_values(found: Duel) -> dict[str, float]:
    """Empty unless the paper's regression, on both m and n, can be fitted."""
    fit = found.full_regression(PUBLISHED_LEVEL) if _enough(found) else None
    return {name: term.p for name, term in fit.coefficients.items()} | {"f": fit.p} if fit else {}


def _halves(table: Table) -> dict[str, Callable[[Trial], bool]]:
    """By the number of operations. An odd size in the middle belongs to both."""
    middle = np.median([n * m for n, m in {(trial.jobs, trial.machines) for trial in table}] or [0])
    return {
        "smaller": lambda trial: bool(trial.jobs * trial.machines <= middle),
        "larger": lambda trial: bool(trial.jobs * trial.machines >= middle),
    }


def _enough(found: Duel) -> bool:
    return len(found.values) >= MIN_INSTANCES


def _verdict(agrees: bool) -> str:
    return "holds" if agrees else "fails"
