"""Planifier against a plain loop, its memory at the largest size, and the two kinds of enumeration."""

import argparse
import statistics
import subprocess
import sys
import timeit
from functools import partial

import planifier as pf
from planifier.examples.built_in import TAILLARD_GROUPS
from planifier.examples.taillard_data import BEST_KNOWN
from planifier.measures.indicators import excess
from tests import plain

_PEAK_MEMORY = """
import resource, planifier as pf
pf.solve(pf.generate(1000, 200))
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)
"""


def main(argv: list[str]) -> None:
    argparse.ArgumentParser(description=__doc__).parse_args(argv)
    shop = pf.generate(150, 150)
    assert plain.planifier(shop.ticks.tolist()) == list(pf.solve(shop).sequence)
    loop = min(timeit.repeat(partial(plain.planifier, shop.ticks.tolist()), number=1, repeat=5))
    ours = min(timeit.repeat(partial(pf.solve, shop), number=1, repeat=5))
    recorded = min(timeit.repeat(partial(pf.solve, shop, record=True), number=1, repeat=5))
    megabytes = subprocess.run(
        [sys.executable, "-c", _PEAK_MEMORY], capture_output=True, text=True, check=True
    ).stdout
    largest = pf.solve(pf.generate(1000, 200)).seconds
    listing = pf.solve(pf.generate(10, 10), "enumeration").seconds
    proofs = [pf.solve(pf.generate(15, 10, seed=seed), "enumeration") for seed in range(50)]
    seconds = [result.seconds for result in proofs]
    quick = sum(result.optimal and result.seconds < 1 for result in proofs)
    print("| Measure | Result |\n|---|---|")
    print(
        f"| Planifier, 150 x 150 | {1000 * ours:.1f} ms, {loop / ours:.0f} times faster than a plain loop |"
    )
    print(f"| The same, recording its steps | {1000 * recorded:.1f} ms |")
    print(f"| Planifier, 1,000 x 200 | {largest:.2f} s; the whole process peaks at {megabytes.strip()} MB |")
    print(f"| Planifier on Taillard's 120 | {statistics.mean(_excesses()):.1f} % above the best known |")
    print(f"| All 3,628,800 orders of 10 x 10 | {listing:.2f} s |")
    print(
        f"| Proof at 15 x 10, 50 random instances | {quick} in under 1 s; "
        f"median {statistics.median(seconds):.2f} s, longest {max(seconds):.2f} s |"
    )


def _excesses() -> list[float]:
    return [
        excess(pf.solve(pf.taillard(name)).makespan, record)
        for size, names in TAILLARD_GROUPS.items()
        for name, record in zip(names, BEST_KNOWN[size], strict=True)
    ]
