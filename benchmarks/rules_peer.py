"""Runs PyJobShop on a shop with stops or copies. It is started in the peers' environment, alone.

Standard input is the instance's data and the seconds, as JSON. It prints the makespan, or null.
"""

import json
import sys
from itertools import pairwise
from typing import Any

from pyjobshop import Model


def least_makespan(shop: dict[str, Any], seconds: float) -> float | None:
    """Each machine may have its own sequence. That is more freedom than ours, and a far smaller model."""
    model, times = Model(), shop["times"]
    stages = []
    for machine, copies in enumerate(shop.get("copies", [1] * len(times[0]))):
        breaks = [(start, end) for at, start, end in shop.get("stops", []) if at == machine]
        stages.append([model.add_machine(breaks) for _ in range(copies)])
    tasks = [[model.add_task(job) for _ in stages] for job in [model.add_job() for _ in times]]
    for route, durations in zip(tasks, times, strict=True):
        for before, after in pairwise(route):
            model.add_end_before_start(before, after)
        for task, stage, duration in zip(route, stages, durations, strict=True):
            for copy in stage:
                model.add_mode(task, copy, duration)
    value = model.solve(time_limit=seconds, display=False, num_workers=1).objective
    return None if value == float("inf") else value


if __name__ == "__main__":
    print(json.dumps(least_makespan(*json.load(sys.stdin))))
