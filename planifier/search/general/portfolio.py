"""Any objective in a shop that flows freely: the tuned searches, a local search and the exact search."""

from planifier.search.best_so_far import Run
from planifier.search.deadlines import late_jobs, lateness
from planifier.search.effort import Search
from planifier.search.general.exact import MAX_JOBS, exact
from planifier.search.general.local import improve
from planifier.search.ruled import relaxed
from planifier.search.scheduler import Member, part, share_out
from planifier.search.sums import annealing, passes, race
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_WITHIN_REACH = 16  # jobs up to which a proof usually comes in seconds
_NEAR_SHARE, _FAR_SHARE = 0.6, 0.05  # of the effort, for the exact search
_POLISH_SHARE = 0.1  # of the rest, for the local search where the beam leads
_SIDE_SHARE = 0.05  # of the rest, for each of those two where another search leads
_LONG_SHOP_SHARE = 0.45  # for the beam instead, on a long shop that is annealed with shared moves
_NEEDLESS_SHARE = 0.01  # for the local search beside annealing, which has the same moves
_START_SHARE = 0.25  # for the beam of the plain makespan, where the dates matter little


def search(problem: Problem, run: Run, proof_share: float) -> Search:
    proof = max(_NEAR_SHARE if problem.shop.n <= _WITHIN_REACH else _FAR_SHARE, proof_share)
    shares = {Member(each): (1 - proof) * share for each, share in _tuned(problem, run)}
    shares[Member(improve(problem, run))] = 1 - proof - sum(shares.values())
    if run.helper:
        ranking = sorted(shares, key=shares.__getitem__, reverse=True)
        return part(run, ranking[0], ranking[:2][-1])
    if problem.shop.n <= MAX_JOBS:
        shares[Member(exact(problem, run), proves=True)] = proof
    return share_out(lambda: shares, run)


def _tuned(problem: Problem, run: Run) -> list[tuple[Search, float]]:
    """The searches that suit the problem, and their shares. The local search gets what they leave."""
    shop, beams = problem.shop, passes.beams(problem, run)
    if shop.n > _WITHIN_REACH:
        if late_jobs.applies(problem):
            return [(late_jobs.meet_deadlines(problem, run), 1 - 2 * _SIDE_SHARE), (beams, _SIDE_SHARE)]
        if lateness.applies(problem):
            greedy = lateness.lower_lateness(problem, run)
            if not lateness.dates_are_close(problem):
                return [(greedy, 1 - _SIDE_SHARE)]
            starts = relaxed.starts(problem, Problem(Shop.plain(shop.times)), run)
            return [(starts, _START_SHARE), (greedy, 1 - _START_SHARE - _SIDE_SHARE)]
        if annealing.applies(problem):
            leads = shop.n <= annealing.LONG_SHOP or annealing.aims(problem)
            beam = _SIDE_SHARE if leads else _LONG_SHOP_SHARE
            return [(beams, beam), (annealing.anneal(problem, run), 1 - beam - _NEEDLESS_SHARE)]
        if annealing.aims(problem):
            return [(race.search(problem, run), 1 - _NEEDLESS_SHARE)]
    return [(beams, 1 - _POLISH_SHARE)] if passes.applies(problem) else []
