"""Share the time among the beam, iterated greedy and the exact search."""

from planifier.arrays import Times
from planifier.search.best_so_far import Run
from planifier.search.effort import Search, take_turn
from planifier.search.makespan.beam import beams
from planifier.search.makespan.exact import exact
from planifier.search.makespan.greedy import greedy
from planifier.search.makespan.pairs import pair_bound
from planifier.search.makespan.quick import quick_pass
from planifier.search.makespan.wide_beam import wide_beams
from planifier.shop.free_flow import makespan

# Iterated greedy waits for a few beams, or it would take the credit for gains that they make faster.
# The wait is an effort that grows with the shop, as that of a narrow beam does.
_WAIT_PER_JOB, _WAIT_PER_OPERATION, _LEAST_WAIT = 300_000.0, 26_000.0, 1e8

# The exact search's share. More brings proofs sooner, and worse sequences where no proof comes.
_SMALL_SHOP = 16  # jobs up to which it always gets the most
_LEAST_PROOF, _MOST_PROOF = 0.04, 0.35
_PROOF_AT_ONE_SPREAD = 2.5  # before the cap; it falls with the square of the gap
_STALLED_BOOST = 2.2  # once the other two have stopped finding anything
_PATIENCE = 50  # turns without a gain, beyond as many again as the last gain took, that count as stalled

# Iterated greedy's share of what is left. It is strong on few jobs, and slow on long thin shops.
_FEW_JOBS = 13  # times the cube root of the machines: 35 jobs on 20 machines, and 69 on 150
_THIN_SHOP = 8  # jobs per machine
_LEAST_GREEDY, _GREEDY_FEW_JOBS = 0.12, 0.88
_MOST_GREEDY, _MOST_GREEDY_THIN_SHOP = 0.8, 0.35
_GREEDY_ALONE = 0.95  # while only it has gained anything
_LATE_GAIN_WORTH = 2  # the last ticks are the hardest, and they fall to it

_MANY_MACHINES = 45  # from which the wide beam is the better one

_LEAST_NOISE = 0.1  # ticks; keeps a shop of equal times from dividing by zero


def head_start(times: Times, run: Run) -> Search:
    """What to do before NEH on a large shop: a greedy pass, which is quicker and usually better."""
    if times.shape[1] >= _MANY_MACHINES // 2 and _is_even(times):
        yield from quick_pass(times, run)


def search(times: Times, run: Run, proof_share: float) -> None:
    """Improve the run's sequence until a proof or the end of the run.

    The clock only ever ends the search. It decides nothing else, so a longer run continues a shorter one.
    """
    n, m = times.shape
    if m > 1 and not run.proven and not run.over():
        bound, order = pair_bound(times)
        run.offer(order, makespan(times, order))
        run.raise_bound(bound)
    noise, sizes = _spreads(times)
    wait = max(_LEAST_WAIT, n * (_WAIT_PER_JOB + _WAIT_PER_OPERATION * m))
    # Where jobs differ mostly in size the guide is poor, and it is the beam that waits.
    used = [wait, 0.0, 0.0] if sizes > noise else [0.0, wait, 0.0]
    beam = wide_beams if m >= _MANY_MACHINES and _is_even(times) else beams
    searches, gains = (beam(times, run), greedy(times, run), exact(times, run)), [0, 0, 0]
    turns = last_gain = 0
    while not run.proven and not run.over():
        turn, before = used.index(min(used)), run.value
        spent = take_turn(searches[turn], run)
        turns += 1
        if run.value < before:
            gains[turn] += before - run.value
            last_gain = turns
        gap, stalled = (run.value - run.bound) / noise, turns - last_gain > last_gain + _PATIENCE
        proof, polish = max(_proof_share(n, gap, stalled), proof_share), _greedy_share(n, m, *gains[:2])
        used[turn] += spent / ((1 - proof) * (1 - polish), (1 - proof) * polish, proof)[turn]


def _spreads(times: Times) -> tuple[float, float]:
    """The standard deviations of what neither job nor machine explains, and of the jobs' mean times."""
    centred = times - times.mean(axis=0)
    sizes = centred.mean(axis=1, keepdims=True)
    return max(float((centred - sizes).std()), _LEAST_NOISE), float(sizes.std())


def _is_even(times: Times) -> bool:
    """Whether the makespan comes from how jobs fit together, and not from one machine or from long jobs."""
    (noise, sizes), means = _spreads(times), times.mean(axis=0)
    return sizes < noise and means.max() - means.mean() < noise


def _proof_share(jobs: int, gap: float, stalled: bool) -> float:
    """A proof is within reach on a small shop, or once the gap is a few standard deviations of a time."""
    by_gap = min(max(_PROOF_AT_ONE_SPREAD / max(gap, 1) ** 2, _LEAST_PROOF), _MOST_PROOF)
    share = _MOST_PROOF if jobs <= _SMALL_SHOP else by_gap
    return _STALLED_BOOST * share if stalled else share


def _greedy_share(jobs: int, machines: int, beam_gain: int, greedy_gain: int) -> float:
    """Its part of what the exact search leaves, by what each of the two has gained."""
    if not beam_gain:
        return _GREEDY_ALONE if greedy_gain else 1 / 2
    if jobs <= _FEW_JOBS * machines ** (1 / 3):
        return _GREEDY_FEW_JOBS
    most = _MOST_GREEDY_THIN_SHOP if jobs >= _THIN_SHOP * machines else _MOST_GREEDY
    return min(max(_LATE_GAIN_WORTH * greedy_gain / (beam_gain + greedy_gain), _LEAST_GREEDY), most)
