"""Numbers that know what they are, so that `Texts` can word them with their unit or their date."""

import math
from dataclasses import dataclass, replace
from datetime import date


@dataclass(frozen=True)
class Fixed:
    """A number to show with just so many decimals."""

    value: float
    decimals: int
    unit: str = ""


@dataclass(frozen=True)
class Span:
    """A duration, in the shop's unit if it has one."""

    value: float


@dataclass(frozen=True)
class Delay:
    """How late a job is. Under a calendar it reads as a person would say it: "1 day 3 h"."""

    value: float


@dataclass(frozen=True)
class Moment:
    """A date, or working time that a calendar turns into one. At a pause, an `end` falls before it."""

    worked: float | date
    end: bool = True


@dataclass(frozen=True)
class At:
    """A `Moment` with its preposition: "at 40", but "on Tue 6 Apr"."""

    worked: float | date


def half_up(value: float, decimals: int) -> float:
    """As people round by hand: 34.125 is 34.13, where Python would give 34.12."""
    return round(value + math.copysign(10.0 ** -(decimals + 6), value), decimals)


def rounded(value: float) -> float:
    """Two decimals, or three significant digits for a small value."""
    return half_up(value, 2) if abs(value) >= 1 else float(f"{value:.3g}")


def percent(value: float, decimals: int = 1) -> Fixed:
    """With more decimals where fewer would hide a difference from 0 or from 100."""
    while decimals < 4 and round(value, decimals) in (0, 100) and value not in (0, 100):
        decimals += 1
    return Fixed(value, decimals, "\u00a0%")


def duration(seconds: float) -> Fixed:
    """How long a computation takes."""
    if seconds < 0.9995:
        return Fixed(1000 * seconds, int(seconds < 0.00995), "\u00a0ms")
    if seconds < 120:
        return Fixed(seconds, int(seconds < 9.95), "\u00a0s")
    return Fixed(seconds / 60, 0, "\u00a0min")


def roughly(seconds: float) -> Fixed:
    """An estimate, to one significant digit."""
    return replace(duration(float(f"{max(seconds, 1):.1g}")), decimals=0)
