"""Any objective in a shop that flows freely: the searches for sums, a local search and the exact search."""

from planifier.search.best_so_far import Run
from planifier.search.deadlines import greedy
from planifier.search.effort import Search
from planifier.search.general.exact import MAX_JOBS, exact
from planifier.search.general.local import improve
from planifier.search.scheduler import Member, Shares, part, share_out
from planifier.search.sums import annealing, passes
from planifier.shop.problem import Problem

_WITHIN_REACH = 16  # jobs up to which a proof usually comes in seconds
_NEAR_SHARE, _FAR_SHARE = 0.6, 0.05  # of the effort, for the exact search
_POLISH_SHARE = 0.1  # of the rest, for the local search where the beam leads
_SIDE_SHARE = 0.05  # of the rest, for each of those two where annealing leads
_LONG_SHOP_SHARE = 0.45  # for the beam instead, on a long shop


def search(problem: Problem, run: Run, proof_share: float) -> Search:
    proof = max(_NEAR_SHARE if problem.shop.n <= _WITHIN_REACH else _FAR_SHARE, proof_share)
    shares: Shares = {}
    if problem.shop.n > _WITHIN_REACH and greedy.applies(problem):
        shares[Member(greedy.meet_deadlines(problem, run))] = (1 - proof) * (1 - 2 * _SIDE_SHARE)
        shares[Member(passes.beams(problem, run))] = (1 - proof) * _SIDE_SHARE
    elif problem.shop.n > _WITHIN_REACH and annealing.applies(problem):
        beam = _SIDE_SHARE if problem.shop.n <= annealing.LONG_SHOP else _LONG_SHOP_SHARE
        shares[Member(passes.beams(problem, run))] = (1 - proof) * beam
        shares[Member(annealing.anneal(problem, run))] = (1 - proof) * (1 - beam - _SIDE_SHARE)
    elif passes.applies(problem):
        shares[Member(passes.beams(problem, run))] = (1 - proof) * (1 - _POLISH_SHARE)
    shares[Member(improve(problem, run))] = 1 - proof - sum(shares.values())
    if run.helper:
        ranking = sorted(shares, key=shares.__getitem__, reverse=True)
        return part(run, ranking[0], ranking[:2][-1])
    if problem.shop.n <= MAX_JOBS:
        shares[Member(exact(problem, run), proves=True)] = proof
    return share_out(lambda: shares, run)
