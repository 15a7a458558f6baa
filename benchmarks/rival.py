"""The makespan search beside another program that gets the same time, each in turn."""

import argparse
import subprocess
from statistics import mean

import planifier as pf
from benchmarks.search import Rows, print_table
from planifier.examples import TAILLARD_GROUPS
from planifier.taillard_data import BEST_KNOWN

JOBS, MACHINES = (20, 30, 50, 100, 200, 1_000), (10, 20, 40, 60, 100, 150)
_CLOSE_JOBS = 50  # up to here the two are close, and a size needs more shops to tell them apart


def taillard(options: argparse.Namespace) -> Rows:
    """Mean excess over the best known makespan on Taillard's instances"""
    yield ["Jobs x machines", "`best`", "Rival", "Proven"]
    everything = []
    for (n, m), names in TAILLARD_GROUPS.items():
        rows = []
        for name, record in zip(names, BEST_KNOWN[n, m], strict=True):
            ours, theirs = _both(pf.taillard(name), options)
            rows.append((ours.makespan / record - 1, theirs / record - 1, ours.optimal))
        yield [f"{n} x {m}", *_summary(rows)]
        everything += rows
    yield ["All", *_summary(everything)]


def grid(options: argparse.Namespace) -> Rows:
    """Generated shops: makespan against the rival's, and in brackets against NEH's, in %"""
    yield ["Jobs", *(f"{m} machines" for m in MACHINES)]
    for n in options.jobs:
        yield [f"{n:,}", *(_cell(n, m, options) for m in MACHINES)]


TABLES = {table.__name__: table for table in (taillard, grid)}


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rival", help="a program that reads `n m seconds times` and prints a makespan")
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES), help="default: all")
    parser.add_argument("--jobs", nargs="+", type=int, default=JOBS, help="the grid's rows")
    parser.add_argument("--seconds", type=float, default=2.0, help="time limit for each instance")
    parser.add_argument("--seed", type=int, default=7_000, help="of each size's first shop")
    options = parser.parse_args(argv)
    if not options.rival:
        print("Skipped: it needs --rival.")
        return
    for name in options.tables:
        print_table(str(TABLES[name].__doc__), TABLES[name](options))


def _both(shop: pf.Instance, options: argparse.Namespace) -> tuple[pf.Result, int]:
    words = " ".join(map(str, [shop.n, shop.m, options.seconds, *shop.ticks.ravel()]))
    theirs = subprocess.run([options.rival], input=words, stdout=subprocess.PIPE, text=True, check=True)
    return pf.solve(shop, "best", time_limit=options.seconds), int(theirs.stdout.split()[0])


def _cell(n: int, m: int, options: argparse.Namespace) -> str:
    ratios = []
    for k in range(4 if n <= _CLOSE_JOBS else 1):
        shop = pf.generate(n, m, seed=options.seed + k)
        ours, theirs = _both(shop, options)
        ratios.append((ours.makespan / theirs, ours.makespan / pf.solve(shop, "neh").makespan))
    rival, neh = (100 * (mean(each) - 1) for each in zip(*ratios, strict=True))
    return f"{rival:+.2f} ({neh:+.1f})"


def _summary(rows: list[tuple[float, float, bool]]) -> list[str]:
    ours, theirs, proven = zip(*rows, strict=True)
    return [f"{100 * mean(ours):.3f} %", f"{100 * mean(theirs):.3f} %", f"{sum(proven)} of {len(rows)}"]
