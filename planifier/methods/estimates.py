"""How long a method will take, roughly: enough to choose a queue, or to warn before a long study."""

import math

from planifier.methods import METHODS
from planifier.shop.all_orders import MAX_LISTED_JOBS


def estimate_seconds(
    method: str, n: int, m: int, time_limit: float, plain: bool = True, rules: bool = False
) -> float:
    """Orders of magnitude on a laptop. `plain` is for makespan in a shop without rules.

    `rules` is for a shop with any rule but releases, or with pinned jobs.
    """
    if rules:
        return _under_rules(method, n, m, time_limit)
    if method == "enumeration" and n <= MAX_LISTED_JOBS:
        return min(time_limit, 1e-3 + 7e-9 * (m if plain else m + 6) * math.factorial(n))
    if METHODS[method].is_search and plain:
        within_reach = m <= 10 or n <= 12  # proofs come quickly here, and rarely beyond
        mean = 2e-3 + 3e-7 * m * m * 1.8 ** min(n, 16)  # far above the median: a few take long
        return min(time_limit, mean) if within_reach else time_limit
    if METHODS[method].is_search:  # a proof takes two or three times longer with each job
        return min(time_limit, 5e-3 + 4e-7 * m * 2.5 ** min(n, 30))
    per_job = {
        "neh": 6e-5 + 1e-8 * n * m if plain else 2e-4 + 4e-6 * (n + 3 * m) + 2e-10 * n * n * (m + 10),
        "planifier": 3e-5 + 1.2e-9 * n * m,
        "cds": 1e-8 * m * m,
        "cr": 4e-5 + 3e-6 * m,
        "moore": 3e-5 + 3e-6 * m + 4e-9 * n * m,
    }
    return 3e-4 + n * per_job.get(method, 3e-8 * m) + (0 if plain else 5e-4 + 1e-5 * n)


def evaluation_seconds(n: int, m: int, sequences: int = 1) -> float:
    """To schedule so many sequences at once under shop rules."""
    return n * (4e-5 + 1e-8 * m * sequences)


def _under_rules(method: str, n: int, m: int, time_limit: float) -> float:
    once = evaluation_seconds(n, m)
    if METHODS[method].is_search:
        return min(time_limit, 3 * estimate_seconds(method, n, m, time_limit, plain=False)) + 2 * once
    passes = {"neh": n / 2 * evaluation_seconds(n, m, 2 * n // 3), "moore": n / 3 * once, "cr": 2 * once}
    return once + passes.get(method, estimate_seconds(method, n, m, time_limit))
