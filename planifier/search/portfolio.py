"""Start from NEH, then share the time among the beam, iterated greedy and the exact search."""

import numpy as np

from planifier.instance import Order, Times
from planifier.run import Run
from planifier.search.beam import beams
from planifier.search.exact import exact
from planifier.search.greedy import greedy
from planifier.search.insertion import insertions
from planifier.search.pairs import pair_bound
from planifier.timing import makespan

_TURN = 3_000_000  # effort: long enough for a search to keep its arrays in the cache
_GRACE = 0.03  # seconds that NEH may take whatever the limit
_SLOW_START = 10**7  # jobs x jobs x machines from which NEH takes long enough to report before it
_HEAD_START = 100_000_000  # iterated greedy begins as if it had already used this much


def start(times: Times, run: Run) -> None:
    """Offer NEH's sequence. If the run ends first, the jobs that are not placed yet go last."""
    jobs = np.argsort(-times.sum(axis=1), kind="stable")
    if len(times) * times.size > _SLOW_START:
        run.offer(jobs, makespan(times, jobs))
    for _, _, placed in insertions(times, jobs):
        if len(placed) == len(jobs) or (run.seconds > _GRACE and run.over()):
            order = np.concatenate([placed, jobs[len(placed) :]])
            run.offer(order, makespan(times, order))
            return


def search(times: Times, run: Run, proof_share: float = 0.0) -> Order:
    """Run until a proof or the end of the run. The exact search gets at least `proof_share` of the effort.

    The clock only ever ends the search. It decides nothing else, so a longer run continues a shorter one.
    """
    start(times, run)
    if times.shape[1] > 1 and not run.proven and not run.over():
        bound, order = pair_bound(times)
        run.offer(order, makespan(times, order))
        run.raise_bound(bound)
    searches = beams(times, run), greedy(times, run), exact(times, run)
    # Iterated greedy waits at first, or it would take the credit for gains that a beam makes faster.
    used, gains = [0.0, _HEAD_START, 0.0], [0, 0, 0]
    while not run.proven and not run.over():
        turn = used.index(min(used))
        before, spent = run.makespan, 0
        while spent < _TURN and not run.proven and not run.over():
            spent += next(searches[turn], 0)
        gains[turn] += before - run.makespan
        used[turn] += spent / _shares(len(times), run, gains, proof_share)[turn]
    return run.order


def _shares(jobs: int, run: Run, gains: list[int], proof_share: float) -> tuple[float, float, float]:
    """The shares of the beam, iterated greedy and the exact search, given what each has gained so far."""
    within_reach = jobs <= 22 or run.makespan - run.bound < 0.012 * run.makespan
    proof = max(proof_share, 0.45 if within_reach else 0.05)
    # The last ticks are the hardest, and they fall to iterated greedy, so its gains count double.
    polish = min(max(2 * gains[1] / max(gains[0] + gains[1], 1), 0.6 if jobs <= 30 else 0.2), 0.92)
    return (1 - proof) * (1 - polish), (1 - proof) * polish, proof
