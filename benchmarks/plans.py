"""Measures the search over plans: against CP-SAT, a rival, records and sequences; deadlines and memory."""

import argparse
import json
import sys
import tracemalloc
from collections.abc import Callable
from itertools import product
from pathlib import Path
from statistics import mean

import numpy as np

import planifier as pf
from benchmarks import peers
from benchmarks.plans_shops import KINDS, cells, hybrid_files, routed
from benchmarks.search import Rows, lateness, print_table, widest_ticks
from benchmarks.shops import rule_arguments
from planifier.measures.indicators import excess
from planifier.shop.objectives import OBJECTIVES

GOALS = ("makespan", "tardiness")
SMALL_SIZES = [(5, 3), (6, 4), (7, 3), (7, 4)]
FRESH_SIZES = [(15, 5), (25, 10), (50, 5), (50, 10), (100, 10), (250, 10)]
PEER_SIZES = [(25, 5), (25, 10), (50, 10), (100, 10)]
_SEED = 3_000  # of the generated shops: none of them was used for tuning


def small(options: argparse.Namespace) -> Rows:
    """Small shops, in 1 s: how often `best` reaches the optimum that CP-SAT proves, and proves it too"""
    yield ["Objective", "Shops", "Reached", "Proven", "Mean seconds"]
    for goal in () if peers.why_missing("pyjobshop") else GOALS:
        rows = []
        for size, kind, seed in product(SMALL_SIZES, KINDS, _seeds(options)):
            shop = routed(*size, kind, seed)
            least, proven = _pyjobshop(shop, goal, 60)
            result = pf.solve(shop, "best", time_limit=1, objective=goal)
            if least is not None and proven:
                if not result.lower_bound <= least <= result.value:
                    raise SystemExit(f"{size}, {kind}, seed {seed}: {result} against CP-SAT's {least}")
                rows.append((result.value == least, result.optimal, result.seconds))
        reached, proofs, seconds = map(sum, zip(*rows, strict=True))
        yield [goal, str(len(rows)), str(reached), str(proofs), f"{seconds / len(rows):.2f}"]


def fresh(options: argparse.Namespace) -> Rows:
    """Generated shops: the value of `best` over the rival's"""
    yield ["Objective", "Times", *(f"{n} x {m}" for n, m in FRESH_SIZES), "Mean"]
    for goal in GOALS if options.rival else ():
        table = []
        for kind in KINDS:
            by_size = [[routed(*size, kind, seed) for seed in _seeds(options)] for size in FRESH_SIZES]
            table.append([mean(_over(_rival, shop, goal, options) for shop in shops) for shops in by_size])
            yield [goal, kind, *_with_mean(table[-1])]
        yield [goal, "all", *_with_mean(np.mean(table, axis=0).tolist())]


def hybrid(options: argparse.Namespace) -> Rows:
    """Hybrid flow shops: mean excess over the best known makespans"""
    yield ["Stages", "Instances", "`best`", "Rival"]
    rows = []
    for shop, record in hybrid_files(options.hybrid) if options.hybrid else ():
        result = pf.solve(shop, "best", time_limit=options.seconds)
        if result.lower_bound > record:
            raise SystemExit(f"False proof on {shop.name}: {result.lower_bound} against {record}")
        theirs = _rival(shop, "makespan", options) if options.rival else np.nan
        rows.append((shop.m, excess(result.makespan, record), excess(theirs, record)))
    groups = {str(m): [row for row in rows if row[0] == m] for m in sorted({row[0] for row in rows})}
    for name, group in (groups | {"All": rows}).items() if rows else ():
        yield [name, str(len(group)), *map(_percent, np.mean(group, axis=0)[1:])]


def peer(options: argparse.Namespace) -> Rows:
    """The value of `best` over that of PyJobShop (CP-SAT, one thread) in ten times as long; * a proof"""
    yield ["Objective", *(f"{n} x {m}" for n, m in PEER_SIZES)]
    for goal in () if peers.why_missing("pyjobshop") else GOALS:
        row = []
        for number, size in enumerate(PEER_SIZES):
            ratios = []
            for seed in _seeds(options):
                shop = routed(*size, KINDS[(number + seed) % len(KINDS)], seed)
                theirs, proven = _pyjobshop(shop, goal, 10 * options.seconds)
                ours = pf.solve(shop, "best", time_limit=options.seconds, objective=goal)
                mark = "*" if proven or ours.optimal else ""
                ratios.append("no answer" if theirs is None else f"{ours.value / max(theirs, 1):.3f}{mark}")
            row.append(", ".join(ratios))
        yield [goal, *row]


