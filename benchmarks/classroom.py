"""A class at work on one server, which this starts on 127.0.0.1. Linux only, as it reads /proc."""

import argparse
import asyncio
import random
import re
import time
from collections import Counter, defaultdict
from collections.abc import Awaitable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from websockets.asyncio.client import connect

import planifier as pf
from benchmarks.session import Session
from planifier.formats import instance_csv
from tests.browser.driver import server

_SIZES = [(5, 3), (8, 4), (10, 5), (15, 10), (20, 5), (50, 10)]
_SEARCHERS = 3
_PAUSE_SECONDS = (2, 5)


@dataclass
class Tally:
    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    counts: Counter[str] = field(default_factory=Counter)

    async def timed(self, name: str, action: Awaitable[None]) -> None:
        started = time.monotonic()
        await action
        self.seconds[name].append(time.monotonic() - started)


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30, choices=range(1, 101), metavar="1..100")
    parser.add_argument("--rounds", type=int, default=12, choices=range(1, 31), metavar="1..30")
    options, tally = parser.parse_args(argv), Tally()
    print("| Round | Server after it (MB) | Peak, with workers (MB) | Most workers |\n|--:|--:|--:|--:|")
    with server() as running:
        for number in range(options.rounds):
            peak, workers = asyncio.run(_round(running, number, options.visitors, tally))
            print(f"| {number + 1} | {_megabytes(running.pid)} | {peak} | {workers} |", flush=True)
        abandoned = asyncio.run(_abandon(running))
    print("\n| Action | Count | Median (s) | 95th percentile (s) | Longest (s) |\n|---|--:|--:|--:|--:|")
    for name, seconds in tally.seconds.items():
        print(
            f"| {name} | {len(seconds)} | "
            + " | ".join(f"{s:.2f}" for s in np.percentile(seconds, [50, 95, 100]))
            + " |"
        )
    print("\n" + "; ".join(f"{name}: {count}" for name, count in tally.counts.items()))
    print(f"An abandoned search of 120 s ended after {abandoned:.0f} s.")


async def _round(running: Any, number: int, visitors: int, tally: Tally) -> tuple[int, int]:
    seats = range(visitors + _SEARCHERS)
    everyone = asyncio.gather(*(_visit(running.url, 1000 * number + k, k >= visitors, tally) for k in seats))
    peak = workers = 0
    while not everyone.done():
        children = _children(running.pid)
        peak, workers = max(peak, sum(map(_megabytes, [running.pid, *children]))), max(workers, len(children))
        await asyncio.sleep(0.25)
    await everyone
    return peak, workers


async def _visit(url: str, seed: int, searches: bool, tally: Tally) -> None:
    chance = random.Random(seed)
    n, m = (100, 20) if searches else _SIZES[seed % len(_SIZES)]
    shop = pf.Instance(pf.generate(n, m, seed=seed).times, [f"seat{seed}x{job}" for job in range(n)])

    async def step(name: str, action: Awaitable[None]) -> None:
        await asyncio.sleep(chance.uniform(*_PAUSE_SECONDS))
        await tally.timed(name, action)

    async with _connect(url) as socket:
        user = Session(socket)
        await step("Open the app", user.go(""))
        await step("Choose Paste", user.act(user.state("way_en", string_array_value={"data": ["Paste"]})))
        await step("Load an instance", _paste(user, shop))
        await step("Open Run", user.go("run"))
        await step("Run, to the ranked table", _run(user, 10.0 if searches else None))
        clicked = time.monotonic() - tally.seconds["Run, to the ranked table"][-1]
        await _wait_for_run(user, tally)
        whole = "Whole run with a 10 s search" if searches else "Whole run, enumeration included"
        tally.seconds[whole].append(time.monotonic() - clicked)
        fifo = re.search(r"FIFO</td><td>([\d,]+)", user.text)
        tally.counts["wrong results"] += (
            not fifo or int(fifo[1].replace(",", "")) != pf.solve(shop, "fifo").makespan
        )
        await step("Open Results", user.go("results"))
    tally.counts["errors"] += user.errors
    tally.counts["saw another's data"] += set(re.findall(rb"seat(\d+)x", user.received)) != {
        str(seed).encode()
    }


async def _paste(user: Session, shop: pf.Instance) -> None:
    cells = user.state("pasted_en", string_value=instance_csv(shop).decode("utf-8-sig"))
    await user.act(cells)


async def _run(user: Session, search_seconds: float | None) -> None:
    if search_seconds:
        methods = (
            user.state("use_best_en", bool_value=True),
            user.state("use_enumeration_en", bool_value=False),
        )
        await user.act(*methods, user.state("time_limit_en", double_value=search_seconds))
    await user.act(user.state("run", trigger_value=True))
    while user.busy and "CDS</td>" not in user.text:
        await user.poll()


async def _wait_for_run(user: Session, tally: Tally) -> None:
    queued, deadline = False, time.monotonic() + 120
    while user.busy and time.monotonic() < deadline:
        queued |= "in the queue" in user.text
        await user.poll()
    tally.counts["saw their place in the queue"] += queued


async def _abandon(running: Any) -> float:
    async with _connect(running.url) as socket:
        user = Session(socket)
        await user.go("")
        await user.act(user.state("way_en", string_array_value={"data": ["Paste"]}))
        await _paste(user, pf.generate(100, 20))
        await user.go("run")
        await _run(user, 120.0)
    left = time.monotonic()
    before, used = -1, 0
    while used > before and time.monotonic() < left + 130:  # until the workers use no more processor
        await asyncio.sleep(0.5)
        before, used = used, sum(_children(running.pid).values())
    return time.monotonic() - left


def _connect(url: str) -> Any:
    return connect(url.replace("http", "ws") + "/_stcore/stream", max_size=None, proxy=None)


def _children(pid: int) -> dict[int, int]:
    """Each child process, and the clock ticks that it has worked."""
    found = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            fields = stat.read_text().rpartition(")")[2].split()
            if int(fields[1]) == pid:
                found[int(stat.parent.name)] = int(fields[11])
    return found


def _megabytes(pid: int) -> int:
    with suppress(OSError):
        if resident := re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text()):
            return int(resident[1]) // 1024
    return 0
