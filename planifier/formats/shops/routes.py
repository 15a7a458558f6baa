"""Builds an instance from operations, and refuses a job shop. For layouts that name each machine."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from planifier.errors import InputError, Note, some
from planifier.formats.cells.grid import Grid
from planifier.formats.heading_units import Stated
from planifier.formats.options import Options
from planifier.formats.roles.proposal import Proposal
from planifier.formats.shops.assemble import Parts, assemble
from planifier.formats.shops.facts import Facts
from planifier.formats.shops.reading import Reading
from planifier.formats.spelling import Cell, is_blank
from planifier.limits import check_size


class Job(NamedTuple):
    name: str
    route: list[str]
    times: list[Cell]
    setups: Sequence[Cell] = ()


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


def read_routes(
    jobs: list[Job], grid: Grid, options: Options, facts: Facts | None = None, headings: Sequence[Stated] = ()
) -> Reading:
    """`headings` has what is said of all the times, and then of any setups."""
    route, notes = common_route(jobs)
    by_machine = (dict(zip(job.route, job.times, strict=True)) for job in jobs)
    cells = [[times.get(machine, "") for machine in route] for times in by_machine]
    parts = Parts(cells, [job.name for job in jobs], route, facts=facts or {})
    parts.headings = [heading for heading in headings for _ in route]
    if any(job.setups for job in jobs):
        parts.setups = range(len(route))
        for row, job in zip(cells, jobs, strict=True):
            setups = {
                machine: cell
                for machine, cell in zip(job.route, job.setups, strict=True)
                if not is_blank(cell)
            }
            row += [setups.get(machine, 0.0) for machine in route]
    return replace(assemble(parts, grid, options), proposal=Proposal.blank(grid)).noting(*notes)


def _job_shop(jobs: list[Job]) -> InputError:
    first = max(jobs, key=lambda job: len(job.route))
    rank = {machine: k for k, machine in enumerate(first.route)}
    others = [job for job in jobs if job.route != first.route]
    shared = ((job, [rank[machine] for machine in job.route if machine in rank]) for job in others)
    other = next((job for job, ranks in shared if ranks != sorted(ranks)), others[0])
    return InputError(
        "file_job_shop",
        job=first.name,
        route=some(first.route),
        other=other.name,
        other_route=some(other.route),
    )
