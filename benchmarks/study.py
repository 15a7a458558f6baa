"""The ready-made studies, and the paper's figures beside ours."""

import argparse
import time
from concurrent.futures import ProcessPoolExecutor

from planifier import run_study
from planifier.study.analysis import duel, standings, tabulate
from planifier.study.plans import PRESETS
from planifier.study.published import PUBLISHED, against_paper


def main(argv: list[str]) -> None:
    argparse.ArgumentParser(description=__doc__).parse_args(argv)
    for name, plan in PRESETS.items():
        started = time.perf_counter()
        records = plan.run()
        seconds, table = time.perf_counter() - started, tabulate(records)
        print(f"\n{name}: {len(table)} instances in {seconds:.1f} s (estimate {plan.estimate():.1f} s)\n")
        print("| Against | Mean | 98 % interval | Wins, ties, losses | Left out | Per job | Paper | Turn |")
        print("|---|--:|--:|--:|--:|--:|---|---|")
        for baseline in plan.baselines:
            found = duel(table, plan.subject, baseline)
            interval, slope = found.interval(), found.regression().coefficients["jobs"]
            assert interval
            paper = against_paper(baseline, interval) if name == "paper" and baseline in PUBLISHED else ""
            print(
                f"| {baseline} | {interval.mean:.2f} | {interval.low:.2f} to {interval.high:.2f} "
                f"| {found.tally} | {found.unproven} | {slope.value:.3f} | {paper} "
                f"| {found.turning_point() or ''} |"
            )
        print(
            "\nAbove the best method, %:",
            {key: round(each.excess, 1) for key, each in standings(table).items()},
        )
        if name == "paper":
            with ProcessPoolExecutor() as pool:
                options = (plan.sizes, plan.runs, plan.generator, plan.methods, plan.seed)
                pooled = run_study(*options, time_limit=plan.time_limit, executor=pool)
            print("The same records from a process pool:", pooled == records)
