"""The ready-made studies, and the paper's figures and claims beside ours."""

import argparse
import time
from dataclasses import replace

from pages.texts import Texts
from pages.texts.claims import measured, turning
from planifier.study.analysis import tabulate
from planifier.study.findings import Findings
from planifier.study.plans import PRESETS
from planifier.study.published import PUBLISHED, against_paper
from planifier.study.statistics import Interval


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(PRESETS))
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args(argv)
    for name in [options.only] if options.only else PRESETS:
        plan = replace(PRESETS[name], seed=options.seed)
        clock, processor = time.perf_counter(), time.process_time()
        found = Findings(plan, tabulate(plan.run()))
        clock, processor = time.perf_counter() - clock, time.process_time() - processor
        print(f"\n{name}: {len(found.table)} instances in {clock:.1f} s", end=" ")
        print(f"({processor:.1f} s of processor time; estimate {plan.estimate():.1f} s)\n")
        _print_duels(found)
        excesses = {key: round(each.excess, 1) for key, each in found.standings.items()}
        print("\nAbove the best method, %:", excesses)
        if name in ("paper", "small"):
            _print_claims(found)


def _print_duels(found: Findings) -> None:
    print("| Against | Mean | Its interval | Intercept | Wins, ties, losses | Unproven | Per job | Turn |")
    print("|---|--:|--:|--:|--:|--:|--:|---|")
    for key, duel in found.duels().items():
        slope = duel.regression().coefficients["jobs"].value
        print(
            f"| {key} | {duel.mean:.2f} | {_span(key, duel.interval())} | {_span(key, duel.intercept())} "
            f"| {duel.tally} | {duel.unproven} | {slope:.3f} | {duel.turning_point() or ''} |"
        )


def _print_claims(found: Findings) -> None:
    t = Texts("en")
    print("\n| Claim | Verdict | Measured | Sizes |\n|---|---|---|---|")
    for key, claim in found.claims.items():
        print(
            f"| {key} | {claim.verdict} | {t.plain(measured(key, claim))} | {t.show(turning(claim) or '')} |"
        )


def _span(baseline: str, interval: Interval | None) -> str:
    assert interval
    paper = f", {against_paper(baseline, interval)}" if baseline in PUBLISHED else ""
    return f"{interval.low:.2f} to {interval.high:.2f}{paper}"
