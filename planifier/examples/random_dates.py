"""Seeded random due dates, releases and weights."""

from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from planifier.errors import InputError, Note, shown, wrong_type
from planifier.instance import Instance, as_instance
from planifier.limits import MAX_DATE, MAX_WEIGHT, check_seed
from planifier.shop.bounds import taillard_bound

# The largest value of each share.
_SHARES = {"tightness": 1, "spread": 2, "release_spread": 1}


@dataclass(frozen=True)
class Dates:
    """How to draw them, with P for Taillard's lower bound on the makespan. The default draws nothing.

    Due dates are uniform around (1 - tightness) P, over a range of spread x P (Potts and Van Wassenhove,
    1982), but never before the release. Releases are uniform from 0 to release_spread x P, and weights
    are whole numbers from 1 to `max_weight`.
    """

    tightness: float | None = None
    spread: float = 0.6
    release_spread: float = 0.0
    max_weight: int = 1

    def __post_init__(self) -> None:
        for name, most in _SHARES.items():
            share = 0 if name == "tightness" and self.tightness is None else getattr(self, name)
            if not isinstance(share, Real) or share < 0 or not share <= most:
                raise InputError("bad_share", what=Note(f"the_{name}"), value=shown(share), limit=most)
        if not (isinstance(self.max_weight, Integral) and 1 <= self.max_weight <= MAX_WEIGHT):
            raise InputError("bad_max_weight", value=shown(self.max_weight), limit=MAX_WEIGHT)


def check_dates(dates: object) -> Dates:
    if dates is None:
        return Dates()
    if not isinstance(dates, Dates):
        raise wrong_type("dates", dates, Note("some_dates"))
    return dates


def add_dates(instance: Instance, dates: Dates, seed: int = 0) -> Instance:
    """A copy with the columns that `dates` asks for drawn afresh, and the others kept."""
    instance, dates = as_instance(instance), check_dates(dates)
    check_seed(seed)
    # A stream for each, so that asking for one more column does not change the others.
    for_due, for_release, for_weights = np.random.default_rng(seed).spawn(3)
    plain, n = instance.times_alone(), instance.n  # the dates get as many decimals as the times have
    span, today = taillard_bound(plain.ticks), instance.today or 0
    if dates.release_spread:
        release = plain.units(np.rint(span * dates.release_spread * for_release.random(n)))
        instance = instance.replace(release=np.minimum(release + today, MAX_DATE))
    if dates.tightness is not None:
        due = plain.units(np.rint(span * (1 - dates.tightness + dates.spread * (for_due.random(n) - 1 / 2))))
        due = np.maximum(due, np.maximum(instance.release or 0, 0))
        instance = instance.replace(due=np.minimum(due + today - instance.today_worked, MAX_DATE))
    if dates.max_weight > 1:
        instance = instance.replace(weights=for_weights.integers(1, dates.max_weight + 1, n))
    return instance
