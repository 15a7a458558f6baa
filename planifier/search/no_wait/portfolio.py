"""Solve the assignment, then share the time between its branch and bound and the local search."""

from planifier.search.best_so_far import Run
from planifier.search.effort import Search, take_turn
from planifier.search.no_wait.assignment import assign
from planifier.search.no_wait.exact import exact
from planifier.search.no_wait.segments import improve
from planifier.search.no_wait.tour import distances
from planifier.shop.model import Shop

_PROOF_SHARE = 0.5


def search(shop: Shop, run: Run, proof_share: float) -> None:
    steps = _steps(shop, run, max(proof_share, _PROOF_SHARE))
    while not run.proven and not run.over():
        take_turn(steps, run)


def _steps(shop: Shop, run: Run, proof_share: float) -> Search:
    lengths = yield from distances(shop)
    root = yield from assign(lengths)
    proof = exact(lengths, root, run)
    polish = improve(lengths - root.leaving[:, None] - root.entering, root.length, run)
    while True:
        spent = take_turn(proof, run)
        yield spent
        owed = spent * (1 - proof_share) / proof_share
        while owed > 0:
            owed -= (spent := next(polish))
            yield spent
