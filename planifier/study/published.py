"""The figures that Salamanca, Ortiz and López (2008) published."""

from planifier.study.statistics import Interval

PUBLISHED_LEVEL = 0.98
# Planifier's makespan efficacy: five intervals, and one bare mean.
PUBLISHED = {
    "fifo": (114.04, 119.88),
    "spt": (112.61, 119.00),
    "lpt": (117.57, 124.38),
    "palmer": (101.29, 102.77),
    "cds": (98.42, 99.65),
    "enumeration": (97.67, 97.67),
}
RULES = ("fifo", "spt", "lpt")
HEURISTICS = (*RULES, "palmer", "cds")


def against_paper(baseline: str, measured: Interval) -> str:
    """The measured interval is "lower" or "higher" than the published one, or "agrees" if they overlap."""
    low, high = PUBLISHED[baseline]
    return "lower" if measured.high < low else "higher" if measured.low > high else "agrees"


def significant_in_paper(baseline: str, test: str) -> bool:
    """Of m and n, only m against enumeration; the F test against all but SPT."""
    return baseline != "spt" if test == "f" else (baseline, test) == ("enumeration", "machines")


def is_significant(p: float) -> bool:
    return p < 1 - PUBLISHED_LEVEL
