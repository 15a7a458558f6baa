"""Seconds from a click to the painted page, in Chromium."""

import argparse
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import planifier as pf
from planifier.formats import instance_csv
from tests.browser.driver import Visitor, chromium, profile, server

# Timed inside the page, from the last press of a key or button to the frame after the last change to a chart.
_STOPWATCH = """() => {
    for (const kind of ["pointerdown", "keydown"])
        addEventListener(kind, () => { window.pressed = performance.now(); window.painted = 0; }, true);
    new MutationObserver(changes => {
        if (changes.some(change => change.target.closest?.(".js-plotly-plot")))
            requestAnimationFrame(() => setTimeout(() => { window.painted = performance.now(); }));
    }).observe(document.body, { subtree: true, childList: true });
}"""
_SETTLED = "() => window.painted && performance.now() - window.painted > 1200"
_REPEATS = 5


def main(argv: list[str]) -> None:
    argparse.ArgumentParser(description=__doc__).parse_args(argv)
    print("| Page | Size | First time (s) | Median (s) |\n|---|---|--:|--:|")
    with server() as running, chromium() as browser:
        for jobs, machines in ((20, 5), (50, 10), (150, 150), (1000, 200)):
            user = Visitor(profile(browser), running.url).open()
            user.page.evaluate(_STOPWATCH)
            user.upload("shop.csv", instance_csv(pf.generate(jobs, machines)))
            user.go("run")
            user.click("run")
            user.row("Enumeration").wait_for(timeout=60_000)
            rows: dict[str, list[float]] = {"Results": [], "Instance": []}
            for _ in range(_REPEATS):
                rows["Results"].append(_painted(user, partial(user.go, "results")))
                rows["Instance"].append(_painted(user, partial(user.go, "instance")))
            user.go("what_if")
            user.select("plan", "Planifier")  # whose second solving is instant, unlike a search's
            later = partial(user.click, "later")
            rows["What if: move a job"] = [_painted(user, later) for _ in range(_REPEATS)]
            user.pick("question.shop")
            user.pick("kind.speed")
            faster = partial(user.slide, "speed", "ArrowRight")
            rows["What if: a faster machine"] = [_painted(user, faster) for _ in range(_REPEATS)]
            for name, seconds in rows.items():
                print(f"| {name} | {jobs:,} x {machines} | {seconds[0]:.2f} | {median(seconds):.2f} |")
            user.context.close()


def _painted(user: Any, action: Callable[[], None]) -> float:
    action()
    user.page.mouse.move(0, 0)  # off the charts, whose hover labels would count as changes
    user.page.wait_for_function(_SETTLED, polling=300)
    return user.page.evaluate("(window.painted - window.pressed) / 1000")
