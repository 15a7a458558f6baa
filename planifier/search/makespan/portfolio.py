"""The paper's problem: the shares of the beam, iterated greedy and the exact search."""

from planifier.arrays import Times
from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.makespan.beam import beams
from planifier.search.makespan.exact import exact
from planifier.search.makespan.greedy import greedy
from planifier.search.makespan.pairs import pair_bound
from planifier.search.makespan.quick import quick_pass
from planifier.search.makespan.wide_beam import wide_beams
from planifier.search.scheduler import Member, Shares, part, share_out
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

_SLOW_START = 10**7  # jobs x jobs x machines from which NEH takes long enough to report before it
_MANY_MACHINES = 45  # from which the wide beam is the better one

_LEAST_NOISE = 0.1  # ticks; keeps a shop of equal times from dividing by zero


def starts_slowly(times: Times) -> bool:
    return len(times) * times.size > _SLOW_START


def head_start(times: Times, run: Run) -> Search:
    """What to do before NEH on a large shop: a greedy pass, which is quicker and usually better."""
    if _has_head_start(times):
        yield from quick_pass(times, run)


def _has_head_start(times: Times) -> bool:
    return starts_slowly(times) and times.shape[1] >= _MANY_MACHINES // 2 and _is_even(times)


def search(times: Times, run: Run, proof_share: float) -> Search:
    n, m = times.shape
    if m > 1:
        bound, order = pair_bound(times)
        run.offer(order, makespan(times, order))
        run.raise_bound(bound)
        yield 0  # on two machines that was the proof
    is_wide = m >= _MANY_MACHINES and _is_even(times)
    beam = Member(wide_beams(times, run) if is_wide else beams(times, run, _has_head_start(times)))
    polisher = Member(greedy(times, run))
    prover = Member(exact(times, run), proves=True)
    noise, sizes = _spreads(times)
    if run.helper:
        greedy_leads = sizes > noise or _has_few_jobs(n, m)
        yield from part(run, polisher, beam) if greedy_leads else part(run, beam, polisher)
    waiting = beam if sizes > noise else polisher  # where jobs differ mostly in size, the guide is poor
    waiting.due = max(_LEAST_WAIT, n * (_WAIT_PER_JOB + _WAIT_PER_OPERATION * m))

    def shares() -> Shares:
        gap = (run.value - run.bound) / noise
        proof = max(_proof_share(n, gap, _is_stalled(beam, polisher, prover)), proof_share)
        polish = _greedy_share(n, m, beam.gain, polisher.gain)
        return {beam: (1 - proof) * (1 - polish), polisher: (1 - proof) * polish, prover: proof}

    yield from share_out(shares, run)


def _spreads(times: Times) -> tuple[float, float]:
    """The standard deviations of what neither job nor machine explains, and of the jobs' mean times."""
    centred = times - times.mean(axis=0)
    sizes = centred.mean(axis=1, keepdims=True)
    return max(float((centred - sizes).std()), _LEAST_NOISE), float(sizes.std())


def _is_even(times: Times) -> bool:
    """Whether the makespan comes from how jobs fit together, and not from one machine or from long jobs."""
    noise, sizes = _spreads(times)
    means = times.mean(axis=0)
    return sizes < noise and means.max() - means.mean() < noise


def _proof_share(jobs: int, gap: float, stalled: bool) -> float:
    """A proof is within reach on a small shop, or once the gap is a few standard deviations of a time."""
    by_gap = min(max(_PROOF_AT_ONE_SPREAD / max(gap, 1) ** 2, _LEAST_PROOF), _MOST_PROOF)
    share = _MOST_PROOF if jobs <= _SMALL_SHOP else by_gap
    return _STALLED_BOOST * share if stalled else share


def _is_stalled(*members: Member) -> bool:
    turns = max(member.last_turn for member in members)
    last_gain = max(member.turn_of_gain for member in members)
    return turns - last_gain > last_gain + _PATIENCE


def _has_few_jobs(jobs: int, machines: int) -> bool:
    return bool(jobs <= _FEW_JOBS * machines ** (1 / 3))


def _greedy_share(jobs: int, machines: int, beam_gain: int, greedy_gain: int) -> float:
    """Its part of what the exact search leaves, by what each of the two has gained."""
    if not beam_gain:
        return _GREEDY_ALONE if greedy_gain else 1 / 2
    if _has_few_jobs(jobs, machines):
        return _GREEDY_FEW_JOBS
    most = _MOST_GREEDY_THIN_SHOP if jobs >= _THIN_SHOP * machines else _MOST_GREEDY
    return min(max(_LATE_GAIN_WORTH * greedy_gain / (beam_gain + greedy_gain), _LEAST_GREEDY), most)
