"""A study's link: its design, packed into one query parameter as "version.data"."""

import json
from dataclasses import replace
from typing import Any

from pages.state.saving.link import MAX_LENGTH, expand, squeeze
from pages.state.saving.saved import DAMAGE
from pages.state.settings import TIME_LIMITS
from planifier import Dates, InputError
from planifier.examples.generators import GENERATORS
from planifier.limits import MAX_JOBS, MAX_MACHINES
from planifier.methods import METHODS
from planifier.shop.objectives import OBJECTIVES
from planifier.study.plans import PRESETS, Plan, grid, preset_of

PARAMETER = "study"
VERSION = 1
_MAX_UNPACKED = 20_000
_LARGEST_WHOLE = 2**53 - 1  # that a browser's number box holds


def pack(plan: Plan) -> str:
    """A ready-made study goes by its name. Any other has each number of jobs with each number of machines."""
    fields: dict[str, Any] = {"seed": plan.seed}
    if preset := preset_of(plan):
        fields["preset"] = preset
    else:
        fields |= {"jobs": plan.jobs, "machines": plan.machines, "runs": plan.runs[0]}
        fields |= {"subject": plan.subject, "baselines": plan.baselines, "generator": plan.generator}
        fields |= {"time_limit": plan.time_limit, "objective": plan.objective, "dates": vars(plan.dates)}
    return f"{VERSION}.{squeeze(json.dumps(fields, separators=(',', ':')))}"


def unpack(packed: str) -> Plan:
    version, _, data = packed.partition(".")
    if not (data and version.isdecimal() and len(version) < 4 and int(version) and len(packed) <= MAX_LENGTH):
        raise InputError("study_link.damaged")
    if int(version) > VERSION:
        raise InputError("study_link.newer")
    try:
        fields = expand(data, _MAX_UNPACKED)
        plan = PRESETS[fields["preset"]] if "preset" in fields else _own_plan(fields)
        return replace(plan, seed=_whole(fields["seed"], 0, _LARGEST_WHOLE))
    except DAMAGE:
        raise InputError("study_link.damaged") from None


def _own_plan(fields: dict[str, Any]) -> Plan:
    jobs, machines = (
        sorted({_whole(count, 1, most) for count in fields[name]})
        for name, most in (("jobs", MAX_JOBS), ("machines", MAX_MACHINES))
    )
    sizes, limit = grid(jobs, machines), float(fields["time_limit"])
    plan = Plan(
        sizes,
        (_whole(fields["runs"], 1, _LARGEST_WHOLE),) * len(sizes),
        tuple(fields["baselines"]),
        fields["subject"],
        fields["generator"],
        time_limit=limit,
        objective=fields["objective"],
        dates=Dates(**fields["dates"]),
    )
    known = (
        set(plan.methods) <= set(METHODS) and plan.generator in GENERATORS and plan.objective in OBJECTIVES
    )
    if not (sizes and known and TIME_LIMITS[0] <= limit <= TIME_LIMITS[1]):
        raise ValueError("no such design")
    return plan


def _whole(value: object, low: int, high: int) -> int:
    if type(value) is not int or not low <= value <= high:
        raise ValueError("out of range")
    return value
