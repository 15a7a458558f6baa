"""Seconds from a click to the painted page, in Chromium."""

import argparse
import math
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from statistics import median
from typing import Any

import planifier as pf
from benchmarks.earlier import checkouts
from planifier.formats import instance_csv
from tests.browser.driver import ROOT, Visitor, chromium, profile, server

# Timed inside the page, from the last press of a key or button, or from a drop, to the frame after the last
# change to any element or text on the screen, or to the page's first chart, wherever that lies.
_STOPWATCH = """() => {
    for (const kind of ["pointerdown", "keydown", "pointerup"])
        addEventListener(kind, () => {
            if (kind === "pointerup" && !window.dropping) return;
            Object.assign(window, { pressed: performance.now(), painted: 0, dropping: false });
        }, true);
    const main = () => document.querySelector("[data-testid=stMain]");
    const counts = element => {
        const { top, bottom, height } = element.getBoundingClientRect();
        const onScreen = height && bottom > 0 && top < innerHeight && main().contains(element);
        return onScreen || element === main().querySelector(".js-plotly-plot");
    };
    new MutationObserver(changes => {
        const changed = new Set();
        for (const { target, type, addedNodes } of changes) {
            const element = target.closest ? target : target.parentElement;
            const chart = element?.closest(".js-plotly-plot");
            if (chart) changed.add(chart);
            else if (element && type !== "attributes")
                changed.add([...addedNodes].find(node => node.closest) ?? element);
        }
        if (changed.size) requestAnimationFrame(() => setTimeout(() => {
            window.stirred = performance.now();
            if ([...changed].some(counts)) window.painted = window.stirred;
            const answer = main().querySelector(".pf-answer")?.textContent;
            if (answer !== window.answer) Object.assign(window, { answer, answered: window.stirred });
        }));
    }).observe(document.body, {
        subtree: true, childList: true, characterData: true, attributeFilter: ["d", "href"],
    });
}"""
_SETTLED = """() => window.painted && performance.now() - window.stirred > 1200
    && document.querySelector(".js-plotly-plot .main-svg")"""
_SIZES = ("20x5", "50x10", "150x150", "1000x200")


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", nargs="+", choices=_SIZES, default=_SIZES, help="jobs x machines")
    parser.add_argument("--repeats", type=int, default=5, help="presses for each row")
    parser.add_argument("--commit", help="an earlier commit of this project, to run in turn")
    options = parser.parse_args(argv)
    columns = ["Page", "Size", "First time (s)", "Median (s)"]
    columns += [f"{options.commit}, first (s)", f"{options.commit} (s)", "Ratio"] * bool(options.commit)
    print(f"| {' | '.join(columns)} |\n|---|---|{'--:|' * (len(columns) - 2)}")
    with ExitStack() as stack:
        roots = [ROOT, *stack.enter_context(checkouts([options.commit] if options.commit else [], "."))]
        urls = [stack.enter_context(server(root=root)).url for root in roots]
        browser = stack.enter_context(chromium())
        for size in options.sizes:
            jobs, machines = map(int, size.split("x"))
            users = [_after_a_run(browser, url, pf.generate(jobs, machines)) for url in urls]
            for name, times in _timed(users, options.repeats).items():
                cells = [figure for seconds in times for figure in _figures(seconds)]
                cells += [cells[1] / cells[3]] if options.commit else []
                figures = " | ".join(f"{cell:.2f}" for cell in cells)
                print(f"| {name} | {jobs:,} x {machines} | {figures} |", flush=True)
            for user in users:
                user.context.close()


def _figures(seconds: list[float]) -> tuple[float, float]:
    return (seconds[0], median(seconds)) if seconds else (math.nan, math.nan)


def _after_a_run(browser: Any, url: str, shop: pf.Instance) -> Any:
    user = Visitor(profile(browser), url).open()
    user.page.evaluate(_STOPWATCH)
    user.upload("shop.csv", instance_csv(shop))
    user.go("run")
    user.click("run")
    user.row("Enumeration").wait_for(timeout=60_000)
    return user


def _timed(users: list[Any], repeats: int) -> dict[str, list[list[float]]]:
    """For each action, the seconds of each user. They take turns, press by press."""
    rows: dict[str, list[list[float]]] = {}

    def press(name: str, action: Callable[..., None], *arguments: str) -> None:
        for user, seconds in zip(users, rows.setdefault(name, [[] for _ in users]), strict=True):
            seconds.append(_painted(user, partial(action, user, *arguments)))

    for _ in range(repeats):
        press("Results", Visitor.go, "results")
        press("Instance", Visitor.go, "instance")
    for user in users:
        user.go("what_if")
        box = "plan" if user.widget("plan").count() else "start"  # its name in earlier commits
        # Its second solving is instant, unlike a search's.
        _painted(user, partial(user.select, box, "Planifier"))
    for _ in range(repeats):
        press("What if: drop a job, to the chart", _drop)
        answers = rows.setdefault("What if: drop a job, to the new value", [[] for _ in users])
        for user, seconds in zip(users, answers, strict=True):
            if (waited := user.page.evaluate("(window.answered - window.pressed) / 1000")) > 0:
                seconds.append(waited)  # a move may leave the value as it was
    for user in users:
        user.pick("question.shop")
        _painted(user, partial(user.pick, "kind.speed"))
    for _ in range(repeats):
        press("What if: a faster machine", Visitor.slide, "speed", "ArrowRight")
    return rows


def _drop(user: Any) -> None:
    """The first job, where the value changes. Earlier commits have a button that moves a job instead."""
    if not user.jobs().count():
        user.click("later")
        return
    user.carry(user.jobs().first, user.jobs().nth(2))
    user.page.locator(".pf-lane :is([data-tone=bad], [data-tone=best])").first.hover(force=True)
    user.page.wait_for_selector("[data-test-script-state=notRunning]")
    user.page.evaluate("window.dropping = true")
    with user.acting():
        user.page.mouse.up()


def _painted(user: Any, action: Callable[[], None]) -> float:
    action()
    user.page.mouse.move(0, 0)  # off the charts, whose hover labels would count as changes
    user.page.wait_for_function(_SETTLED, polling=300)
    return user.page.evaluate("(window.painted - window.pressed) / 1000")
