"""From the values of the Study page's controls to a plan, and back."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pages.tasks.calls import MAX_STUDY_INSTANCES, MAX_STUDY_SECONDS
from pages.texts.fields import duration, roughly
from planifier import Dates, InputError
from planifier.errors import Note
from planifier.limits import check_seed, check_size
from planifier.methods import METHODS
from planifier.methods.choices import suited_methods
from planifier.shop.objectives import OBJECTIVES
from planifier.study.plans import PRESETS, Plan, grid, preset_of

Form = Mapping[str, Any]  # by the name of the control

FIRST_VALUES: Form = {
    "plan": "paper",
    "study_seed": 0,
    "study_jobs": "10, 20, 50",
    "study_machines": "5, 10",
    "study_runs": 20,
    "study_generator": "uniform",
    "study_subject": "planifier",
    "study_limit": 0.5,
    "study_objective": "makespan",
}


def needed_columns(objective: str) -> tuple[str, ...]:
    goal = OBJECTIVES[objective]
    return ("due",) * goal.needs_due + ("weights",) * goal.weighted


def offered_methods(dates: Dates) -> list[str]:
    """Those that have the data that they need. Without weights WSPT would only repeat SPT."""
    has_due, has_weights = dates.tightness is not None, dates.max_weight > 1
    return [
        key
        for key, row in METHODS.items()
        if (has_due or not row.needs_due) and (has_weights or key != "wspt")
    ]


def chosen_methods(form: Form, dates: Dates) -> tuple[str, list[str]]:
    """The subject, and the others that are ticked. At first no search is, so that a study takes seconds."""
    offered, objective = offered_methods(dates), form["study_objective"]
    subject = form["study_subject"] if form["study_subject"] in offered else "planifier"
    suited = ("palmer", "cds", "neh") if objective == "makespan" else suited_methods(objective)
    ticked = form.get("study_baselines", [key for key in suited if not METHODS[key].is_search])
    return subject, [key for key in offered if key in ticked and key != subject]


def plan_of(form: Form, dates: Dates) -> Plan:
    """The plan that the controls describe. An `InputError` says why there is none."""
    plan = PRESETS[form["plan"]] if form["plan"] in PRESETS else _own_plan(form, dates)
    check_seed(form["study_seed"])
    if (seconds := plan.estimate()) > MAX_STUDY_SECONDS:
        raise InputError("design.too_long", time=roughly(seconds), limit=duration(MAX_STUDY_SECONDS))
    return replace(plan, seed=form["study_seed"])


def form_of(plan: Plan) -> Form:
    """The values that give this plan, apart from its dates."""
    if preset := preset_of(plan):
        return {"plan": preset, "study_seed": plan.seed}
    return {
        "plan": "custom",
        "study_seed": plan.seed,
        "study_jobs": ", ".join(map(str, plan.jobs)),
        "study_machines": ", ".join(map(str, plan.machines)),
        "study_runs": plan.runs[0],
        "study_generator": plan.generator,
        "study_subject": plan.subject,
        "study_baselines": list(plan.baselines),
        "study_limit": plan.time_limit,
        "study_objective": plan.objective,
    }


def _own_plan(form: Form, dates: Dates) -> Plan:
    jobs, machines = (_numbers(form[f"study_{name}"], f"design.{name}") for name in ("jobs", "machines"))
    check_size(jobs[0], machines[0])
    check_size(jobs[-1], machines[-1])
    if not 1 <= (count := form["study_runs"] * len(jobs) * len(machines)) <= MAX_STUDY_INSTANCES:
        raise InputError("design.too_many", count=count, limit=MAX_STUDY_INSTANCES)
    subject, baselines = chosen_methods(form, dates)
    if not baselines:
        raise InputError("design.no_baseline")
    sizes = grid(jobs, machines)
    return Plan(
        sizes,
        (form["study_runs"],) * len(sizes),
        tuple(baselines),
        subject,
        form["study_generator"],
        time_limit=form["study_limit"],
        objective=form["study_objective"],
        dates=dates,
    )


def _numbers(text: str, field: str) -> list[int]:
    words = re.findall(r"[^\s,;]+", text) or [""]
    for word in words:
        if not (word.isdecimal() and len(word) < 10):
            raise InputError("design.not_whole", field=Note(field), value=word[:40])
    return sorted({int(word) for word in words})
