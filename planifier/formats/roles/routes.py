"""The order in which the jobs visit the machines. If they differ, it is a job shop."""

import re
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise

from planifier.errors import InputError, Note, some
from planifier.formats.cells.grid import as_label
from planifier.formats.roles.proposal import Job
from planifier.formats.spelling import Cell, is_blank
from planifier.limits import check_size

_ARROW = re.compile(r"\s*(?:-+>|[-–→>,;/|])\s*")


def common_route(jobs: list[Job]) -> tuple[list[str], list[Note]]:
    """The order of machines that every job follows. A job may skip some."""
    machines = list(dict.fromkeys(machine for job in jobs for machine in job.route))
    check_size(len(jobs), len(machines))
    later: dict[str, set[str]] = {machine: set() for machine in machines}
    for job in jobs:
        if len(set(job.route)) < len(job.route):
            raise InputError(
                "file_machine_twice", job=job.name, machine=Counter(job.route).most_common(1)[0][0]
            )
        for k in range(1, len(job.route)):
            later[job.route[k - 1]].add(job.route[k])
    route: list[str] = []
    settled = True
    while later:
        waiting = set().union(*later.values())
        ready = [machine for machine in later if machine not in waiting]
        if not ready:
            raise _job_shop(jobs)
        settled = settled and len(ready) == 1
        route.append(ready[0])
        del later[ready[0]]
    return route, [] if settled else [Note("file_route_guessed", route=some(route))]


def route_of(cells: list[Cell], machines: list[str]) -> list[int] | None:
    """The machines that cells such as "Saw > Oil", "M2-M1" or 2, 1 list, if that is all they hold."""
    known = {name.casefold(): i for i, name in enumerate(machines) if name}
    steps: list[str] = []
    for text in (as_label(cell).casefold() for cell in cells if not is_blank(cell)):
        pieces = [text] if text in known else _ARROW.split(text.strip("()[]"))
        pieces = list(text) if text not in known and known.keys() >= set(text) else pieces  # as in BAC
        steps += pieces if len(pieces) > 1 or text in known else text.split()
    if known.keys() >= set(steps):
        return [known[step] for step in steps]
    if not all(re.fullmatch(r"m? ?[0-9]{1,3}", step) for step in steps):
        return None
    numbers = [int(step.lstrip("m ")) for step in steps]
    route = [number - (0 not in numbers) for number in numbers]
    return route if max(route) < len(machines) else None


def _job_shop(jobs: list[Job]) -> InputError:
    """Names two jobs that take a pair of machines in opposite orders, or else the jobs of a longer circle."""
    seen: dict[tuple[str, str], Job] = {}
    distinct = {tuple(job.route): job for job in reversed(jobs)}
    for job in (job for job in jobs if distinct[tuple(job.route)] is job):
        for before, after in combinations(job.route, 2):
            if first := seen.get((after, before)):
                routes = {"route": some(first.route), "other_route": some(job.route)}
                return InputError("file_job_shop", job=first.name, other=job.name, **routes)
            seen.setdefault((before, after), job)
    sorter = TopologicalSorter[str]()
    for before, after in seen:
        sorter.add(after, before)
    circle: list[str] = []
    try:
        sorter.prepare()
    except CycleError as error:
        circle = error.args[1]
    names = list(dict.fromkeys(seen[pair].name for pair in pairwise(circle)))
    return InputError("file_route_circle", jobs=some(names), route=some(circle))
