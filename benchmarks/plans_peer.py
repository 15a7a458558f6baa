"""Runs PyJobShop on a shop with routes. It is started in the peers' environment, alone.

Standard input is JSON: the times by job, stage and copy, the due dates or null, and the seconds. It prints
the makespan or the tardiness, or null, and whether that is proven.
"""

import json
import sys
from itertools import pairwise

from pyjobshop import Model, SolveStatus


def least(cells: list[list[list[int]]], due: list[int] | None, seconds: float) -> tuple[float | None, bool]:
    model = Model()
    stages = [[model.add_machine() for _ in times] for times in cells[0]]
    for number, row in enumerate(cells):
        job, route = model.add_job(due_date=due[number] if due else None), []
        for stage, times in zip(stages, row, strict=True):
            if any(times):
                route.append(model.add_task(job))
            for copy, time in zip(stage, times, strict=True):
                if time:
                    model.add_mode(route[-1], copy, time)
        for before, after in pairwise(route):
            model.add_end_before_start(before, after)
    if due:
        model.set_objective(weight_total_tardiness=1)
    result = model.solve(time_limit=seconds, display=False, num_workers=1)
    return None if result.objective == float(
        "inf"
    ) else result.objective, result.status == SolveStatus.OPTIMAL


if __name__ == "__main__":
    print(json.dumps(least(*json.load(sys.stdin))))
