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
    shares = {Member(exact(lengths, root, run)): proof, Member(improve(reduced, root.length, run)): 1 - proof}
    yield from share_out(lambda: shares, run)
