"""The generated shops that several benchmarks share."""

from typing import Any

import numpy as np

import planifier as pf
from planifier.limits import MAX_SETUPS

FIXED_RULES: dict[str, dict[str, Any]] = {
    "none": {},
    "no_wait": {"no_wait": True},
    "blocking": {"buffers": 0},
    "buffers": {"buffers": 1},
}
RULES = [*FIXED_RULES, "releases", "setups", "families", "copies", "stops"]
_LONGEST_SETUPS = [9, 49, 99, 124]  # as in Ruiz and Stützle's four sets, against times of up to 99


def plant(n: int, m: int, seed: int, generator: str = "orders") -> pf.Instance:
    """Due dates are uniform from 0.2 to 1 times the largest load."""
    shop = pf.generate(n, m, 0, 240, seed, generator, dates=pf.Dates(max_weight=5))
    shares = np.random.default_rng([seed, n]).uniform(0.2, 1, n)
    return shop.replace(due=np.rint(shares * shop.loads.max()))


def under_rule(rule: str, n: int, m: int, seed: int) -> pf.Instance:
    """Uniform times."""
    shop = pf.generate(n, m, seed=seed)
    return shop.replace(**rule_arguments(rule, shop, seed))


def rule_arguments(rule: str, shop: pf.Instance, seed: int) -> dict[str, Any]:
    """The arguments of `Instance` that put the shop under a rule."""
    n, m, rng = shop.n, shop.m, np.random.default_rng(seed)
    if rule == "releases":
        return {"release": rng.integers(int(shop.loads.max()) // 2, size=n)}
    if rule == "setups":
        shape = (m, n, n) if m * n * n <= MAX_SETUPS else (n, n)
        return {"setups": rng.integers(1, _LONGEST_SETUPS[seed % len(_LONGEST_SETUPS)] + 1, shape)}
    if rule == "families":
        setups = rng.integers(10, 60, (4, 4)) * (1 - np.eye(4))
        return {"families": [f"F{job % 4}" for job in range(n)], "setups": setups}
    if rule == "copies":  # one to three, and the times grow with them, so that every machine matters
        copies = rng.permutation(np.arange(m) % 3 + 1)
        return {"times": shop.times * copies, "copies": copies}
    if rule == "stops":  # one on each machine, as long as two or three operations
        return {"stops": [(i, at, at + 120) for i, at in enumerate(rng.integers(50 * n, size=m))]}
    return FIXED_RULES[rule]
