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
    n, m = times.shape
    noise, sizes = _spreads(times)
    # Iterated greedy waits for a few beams, or it would take the credit for gains that they make faster.
    # But where jobs differ mostly in size the guide is poor, and it is the beam that waits.
    wait = max(1e8, 2_000.0 * n * (150 + 13 * m))
    used = [wait, 0.0, 0.0] if sizes > noise else [0.0, wait, 0.0]
    searches, gains = (beams(times, run), greedy(times, run), exact(times, run)), [0, 0, 0]
    turns = improved = 0
    while not run.proven and not run.over():
        turn = used.index(min(used))
        before, spent = run.makespan, 0
        while spent < _TURN and not run.proven and not run.over():
            spent += next(searches[turn], 0)
        turns += 1
        if run.makespan < before:
            gains[turn] += before - run.makespan
            improved = turns
        gap, stalled = (run.makespan - run.bound) / noise, turns > 2 * improved + 50
        proof, polish = max(_proof_share(n, gap, stalled), proof_share), _greedy_share(n, m, *gains[:2])
        used[turn] += spent / ((1 - proof) * (1 - polish), (1 - proof) * polish, proof)[turn]
    return run.order


def _spreads(times: Times) -> tuple[float, float]:
    """The standard deviations of what neither job nor machine explains, and of the jobs' mean times."""
    centred = times - times.mean(axis=0)
    sizes = centred.mean(axis=1, keepdims=True)
    return max(float((centred - sizes).std()), 0.1), float(sizes.std())


def _proof_share(jobs: int, gap: float, stalled: bool) -> float:
    """A proof is within reach on a small shop, or once the gap is a few standard deviations of a time."""
    share = 0.35 if jobs <= 16 else min(max(2.5 / max(gap, 1) ** 2, 0.04), 0.35)
    return 2.2 * share if stalled else share


def _greedy_share(jobs: int, machines: int, beam_gain: int, greedy_gain: int) -> float:
    """Its part of what the exact search leaves. The last ticks are the hardest, so its gains count double."""
    if not beam_gain:
        return 0.95 if greedy_gain else 0.5
    least, most = 0.7 if jobs <= 30 else 0.2, 0.35 if jobs >= 8 * machines else 0.8
    return min(max(2 * greedy_gain / (beam_gain + greedy_gain), least), most)
