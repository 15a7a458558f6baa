"""How long a method will take, roughly: enough to choose a queue, or to warn before a long study."""

import math

from planifier.listing import MAX_LISTED_JOBS
from planifier.methods import METHODS


def estimate_seconds(method: str, n: int, m: int, time_limit: float) -> float:
    """Orders of magnitude on a laptop."""
    if method == "enumeration" and n <= MAX_LISTED_JOBS:
        return min(time_limit, 5e-4 + 6e-9 * m * math.factorial(n))
    if METHODS[method].is_search:  # a proof gets harder fast with the machines, and slowly with the jobs
        return min(time_limit, 1e-5 * n * m * 1.5**m * min(n / 15, 3) ** 2)
    passes = n if method == "neh" else m if method == "cds" else 20 if method == "planifier" else 1
    return 1e-4 + passes * (3e-5 + 4e-9 * n * m)
