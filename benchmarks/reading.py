"""Times the reading of CSV and Excel files up to the largest instance, and the join of several tables."""

import argparse
import sys
import timeit
from functools import partial
from time import process_time
from typing import Any

import numpy as np

from planifier.formats import csv_bytes, instance_csv, instance_xlsx, read_all, workbook_bytes
from planifier.formats.table_files import Rows
from planifier.instance import Instance

SIZES = [(20, 5), (100, 20), (125, 200), (250, 200), (500, 200), (1_000, 200)]
ORDERS, STEPS = [125, 250, 500, 1_000], 20


def plant(orders: int, random: np.random.Generator) -> dict[str, Rows]:
    """Each order has a product of its own, with a row for each step. All rows are shuffled."""
    steps = [(k, step) for k in range(orders) for step in range(STEPS)]
    times = random.integers(1, 400, len(steps)).tolist()
    routings = [
        [f"P{k}", 10 * step + 10, f"Cell {step}", time / 4]
        for (k, step), time in zip(steps, times, strict=True)
    ]
    listed = [[f"W{k}", f"p{k}", int(random.integers(1, 50))] for k in range(orders)]
    due = [[f"W{k}", int(random.integers(1, 10**6))] for k in range(orders)]
    tables: dict[tuple[str, ...], list[Any]] = {
        ("Routings", "Product", "Step", "Machine", "Minutes per unit"): routings,
        ("Orders", "Order", "Product", "Quantity"): listed,
        ("Deliveries", "Order", "Due (min)"): due,
    }
    return {
        title: [header, *(rows[k] for k in random.permutation(len(rows)))]
        for (title, *header), rows in tables.items()
    }


def joins(repeats: int, max_jobs: int) -> None:
    print("\n| Orders | Operations | CSV files (s) | Excel (s) | Time per row, against the first size |")
    print("|--:|--:|--:|--:|--:|")
    random, first = np.random.default_rng(0), 0.0
    for n in (n for n in ORDERS if n <= max_jobs):
        sheets = plant(n, random)
        sources = {title: csv_bytes(rows) for title, rows in sheets.items()}, workbook_bytes(sheets)
        shop = read_all(sources[0], extras=True)[0].instance
        assert (shop.n, shop.m) == (n, STEPS) and shop.due and shop.per_unit
        timers = (timeit.Timer(partial(read_all, each, extras=True), timer=process_time) for each in sources)
        text, excel = (min(timer.repeat(repeats, number=1)) for timer in timers)
        first = first or text / n
        print(f"| {n:,} | {n * STEPS:,} | {text:.3f} | {excel:.3f} | {text / n / first:.2f} |")


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="runs of each file; the fastest counts")
    parser.add_argument("--max-jobs", type=int, default=1_000, help="skip sizes with more jobs")
    options = parser.parse_args(argv)
    print("| Jobs x machines | CSV (s) | CSV, decimal commas (s) | Excel (s) |")
    print("|---|--:|--:|--:|")
    random = np.random.default_rng(0)
    for n, m in SIZES:
        if n > options.max_jobs:
            break
        whole = Instance(random.integers(1, 100, (n, m)))
        # Few of these cells repeat, which is the slow case.
        decimal = Instance(random.integers(1, 10**7, (n, m)) / 100)
        files = instance_csv(whole), instance_csv(decimal, "es"), instance_xlsx(whole)
        # Processor time, so that other programs on the machine count for less.
        timers = (timeit.Timer(partial(read_all, data), timer=process_time) for data in files)
        seconds = (min(timer.repeat(options.repeats, number=1)) for timer in timers)
        print(f"| {n:,} x {m} | {' | '.join(f'{time:.3f}' for time in seconds)} |")
    joins(options.repeats, options.max_jobs)


if __name__ == "__main__":
    main(sys.argv[1:])
