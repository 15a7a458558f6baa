"""Measures `best` on every shape of shop, and shows the worst case beside the mean."""

import argparse
import sys
from itertools import product
from pathlib import Path
from statistics import mean
from typing import Any

import planifier as pf
from benchmarks import peers
from benchmarks.earlier import checkouts, value_there
from benchmarks.search import GRID_JOBS, GRID_MACHINES, Rows, print_table
from benchmarks.shops import RULES, plant, rule_arguments, under_rule
from planifier.examples.generators import GENERATORS
from planifier.shop.objectives import OBJECTIVES

ORDER_SIZES = [(25, 4), (50, 5), (100, 8), (200, 10)]
CROSSED_SIZE = (60, 6)
MAKESPAN_SIZES = [*product(GRID_JOBS, GRID_MACHINES), (400, 40), (600, 40), (800, 40)]
TEAM_CASES = [  # the objective, a rule or "orders", and the size
    ("makespan", "none", 50, 20),
    ("makespan", "none", 100, 20),
    ("makespan", "none", 100, 60),
    ("flow_time", "none", 100, 10),
    ("tardiness", "orders", 200, 10),
    ("makespan", "blocking", 100, 10),
    ("makespan", "setups", 100, 10),
]
_SEED = 4_000  # none of these shops was used for tuning
_DOUBT, _MORE_SHOPS = 1.001, 3  # a size whose first shop has a higher ratio gets more
_AS_LONG = 1.75  # the time that one worker gets against two


def orders(options: argparse.Namespace) -> Rows:
    """Orders as plants have them: total tardiness as a multiple of the rival's"""
    yield ["Jobs x machines", "Mean", "Worst", "Above 1.03"]
    everything: list[float] = []
    for n, m in (options.sizes or ORDER_SIZES) if options.rival else ():
        ratios = []
        for seed in _seeds(options, 10):
            shop = plant(n, m, seed)
            theirs = peers.rival(options.rival, shop, options.seconds, "tardiness")
            ratios.append(_ratio(_best(shop, "tardiness", options.seconds), theirs))
        everything += ratios
        yield [f"{n} x {m}", *_summary(ratios)]
    if everything:
        yield ["All", *_summary(everything)]


def longer(options: argparse.Namespace) -> Rows:
    """Such orders: the value as a multiple of what a run of thirty times as long finds"""
    yield ["Objective", "Jobs x machines", "Mean", "Worst", "Above 1.02"]
    objectives = options.objectives or ["weighted_tardiness", "late_jobs"]
    for objective, (n, m) in product(objectives, options.sizes or [*ORDER_SIZES, (100, 1)]):
        ratios = [
            _ratio(_best(shop, objective, options.seconds), _best(shop, objective, 30 * options.seconds))
            for shop in (plant(n, m, seed) for seed in _seeds(options, 1))
        ]
        yield [f"`{objective}`", f"{n} x {m}", *_summary(ratios, 1.02)]


def workers(options: argparse.Namespace) -> Rows:
    """The mean value against one worker's in 1.75 times as long. Below 0 is better"""
    yield ["Objective", "Shop", "One worker", "Two workers"]
    for objective, kind, n, m in TEAM_CASES:
        if options.objectives and objective not in options.objectives:
            continue
        rows = []
        for seed in _seeds(options, 3):
            shop = plant(n, m, seed) if kind == "orders" else under_rule(kind, n, m, seed)
            patient = _best(shop, objective, _AS_LONG * options.seconds)
            rows.append([_ratio(_best(shop, objective, options.seconds, count), patient) for count in (1, 2)])
        name = f"{n} x {m}" if kind == "none" else f"{n} x {m}, {kind}"
        yield [f"`{objective}`", name, *map(_percent, zip(*rows, strict=True))]


def sizes(options: argparse.Namespace) -> Rows:
    """Uniform times: the makespan against each earlier commit's. Below 0, ours is shorter"""
    yield ["Jobs x machines", "Shops", *options.commit]
    with checkouts(options.commit) as folders:
        for n, m in (options.sizes or MAKESPAN_SIZES) if folders else ():
            seeds = _seeds(options, 1)
            rows = [_makespan_ratios(folders, n, m, seed, options.seconds) for seed in seeds]
            if max(map(mean, zip(*rows, strict=True))) > _DOUBT:
                more = range(seeds.stop, seeds.stop + _MORE_SHOPS)
                rows += [_makespan_ratios(folders, n, m, seed, options.seconds) for seed in more]
            yield [f"{n:,} x {m}", str(len(rows)), *map(_percent, zip(*rows, strict=True))]


