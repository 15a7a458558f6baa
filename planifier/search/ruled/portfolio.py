"""Share the time among beams, a local search, starts from a like shop without rules, and the exact search."""

from planifier.search.best_so_far import Run
from planifier.search.effort import Search, take_turn
from planifier.search.general.exact import MAX_JOBS, exact
from planifier.search.general.local import improve
from planifier.search.ruled import inserter, relaxed
from planifier.search.ruled.greedy import greedy
from planifier.search.ruled.passes import beams
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_WITHIN_REACH = 14  # jobs up to which a proof usually comes in seconds
_NEAR_SHARE, _FAR_SHARE = 0.6, 0.02  # of the effort, for the exact search

# The other searches share the rest by weight, the local search's being 1.
_LEADING, _TRAILING = 4.0, 0.15  # for a search that leads, and for one that has stopped gaining
_PATIENCE = 3.2  # a search leads until it has spent this many times what its last gain took
_GRACE = 1_000_000  # and this much effort for each job
_WAIT_PER_JOB, _WAIT_PER_OPERATION = 500_000, 10_000  # effort: the first leader's head start
_HEAVY_SETUPS = 0.3  # of the mean time: from here on a sequence that ignores them is no start


def search(problem: Problem, run: Run, proof_share: float) -> None:
    """The clock ends the search and decides nothing else, so a longer run continues a shorter one."""
    if run.proven:
        return
    shop, leaders = problem.shop, _leaders(problem, run)
    tuned = inserter.applies(problem)
    weights = dict.fromkeys(leaders, _LEADING) | {greedy(shop, run) if tuned else improve(problem, run): 1.0}
    proof = max(_NEAR_SHARE if shop.n <= _WITHIN_REACH else _FAR_SHARE, proof_share)
    used = {exact(problem, run): 0.0} if shop.n <= MAX_JOBS else {}
    wait = float(shop.n * (_WAIT_PER_JOB + _WAIT_PER_OPERATION * shop.m))
    used |= {each: wait if rank else 0.0 for rank, each in enumerate(weights)}
    spent, at_gain = dict.fromkeys(leaders, 0), dict.fromkeys(leaders, 0)
    while not run.proven and not run.over():
        turn, before = min(used, key=used.__getitem__), run.value
        effort = take_turn(turn, run)
        used[turn] += effort / (
            (1 - proof) * weights[turn] / sum(weights.values()) if turn in weights else proof
        )
        if turn in leaders:
            spent[turn] += effort
            at_gain[turn] = spent[turn] if run.value < before else at_gain[turn]
            weights[turn] = (
                _LEADING if spent[turn] < _PATIENCE * at_gain[turn] + _GRACE * shop.n else _TRAILING
            )


def _leaders(problem: Problem, run: Run) -> list[Search]:
    """The searches that build whole sequences. Under heavy rules, the beam is the better start."""
    own = [beams(problem, run)] if problem.objective == "makespan" else []
    if (not own or _is_light(problem.shop)) and (easier := relaxed.like(problem)):
        return [*own, relaxed.starts(problem, easier, run)]
    return own


def _is_light(shop: Shop) -> bool:
    heavy_setups = shop.setups is not None and shop.setups.mean() > _HEAVY_SETUPS * shop.times.mean()
    return not (heavy_setups or shop.no_wait or len(shop.layout.unbuffered))
