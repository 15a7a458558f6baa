"""Measures the searches on the other objectives: quality, proofs, deadlines and memory."""

import argparse
import sys
import tracemalloc
from pathlib import Path
from statistics import mean, median

import numpy as np

import planifier as pf
from benchmarks import peers
from benchmarks.rules import recorded_files
from benchmarks.search import Rows, lateness, print_table, widest_ticks
from planifier.analysis.comparison import value_efficacy
from planifier.measures.indicators import excess
from planifier.shop.objectives import OBJECTIVES

# The least known total flow times of the first and sixth instance of each of Taillard's groups, from
# Libralesso, Focke, Secardin and Jost (2022) and F. Fontan's table.
# fmt: off
FLOW_TIME_RECORDS = {
    "ta001": 14033, "ta006": 13123, "ta011": 20911, "ta016": 19245, "ta021": 33623, "ta026": 32564,
    "ta031": 64802, "ta036": 66841, "ta041": 87114, "ta046": 86587, "ta051": 125831, "ta056": 120586,
    "ta061": 252687, "ta066": 231973, "ta071": 296990, "ta076": 268324, "ta081": 365333, "ta086": 369821,
    "ta091": 1035643, "ta096": 994661, "ta101": 1205091, "ta106": 1207770, "ta111": 6529840, "ta116": 6563223,
}
# fmt: on
DATES = pf.Dates(0.4, max_weight=5)
OTHERS = [key for key in OBJECTIVES if key != "makespan"]


def flow_time(options: argparse.Namespace) -> Rows:
    """Mean excess over the best known flow time on Taillard's instances"""
    yield ["Jobs", *_contenders(options)]
    groups: dict[object, list[list[float]]] = {}
    for name, record in FLOW_TIME_RECORDS.items():
        shop = pf.taillard(name)
        values = _values(shop, "flow_time", options)
        groups.setdefault(shop.n, []).append([excess(value, record) for value in values])
    groups["All"] = [row for rows in groups.values() for row in rows]
    for jobs, rows in groups.items():
        yield [str(jobs), *(f"{mean(column):.2f} %" for column in zip(*rows, strict=True))]


def tardiness(options: argparse.Namespace) -> Rows:
    """Excess of the summed tardiness over the sum of the best known"""
    yield ["Instances", *_contenders(options)]
    if not options.tardiness:
        return
    rows = []
    for name, record, (n, m, *cells) in recorded_files(options.tardiness):
        shop = pf.Instance(np.reshape(cells[: n * m], (n, m)), name=name, due=cells[n * m :])
        rows.append([record, *_values(shop, "tardiness", options)])
    records, *totals = map(sum, zip(*rows, strict=True))
    yield [str(len(rows)), *(f"{excess(total, records):.1f} %" for total in totals)]


def generated(options: argparse.Namespace) -> Rows:
    """Generated shops with due dates and weights: efficacy against NEH, and proofs on 5 machines"""
    sizes, small = [(50, 10), (200, 10)], [12, 15]
    yield ["Objective", *(f"`best`, {n} x {m}" for n, m in sizes), *(f"Proven, {n} jobs" for n in small)]
    for key in OTHERS:
        row = [f"`{key}`"]
        for size in sizes:
            shop = pf.generate(*size, dates=DATES)
            neh, best = _neh_and_best(shop, key, options.seconds)
            row.append(f"{value_efficacy(key, best, neh):.1f} %")
        for n in small:
            shops = (pf.generate(n, 5, seed=seed, dates=DATES) for seed in range(3))
            runs = [pf.solve(shop, "enumeration", 0, options.seconds, objective=key) for shop in shops]
            row.append(
                f"{sum(run.optimal for run in runs)} of 3, median {median(run.seconds for run in runs):.2f} s"
            )
        yield row


def limits(options: argparse.Namespace) -> Rows:
    """Worst lateness as a share of the 10 % + 0.1 s allowed, and peak memory, with releases and decimals"""
    yield ["Jobs x machines", "Lateness", "Peak (MB)"]
    for n, m in (10, 200), (20, 20), (60, 200), (1_000, 2), (1_000, 200):
        shop = pf.add_dates(widest_ticks(n, m), pf.Dates(0.4, 0.6, 0.2, 1_000_000))
        late = [0.0]
        peaks = []
        for key in "weighted_tardiness", "late_jobs", "max_lateness":
            late += [lateness(shop, "enumeration", wait, False, key) for wait in (0, options.seconds / 4)]
            tracemalloc.start()
            pf.solve(shop, "best", 0, options.seconds, objective=key)
            peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
            tracemalloc.stop()
        yield [f"{n:,} x {m}", f"{max(late):.2f}", f"{max(peaks):.0f}"]


TABLES = {table.__name__: table for table in (flow_time, tardiness, generated, limits)}


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES), help="default: all")
    parser.add_argument("--seconds", type=float, default=2.0, help="time limit for each instance")
    parser.add_argument(
        "--rival", help="a program that reads `objective n m seconds times due`, prints a value"
    )
    parser.add_argument("--tardiness", type=Path, help="a folder of Vallada's files and best_known.csv")
    options = parser.parse_args(argv)
    for name in options.tables:
        print_table(str(TABLES[name].__doc__), TABLES[name](options))


def _contenders(options: argparse.Namespace) -> list[str]:
    return ["NEH", "`best`", *["Rival"] * bool(options.rival)]


def _neh_and_best(shop: pf.Instance, objective: str, seconds: float) -> list[float]:
    """NEH has no limit, so that it is never cut short."""
    neh = pf.solve(shop, "neh", objective=objective)
    best = pf.solve(shop, "best", time_limit=seconds, objective=objective)
    return [neh.value, best.value]


def _values(shop: pf.Instance, objective: str, options: argparse.Namespace) -> list[float]:
    ours = _neh_and_best(shop, objective, options.seconds)
    return [*ours, peers.rival(options.rival, shop, options.seconds, objective)] if options.rival else ours


if __name__ == "__main__":
    main(sys.argv[1:])