def crossed(options: argparse.Namespace) -> Rows:
    """Every objective, rule and kind of times: the value as a multiple of an earlier commit's"""
    yield ["Commit", "Objective", "Mean", "Worst", "Above 1.03", "The worst is", "Cases that it lacks"]
    cases = list(product(options.sizes or [CROSSED_SIZE], options.generators, options.rules))
    with checkouts(options.commit) as folders:
        commits = zip(options.commit, folders, strict=True)
        for (commit, folder), objective in product(commits, options.objectives or OBJECTIVES):
            ratios = {}
            for (n, m), generator, rule in cases:
                arguments = _arguments(plant(n, m, _SEED, generator), rule, objective)
                theirs = value_there(folder, arguments, objective, options.seconds)
                if theirs is not None:
                    ours = _best(pf.Instance(**arguments), objective, options.seconds)
                    ratios[f"{n} x {m}, {generator}, {rule}"] = _ratio(ours, theirs)
            summary = _summary(list(ratios.values())) if ratios else [""] * 3
            worst = max(ratios, key=ratios.__getitem__, default="")
            yield [commit, f"`{objective}`", *summary, worst, str(len(cases) - len(ratios))]


TABLES = {table.__name__: table for table in (orders, longer, workers, sizes, crossed)}


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES), help="default: all")
    parser.add_argument("--seconds", type=float, default=2.0, help="time limit for each shop")
    parser.add_argument("--count", type=int, help="shops in each row, but of `crossed`")
    parser.add_argument("--sizes", nargs="+", type=_size, help="such as 200x10: for all but workers")
    parser.add_argument("--rival", help="a program that reads `tardiness n m seconds times due`")
    parser.add_argument("--commit", nargs="+", default=[], help="earlier commits, to run in turn")
    parser.add_argument("--objectives", nargs="+", choices=OBJECTIVES)
    parser.add_argument("--rules", nargs="+", choices=RULES, default=RULES)
    parser.add_argument("--generators", nargs="+", choices=GENERATORS, default=list(GENERATORS))
    options = parser.parse_args(argv)
    for name in options.tables:
        print_table(str(TABLES[name].__doc__), TABLES[name](options))


def _size(text: str) -> tuple[int, int]:
    n, m = map(int, text.split("x"))
    return n, m


def _seeds(options: argparse.Namespace, usual: int) -> range:
    return range(_SEED, _SEED + (options.count or usual))


def _best(shop: pf.Instance, objective: str, seconds: float, workers: int = 1) -> float:
    return pf.solve(shop, "best", 0, seconds, objective=objective, workers=workers).value


def _makespan_ratios(folders: list[Path], n: int, m: int, seed: int, seconds: float) -> list[float]:
    shop = pf.generate(n, m, seed=seed)
    ours, ratios = _best(shop, "makespan", seconds), []
    for folder in folders:
        theirs = value_there(folder, {"times": shop.times}, "makespan", seconds)
        assert theirs, "every commit takes a table of times"
        ratios.append(ours / theirs)
    return ratios


def _arguments(shop: pf.Instance, rule: str, objective: str) -> dict[str, Any]:
    """Those of an `Instance`, and no more than it needs, so that old commits can take them."""
    dates = {} if objective == "makespan" else {"due": shop.due, "weights": shop.weights}
    return {"times": shop.times, **dates, **rule_arguments(rule, shop, _SEED)}


def _ratio(ours: float, theirs: float) -> float:
    """Above 1, ours is worse. A value may be 0 or less."""
    if min(ours, theirs) > 0:
        return ours / theirs
    return 1 + (ours - theirs) / max(abs(ours), abs(theirs), 1)


def _percent(ratios: tuple[float, ...]) -> str:
    return f"{100 * (mean(ratios) - 1):+.2f} %"


def _summary(ratios: list[float], most: float = 1.03) -> list[str]:
    above = sum(ratio > most for ratio in ratios)
    return [f"{mean(ratios):.3f}", f"{max(ratios):.3f}", f"{above} of {len(ratios)}"]


if __name__ == "__main__":
    main(sys.argv[1:])
