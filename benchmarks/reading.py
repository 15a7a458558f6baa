"""Times the reading of CSV and Excel files as they grow to the largest instance."""

import argparse
import sys
import timeit
from functools import partial
from time import process_time

import numpy as np

from planifier.formats import instance_csv, instance_xlsx, read_all
from planifier.instance import Instance

SIZES = [(20, 5), (100, 20), (125, 200), (250, 200), (500, 200), (1_000, 200)]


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


if __name__ == "__main__":
    main(sys.argv[1:])
