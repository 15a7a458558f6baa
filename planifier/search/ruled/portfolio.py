"""Under shop rules: beams, a local search, starts from a like shop without rules, and the exact search."""

from planifier.search.best_so_far import Run
from planifier.search.effort import Search
from planifier.search.general.exact import MAX_JOBS, exact
from planifier.search.general.local import improve
from planifier.search.ruled import annealing, inserter, relaxed
from planifier.search.ruled.greedy import greedy
from planifier.search.ruled.passes import beams
from planifier.search.scheduler import Member, Shares, part, share_out
from planifier.shop.model import Shop
from planifier.shop.problem import Problem

_WITHIN_REACH = 14  # jobs up to which a proof usually comes in seconds
_NEAR_SHARE, _FAR_SHARE = 0.6, 0.02  # of the effort, for the exact search

# The other searches share the rest by weight, the local search's being 1.
_LEADING, _TRAILING = 4.0, 0.15  # for a search that leads, and for one that has stopped gaining
_PATIENCE = 3.2  # a search leads until it has spent this many times what its last gain took
_GRACE = 1_000_000  # and this much effort for each job
_WAIT_PER_JOB, _WAIT_PER_OPERATION = 500_000, 10_000  # effort: the first leader's head start
_ANNEALING = 0.97  # its share of the rest, where it applies
_FEW_JOBS = 50  # up to which a helper does more for the local search than for the beam
_HEAVY_SETUPS = 0.3  # of the mean time: from here on a sequence that ignores them is no start


def search(problem: Problem, run: Run, proof_share: float) -> Search:
    shop = problem.shop
    proof = max(_NEAR_SHARE if shop.n <= _WITHIN_REACH else _FAR_SHARE, proof_share)
    proving = {Member(exact(problem, run), proves=True): proof} if shop.n <= MAX_JOBS else {}
    leaders = [Member(each) for each in _leaders(problem, run)]
    polisher = Member(greedy(shop, run) if inserter.applies(problem) else improve(problem, run))
    if shop.n > _WITHIN_REACH and annealing.applies(problem):
        leader = Member(annealing.anneal(problem, run))
        fixed = proving | {leader: (1 - proof) * _ANNEALING, polisher: (1 - proof) * (1 - _ANNEALING)}
        yield from leader.search if run.helper else share_out(lambda: fixed, run)
    if run.helper:
        beam_leads = problem.objective == "makespan" and shop.n > _FEW_JOBS
        yield from part(run, leaders[0], polisher) if beam_leads else polisher.search
    for member in [*leaders, polisher][1:]:
        member.due = shop.n * (_WAIT_PER_JOB + _WAIT_PER_OPERATION * shop.m)
    weights = dict.fromkeys(leaders, _LEADING) | {polisher: 1.0}

    def shares() -> Shares:
        total = sum(weights.values())
        finding = {member: (1 - proof) * weight / total for member, weight in weights.items()}
        for leader in leaders:  # only now, so that a turn is charged at the weight under which it was given
            weights[leader] = _weight(leader, shop.n)
        return proving | finding

    yield from share_out(shares, run)


def _weight(leader: Member, jobs: int) -> float:
    return _LEADING if leader.spent < _PATIENCE * leader.spent_at_gain + _GRACE * jobs else _TRAILING


def _leaders(problem: Problem, run: Run) -> list[Search]:
    """The searches that build whole sequences. Under heavy rules, the beam is the better start."""
    own = [beams(problem, run)] if problem.objective == "makespan" else []
    if own and not _is_light(problem.shop):
        return own
    easier = relaxed.like(problem)
    return [*own, relaxed.starts(problem, easier, run)] if easier else own


def _is_light(shop: Shop) -> bool:
    heavy_setups = shop.setups is not None and shop.setups.mean() > _HEAVY_SETUPS * shop.times.mean()
    return not (heavy_setups or shop.no_wait or len(shop.layout.unbuffered))
