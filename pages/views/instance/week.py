"""The working week: the shop's, or that of one machine."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.state import answers
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.texts.hours import week_text
from pages.views.common.widgets import choose, follow, refusals
from planifier import Instance
from planifier.errors import Note

_SHOP = ""  # in place of a machine's name
_NAMED = 6

Week = dict[int, str]


def week_fields(ws: Workspace, t: Texts) -> None:
    if _has_choice(ws.instance):
        whose = {_SHOP: t.plain("hours.whole_shop")} | {name: name for name in ws.instance.machines}
        choose(t("hours.whose"), whose, "hours_of", _SHOP, home=ws.view.choices)
    names, hours = t.plain("clock.weekdays").split(), partial(_hours, ws)

    def field(name: str, value: object, week: Callable[[Any], Week], by: str = "value") -> dict[str, Any]:
        return follow(f"clock_{name}", value, lambda typed: _set(ws, t, week(typed)), by)

    def one_day(weekday: int, text: str) -> Week:
        return hours() | {weekday: text}

    if days_differ(ws) or ws.choices.get("by_day"):
        for weekday, name in enumerate(names):
            box = field(f"hours_{weekday}", hours().get(weekday, ""), partial(one_day, weekday))
            st.text_input(t("clock.hours_on", day=name), placeholder=t.plain("clock.closed"), **box)
        return
    box = field("hours", min(hours().values()), lambda text: dict.fromkeys(hours(), text))
    st.text_input(t("clock.periods"), **box)
    box = field("days", [*hours()], lambda days: dict.fromkeys(days, min(hours().values())), "default")
    st.pills(
        t("clock.days"), range(7), format_func=names.__getitem__, selection_mode="multi", wrap=True, **box
    )


def days_differ(ws: Workspace) -> bool:
    return len(set(_hours(ws).values())) > 1


def own_hours(shop: Instance) -> list[Note]:
    own = list((shop.machine_hours or {}).items())[:_NAMED]
    return [Note("hours.then", machine=machine, hours=week_text(week)) for machine, week in own]


def _has_choice(shop: Instance) -> bool:
    return bool(shop.calendar and (shop.m > 1 or shop.machine_hours))


def _machine(ws: Workspace) -> str:
    chosen = ws.view.choices.get("hours_of", _SHOP)
    return chosen if _has_choice(ws.instance) and chosen in ws.instance.machines else _SHOP


def _hours(ws: Workspace) -> Week:
    """Read when it is needed, as two fields can be sent at once."""
    calendar = ws.document.calendar
    return calendar.machine_hours.get(_machine(ws), calendar.hours)


def _set(ws: Workspace, t: Texts, week: Week) -> None:
    machine = _machine(ws)
    with refusals("clock"):
        if machine:
            answers.set_machine_hours(ws, t, machine, week)
            ws.view.choices["hours_of"] = machine  # other numbers come with a fresh view
        else:
            answers.set_calendar(ws, t, hours=week)
