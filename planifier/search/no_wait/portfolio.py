"""Without waiting: solve the assignment, then run its branch and bound beside the local search."""

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.no_wait.assignment import assign
from planifier.search.no_wait.exact import exact
from planifier.search.no_wait.segments import improve
from planifier.search.no_wait.tour import distances
from planifier.search.scheduler import Member, share_out
from planifier.shop.model import Shop

_PROOF_SHARE = 0.5


def search(shop: Shop, run: Run, proof_share: float) -> Search:
    lengths = yield from distances(shop)
    root = yield from assign(lengths)
    reduced = lengths - root.leaving[:, None] - root.entering
    proof = max(_PROOF_SHARE, proof_share)
    prover, polisher = Member(exact(lengths, root, run), proves=True), improve(reduced, root.length, run)
    shares = {prover: proof, Member(polisher): 1 - proof}
    yield from polisher if run.helper else share_out(lambda: shares, run)
