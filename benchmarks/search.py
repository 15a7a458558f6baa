"""Measures the searches: quality against records and peers, speed, deadlines and memory."""

import argparse
import math
import sys
import time
import tracemalloc
from collections.abc import Iterator
from statistics import mean, median

import numpy as np

import planifier as pf
from benchmarks import peers
from planifier.examples.built_in import TAILLARD_GROUPS
from planifier.examples.generators import GENERATORS
from planifier.examples.taillard_data import BEST_KNOWN
from planifier.measures.indicators import excess

Rows = Iterator[list[str]]  # the header first

FRESH_SIZES = [(50, 20), (200, 20), (50, 60), (100, 40)]
GRID_JOBS, GRID_MACHINES = (20, 30, 50, 100, 200, 1_000), (10, 20, 40, 60, 100, 150)
LARGE_SIZES = [(200, 100), (300, 200), (700, 60), (1_000, 40), (1_000, 100), (1_000, 200)]
HARD_SIZES = [(10, 200), (11, 200), (20, 20), (100, 60), (1_000, 2), (1_000, 20), (1_000, 200)]
SEARCHES = ["best", "enumeration"]


def taillard(options: argparse.Namespace) -> Rows:
    """Mean excess over the best known makespan on Taillard's instances"""
    missing, seconds = peers.why_missing("pyjobshop"), options.seconds
    yield ["Jobs x machines", "NEH", "`best`", "Proven", "Rival", "PyJobShop (CP-SAT, one thread)"]
    everything = []
    for size, names in TAILLARD_GROUPS.items():
        rows, theirs = [], list[float]()
        for k, (name, record) in enumerate(zip(names[: options.count], BEST_KNOWN[size], strict=False)):
            shop = pf.taillard(name)
            neh, best = pf.solve(shop, "neh"), pf.solve(shop, "best", time_limit=seconds)
            if best.lower_bound > record:
                raise SystemExit(f"False proof on {name}: a bound of {best.lower_bound} against {record}")
            rival = peers.rival(options.rival, shop, seconds) if options.rival else math.nan
            rows.append(
                [best.optimal, *(excess(each, record) for each in (neh.makespan, best.makespan, rival))]
            )
            # Its model grows with jobs x jobs x machines, so a size whose first try fails is dropped.
            asked = not missing and (theirs or (k == 0 and shop.n <= 100))
            found = peers.ask("cp_sat", shop, seconds).makespan if asked else None
            if found:
                theirs.append(excess(found, record))
        peer = f"{mean(theirs):.2f} % ({len(theirs)} answered)" if theirs else "no answer"
        yield [_size(*size), *_summary(rows), "skipped" if missing else peer if size[0] <= 100 else "not run"]
        everything += rows
    yield ["All", *_summary(everything), f"skipped: {missing}" if missing else ""]


def fresh(options: argparse.Namespace) -> Rows:
    """Generated instances: how far `best` is below NEH, and above its own lower bound"""
    yield ["Times", "Jobs x machines", "Below NEH", "Above the bound", "Proven"]
    for generator in GENERATORS:
        for size in FRESH_SIZES:
            shops = [
                pf.generate(*size, seed=seed, generator=generator) for seed in range(min(options.count, 3))
            ]
            runs = [
                (pf.solve(shop, "neh"), pf.solve(shop, "best", time_limit=options.seconds)) for shop in shops
            ]
            gain = mean(100 * (1 - best.makespan / neh.makespan) for neh, best in runs)
            gap = mean(excess(best.makespan, best.lower_bound) for _, best in runs)
            proven = sum(best.optimal for _, best in runs)
            yield [generator, _size(*size), f"{gain:.2f} %", f"{gap:.2f} %", f"{proven} of {len(runs)}"]


def grid(options: argparse.Namespace) -> Rows:
    """Uniform times: makespan against the rival's, and in brackets against NEH's, in %"""
    yield ["Jobs", *(f"{m} machines" for m in GRID_MACHINES)]
    for n in GRID_JOBS if options.rival else ():
        yield [f"{n:,}", *(_grid_cell(n, m, options) for m in GRID_MACHINES)]


def large(options: argparse.Namespace) -> Rows:
    """Large generated instances: how far `best` is below NEH"""
    yield ["Jobs x machines", "Below NEH"]
    for size in LARGE_SIZES:
        shops = [pf.generate(*size, seed=seed) for seed in range(min(options.count, 2))]
        runs = [(pf.solve(shop, "neh"), pf.solve(shop, "best", time_limit=options.seconds)) for shop in shops]
        yield [_size(*size), f"{mean(100 * (1 - best.makespan / neh.makespan) for neh, best in runs):.2f} %"]


