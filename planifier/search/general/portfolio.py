"""Any objective in a shop that flows freely: the beam for sums, a local search and the exact search."""

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.general.exact import MAX_JOBS, exact
from planifier.search.general.local import improve
from planifier.search.scheduler import Member, Shares, share_out
from planifier.search.sums import passes as sums
from planifier.shop.problem import Problem

_WITHIN_REACH = 16  # jobs up to which a proof usually comes in seconds
_NEAR_SHARE, _FAR_SHARE = 0.6, 0.05  # of the effort, for the exact search
_POLISH_SHARE = 0.1  # of the rest, for the local search where the beam leads


def search(problem: Problem, run: Run, proof_share: float) -> Search:
    proof = max(_NEAR_SHARE if problem.shop.n <= _WITHIN_REACH else _FAR_SHARE, proof_share)
    shares: Shares = {}
    if sums.applies(problem):
        shares[Member(sums.beams(problem, run))] = (1 - proof) * (1 - _POLISH_SHARE)
    shares[Member(improve(problem, run))] = 1 - proof - sum(shares.values())
    if problem.shop.n <= MAX_JOBS:
        shares[Member(exact(problem, run))] = proof
    return share_out(lambda: shares, run)
