"""Shops with routes: a quarter of the operations are skipped, and four stages in ten have copies."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import planifier as pf

KINDS = ("like", "unlike", "orders")


def routed(n: int, m: int, kind: str, seed: int) -> pf.Instance:
    """Times of 1 to 99 on like or unlike copies, or quantities of eight products on like ones.

    A stage's times grow with its two or three copies, so that every stage matters. An unlike copy takes 0.7
    to 1.3 times as long, job by job. Due dates are from 0.2 to 1 times the largest load of a copy.
    """
    rng, copies = np.random.default_rng([seed, n, m, KINDS.index(kind)]), np.ones(m, dtype=np.int64)
    pools = rng.permutation(m)[: round(0.4 * m)]
    copies[pools] = rng.integers(2, 4, len(pools))
    rows, longest = (8, 12) if kind == "orders" else (n, 99)
    visits = rng.random((rows, m)) >= 0.25
    visits[~visits.any(axis=1), 0] = True
    times = rng.integers(1, longest + 1, (rows, m)) * visits
    if kind == "orders":
        times = times[rng.integers(rows, size=n)] * rng.integers(1, 21, (n, 1))
    due = (rng.uniform(0.2, 1, n) * times.sum(axis=0).max()).astype(np.int64)
    times = times * copies
    unlike = {
        int(i): {name: np.ceil(times[:, i] * rng.uniform(0.7, 1.3, n)) for name in "abc"[: copies[i]]}
        for i in (pools if kind == "unlike" else ())
    }
    return pf.Instance(
        times, due=due, copies=copies, copy_times=unlike or None, skip_zeros=True, overtaking=True
    )


def hybrid_files(folder: Path) -> Iterator[tuple[pf.Instance, int]]:
    """Each shop in the folder's best_known.csv, with its best known makespan."""
    for line in (folder / "best_known.csv").read_text().splitlines()[1:]:
        name, _, _, best, *_ = line.split(",")
        n, m, *cells = map(int, (folder / f"{name}.txt").read_text().split())
        yield (
            pf.Instance(np.reshape(cells[m:], (n, m)), name=name, copies=cells[:m], overtaking=True),
            int(best),
        )


def cells(shop: pf.Instance) -> list[list[list[int]]]:
    """By job, stage and copy, the time in ticks: 0 where the job cannot go."""
    tables = [shop.shop.times_on(machine).clip(0).T.tolist() for machine in range(shop.m)]
    return [list(row) for row in zip(*tables, strict=True)]
