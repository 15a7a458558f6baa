"""Tardiness on a long shop whose jobs are alike in size, where either the beam or annealing may be far ahead.

The beam packs the machines better, and annealing chooses better which jobs are late. Nothing in the shop
says which matters more, so annealing tries to mend what the beam has found.
"""

from itertools import chain

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.scheduler import Member, Shares, share_out
from planifier.search.sums import annealing, passes
from planifier.shop.problem import Problem

_HEAD_START, _TRIAL = 250_000_000, 50_000_000  # effort: of the beam, and then of annealing
_EXPECTED = 0.015  # the share of the value that wider beams are trusted to gain
_LEADING, _TRAILING = 0.9, 0.04  # annealing's share
# On a large shop with more machines, the beam is still narrow after its head start, and may gain far more.
_FEW_MACHINES, _LEADING_IF_NARROW = 20, 0.3


def search(problem: Problem, run: Run) -> Search:
    each_pass, spent = passes.one_by_one(problem, run), 0
    for step in next(each_pass):  # however long it takes: annealing would gain too easily on a rule
        spent += step
        yield step
    beams = chain.from_iterable(each_pass)
    while spent < _HEAD_START:
        step = next(beams)
        spent += step
        yield step
    beam, annealer = Member(beams), Member(annealing.anneal(problem, run, mild=True))
    expected = _EXPECTED * run.value
    is_narrow = problem.shop.m > _FEW_MACHINES and not annealing.is_quick(problem.shop)
    leading = _LEADING_IF_NARROW if is_narrow else _LEADING

    def shares() -> Shares:
        leads = annealer.spent < _TRIAL or annealer.gain > beam.gain + expected
        share = leading if leads else _TRAILING
        return {annealer: share, beam: 1 - share}

    yield from share_out(shares, run)
