"""How long a method will take, roughly: enough to choose a queue, or to warn before a long study."""

import math

from planifier.listing import MAX_LISTED_JOBS
from planifier.methods import METHODS


def estimate_seconds(method: str, n: int, m: int, time_limit: float) -> float:
    """Orders of magnitude on a laptop."""
    if method == "enumeration" and n <= MAX_LISTED_JOBS:
        return min(time_limit, 1e-3 + 7e-9 * m * math.factorial(n))
    if METHODS[method].is_search:
        within_reach = m <= 10 or n <= 12  # proofs come quickly here, and rarely beyond
        return min(time_limit, 1e-3 + 4e-5 * m * m * min(n, 30)) if within_reach else time_limit
    per_job = {"neh": 6e-5 + 1e-8 * n * m, "planifier": 3e-5 + 1.2e-9 * n * m, "cds": 1e-8 * m * m}
    return 3e-4 + n * per_job.get(method, 3e-8 * m)
