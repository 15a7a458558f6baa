"""Jobs that JSON gives as lists of operations: [[0, 3], ...] or [{"machine": 0, "time": 3}, ...]."""

from itertools import islice
from typing import Any

from planifier.errors import InputError
from planifier.formats import labels
from planifier.formats.cells.grid import as_count, as_label, counts_up
from planifier.formats.fixed.json_around import Found, as_cell, given_names, is_plain, members, name_in
from planifier.formats.roles.proposal import Job
from planifier.limits import check_size


def is_routed(found: Found) -> bool:
    """Bare pairs look like instances of two machines, unless they are called jobs or share their machines."""
    routes = [{str(machine) for machine, _ in _operations(job, 200)} for job in members(found.value, 3)]
    alike = len(routes) > 1 and all(route == routes[0] for route in routes)
    return any(routes) and (alike or labels.axis(found.key) == "job")


def routed_jobs(found: Found) -> list[Job]:
    check_size(len(found.value), 1)
    records = members(found.value)
    steps = [[(as_label(as_cell(at)), as_cell(time)) for at, time in _operations(job)] for job in records]
    machines = sorted({machine for own in steps for machine, _ in own}, key=lambda k: as_count(k) or 0)
    given = given_names(found, {}, {len(records), len(machines)})
    names = dict(enumerate(found.value if isinstance(found.value, dict) else given.get("job", [])))
    called = dict(zip(machines, given.get("machine", []), strict=False)) if counts_up(machines) else {}
    jobs = []
    for j, (record, own) in enumerate(zip(records, steps, strict=True)):
        name = name_in(record) or names.get(j) or f"J{j + 1}"
        if not own:
            raise InputError("file_json_steps", job=name[:40])
        jobs.append(Job(name, [called.get(at) or at for at, _ in own], [time for _, time in own]))
    return jobs


def _operations(job: Any, most: int | None = None) -> list[list[Any]]:
    """Pairs of a machine and a time; none if any is something else."""
    if isinstance(job, dict):
        job = next((part for part in members(job, 20) if isinstance(part, list)), [])
    pairs = []
    for step in members(job, most):
        if isinstance(step, dict):
            fields = list(islice(step.items(), 20))
            machine = [value for key, value in fields if labels.axis(key) == "machine"][-1:]
            step = machine + [value for key, value in fields if labels.is_time(key)][:1]
        if not isinstance(step, list) or len(step) != 2 or not is_plain(step):
            return []
        pairs.append(step)
    return pairs
