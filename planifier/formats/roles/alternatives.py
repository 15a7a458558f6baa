"""Machines that a job has for one and the same step are alternatives: unlike copies at one stage."""

from collections.abc import Sequence
from itertools import takewhile


def find_stages(
    jobs: Sequence[str], machines: Sequence[str], steps: Sequence[float], stages: Sequence[str]
) -> dict[str, str]:
    """The stage of each such machine. The arguments are columns, and the last two may be missing."""
    pools = {machine: [machine] for machine in machines}
    first: dict[object, str] = {}
    for key, machine in zip(stages or zip(jobs, steps, strict=False), machines, strict=False):
        pool, own = pools[first.setdefault(key, machine)], pools[machine]
        if pool is not own:
            pool += own
            pools |= dict.fromkeys(own, pool)
    named = dict(zip(machines, stages, strict=False))
    found: dict[str, str] = {}
    for machine, pool in pools.items():
        if len(pool) > 1 and machine not in found:
            taken = (pools.keys() - set(pool)) | set(found.values())
            found |= dict.fromkeys(pool, named.get(machine) or _name(sorted(pool), taken))
    return named | found if found else {}


def _name(pool: list[str], taken: set[str]) -> str:
    """ "Press" for Press 1 and Press 2, and else all their names."""
    words = zip(*(name.replace("-", " ").split() for name in pool), strict=False)
    shared = " ".join(same[0] for same in takewhile(lambda same: len(set(same)) == 1, words))
    stems = {name.rstrip("0123456789") for name in pool}
    shared = shared or (stems.pop() if len(stems) == 1 else "")
    return shared if len(shared) > 2 and shared not in taken else " / ".join(pool)[:200]
