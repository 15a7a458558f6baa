"""The list of jobs to drag, which also lets the chart's bars be dragged. See `assets/drag.js`."""

import time
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from pages.charts.gantt_layout import JobKey
from pages.charts.style import JOB_COLOURS
from pages.state.session import texts, workspace
from pages.texts import Texts
from pages.texts.fields import rounded
from pages.texts.wording import amount, job_title, listed
from pages.views.common.browser import script
from planifier import Schedule
from planifier.errors import Note
from planifier.what_if.moves import Outcome, Place, able_copies, outcomes

_WORDS = (
    "held",
    "at",
    "at_on",
    "unpriced",
    "cancelled",
    "list",
    "scope",
    "whole",
    "only",
    "last",
    "late",
    "pinned",
)


def job_list(
    mine: Schedule,
    key: JobKey,
    chart: str,
    pinned: Sequence[int],
    found: str | None,
    on_drop: Callable[[int, Place], None],
    on_undo: Callable[[str], None],
) -> None:
    """`chart` names the Gantt chart whose first panel is `mine`. The list scrolls to a `found` job."""
    ws, t, shop = workspace(), texts(), mine.instance
    stamp = str(time.time_ns())  # tells the places of this drawing from those of an earlier one

    def drop(message: dict[str, Any]) -> None:
        ws.view.choices.pop("lifted", None)
        job, place = message["job"], Place(message["position"], message["machine"], message["copy"])
        if ws.instance is shop and _is_a_place(mine, job, place):
            on_drop(job, place)

    words = {word: t.plain(f"drag.{word}", job="{0}", position="{1}", machine="{2}") for word in _WORDS}
    data = {
        "stamp": stamp,
        "chart": chart,
        "jobs": [
            [name, key.labels[name], JOB_COLOURS[key.colours[name]], t.plain(job_title(shop, job))]
            for job, name in enumerate(shop.jobs)
        ],
        "sequence": mine.sequence,
        "late": mine.late,
        "pinned": pinned,
        "found": shop.jobs.index(found) if found else None,
        "machines": shop.machines,
        "copies": shop.copy_names,
        "orders": mine.orders if shop.overtaking else None,
        "words": words | {"hint": t.plain("drag.hint_plans" if shop.overtaking else "drag.hint")},
    }
    script("drag", data, drop=drop, undo=on_undo)
    with st.container(key="priced"):
        _places(mine, stamp)


def _is_a_place(mine: Schedule, job: int, place: Place) -> bool:
    shop = mine.instance
    if job not in range(shop.n) or place.position not in range(shop.n):
        return False
    if place.machine is None:
        return True
    return (
        shop.overtaking
        and place.machine in range(shop.m)
        and place.copy in able_copies(mine, job, place.machine)
    )


@st.fragment
def _places(mine: Schedule, stamp: str) -> None:
    """Prices all places of a job once, when it is lifted, without drawing the page again."""
    ws, t, shop = workspace(), texts(), mine.instance
    data: dict[str, Any] = {"stamp": stamp}
    job, machine = ws.view.choices.pop("lifted", (None, None))
    if job in range(shop.n) and machine in (None, *range(shop.m)):
        objective = ws.settings.objective
        priced = outcomes(mine, job, machine, objective)
        now, best = Outcome(mine.value(objective), len(mine.late)), min(priced.values(), default=None)
        looks = {each: _look(t, mine, objective, each, now, best) for each in set(priced.values())}
        data |= {
            "answered": time.time(),  # or a job that is lifted twice would bring no new data
            "job": job,
            "machine": machine,
            "able": [0] if machine is None else able_copies(mine, job, machine),
            "places": {f"{place.copy},{place.position}": looks[each] for place, each in priced.items()},
        }
    script(
        "places", data, lift=lambda lifted: ws.view.choices.update(lifted=(lifted["job"], lifted["machine"]))
    )


def _look(
    t: Texts, mine: Schedule, objective: str, outcome: Outcome, now: Outcome, best: Outcome | None
) -> dict[str, str]:
    """The change in a few signs, its tone, and the outcome in words."""
    change = round(outcome.value - now.value, 9)
    sign, size = "+" if change > 0 else "−", t.number(rounded(abs(change)))
    tone = "bad" if change > 0 else "" if not change else "best" if outcome == best else "good"
    facts: list[Note] = [amount(objective, outcome.value)]
    facts += [Note(f"change.{'bad' if change > 0 else 'good'}", sign=sign, amount=size)] if change else []
    if mine.instance.due and objective != "late_jobs":
        facts.append(amount("late_jobs", outcome.late))
    return {"short": sign + size if change else "=", "tone": tone, "long": t.plain(listed(facts))}
