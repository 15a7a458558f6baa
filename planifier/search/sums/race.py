"""Tardiness on a long shop whose jobs are alike in size, where either the beam or annealing may be far ahead.

The beam packs the machines better, and annealing chooses better which jobs are late. Nothing in the shop
says which matters more, so annealing tries to mend what the beam has found.
"""

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.scheduler import Member, Shares, share_out
from planifier.search.sums import annealing, passes
from planifier.shop.problem import Problem

_HEAD_START, _TRIAL = 250_000_000, 50_000_000  # effort: of the beam, and then of annealing
_EXPECTED = 0.015  # the share of the value that wider beams are trusted to gain
_LEADING, _TRAILING = 0.9, 0.04  # annealing's share


def race(problem: Problem, run: Run) -> Search:
    beams, spent = passes.beams(problem, run), 0
    while spent < _HEAD_START:
        step = next(beams)
        spent += step
        yield step
    beam, annealer = Member(beams), Member(annealing.anneal(problem, run, mild=True))
    expected = _EXPECTED * run.value

    def shares() -> Shares:
        leads = annealer.spent < _TRIAL or annealer.gain > beam.gain + expected
        share = _LEADING if leads else _TRAILING
        return {annealer: share, beam: 1 - share}

    yield from share_out(shares, run)