def sequences(options: argparse.Namespace) -> Rows:
    """The value of `best` with overtaking over its value without: at 40 x 8, and on 100 orders"""
    shop, rng = routed(40, 8, "like", _SEED), np.random.default_rng(_SEED)
    shop = shop.replace(weights=rng.integers(1, 10, shop.n))
    orders = routed(100, 8, "orders", _SEED).replace(weights=rng.integers(1, 10, 100))
    shops = {
        "the paper's": shop.replace(
            times=rng.integers(1, 100, shop.times.shape), copies=None, skip_zeros=False
        ),
        "routes": shop,
        "routes, releases, setups and stops": shop.replace(
            release=rng.integers(500, size=shop.n),
            families=rng.integers(5, size=shop.n).tolist(),
            setups=rng.integers(10, 50, (5, 5)) * (1 - np.eye(5)),
            stops=[(i, at, at + 120) for i, at in enumerate(rng.integers(1_500, size=shop.m))],
        ),
        "orders": orders,
        "orders with setups": orders.replace(**rule_arguments("families", orders, _SEED)),
    }
    yield ["Shop", *OBJECTIVES]
    for name, each in shops.items():
        yield [name, *(f"{_over(_in_line, each, goal, options):.3f}" for goal in OBJECTIVES)]


def limits(options: argparse.Namespace) -> Rows:
    """At 1,000 x 200: worst lateness as a share of the 10 % + 0.1 s allowed, and peak memory"""
    shops = {kind: routed(1_000, 200, kind, _SEED) for kind in KINDS[:2]}
    shops["six decimals"] = shops["like"].replace(
        times=widest_ticks(1_000, 200).times * (shops["like"].times > 0)
    )
    yield ["Times", "Limit of 0", "Stop", "Limit", "Memory"]
    for name, shop in shops.items():
        waits = [(0.0, False), (options.seconds / 2, True), (options.seconds, False)]
        late = [f"{max(lateness(shop, 'best', *wait), 0):.1f}" for wait in waits]
        tracemalloc.start()
        pf.solve(shop, "best", time_limit=4 * options.seconds, objective="tardiness")  # tracing is slow
        yield [name, *late, f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB"]
        tracemalloc.stop()


TABLES = {table.__name__: table for table in (small, fresh, hybrid, peer, sequences, limits)}


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES), help="default: all")
    parser.add_argument("--seconds", type=float, default=2.0, help="time limit for each instance")
    parser.add_argument("--count", type=int, default=1, help="shops of each size and kind")
    parser.add_argument(
        "--rival", help="a program that reads `objective n m seconds copies times [due dates]`"
    )
    parser.add_argument("--hybrid", type=Path, help="a folder of Naderi et al.'s files and best_known.csv")
    options = parser.parse_args(argv)
    for name in options.tables:
        print_table(str(TABLES[name].__doc__), TABLES[name](options))


def _seeds(options: argparse.Namespace) -> range:
    return range(_SEED, _SEED + options.count)


def _percent(value: float) -> str:
    return "not run" if np.isnan(value) else f"{value:+.2f} %"


def _with_mean(ratios: list[float]) -> list[str]:
    return [f"{each:.3f}" for each in [*ratios, mean(ratios)]]


def _best(shop: pf.Instance, goal: str, options: argparse.Namespace) -> float:
    return pf.solve(shop, "best", time_limit=options.seconds, objective=goal).value


def _in_line(shop: pf.Instance, goal: str, options: argparse.Namespace) -> float:
    return _best(shop.replace(overtaking=False), goal, options)


def _over(other: Callable[..., float], shop: pf.Instance, goal: str, options: argparse.Namespace) -> float:
    ours, theirs = _best(shop, goal, options), other(shop, goal, options)
    return 1.0 if ours == theirs else ours / max(theirs, 1)


def _rival(shop: pf.Instance, goal: str, options: argparse.Namespace) -> float:
    times = [time for row in cells(shop) for stage in row for time in stage]
    due = shop.shop.due if goal == "tardiness" else ()
    words = [goal, shop.n, shop.m, options.seconds, *shop.shop.capacity, *times, *due]
    return int(peers.output([options.rival], " ".join(map(str, words))).split()[0])


def _pyjobshop(shop: pf.Instance, goal: str, seconds: float) -> tuple[float | None, bool]:
    due = shop.shop.due.tolist() if goal == "tardiness" else None
    value, proven = json.loads(peers.script("plans_peer.py", json.dumps([cells(shop), due, seconds])))
    return value, proven


if __name__ == "__main__":
    main(sys.argv[1:])
