"""Measures how near `best` comes to a long search where machines have hours of their own."""

import argparse
import sys
from datetime import datetime
from statistics import mean

import numpy as np

import planifier as pf
from benchmarks.search import Rows, print_table

_SEED = 3_000  # none of these shops was used for tuning
_LONGER = 10
_WEEKS = ("0:00-24:00", "6:00-22:00", dict.fromkeys(range(6), "8:00-12:00, 13:00-17:00"))


def with_hours(n: int, m: int, seed: int) -> pf.Instance:
    """Orders in minutes. One machine runs all night, one has two shifts, and one works Saturdays."""
    shop, rng = pf.generate(n, m, 0, 240, seed, "orders"), np.random.default_rng([seed, n])
    week = pf.Calendar(datetime(2027, 4, 5, 8))
    shop = shop.replace(unit="minutes", calendar=week)
    due = [shop.clock.moment(round(share * shop.loads.max()), end=True) for share in rng.uniform(0.2, 1, n)]
    own = {shop.machines[at]: hours for at, hours in zip(rng.permutation(m), _WEEKS, strict=False)}
    return shop.replace(due=due, calendar=week.replace(machine_hours=own))


def nearness(count: int, seconds: float) -> Rows:
    yield ["Shop of 40 x 8", "Mean", "Worst"]
    for name, overtaking in ("One sequence", False), ("With overtaking", True):
        ratios = []
        for seed in range(_SEED, _SEED + count):
            shop = with_hours(40, 8, seed).replace(overtaking=overtaking)
            short = pf.solve(shop, "best", 0, seconds, objective="tardiness").value
            ratios.append(short / pf.solve(shop, "best", 1, _LONGER * seconds, objective="tardiness").value)
        yield [name, f"{mean(ratios):.3f}", f"{max(ratios):.3f}"]


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=2.0, help="time limit of the short search")
    parser.add_argument("--count", type=int, default=5, help="shops in each row")
    options = parser.parse_args(argv)
    title = f"Tardiness as a multiple of what a search {_LONGER} times as long, with another seed, finds"
    print_table(title, nearness(options.count, options.seconds))


if __name__ == "__main__":
    main(sys.argv[1:])
