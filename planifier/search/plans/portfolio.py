"""Which searches look for a plan, and their shares of the effort."""

from planifier.arrays import Order
from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.plans.annealing import Annealing
from planifier.search.plans.bounds import pooled_bound
from planifier.search.plans.exact import Exact
from planifier.search.plans.floor import RULES
from planifier.search.plans.starts import SequenceSearch, Starts
from planifier.search.scheduler import Member, share_out
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_FEW_SKIPS = 0.1  # of the operations: below this, and without copies, a good sequence is most of a good plan
_SEQUENCE_PROOF = 10  # jobs up to which the best sequence is soon proven
_QUICK_SEQUENCES = 1_500  # operations up to which the shop's own anneal about as well as a like shop's
_DEAR_SEQUENCES = 3_000  # operations from which the searches under shop rules are too slow to be of use
_PROOF_JOBS, _PROOF_OPERATIONS, _NEAR_PROOF = 12, 60, 36  # up to which a proof is tried, and is likely
_LEADING, _BESIDE, _TRAILING = 5.0, 0.4, 0.05  # shares, annealing's being 1
_EVEN = 20_000  # operations at which the like shop gets as much as annealing, whose steps grow slow
_HEAD_START, _MOST_HEAD_START = 3_000_000, 500_000_000  # effort for each job, before annealing begins
_MANY_DATES, _MOST_WITH_DATES = 70, 800_000_000  # jobs from which that grows faster, and how far


def search(problem: Problem, first: Order, run: Run, sequences: SequenceSearch) -> Search:
    """It offers a plan before its first pause."""
    shop, starts = problem.shop, Starts(problem, first, run)
    order = starts.at_once()
    run.raise_bound(pooled_bound(problem))
    yield 0
    if not _in_line(shop):
        yield from starts.dispatch(order)
    shares = _starting(starts, sequences)
    leader = next(iter(shares), None)
    if shop.rules <= RULES:
        shares[Member(_annealing(starts))] = 1.0
        if shop.n <= _PROOF_JOBS and shop.visits.sum() <= _PROOF_OPERATIONS and not run.helper:
            exact = Member(Exact(problem, first, run).search(), proves=True)
            shares[exact] = 1.0 if shop.visits.sum() <= _NEAR_PROOF else _BESIDE
    if leader:
        leader.due = -_head_start(problem) / shares[leader]
    if shares:
        yield from share_out(lambda: shares, run)


def _head_start(problem: Problem) -> float:
    """Among many due dates, which jobs to give up is settled far sooner on sequences than on plans."""
    jobs = problem.shop.n
    if not problem.goal.needs_due:
        return min(_HEAD_START * jobs, _MOST_HEAD_START)
    return min(_HEAD_START * jobs * max(jobs / _MANY_DATES, 1), _MOST_WITH_DATES)


def _in_line(shop: Shop) -> bool:
    return shop.copies is None and 1 - shop.visits.mean() < _FEW_SKIPS


def _starting(starts: Starts, sequences: SequenceSearch) -> dict[Member, float]:
    """The searches among sequences, the one that leads first."""
    shop, count = starts.problem.shop, len(starts.rest)
    own, like = Member(starts.of_sequences(sequences)), Member(starts.of_like_shop(sequences))
    if count == 1:
        return {}
    if _in_line(shop):
        return {like if shop.skips and shop.rules <= {"skips", "release"} else own: _LEADING}
    is_quick = shop.times.size <= _QUICK_SEQUENCES and starts.problem.objective != "makespan"
    if starts.is_batched and count > _SEQUENCE_PROOF:
        return {own if is_quick and shop.copies is None else like: _BESIDE}
    if is_quick and starts.problem.goal.is_count and count >= _MANY_DATES:  # a near miss counts in full
        return {like: _BESIDE, own: _BESIDE}
    shares = {like: min(max(shop.times.size / _EVEN, _TRAILING), _LEADING)}
    if count <= _SEQUENCE_PROOF or (starts.minds_setups and shop.times.size < _DEAR_SEQUENCES):
        shares[own] = _BESIDE
    return shares


def _annealing(starts: Starts) -> Search:
    """Laid out only when its turn comes."""
    yield from starts.catch_up()
    yield from Annealing(starts.problem, starts.first, starts.run).search(starts.plans)
