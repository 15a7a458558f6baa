"""The best sequence that the time allows."""

import numpy as np

from planifier.arrays import Order, Times
from planifier.methods.dispatching import cr, edd, slack, wspt
from planifier.methods.moore import set_aside
from planifier.methods.neh import FIRST_RULES, insertions
from planifier.methods.sorting import fifo, spt
from planifier.search.best_so_far import Run
from planifier.search.deadlines import shedding
from planifier.search.effort import Search
from planifier.search.general import portfolio as general
from planifier.search.makespan import portfolio as plain_makespan
from planifier.search.no_wait import portfolio as no_wait
from planifier.search.no_wait import tour
from planifier.search.ruled import portfolio as ruled
from planifier.search.ruled.dated import passes as dated
from planifier.search.scheduler import drive
from planifier.search.sums import urgency
from planifier.search.team.leader import team
from planifier.shop.problem import Problem

_GRACE = 0.03  # seconds that the start may take whatever the limit
# Without Taillard's shortcut NEH is cubic in the jobs. Past this many jobs x jobs x (jobs + 200) x machines,
# about a tenth of a second, the searches make better use of the time.
_DEAR_NEH = 10**8
_DEAR_RULED_NEH = 60  # jobs; under shop rules each insertion places every job in turn
_DEAR_RULED_MOORE = 150  # jobs; the same for each job that it sets aside
_DEAR_RATIOS = 5_000  # jobs x machines; the critical ratio places its jobs one operation at a time


def best(times: Times, run: Run) -> Order:
    """An anytime search that starts from the quick methods and stops at a proof."""
    return search(run.problem(times), run)


def search(problem: Problem, run: Run, proof_share: float = 0.0) -> Order:
    """Run until a proof or the end of the run. The exact search gets at least `proof_share` of the effort."""
    with team(portfolio, problem, run) as with_helpers:
        start(problem, run)
        drive(with_helpers(portfolio(problem, run, proof_share)), run)
    return run.order


def portfolio(problem: Problem, run: Run, proof_share: float = 0.0) -> Search:
    """The searches among sequences that suit the problem. The run must hold a sequence."""
    if problem.is_plain:
        return plain_makespan.search(problem.shop.times, run, proof_share)
    if tour.applies(problem):
        return no_wait.search(problem.shop, run, proof_share)
    searches = (general if problem.shop.flows_freely else ruled).search(problem, run, proof_share)
    return dated.before(searches, problem, run) if dated.applies(problem) else searches


def start(problem: Problem, run: Run) -> None:
    """Offer the sequences of the quick methods. If the run ends during NEH, its unplaced jobs go last."""
    shop, aside = problem.shop, Run(problem=problem)  # their steps are not this run's

    def out_of_time() -> bool:
        return run.seconds > _GRACE and run.over()

    def offer(order: Order) -> None:
        run.offer(order, problem.value(order))

    def offer_each(orders: Order) -> None:
        for order, value in zip(orders, problem.values(orders), strict=True):
            run.offer(order, value)

    jobs = FIRST_RULES[problem.goal.neh_rule](shop.times, aside)
    if not problem.is_plain:
        # On one machine these hold an optimum for each objective that has a classic rule.
        rules = [fifo, spt, wspt, edd, slack] if problem.goal.needs_due else [fifo, spt, wspt]
        by_release = [] if shop.release is None else [np.argsort(shop.release, kind="stable")]
        offer_each(np.array([*(rule(shop.times, aside) for rule in rules), *by_release]))
        if urgency.applies(problem) and not out_of_time():
            offer_each(urgency.by_urgency(problem))
        if shedding.applies(problem):
            offer(shedding.shed(shop, out_of_time))
        if "moore" in problem.goal.rules and (shop.flows_freely or shop.n <= _DEAR_RULED_MOORE):
            offer(set_aside(shop, jobs, aside, out_of_time))
        if "cr" in problem.goal.rules and shop.times.size <= _DEAR_RATIOS and not out_of_time():
            offer(cr(shop.times, aside))
        dear = shop.n * shop.times.size * (shop.n + 200) > _DEAR_NEH
        if run.proven or dear or (shop.n > _DEAR_RULED_NEH and not shop.flows_freely):
            return
    elif plain_makespan.starts_slowly(shop.times):
        offer(jobs)
        for _ in plain_makespan.head_start(shop.times, run):
            if out_of_time():
                break
    for _, _, placed in insertions(problem, jobs):
        if len(placed) == len(jobs) or out_of_time():
            offer(np.concatenate([placed, jobs[len(placed) :]]))
            return
