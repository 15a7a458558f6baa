"""Measures `best` on every shape of shop, and shows the worst case beside the mean."""

import argparse
import json
import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from itertools import product
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np

import planifier as pf
from benchmarks import peers
from benchmarks.search import Rows, print_table
from planifier.examples.generators import GENERATORS
from planifier.shop.objectives import OBJECTIVES

ORDER_SIZES = [(25, 4), (50, 5), (100, 8), (200, 10)]
RULES = ["none", "releases", "setups", "buffers", "no_wait", "copies", "stops"]
_SEED = 3_000  # none of these shops was used for tuning
_SOLVE = """
import json, sys, planifier as pf
shop, objective, seconds = json.load(sys.stdin)
goal = {} if objective == "makespan" else {"objective": objective}
print(json.dumps(pf.solve(pf.Instance(**shop), "best", 0, seconds, **goal).sequence))
"""


def orders(options: argparse.Namespace) -> Rows:
    """Orders as plants have them: total tardiness as a multiple of the rival's"""
    yield ["Jobs x machines", "Mean", "Worst", "Above 1.03"]
    everything: list[float] = []
    for n, m in ORDER_SIZES if options.rival else ():
        ratios = []
        for seed in range(_SEED, _SEED + options.count):
            shop = _plant(n, m, seed)
            ours = pf.solve(shop, "best", 0, options.seconds, objective="tardiness").value
            theirs = peers.rival(options.rival, shop, options.seconds, "tardiness")
            ratios.append(_ratio(ours, theirs))
        everything += ratios
        yield [f"{n} x {m}", *_summary(ratios)]
    if everything:
        yield ["All", *_summary(everything)]


def longer(options: argparse.Namespace) -> Rows:
    """Such orders: the value as a multiple of what a run of thirty times as long finds"""
    yield ["Objective", "Mean", "Worst", "Above 1.03"]
    for objective in "weighted_tardiness", "late_jobs":
        ratios = []
        for size in [*ORDER_SIZES, (100, 1)]:
            shop, limits = _plant(*size, _SEED), (options.seconds, 30 * options.seconds)
            short, long = (pf.solve(shop, "best", 0, limit, objective=objective).value for limit in limits)
            ratios.append(_ratio(short, long))
        yield [f"`{objective}`", *_summary(ratios)]


def crossed(options: argparse.Namespace) -> Rows:
    """Every objective, rule and kind of times, at 60 x 6: the value as a multiple of the earlier commit's"""
    yield ["Objective", "Mean", "Worst", "Above 1.03", "The worst is"]
    if not options.commit:
        return
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", options.commit, "planifier"])
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        for objective in options.objectives:
            ratios = {}
            for generator, rule in product(GENERATORS, options.rules):
                shop = _described(generator, rule, objective)
                ratio = _against(Path(folder), shop, objective, options.seconds)
                if ratio is not None:
                    ratios[f"{generator}, {rule}"] = ratio
            if ratios:
                yield [
                    f"`{objective}`",
                    *_summary(list(ratios.values())),
                    max(ratios, key=ratios.__getitem__),
                ]


TABLES = {table.__name__: table for table in (orders, longer, crossed)}


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES), help="default: all")
    parser.add_argument("--seconds", type=float, default=2.0, help="time limit for each shop")
    parser.add_argument("--count", type=int, default=10, help="shops of each size, against the rival")
    parser.add_argument("--rival", help="a program that reads `tardiness n m seconds times due`")
    parser.add_argument("--commit", help="an earlier commit of this project, to run in turn")
    parser.add_argument("--objectives", nargs="+", choices=OBJECTIVES, default=list(OBJECTIVES))
    parser.add_argument("--rules", nargs="+", choices=RULES, default=RULES)
    options = parser.parse_args(argv)
    for name in options.tables:
        print_table(str(TABLES[name].__doc__), TABLES[name](options))


def _plant(n: int, m: int, seed: int, generator: str = "orders") -> pf.Instance:
    """Due dates are uniform from 0.2 to 1 times the largest load."""
    shop = pf.generate(n, m, 0, 240, seed, generator, dates=pf.Dates(max_weight=5))
    shares = np.random.default_rng([seed, n]).uniform(0.2, 1, n)
    return shop.replace(due=np.rint(shares * shop.loads.max()))


def _described(generator: str, rule: str, objective: str) -> dict[str, Any]:
    """The arguments of an `Instance`, and no more than it needs, so that old commits can take them."""
    shop, rng = _plant(60, 6, _SEED, generator), np.random.default_rng(_SEED)
    load, busiest = int(shop.loads.max()), shop.bottlenecks[0]
    rules: dict[str, dict[str, Any]] = {
        "none": {},
        "releases": {"release": rng.integers(load // 2, size=shop.n).tolist()},
        "setups": {
            "families": [f"F{job % 4}" for job in range(shop.n)],
            "setups": (rng.integers(10, 60, (4, 4)) * (1 - np.eye(4))).tolist(),
        },
        "buffers": {"buffers": 1},
        "no_wait": {"no_wait": True},
        "copies": {"copies": [1 + (i == busiest) for i in range(shop.m)]},
        "stops": {"stops": [(busiest, load // 3, load // 3 + 300)]},
    }
    dates = {} if objective == "makespan" else {"due": shop.due, "weights": shop.weights}
    return {"times": shop.times.tolist(), **dates, **rules[rule]}


def _against(checkout: Path, described: dict[str, Any], objective: str, seconds: float) -> float | None:
    """None if the commit there cannot solve such a shop."""
    shop, request = pf.Instance(**described), json.dumps([described, objective, seconds])
    reply = subprocess.run(
        [sys.executable, "-c", _SOLVE], cwd=checkout, input=request, capture_output=True, text=True
    )
    if reply.returncode:
        return None
    theirs = pf.evaluate(shop, json.loads(reply.stdout)).value(objective)
    return _ratio(pf.solve(shop, "best", 0, seconds, objective=objective).value, theirs)


def _ratio(ours: float, theirs: float) -> float:
    """Above 1, ours is worse. A value may be 0 or less."""
    if min(ours, theirs) > 0:
        return ours / theirs
    return 1 + (ours - theirs) / max(abs(ours), abs(theirs), 1)


def _summary(ratios: list[float]) -> list[str]:
    above = sum(ratio > 1.03 for ratio in ratios)
    return [f"{mean(ratios):.3f}", f"{max(ratios):.3f}", f"{above} of {len(ratios)}"]


if __name__ == "__main__":
    main(sys.argv[1:])
