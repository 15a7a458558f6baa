"""Runs one peer on one instance. It is started in the peers' environment, and imports nothing of ours.

Standard input and output are one JSON object each.
"""

import json
import sys
import time
from itertools import pairwise


def neht(times: list[list[int]], _seconds: float) -> list[int] | None:
    """NEH with Taillard's acceleration, from permutation-flowshop."""
    from pfsp.NEHT import NEHT

    by_machine = [list(column) for column in zip(*times, strict=True)]
    return NEHT(len(times), len(by_machine), by_machine)[0]


def cp_sat(times: list[list[int]], seconds: float) -> list[int] | None:
    """PyJobShop's permutation flow shop on one thread. Building the model is not counted against it."""
    from pyjobshop import Model

    model = Model()
    machines = [model.add_machine() for _ in times[0]]
    tasks = []
    for row in times:
        job = model.add_job()
        tasks.append([model.add_task(job) for _ in row])
        for task, machine, duration in zip(tasks[-1], machines, row, strict=True):
            model.add_mode(task, machine, duration)
        for first, second in pairwise(tasks[-1]):
            model.add_end_before_start(first, second)
    for i, (first, second) in enumerate(pairwise(machines)):
        model.add_same_sequence(first, second, [row[i] for row in tasks], [row[i + 1] for row in tasks])
    result = model.solve(time_limit=seconds, display=False, num_workers=1)
    if result.objective == float("inf"):
        return None
    return sorted(range(len(times)), key=lambda job: result.best.tasks[job * len(machines)].start)


if __name__ == "__main__":
    request = json.load(sys.stdin)
    peer = {"neht": neht, "cp_sat": cp_sat}[request["peer"]]
    peer([[1, 2], [2, 1]], 1.0)  # pays for the imports
    started = time.perf_counter()
    order = peer(request["times"], request["seconds"])
    print(json.dumps({"order": order, "seconds": time.perf_counter() - started}))
