"""Plain loops that share no code with the solver, to check it against."""

from itertools import permutations

import numpy as np


def finish_times(times, order):
    """One row of finish times per position."""
    rows, previous = [], [0] * len(times[0])
    for job in order:
        row, ready = [], 0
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


def planifier(times, seed=0):
    rng, jobs = np.random.default_rng(seed), range(len(times))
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
