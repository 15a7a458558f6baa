"""The unit of the times and the shop's calendar. Without them, times are plain numbers."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time
from typing import Any

import streamlit as st

from pages.clock.calendar import UNITS, Calendar
from pages.clock.reading import read_date, read_periods, settled, write_periods
from pages.state.editor.editing import set_calendar, shown_draft
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.views.common.widgets import follow, refusals, select, show_problem
from planifier import InputError
from planifier.errors import Note


def calendar_panel(ws: Workspace, t: Texts) -> None:
    calendar = ws.work.calendar
    with st.expander(
        t("clock.title"), icon=":material/schedule:", expanded=ws.choices.get("clock_open", False)
    ):
        st.toggle(
            t("clock.on"),
            **follow("clock", bool(calendar), lambda on: set_calendar(ws, t, _first() if on else None)),
        )
        if calendar:
            _fields(ws, t, calendar)
        else:
            st.caption(t("clock.help"))


def date_questions(ws: Workspace, t: Texts) -> None:
    """Beside the editor: what has to be known before its dates can be read."""
    codes = {fault.code for fault in ws.work.faults}
    if "clock.needed" in codes:
        st.button(
            t("clock.on"),
            "clock_on",
            icon=":material/schedule:",
            type="primary",
            on_click=_turn_on,
            args=(ws, t),
        )
    elif "clock.ambiguous" in codes and (calendar := ws.work.calendar):
        with st.container(horizontal=True):
            for key, first in (("day_first", True), ("month_first", False)):
                st.button(
                    t(f"clock.{key}"),
                    key,
                    on_click=set_calendar,
                    args=(ws, t, replace(calendar, day_first=first)),
                )


def offer_dates(ws: Workspace, t: Texts) -> None:
    """A file's calendar dates mean nothing without working hours, so they are taken on request."""
    source = ws.source
    reading = source.reading if source else None
    if reading and reading.dates and reading.instance == ws.instance and not ws.work.typed:

        def take() -> None:
            draft = shown_draft(ws, t)
            for field, cells in reading.dates.items():
                draft = draft.with_extra(field, cells)
            ws.choices["clock_open"] = not ws.work.calendar
            set_calendar(ws, t, ws.work.calendar or _first(), draft)

        st.button(t("clock.take_dates"), "take_dates", icon=":material/event:", type="primary", on_click=take)


def _fields(ws: Workspace, t: Texts, calendar: Calendar) -> None:
    def field(
        name: str, value: object, changes: Callable[[Any], dict[str, Any]], by: str = "value"
    ) -> dict[str, Any]:
        def store(typed: Any) -> None:
            with refusals("clock"):
                set_calendar(ws, t, replace(ws.work.calendar or calendar, **changes(typed)))

        return follow(f"clock_{name}", value, store, by)

    def start(typed: str) -> dict[str, Any]:
        day, clock = read_date(calendar, typed, Note("clock.start"))
        return {"start": datetime.combine(day, time()) + clock if clock else datetime.combine(day, time())}

    def holidays(typed: str) -> dict[str, Any]:
        words = re.findall(r"[^\s,;]+", typed)
        days = {read_date(settled(calendar, words), word, Note("clock.holidays"))[0] for word in words}
        return {"holidays": tuple(sorted(days))}

    def weekdays(days: list[int]) -> dict[str, Any]:
        if not days:
            raise InputError("clock.no_days")
        return {"weekdays": tuple(sorted(days))}

    with st.container():
        show_problem("clock")
    with st.grid(3, min_column_width=230):
        select(
            t("clock.unit"),
            t.labels("unit", UNITS),
            field("unit", calendar.unit, lambda unit: {"unit": unit}),
        )
        st.text_input(t("clock.start"), **field("start", f"{calendar.start:%Y-%m-%d %H:%M}", start))
        hours = field(
            "periods", write_periods(calendar.periods), lambda typed: {"periods": read_periods(typed)}
        )
        st.text_input(t("clock.periods"), **hours)
        days, names = (
            field("days", list(calendar.weekdays), weekdays, "default"),
            t.plain("clock.weekdays").split(),
        )
        st.pills(
            t("clock.days"),
            range(7),
            format_func=names.__getitem__,
            selection_mode="multi",
            wrap=True,
            **days,
        )
        free = field("holidays", ", ".join(map(str, calendar.holidays)), holidays)
        st.text_input(t("clock.holidays"), placeholder=f"{calendar.start.year}-12-25", **free)
        ways = {None: "clock.ask", True: "clock.day_first", False: "clock.month_first"}
        way = field("way", str(calendar.day_first), lambda key: {"day_first": {str(k): k for k in ways}[key]})
        select(t("clock.way"), {str(key): t.plain(code) for key, code in ways.items()}, way)
    st.caption(t("clock.dates_help", example=t.example(0)))


def _turn_on(ws: Workspace, t: Texts) -> None:
    ws.choices["clock_open"] = True
    set_calendar(ws, t, _first())


def _first() -> Calendar:
    return Calendar(datetime.combine(date.today(), time(8)))
