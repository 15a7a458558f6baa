"""Share the time among beams, a local search, starts from a like shop without rules, and the exact search."""

from planifier.run import Run
from planifier.search.effort import Search, take_turn
from planifier.search.general.exact import MAX_JOBS, exact
from planifier.search.general.local import improve
from planifier.search.ruled import inserter, relaxed
from planifier.search.ruled.beam import beam
from planifier.search.ruled.greedy import greedy
from planifier.search.ruled.guide import Guide, fitted
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_WITHIN_REACH = 14  # jobs up to which a proof usually comes in seconds
_NEAR_SHARE, _FAR_SHARE = 0.6, 0.02  # of the effort, for the exact search

# The other searches share the rest by weight, the local search's being 1.
_LEADING, _TRAILING = 4.0, 0.15  # for a search that leads, and for one that has stopped gaining
_PATIENCE = 3.2  # a search leads until it has spent this many times what its last gain took
_GRACE = 1_000_000  # and this much effort for each job
_HEAVY_SETUPS = 0.3  # of the mean time: from here on a sequence that ignores them is no start

_FIRST_WIDTH, _GROWTH = 12, 3
_NARROW_OPERATIONS = 200_000  # width x operations of the first beam, at most, so that it ends soon
_LEVEL_CELLS = 1_500_000  # width x the larger of jobs and rows of a front: bounds memory and pauses
_LESSONS = 4  # beams whose sequences set the prices


def search(problem: Problem, run: Run, proof_share: float) -> None:
    """The clock ends the search and decides nothing else, so a longer run continues a shorter one."""
    if run.proven:
        return
    shop, for_makespan = problem.shop, problem.objective == "makespan"
    polish = greedy(shop, run) if for_makespan and inserter.applies(shop) else improve(problem, run)
    weights, leaders = {polish: 1.0}, []
    if for_makespan:
        leaders.append(beams(problem, run))
    if _is_light(shop) and (easier := relaxed.like(problem)):
        leaders.append(relaxed.starts(problem, easier, run))
    weights |= dict.fromkeys(leaders, _LEADING)
    proof = max(_NEAR_SHARE if shop.n <= _WITHIN_REACH else _FAR_SHARE, proof_share)
    prover = exact(problem, run) if shop.n <= MAX_JOBS else None
    used = dict.fromkeys([*([prover] if prover else []), *leaders, polish], 0.0)
    spent, at_gain = dict.fromkeys(used, 0), dict.fromkeys(used, 0)
    while not run.proven and not run.over():
        turn, before = min(used, key=used.__getitem__), run.value
        effort = take_turn(turn, run)
        spent[turn] += effort
        if run.value < before:
            at_gain[turn] = spent[turn]
        if turn in leaders:
            weights[turn] = (
                _LEADING if spent[turn] < _PATIENCE * at_gain[turn] + _GRACE * shop.n else _TRAILING
            )
        used[turn] += effort / (
            proof if turn is prover else (1 - proof) * weights[turn] / sum(weights.values())
        )


def _is_light(shop: Shop) -> bool:
    heavy_setups = shop.setups is not None and shop.setups.mean() > _HEAVY_SETUPS * shop.times.mean()
    return not (heavy_setups or shop.no_wait or len(shop.layout.unbuffered))


def beams(problem: Problem, run: Run) -> Search:
    """Ever wider beams, each with prices learnt from those before it."""
    shop, pinned = problem.shop, int(problem.start()[0])
    guide, widest = Guide(shop, fitted(shop)), max(_LEVEL_CELLS // max(shop.n, 4 * shop.layout.rows), 1)
    width = max(min(_FIRST_WIDTH, _NARROW_OPERATIONS // shop.times.size), 1)
    while True:
        order, makespan = yield from beam(guide, min(width, widest), run.value, run.rng)
        run.offer(order, max(makespan, pinned))
        if guide.lessons < _LESSONS or width >= widest:
            yield from guide.learn(order)
        width = min(_GROWTH * width, widest)
