"""Exercises that number their days, or say how long each job has waited."""

from collections.abc import Callable, Iterator
from typing import Any

import streamlit as st

from pages.state.editor.draft import spelled
from pages.state.editor.revising import amend
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.texts.fields import Span
from pages.views.common.widgets import follow, refusals, select
from planifier import Instance
from planifier.data.today import check_today
from planifier.errors import Note


def can_have_today(shop: Instance) -> bool:
    in_days = shop.unit in (None, "days") and not shop.calendar  # a day's number is no number of minutes
    return shop.today is not None or bool((shop.due or shop.release) and in_days)


def looks_numbered(shop: Instance) -> bool:
    """Whether it has a today, or dates so far off that it may lack one."""
    starts_late = bool(shop.release) and min(shop.release or ()) > float(shop.times.mean())
    return can_have_today(shop) and (shop.today is not None or _is_never_late(shop) or starts_late)


def today_fields(ws: Workspace, t: Texts, then: Callable[[], None] | None = None, **look: Any) -> None:
    """`then` follows a change."""

    def store(**fields: Any) -> None:
        amend(ws, t, **fields)
        if then:
            then()

    shop = ws.instance

    def typed(text: str) -> None:
        with refusals("today"):
            store(today=read_today(text))

    box = follow("today", spelled(t, shop.today), typed)
    st.text_input(t("today.label"), placeholder=t.plain("today.example"), help=t("today.help"), **box, **look)
    if shop.today is not None:
        days = {
            "no": t.plain("today.worked_no", day=shop.today + 1),
            "yes": t.plain("today.worked_yes", day=shop.today),
        }
        box = follow(
            f"worked_{shop.today}",
            "yes" if shop.today_worked else "no",
            lambda word: store(today_worked=word == "yes"),
        )
        select(t("today.worked"), days, box, **look)


def read_today(text: str) -> float | None:
    try:
        return float(text.replace(",", ".")) if text.strip() else None
    except ValueError:
        return check_today(text)  # which refuses it


def waited_field(ws: Workspace, t: Texts) -> None:
    """Time already waited is a release before the start, so the answer turns the column's sign."""
    given = ws.instance.given("release") or ()
    if ws.instance.calendar or not any(given) or min(given) < 0 < max(given):
        return

    def store(word: str) -> None:
        sign = -1 if word == "yes" else 1
        amend(ws, t, release=[sign * abs(each) for each in ws.instance.given("release") or ()] or None)

    options = {word: t.plain(f"today.releases_{word}") for word in ("no", "yes")}
    select(t("today.releases"), options, follow("waited", "yes" if min(given) < 0 else "no", store))


def today_hints(shop: Instance) -> Iterator[Note]:
    """What may be misread."""
    if shop.today is None:
        yield from [Note("today.hint")] * (can_have_today(shop) and _is_never_late(shop))
        return
    numbers = [each for each in shop.given("release") or () if isinstance(each, int | float)]
    if 0 in numbers and any(0 < each <= shop.today for each in numbers):
        yield Note("today.proof_zero", today=shop.today)
    if shop.unit not in (None, "days"):
        yield Note("today.other_unit")


def today_proofs(shop: Instance) -> Iterator[Note]:
    """Two of the user's own numbers as they are now understood."""
    if shop.calendar:
        return
    due = [(time, job) for job, time in enumerate(shop.due or ()) if time is not None]
    if due and shop.today is not None:
        time, job = min(due)
        yield Note("today.proof_due", job=shop.jobs[job], day=shop.given("due")[job], time=Span(time))
    if shop.release and (first := min(shop.release)) < 0:
        yield Note("today.proof_waited", job=shop.jobs[shop.release.index(first)], time=Span(-first))


def _is_never_late(shop: Instance) -> bool:
    return shop.shop.has_due_dates and int(shop.shop.due.min()) >= shop.shop.horizon
