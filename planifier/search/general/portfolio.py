"""Share the time between the searches for good sequences and the search for a proof."""

from planifier.search.best_so_far import Run
from planifier.search.effort import Search, take_turn
from planifier.search.general.exact import MAX_JOBS, exact
from planifier.search.general.local import improve
from planifier.shop.problem import Problem

_WITHIN_REACH = 16  # jobs up to which a proof usually comes in seconds
_NEAR_SHARE, _FAR_SHARE = 0.6, 0.05  # of the effort, for the exact search
_POLISH_SHARE = 0.1  # of the rest, for the local search where a tuned search leads


def search(problem: Problem, run: Run, proof_share: float, tuned: Search | None = None) -> None:
    """The clock ends the search and decides nothing else, so a longer run continues a shorter one."""
    if run.proven:
        return
    proof = max(_NEAR_SHARE if problem.shop.n <= _WITHIN_REACH else _FAR_SHARE, proof_share)
    shares = {tuned: (1 - proof) * (1 - _POLISH_SHARE)} if tuned else {}
    shares[improve(problem, run)] = 1 - proof - sum(shares.values())
    if problem.shop.n <= MAX_JOBS:
        shares[exact(problem, run)] = proof
    used = dict.fromkeys(shares, 0.0)
    while not run.proven and not run.over():
        turn = min(used, key=used.__getitem__)
        used[turn] += take_turn(turn, run) / shares[turn]
