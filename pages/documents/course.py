"""Random shops for homework, each of which suits the methods that it is set for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pages.state.settings import natural_objective
from planifier.analysis.ties import answers
from planifier.errors import InputError
from planifier.examples.generators import generate
from planifier.examples.random_dates import Dates, add_dates
from planifier.instance import Instance
from planifier.methods import METHODS
from planifier.methods.priorities import ATC_K

MAX_EXERCISES, MAX_JOBS, MAX_MACHINES = 100, 20, 10
_DRAWS = 10  # for each exercise, before it gives up
_DRAWS_WITHOUT_TIES = 200
_MOST_OPERATIONS = 6
_TIGHTNESS, _MAX_WEIGHT = 0.3, 5  # where a method needs due dates or weights that were not asked for


@dataclass(frozen=True)
class Course:
    """The methods that are set, and the arguments of `generate` and `solve`."""

    methods: tuple[str, ...]
    jobs: int
    machines: int
    low: int = 1
    high: int = 99
    generator: str = "uniform"
    dates: Dates = Dates()  # noqa: RUF009 (frozen)
    today: float | None = None
    tie_free: bool = False
    dispatch: bool = True
    atc_k: float = ATC_K


def exercises(course: Course, seed: int, count: int, stop: Callable[[], bool] = bool) -> dict[int, Instance]:
    """By seed, from `seed` on. A shop that came up before is passed over, as is one with unwanted ties."""
    if not 1 <= count <= MAX_EXERCISES:
        raise InputError("teacher.count", limit=MAX_EXERCISES)
    found: dict[int, Instance] = {}
    seen: set[Instance] = set()
    each, allowed = seed, _DRAWS_WITHOUT_TIES if course.tie_free else _DRAWS * count
    while len(found) < count:
        if each - max(found, default=seed) >= allowed or stop():
            raise InputError("teacher.too_tied" if course.tie_free else "teacher.too_alike", count=count)
        shop = exercise(course, each)
        if shop not in seen and not (course.tie_free and has_ties(course, shop)):
            found[each] = shop
        seen.add(shop)
        each += 1
    return found


def exercise(course: Course, seed: int) -> Instance:
    shop = generate(course.jobs, course.machines, course.low, course.high, seed, course.generator)
    if shop.n > MAX_JOBS or shop.m > MAX_MACHINES:
        raise InputError("teacher.too_large", jobs=MAX_JOBS, machines=MAX_MACHINES)
    rng = np.random.default_rng([seed, 1])
    if "johnson" in course.methods and shop.m > 3:
        raise InputError("teacher.johnson", count=shop.m)
    if "johnson" in course.methods and shop.m == 3:
        shop = _with_short_middle(shop, course.low, course.high, int(rng.choice([0, 2])))
    if (
        "slack_per_operation" in course.methods
    ):  # else all jobs would have as many, and it would be least slack
        shop = shop.replace(operations_left=shop.m + rng.integers(_MOST_OPERATIONS, size=shop.n))
    dates = _dates_for(course.methods, course.dates)
    dated = dates.tightness is not None or dates.release_spread > 0
    return add_dates(shop.replace(today=course.today if dated else None), dates, seed)


def has_ties(course: Course, shop: Instance) -> bool:
    """Whether some method has, or may have, more than one right answer."""
    objective = natural_objective(shop)
    return not all(
        answers(shop, method, 1, objective=objective, dispatch=course.dispatch, atc_k=course.atc_k).complete
        for method in course.methods
    )


def _dates_for(methods: Sequence[str], dates: Dates) -> Dates:
    if dates.tightness is None and any(METHODS[method].needs_due for method in methods):
        dates = replace(dates, tightness=_TIGHTNESS)
    if dates.max_weight == 1 and {"wspt", "atc"}.intersection(methods):
        dates = replace(dates, max_weight=_MAX_WEIGHT)
    return dates


def _with_short_middle(shop: Instance, low: int, high: int, outer: int) -> Instance:
    """Johnson's condition: the middle machine gets the lower part of the range, and one end the rest."""
    times, span = shop.ticks - low, high - low
    border = 2 * span // 5
    times[:, 1] = times[:, 1] * (border + 1) // (span + 1)
    times[:, outer] = border + times[:, outer] * (span - border + 1) // (span + 1)
    return shop.replace(times=times + low)
