"""Which searches look for a plan, and their shares of the effort."""

from planifier.arrays import Order
from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.plans.annealing import Annealing
from planifier.search.plans.bounds import pooled_bound
from planifier.search.plans.exact import Exact
from planifier.search.plans.starts import SequenceSearch, Starts
from planifier.shop.problem import Problem

_FEW_SKIPS = 0.1  # of the operations: below this, and without copies, a good sequence is most of a good plan
_SEQUENCE_PROOF = 10  # jobs up to which the best sequence is soon proven
_PROOF_JOBS, _PROOF_OPERATIONS, _NEAR_PROOF = 12, 60, 36  # up to which a proof is tried, and is likely
_LEADING, _BESIDE, _TRAILING = 5.0, 0.4, 0.05  # shares, annealing's being 1
_HEAD_START, _MOST_HEAD_START = 3_000_000, 500_000_000  # effort for each job, before annealing begins


def search(problem: Problem, first: Order, run: Run, sequences: SequenceSearch) -> Search:
    """Offers a plan at once."""
    starts = Starts(problem, first, run)
    run.raise_bound(pooled_bound(problem))
    return _shared(starts, starts.at_once(), sequences)


def _shared(starts: Starts, order: Order, sequences: SequenceSearch) -> Search:
    problem, shop = starts.problem, starts.problem.shop
    in_line = shop.copies is None and 1 - shop.visits.mean() < _FEW_SKIPS
    if not in_line:
        yield from starts.dispatch(order)
    shares = {}
    if len(starts.rest) > 1:
        alike = shop.rules <= {"release", "skips"}
        if in_line and not (alike and shop.skips):
            shares[starts.of_sequences(sequences)] = _LEADING
        else:
            shares[starts.of_like_shop(sequences)] = _LEADING if in_line else _TRAILING
            if len(starts.rest) <= _SEQUENCE_PROOF or shop.setups is not None:
                shares[starts.of_sequences(sequences)] = _BESIDE
    spent = dict.fromkeys(shares, 0.0)
    head_start = min(_HEAD_START * shop.n, _MOST_HEAD_START)
    if shares:
        spent[next(iter(shares))] = -head_start / next(iter(shares.values()))
    annealing = _annealing(problem, starts)
    shares[annealing], spent[annealing] = 1.0, 0.0
    if shop.n <= _PROOF_JOBS and shop.visits.sum() <= _PROOF_OPERATIONS:
        exact = Exact(problem, starts.first, starts.run).search()
        shares[exact], spent[exact] = 1.0 if shop.visits.sum() <= _NEAR_PROOF else _BESIDE, 0.0
    while spent:
        turn = min(spent, key=spent.__getitem__)
        step = next(turn, None)
        if step is None:
            del spent[turn]
        else:
            spent[turn] += step / shares[turn]
            yield step


def _annealing(problem: Problem, starts: Starts) -> Search:
    yield from Annealing(problem, starts.first, starts.run).search(starts.plans)
