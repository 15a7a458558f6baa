"""Every answer that a method can give, by trying every way of breaking its ties. No code is shared."""

import math
from fractions import Fraction
from itertools import permutations, product

from tests import plain


def least(options, key):
    options = list(options)
    best = min(map(key, options))
    return [option for option in options if key(option) == best]


def sorts(jobs, key):
    return [order for order in permutations(jobs) if list(map(key, order)) == sorted(map(key, order))]


def johnson(a, b, jobs):
    """Take any least time: on the first machine its job goes first, on the second last."""
    if not jobs:
        return {()}
    choices = least(product(jobs, (0, 1)), lambda choice: (a, b)[choice[1]][choice[0]])
    return {
        (*rest, job) if second else (job, *rest)
        for job, second in choices
        for rest in johnson(a, b, jobs - {job})
    }


class Book(plain.Exact):
    def __init__(self, instance, objective="makespan", dispatch=False, atc_k=2):
        super().__init__(instance)
        self.objective, self.dispatch, self.atc_k, self.m = objective, dispatch, atc_k, instance.m
        self.operations = [count or instance.m for count in instance.operations_left or [None] * instance.n]

    def answers(self, method):
        if hasattr(self, f"all_{method}"):
            return set(getattr(self, f"all_{method}")())
        return set(self.by_rule(method, ()))

    def span(self, order):
        return plain.makespan(self.times, order)

    def key(self, rule, job, now, queue):
        total, due, weight = self.totals[job], self.due[job], self.weights[job]
        if rule in ("fifo", "lifo"):
            dated = len(set(self.release)) > 1 and (self.dispatch or rule == "lifo")
            return (self.release[job] if dated else job) * (1 if rule == "fifo" else -1)
        if rule in ("spt", "lpt", "wspt"):
            return {"spt": total, "lpt": -total, "wspt": total / weight}[rule]
        if due is None:
            return math.inf
        if rule == "atc":
            mean = sum(self.totals[each] for each in queue) / len(queue)
            return -float(weight / total) * math.exp(-max(due - total - now, 0) / (self.atc_k * mean))
        return {
            "edd": due,
            "slack": due - total,
            "slack_per_operation": (due - total) / self.operations[job],
            "cr": (due - now) / total,
            "cr_static": due / total,
        }[rule]

    def by_rule(self, rule, order):
        queue, now = [job for job in self.jobs if job not in order], self.first_free(order) if order else 0
        if not queue:
            yield order
            return
        if self.dispatch:
            now = max(now, min(self.release[job] for job in queue))
            queue = [job for job in queue if self.release[job] <= now]
        for job in least(queue, lambda job: self.key(rule, job, now, queue)):
            yield from self.by_rule(rule, (*order, job))

    def all_palmer(self):
        return sorts(self.jobs, lambda j: -sum((2 * i + 1 - self.m) * p for i, p in enumerate(self.times[j])))

    def all_gupta(self):
        def index(job):
            row = self.times[job]
            sums = [row[i] + row[i + 1] for i in range(self.m - 1)] or row
            return Fraction(1 if row[0] < row[-1] else -1) / min(sums)

        return sorts(self.jobs, lambda job: -index(job))

    def reduced(self, k):
        a, b = [sum(row[:k]) for row in self.times], [sum(row[-k:]) for row in self.times]
        return johnson(a, b, set(self.jobs))

    def all_johnson_sums(self):
        return self.reduced(max(self.m - 1, 1))

    all_johnson = all_johnson_sums

    def all_ra(self):
        a = [sum((self.m - i) * p for i, p in enumerate(row)) for row in self.times]
        b = [sum((i + 1) * p for i, p in enumerate(row)) for row in self.times]
        return johnson(a, b, set(self.jobs))

    def all_cds(self):
        for orders in product(*(self.reduced(k) for k in range(1, max(self.m, 2)))):
            yield from least(orders, self.span)

    def all_neh(self):
        rule = "lpt" if self.objective == "makespan" else "wspt" if "flow" in self.objective else "edd"
        for jobs in sorts(self.jobs, lambda job: self.key(rule, job, 0, ())):
            orders = {jobs[:1]}
            for job in jobs[1:]:
                tries = ([(*each[:k], job, *each[k:]) for k in range(len(each) + 1)] for each in orders)
                orders = {
                    best for each in tries for best in least(each, lambda o: self.value(o, self.objective))
                }
            yield from orders

    def pour_trials(self, start):
        others = [job for job in self.jobs if job not in start]
        for lines in product(*(sorts(others, lambda job, i=i: self.times[job][i]) for i in range(self.m))):
            sums = {
                job: sum(
                    self.times[each][i]
                    for i, line in enumerate(lines)
                    for each in line[: line.index(job) + 1]
                )
                for job in others
            }
            yield from ((*start, *order) for order in sorts(others, sums.get))

    def all_pour(self, order=()):
        free = [job for job in self.jobs if job not in order]
        if not free:
            yield order
            return
        spans = [set(map(self.span, set(self.pour_trials((*order, job))))) for job in free]
        winners = {
            job for each in product(*spans) for job, span in zip(free, each, strict=True) if span == min(each)
        }
        for job in winners:
            yield from self.all_pour((*order, job))

    def all_moore(self):
        def thinned(kept):
            ends = self.ends(kept)
            late = [
                k for k, job in enumerate(kept) if self.due[job] is not None and ends[job] > self.due[job]
            ]
            if not late:
                yield from ((*kept, *rest) for rest in permutations(set(self.jobs) - set(kept)))
                return
            for out in least(kept[: late[0] + 1], lambda job: -self.totals[job]):
                yield from thinned([job for job in kept if job != out])

        for order in sorts(self.jobs, lambda job: self.key("edd", job, 0, ())):
            yield from thinned(order)

    def all_planifier(self):
        """The plain loop, run once for every series of draws."""
        scripts = [[]]
        while scripts:
            dice = Dice(scripts.pop())
            yield tuple(plain.planifier([[int(time) for time in row] for row in self.times], dice=dice))
            scripts += dice.untried


class Dice:
    """Throws as the script says, and 0 from there on. It notes the scripts that differ at a later throw."""

    def __init__(self, script):
        self.script, self.thrown, self.untried = script, [], []

    def integers(self, count):
        if len(self.thrown) < len(self.script):
            self.thrown.append(self.script[len(self.thrown)])
        else:
            self.untried += [[*self.thrown, other] for other in range(1, count)]
            self.thrown.append(0)
        return self.thrown[-1]
