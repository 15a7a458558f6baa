"""Student's t, confidence intervals and least squares, in numpy."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from planifier.errors import InputError
from planifier.instance import Floats

_NOISE = 1e-9  # a spread this small, relative to the values, is rounding


class Interval(NamedTuple):
    mean: float
    low: float
    high: float


class Coefficient(NamedTuple):
    value: float
    low: float
    high: float
    t: float
    p: float


class Regression(NamedTuple):
    """`coefficients` has "intercept" and each factor that varies; `constant` lists the others."""

    coefficients: dict[str, Coefficient]
    constant: list[str]
    f: float
    p: float
    r_squared: float
    runs: int


def t_within(t: float, freedom: int) -> float:
    """P(|T| <= t). For whole degrees of freedom it is a finite series in the cosine of one angle."""
    angle = math.atan(abs(t) / math.sqrt(freedom))
    odd = freedom % 2
    k = np.arange(1 + odd, freedom - 2, 2)
    series = 1 + float(np.cumprod(k / (k + 1) * math.cos(angle) ** 2).sum())
    if not odd:
        return min(1.0, math.sin(angle) * series)
    rest = math.sin(angle) * math.cos(angle) * series if freedom > 1 else 0.0
    return min(1.0, (angle + rest) * 2 / math.pi)


@lru_cache(maxsize=256)
def t_critical(level: float, freedom: int) -> float:
    """The t with P(|T| <= t) = level, by bisection on the angle."""
    if not 0 < level < 1:
        raise InputError("bad_level", value=level)
    low, high = 0.0, math.pi / 2
    for _ in range(56):
        middle = (low + high) / 2
        t = math.sqrt(freedom) * math.tan(middle)
        low, high = (middle, high) if t_within(t, freedom) < level else (low, middle)
    return t


def mean_interval(values: Floats, level: float = 0.98) -> Interval:
    if len(values) < 2:
        raise InputError("too_few_runs", count=len(values), needed=2)
    mean = float(values.mean())
    margin = t_critical(level, len(values) - 1) * float(values.std(ddof=1)) / math.sqrt(len(values))
    return Interval(mean, mean - margin, mean + margin)


def regress(values: Floats, machines: Floats, jobs: Floats, level: float = 0.98) -> Regression:
    """Least squares of the values on m and n. Where that has no answer, an `InputError` says why."""
    factors = {"machines": machines, "jobs": jobs}
    varying = {name: factor for name, factor in factors.items() if len(np.unique(factor)) > 1}
    count = len(values)
    freedom = len(values) - len(varying) - 1
    if freedom < 1:
        raise InputError("too_few_runs", count=count, needed=len(varying) + 2)
    if not varying:
        raise InputError("single_size")
    design = np.column_stack([np.ones(count), *varying.values()])
    if np.linalg.matrix_rank(design) < design.shape[1]:
        raise InputError("sizes_in_line")
    inverse = np.linalg.pinv(design)
    fitted = inverse @ values
    unexplained = float(((values - design @ fitted) ** 2).sum())
    if math.sqrt(unexplained / count) <= _NOISE * np.abs(values).max():
        raise InputError("no_variance")
    total = float(((values - values.mean()) ** 2).sum())
    variance = unexplained / freedom
    errors = np.sqrt(variance * (inverse**2).sum(axis=1))
    critical = t_critical(level, freedom)
    coefficients = {
        name: Coefficient(
            b, b - critical * error, b + critical * error, b / error, 1 - t_within(b / error, freedom)
        )
        for name, b, error in zip(["intercept", *varying], fitted.tolist(), errors.tolist(), strict=True)
    }
    f = max(total - unexplained, 0.0) / len(varying) / variance
    # With one factor F is t squared; with two, its tail has a closed form.
    p = 1 - t_within(math.sqrt(f), freedom) if len(varying) == 1 else (1 + 2 * f / freedom) ** (-freedom / 2)
    constant = [name for name in factors if name not in varying]
    return Regression(coefficients, constant, f, p, max(1 - unexplained / total, 0.0), count)