def neh(options: argparse.Namespace) -> Rows:
    """NEH against `pfsp.NEHT` from permutation-flowshop (medians)"""
    missing = peers.why_missing("pfsp")
    yield ["Jobs x machines", "Ours (ms)", "`pfsp.NEHT` (ms)", "Times faster"]
    for size in (100, 20), (500, 20):
        shops = [pf.taillard(name) for name in TAILLARD_GROUPS[size][: min(options.count, 3)]]
        ours = 1000 * median(pf.solve(shop, "neh").seconds for shop in shops)
        if missing:
            yield [_size(*size), f"{ours:.1f}", f"skipped: {missing}", ""]
        else:
            theirs = 1000 * median(peers.ask("neht", shop).seconds for shop in shops)
            yield [_size(*size), f"{ours:.1f}", f"{theirs:,.0f}", f"{theirs / ours:.0f}"]


def proofs(options: argparse.Namespace) -> Rows:
    """Time for `enumeration` to prove the optimum of generated instances"""
    yield ["Jobs x machines", "Proven", "Median (s)", "Slowest (s)"]
    for size in (15, 10), (15, 20), (20, 10):
        runs = [pf.solve(pf.generate(*size, seed=seed), "enumeration") for seed in range(2 * options.count)]
        times = [run.seconds for run in runs]
        proven = sum(run.optimal for run in runs)
        yield [_size(*size), f"{proven} of {len(runs)}", f"{median(times):.3f}", f"{max(times):.3f}"]


def deadlines(options: argparse.Namespace) -> Rows:
    """Worst lateness after a time limit or Stop, as a share of the 10 % + 0.1 s allowed"""
    seconds = options.seconds
    yield ["Jobs x machines", *(f"`{method}`" for method in SEARCHES)]
    for size in HARD_SIZES:
        shop = widest_ticks(*size)
        waits = [(0.0, False), (seconds / 10, False), (seconds / 4, True), (seconds, False)]
        worst = (max(lateness(shop, method, *wait) for wait in waits) for method in SEARCHES)
        yield [_size(*size), *(f"{max(share, 0):.2f}" for share in worst)]


def memory(options: argparse.Namespace) -> Rows:
    """Peak memory allocated by `best` in five times the usual limit"""
    yield ["Jobs x machines", "Peak (MB)", "Share of 500 MB"]
    for size in HARD_SIZES:
        shop = widest_ticks(*size)
        tracemalloc.start()
        pf.solve(shop, "best", time_limit=5 * options.seconds)
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        yield [_size(*size), f"{peak:.0f}", f"{peak / 500:.2f}"]


TABLES = {table.__name__: table for table in (taillard, fresh, grid, large, neh, proofs, deadlines, memory)}


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES), help="default: all")
    parser.add_argument("--seconds", type=float, default=2.0, help="time limit for each instance")
    parser.add_argument("--count", type=int, default=10, choices=range(1, 11), help="instances of each size")
    parser.add_argument("--rival", help="a program that reads `n m seconds times` and prints a makespan")
    parser.add_argument("--seed", type=int, default=7_000, help="of the grid's first shop of each size")
    options = parser.parse_args(argv)
    for name in options.tables:
        print_table(str(TABLES[name].__doc__), TABLES[name](options))


def print_table(title: str, rows: Rows) -> None:
    header = next(rows)
    print(f"### {title}\n\n| {' | '.join(header)} |\n|---|{'--:|' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()


def _grid_cell(n: int, m: int, options: argparse.Namespace) -> str:
    rows = []
    for k in range(4 if n <= 50 else 1):  # on few jobs the two are close, and one shop cannot tell them apart
        shop = pf.generate(n, m, seed=options.seed + k)
        others = peers.rival(options.rival, shop, options.seconds), pf.solve(shop, "neh").makespan
        ours = pf.solve(shop, "best", time_limit=options.seconds).makespan
        rows.append([excess(ours, other) for other in others])
    return "{:+.2f} ({:+.1f})".format(*map(mean, zip(*rows, strict=True)))


def _size(jobs: int, machines: int) -> str:
    return f"{jobs:,} x {machines}"


def _summary(rows: list[list[float]]) -> list[str]:
    proven, neh, best, rival = zip(*rows, strict=True)
    theirs = "not run" if math.isnan(rival[0]) else f"{mean(rival):.3f} %"
    return [f"{mean(neh):.2f} %", f"{mean(best):.3f} %", f"{sum(proven)} of {len(rows)}", theirs]


def widest_ticks(jobs: int, machines: int) -> pf.Instance:
    """Large times with six decimals need 64-bit integers: the slowest case, and the largest."""
    return pf.Instance(np.random.default_rng(0).integers(0, 10**12, (jobs, machines)) / 10**6)


def lateness(shop: pf.Instance, method: str, wait: float, by_stop: bool, goal: str = "makespan") -> float:
    due = time.perf_counter() + wait
    if by_stop:
        pf.solve(shop, method, time_limit=math.inf, objective=goal, stop=lambda: time.perf_counter() >= due)
    else:
        pf.solve(shop, method, time_limit=wait, objective=goal)
    return (time.perf_counter() - due) / (0.1 * wait + 0.1)


if __name__ == "__main__":
    main(sys.argv[1:])
