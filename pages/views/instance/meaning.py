"""The one place that says what the numbers mean: their unit, per unit or in total, and the calendar."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

import streamlit as st

from pages.state import answers
from pages.state.document import Document
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.texts.fields import Moment, Span
from pages.texts.ties import today_notes
from pages.texts.wording import due_date
from pages.views.common.widgets import follow, kept, refusals, select, show_problem
from pages.views.instance.today import (
    can_have_today,
    looks_numbered,
    today_fields,
    today_hints,
    today_proofs,
    waited_field,
)
from pages.views.instance.week import days_differ, own_hours, week_fields
from planifier import InputError
from planifier.clock.moments import exactly, write_moment
from planifier.clock.units import UNITS
from planifier.clock.written import day_order, read_moment
from planifier.errors import Note

_QUESTIONS = ("unit", "per_unit", "day_first", "start")


def open_questions(document: Document) -> Note:
    asked = [Note(f"ask.{name}") for name in _QUESTIONS if name in document.questions]
    return Note("ask.all", questions=asked)


def meaning_panel(ws: Workspace, t: Texts, expanded: bool) -> None:
    """Each answer stands alone, so they can come in any order."""
    document = ws.document
    dated = bool(ws.instance.calendar or document.week or "start" in document.questions)
    with st.expander(
        t("clock.title"), icon=":material/schedule:", expanded=expanded or looks_numbered(ws.instance)
    ):
        with st.container():
            show_problem("clock")
            show_problem("today")
        with st.grid(4, min_column_width=215):
            _unit(ws, t, dated)
            if ws.instance.quantities:
                _either(ws, t, "per_unit", None if document.per_unit_open else ws.instance.per_unit)
            if document.is_ready and can_have_today(ws.instance):
                today_fields(ws, t)
                waited_field(ws, t)
            if dated:
                _start(ws, t)
                _either(ws, t, "day_first", document.day_first)
                week_fields(ws, t)
                _holidays_field(ws, t)
        with st.container(horizontal=True, vertical_alignment="center"):
            switch = _stored(ws, lambda on: (answers.set_calendar if on else answers.drop_calendar)(ws, t))
            st.toggle(t("clock.on"), **follow("clock", dated, switch))
            if dated and not days_differ(ws):
                st.toggle(t("clock.by_day"), **kept("by_day", False))
        st.caption(" ".join(map(t, _proofs(ws, t, dated))))


def _stored(ws: Workspace, answer: Callable[[Any], None]) -> Callable[[Any], None]:
    def store(value: Any) -> None:
        with refusals("clock"):
            answer(value)

    return store


def _label(ws: Workspace, t: Texts, name: str) -> str:
    words = t(f"clock.{name}")
    return f":orange[**{words}**]" if name in ws.document.questions else words


def _unit(ws: Workspace, t: Texts, dated: bool) -> None:
    needed = dated or "unit" in ws.document.questions
    options = t.labels("unit", UNITS if needed else ("none", *UNITS))
    store = _stored(ws, lambda unit: answers.set_unit(ws, t, None if unit == "none" else unit))
    box = follow("clock_unit", ws.instance.unit or (None if needed else "none"), _unless_blank(store))
    select(_label(ws, t, "unit"), options, box, placeholder=t.plain("shop.pick"))


def _either(ws: Workspace, t: Texts, name: str, value: bool | None) -> None:
    """A question with two answers, neither of which is assumed."""
    answer = {"per_unit": answers.set_per_unit, "day_first": answers.set_day_first}[name]
    store = _stored(ws, lambda word: answer(ws, t, word == "yes"))
    box = follow(f"clock_{name}", {True: "yes", False: "no", None: None}[value], _unless_blank(store))
    hint = "shop.pick" if name in ws.document.questions else "clock.ask"
    select(_label(ws, t, name), t.labels(name, ("yes", "no")), box, placeholder=t.plain(hint))


def _unless_blank(store: Callable[[Any], None]) -> Callable[[Any], None]:
    return lambda value: store(value) if value else None


def _start(ws: Workspace, t: Texts) -> None:
    def typed(text: str) -> None:
        start = read_moment(text, Note("clock.start"), ws.document.calendar, ws.document.day_first)
        answers.set_calendar(ws, t, start=exactly(start))

    is_open, start = "start" in ws.document.questions, ws.document.calendar.start
    written = write_moment(start).removesuffix(" 00:00")
    box = follow("clock_start", "" if is_open else written, _stored(ws, typed))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        st.text_input(_label(ws, t, "start"), placeholder=t.plain("clock.start_example"), **box)
        if is_open:
            today = _stored(ws, lambda day: answers.set_calendar(ws, t, start=day))
            st.button(t("clock.today"), "today", on_click=today, args=(date.today(),))


def _holidays_field(ws: Workspace, t: Texts) -> None:
    store = _stored(ws, lambda typed: answers.set_calendar(ws, t, **_holidays(ws, typed)))
    box = follow("clock_holidays", ", ".join(map(str, ws.document.calendar.holidays)), store)
    st.text_input(t("clock.holidays"), placeholder=t.plain("clock.holidays_example"), **box)


def _holidays(ws: Workspace, typed: str) -> dict[str, Any]:
    words = [word.strip() for word in re.split(r"[,;]|(?<=\d)\s+(?=\d+[-/.])", typed) if word.strip()]
    if len(words) > 1000:
        raise InputError("no_such_date", place=Note("clock.holidays"), value=typed[:40])
    told = day_order(words)
    day_first = ws.document.day_first if told is None else told
    days = [read_moment(word, Note("clock.holidays"), ws.document.calendar, day_first) for word in words]
    return {"holidays": days}


def _proofs(ws: Workspace, t: Texts, dated: bool) -> Iterator[Note]:
    """One of the user's own numbers as it is now understood, to check at a glance."""
    shop = ws.instance
    if shop.quantities and not ws.document.per_unit_open:
        job = max(range(shop.n), key=lambda job: (shop.times[job, 0] > 0, shop.quantities[job] > 1))  # type: ignore[index]
        quantity, time = shop.quantities[job], shop.times[job, 0]
        facts = {"job": shop.jobs[job], "machine": shop.machines[0], "quantity": quantity, "time": Span(time)}
        if shop.per_unit and quantity and not ws.document.with_setups:
            yield Note("clock.proof_per_unit", each=Span(time / quantity), **facts)
        else:
            yield Note("clock.proof_total", **facts)
    if shop.calendar:
        yield Note("clock.proof_start", when=Moment(0, end=False))
        due = [(time, job) for job, time in enumerate(shop.due or ()) if time is not None]
        for time, job in sorted(due)[:1]:
            code = "clock.proof_due" if time > 0 else "clock.proof_overdue"
            yield Note(code, job=shop.jobs[job], due=due_date(shop, job), time=Span(time))
    yield from (*today_notes(shop), *today_proofs(shop), *today_hints(shop))
    yield from own_hours(shop)
    yield Note("clock.dates_help" if dated else "clock.help")
