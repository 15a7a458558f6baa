"""How long a constructive method takes, and so whether it has to watch the clock."""

from collections.abc import Callable

from planifier.search.best_so_far import Run
from planifier.shop.problem import Problem

_INSTANT = 0.1  # seconds: what any method may take beyond its limit


def when_to_give_up(method: str, problem: Problem, run: Run) -> Callable[[], bool]:
    """What a method asks between its steps. Where it is instant it heeds Stop alone, and never the limit.

    That is judged from the size of the work, so that a busy machine cannot change a small shop's answer.
    """
    shop = problem.shop
    seconds = building_seconds(method, shop.n, shop.m, problem.is_plain, not shop.flows_freely)
    if shop.stops:  # a job that meets a stop is placed again
        seconds *= 1 + len(shop.stops.spans) / shop.n
    return run.stopped if seconds <= _INSTANT else run.over


def building_seconds(method: str, n: int, m: int, plain: bool = True, rules: bool = False) -> float:
    """To build a whole sequence. The arguments are those of `estimates.estimate_seconds`."""
    if rules:
        once = evaluation_seconds(n, m)
        passes = {"neh": n / 2 * evaluation_seconds(n, m, 2 * n // 3), "moore": n / 3 * once, "cr": 2 * once}
        return once + passes.get("cr" if method == "atc" else method, building_seconds(method, n, m))
    per_job = {
        "neh": 6e-5 + 1e-8 * n * m if plain else 2e-4 + 4e-6 * (n + 3 * m) + 2e-10 * n * n * (m + 10),
        "planifier": 3e-5 + 1.2e-9 * n * m,
        "cds": 1e-8 * m * m,
        "cr": 4e-5 + 3e-6 * m,
        "atc": 4e-5 + 3e-6 * m,
        "pour": 2e-4 + 3e-6 * (n + m) + 3e-9 * n * n * (m + 6),
        "moore": 3e-5 + 3e-6 * m + 4e-9 * n * m,
    }
    return 3e-4 + n * per_job.get(method, 3e-8 * m) + (0 if plain else 5e-4 + 1e-5 * n)


def evaluation_seconds(n: int, m: int, sequences: int = 1) -> float:
    """To schedule so many sequences at once under shop rules."""
    return n * (4e-5 + 1e-8 * m * sequences)
