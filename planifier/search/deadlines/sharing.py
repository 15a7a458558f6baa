"""How iterated greedy and annealing share the effort on deadlines."""

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.scheduler import Member, share_out

_HEAD_START, _SHARE = 100_000_000, 0.35  # the effort that greedy has to itself, and its share after that


def together(greedy: Search, annealing: Search, run: Run) -> Search:
    shares = {Member(greedy): _SHARE, Member(annealing, due=_HEAD_START / _SHARE): 1 - _SHARE}
    return share_out(lambda: shares, run)
