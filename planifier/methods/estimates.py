"""How long a method will take, roughly: enough to choose a queue, or to warn before a long study."""

import math

from planifier.methods import METHODS
from planifier.methods.patience import building_seconds, evaluation_seconds
from planifier.shop.all_orders import MAX_LISTED_JOBS


def estimate_seconds(
    method: str, n: int, m: int, time_limit: float, plain: bool = True, rules: bool = False
) -> float:
    """Orders of magnitude on a laptop. `plain` is for makespan in a shop without rules.

    `rules` is for a shop with any rule but releases, or with pinned jobs. Only a search's time is capped by
    the limit: any other method's is what its full answer takes.
    """
    if not METHODS[method].is_search:
        return building_seconds(method, n, m, plain, rules)
    if rules:
        return min(time_limit, 3 * _proof_seconds(method, n, m, plain=False)) + 2 * evaluation_seconds(n, m)
    return min(time_limit, _proof_seconds(method, n, m, plain))


def _proof_seconds(method: str, n: int, m: int, plain: bool) -> float:
    if method == "enumeration" and n <= MAX_LISTED_JOBS:
        return 1e-3 + 7e-9 * (m if plain else m + 6) * math.factorial(n)
    if not plain:  # a proof takes two or three times longer with each job
        return 5e-3 + 4e-7 * m * 2.5 ** min(n, 30)
    if m <= 10 or n <= 12:  # proofs come quickly here, and rarely beyond
        return 2e-3 + 3e-7 * m * m * 1.8 ** min(n, 16)  # far above the median: a few take long
    return math.inf
