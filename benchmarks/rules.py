"""Measures the search under shop rules: against records, a rival and PyJobShop; deadlines, memory."""

import argparse
import sys
import tracemalloc
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from statistics import mean

import numpy as np

import planifier as pf
from benchmarks import peers
from benchmarks.search import Rows, lateness, print_table
from benchmarks.shops import FIXED_RULES, under_rule
from planifier.measures.indicators import excess

# For the first and sixth instance of each of Taillard's groups. No wait: the optima of Lin and Ying (2016),
# as listed by Naderi, Ruiz and Roshanaei (2023). No buffers: F. Fontan's table, with Teixeira (2025) and
# Shao et al. (2019).
# fmt: off
RECORDS = {
    "no_wait": [
        1486, 1481, 2044, 1892, 2973, 2998, 3160, 3346, 4274, 4289, 6129, 5863, 6361, 6056, 8055, 7773,
        10675, 10623, 15225, 14976, 19531, 19826, 46121, 46490,
    ],
    "blocking": [
        1374, 1363, 1698, 1590, 2436, 2383, 2974, 3158, 3605, 3570, 4479, 4271, 6004, 5711, 6891, 6496,
        7663, 7745, 13098, 12828, 14484, 14689, 35321, 35655,
    ],
}
# fmt: on
FRESH_SIZES = [(40, 10), (60, 5), (60, 20), (100, 10), (150, 20), (250, 10)]
HARD_SIZES = [(10, 200), (100, 60), (1_000, 20), (1_000, 200)]
_SEED = 2_000  # of the generated shops: none of them was used for tuning


def records(options: argparse.Namespace) -> Rows:
    """Mean excess over the records"""
    yield ["Rule", "Instances", "`best`", "Proven", "Rival", "Ratio"]
    for kind in options.kinds:
        cases = list(_recorded(kind, options.setups))
        ours, proven, theirs = [], 0, []
        for shop, record in cases:
            result = pf.solve(shop, "best", time_limit=options.seconds)
            if result.lower_bound > record:
                raise SystemExit(f"False proof on {shop.name}: {result.lower_bound} against {record}")
            proven += result.optimal
            ours.append(excess(result.makespan, record))
            if options.rival:
                theirs.append(excess(peers.rival(options.rival, shop, options.seconds, kind), record))
        rival = [f"{mean(theirs):.2f} %", f"{mean(ours) / mean(theirs):.2f}"] if theirs else ["not run", ""]
        if cases:
            yield [kind, str(len(cases)), f"{mean(ours):.2f} %", str(proven), *rival]


def fresh(options: argparse.Namespace) -> Rows:
    """Generated shops: makespan against the rival's"""
    yield ["Rule", *(f"{n} x {m}" for n, m in FRESH_SIZES), "Mean"]
    for kind in options.kinds if options.rival else ():
        by_size = []
        for k, size in enumerate(FRESH_SIZES):
            shops = [under_rule(kind, *size, _SEED + 2 * k + again) for again in range(2)]
            ratios = (
                _best(shop, options) / peers.rival(options.rival, shop, options.seconds, kind)
                for shop in shops
            )
            by_size.append(100 * (mean(ratios) - 1))
        yield [kind, *(f"{each:+.2f} %" for each in [*by_size, mean(by_size)])]


def peer(options: argparse.Namespace) -> Rows:
    """Copies and stops: makespan against PyJobShop's (CP-SAT, one thread)"""
    sizes = [(10, 5), (20, 5), (40, 10), (100, 10)]
    yield ["Rule", *(f"{n} x {m}" for n, m in sizes)]
    for kind in () if peers.why_missing("pyjobshop") else ("copies", "stops"):
        cells = []
        for size in sizes:
            shops = [under_rule(kind, *size, _SEED + k) for k in range(3)]
            pairs = [
                (_best(shop, options), peers.pyjobshop_under_rules(shop, options.seconds)) for shop in shops
            ]
            gaps = [excess(ours, theirs) for ours, theirs in pairs if theirs]
            cells.append(f"{mean(gaps):+.1f} % ({len(gaps)} of {len(shops)})" if gaps else "no answer")
        yield [kind, *cells]


def limits(options: argparse.Namespace) -> Rows:
    """Worst lateness of `best` as a share of the 10 % + 0.1 s allowed, and its peak memory"""
    kinds = [*options.kinds, "copies", "stops"]
    yield ["Objective", "Jobs x machines", *kinds]
    for goal, size in product(["makespan", "tardiness", "late_jobs"], HARD_SIZES):
        cells = []
        for kind in kinds:
            shop = pf.add_dates(under_rule(kind, *size, _SEED), pf.Dates(0.4, 0.6))
            waits = [(0.0, False), (options.seconds / 4, True), (options.seconds / 2, False)]
            worst = max(lateness(shop, "best", *wait, goal) for wait in waits)
            tracemalloc.start()
            pf.solve(shop, "best", 0, options.seconds, objective=goal)
            cells.append(f"{max(worst, 0):.1f}, {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
            tracemalloc.stop()
        yield [f"`{goal}`", f"{size[0]:,} x {size[1]}", *cells]


TABLES = {table.__name__: table for table in (records, fresh, peer, limits)}


def main(argv: list[str]) -> None:
    parser, kinds = argparse.ArgumentParser(description=__doc__), [*RECORDS, "setups"]
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES), help="default: all")
    parser.add_argument("--kinds", nargs="+", choices=kinds, default=kinds, help="default: all")
    parser.add_argument("--seconds", type=float, default=2.0, help="time limit for each instance")
    parser.add_argument(
        "--rival", help="a program that reads `kind n m seconds times setups`, prints a makespan"
    )
    parser.add_argument("--setups", type=Path, help="a folder of Ruiz and Stützle's files and best_known.csv")
    options = parser.parse_args(argv)
    for name in options.tables:
        print_table(str(TABLES[name].__doc__), TABLES[name](options))


def recorded_files(folder: Path) -> Iterator[tuple[str, int, list[int]]]:
    """Each name in the folder's best_known.csv, with its value and the numbers in its file."""
    for name, value in (line.split(",") for line in (folder / "best_known.csv").read_text().split()[1:]):
        yield name, int(value), [*map(int, (folder / f"{name}.txt").read_text().split())]


def _recorded(kind: str, folder: Path | None) -> Iterator[tuple[pf.Instance, int]]:
    for k, record in enumerate(RECORDS.get(kind, ())):
        yield pf.taillard(f"ta{5 * k + 1:03}").replace(**FIXED_RULES[kind]), record
    if kind == "setups" and folder:
        for name, value, (n, m, *cells) in recorded_files(folder):
            times = np.reshape(cells[: n * m], (n, m))
            setups = np.reshape(cells[n * m :], (m, n, n))
            yield pf.Instance(times, name=name, setups=setups), value


def _best(shop: pf.Instance, options: argparse.Namespace) -> float:
    return pf.solve(shop, "best", time_limit=options.seconds).makespan


if __name__ == "__main__":
    main(sys.argv[1:])
