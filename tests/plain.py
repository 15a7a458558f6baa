"""Plain loops that share no code with the solver, to check it against."""

from fractions import Fraction
from itertools import permutations

import numpy as np


def finish_times(times, order, release=None):
    """One row of finish times per position."""
    rows, previous = [], [0] * len(times[0])
    for job in order:
        row, ready = [], release[job] if release else 0
        for free, time in zip(previous, times[job], strict=True):
            ready = max(ready, free) + time
            row.append(ready)
        rows.append(previous := row)
    return rows


def makespan(times, order):
    return finish_times(times, order)[-1][-1]


def score(times, order):
    """Makespan and flow time."""
    ends = [row[-1] for row in finish_times(times, order)]
    return ends[-1], sum(ends)


def optimum(times):
    return min(makespan(times, order) for order in permutations(range(len(times))))


def neh(times):
    order = []
    for job in sorted(range(len(times)), key=lambda job: -sum(times[job])):
        options = [[*order[:k], job, *order[k:]] for k in range(len(order) + 1)]
        order = min(options, key=lambda option: makespan(times, option))
    return order


def planifier(times, seed=0, dice=None):
    rng, jobs = dice or np.random.default_rng(seed), range(len(times))
    if len(times) == 1:
        return [0]
    totals = [sum(row) for row in times]
    pairs = {(a, b): makespan(times, [a, b]) for a in jobs for b in jobs if a != b}

    def best(options, key):
        least = min(map(key, options))
        tied = [option for option in options if key(option) == least]
        return tied[rng.integers(len(tied))] if len(tied) > 1 else tied[0]

    def best_pair(options):
        return best(options, lambda pair: (pairs[pair], -totals[pair[0]] - totals[pair[1]]))

    def moved(order, job, place):
        others = [other for other in order if other != job]
        others.insert(place(others), job)
        return others

    def alternatives(order):
        first, last = order[0], order[-1]
        y = best_pair([(last, job) for job in jobs if job != last])[1]
        x = best_pair([(job, first) for job in jobs if job != first])[0]
        return [
            moved(order, y, len),
            moved(order, last, lambda others: others.index(y)),
            moved(order, x, lambda others: 0),
            moved(order, first, lambda others: others.index(x) + 1),
        ]

    chain = list(best_pair(list(pairs)))
    while free := [job for job in jobs if job not in chain]:
        a, b = best_pair([(chain[-1], job) for job in free] + [(job, chain[0]) for job in free])
        chain = [*chain, b] if a == chain[-1] else [a, *chain]
    orders = [chain]
    for parent in range(5):
        orders += alternatives(orders[parent])
    scores = {tuple(order): score(times, order) for order in orders}
    return list(best(list(scores), scores.get))


class Exact:
    """An instance's numbers as fractions, taken from what the user gave, and the definitions on them."""

    def __init__(self, instance):
        def exact(number):
            return None if number is None else Fraction(str(number))

        data, self.jobs = instance.to_data(), range(instance.n)
        self.times = [[exact(time) for time in row] for row in data["times"]]
        self.totals = [sum(row) for row in self.times]
        self.due, self.release, self.weights = (
            [exact(number) for number in data.get(field, [blank] * instance.n)]
            for field, blank in (("due", None), ("release", 0), ("weights", 1))
        )

    def ends(self, order):
        rows = finish_times(self.times, order, self.release)
        return {job: row[-1] for job, row in zip(order, rows, strict=True)}

    def value(self, order, objective):
        ends, weigh = self.ends(order), objective.startswith("weighted_")
        lateness = {job: end - self.due[job] for job, end in ends.items() if self.due[job] is not None}
        if objective == "makespan":
            return max(ends.values())
        if objective == "max_lateness":
            return max(lateness.values())
        if objective == "late_jobs":
            return sum(each > 0 for each in lateness.values())
        if objective.endswith("flow_time"):
            costs = {job: end - self.release[job] for job, end in ends.items()}
        else:
            costs = {job: max(each, 0) for job, each in lateness.items()}
        return sum(cost * (self.weights[job] if weigh else 1) for job, cost in costs.items())

    def optimum(self, objective):
        return min(self.value(order, objective) for order in permutations(self.jobs))

    def by(self, key):
        """Jobs without a due date go last."""
        dated = [job for job in self.jobs if self.due[job] is not None]
        return sorted(dated, key=key) + [job for job in self.jobs if job not in dated]

    def edd(self):
        return self.by(lambda job: self.due[job])

    def slack(self):
        return self.by(lambda job: self.due[job] - self.totals[job])

    def wspt(self):
        return sorted(self.jobs, key=lambda job: self.totals[job] / self.weights[job])

    def cr(self):
        def ratio(job):
            if self.due[job] is None:
                return np.inf
            left = self.due[job] - clock
            return left / self.totals[job] if self.totals[job] else left and left * np.inf

        order, clock = [], 0
        while waiting := [job for job in self.jobs if job not in order]:
            order.append(min(waiting, key=ratio))
            clock = self.first_free(order)
        return order

    def first_free(self, order):
        return finish_times(self.times, order, self.release)[-1][0]

    def moore(self):
        kept = []
        for job in self.edd():
            kept.append(job)
            while self.value(kept, "late_jobs"):
                kept.remove(max(sorted(kept), key=lambda job: self.totals[job]))
        return kept + [job for job in self.edd() if job not in kept]

    def neh(self, objective):
        longest = sorted(self.jobs, key=lambda job: -self.totals[job])
        jobs = longest if objective == "makespan" else self.wspt() if "flow" in objective else self.edd()
        order = []
        for job in jobs:
            options = [[*order[:k], job, *order[k:]] for k in range(len(order) + 1)]
            order = min(options, key=lambda option: self.value(option, objective))
        return order
