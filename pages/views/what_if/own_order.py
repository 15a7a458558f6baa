"""What if the jobs ran in my own order?"""

import streamlit as st

from pages.charts.gantt_layout import Panel, job_key
from pages.documents.result_tables import change_table
from pages.state.own_plan import can_step, set_plan, step
from pages.state.workspace import Workspace
from pages.tasks.calls import solve_step
from pages.texts import EXPLORED, OWN, Texts, is_own, method_name
from pages.texts.wording import amount, ending, lateness, value_change, who_pays
from pages.views.common.parts import answer, gantt_chart, heading, table
from pages.views.common.plan import plan_timetable
from pages.views.common.waiting import later
from pages.views.common.widgets import choose, follow, refusals, show_problem
from pages.views.what_if.dragging import job_list
from pages.views.what_if.own_results import comparison_buttons
from planifier import Result, Schedule, evaluate
from planifier.analysis.comparison import ranking
from planifier.analysis.ties import MAX_JOBS as MAX_CHECKED
from planifier.errors import Note
from planifier.what_if.moves import Place, moved
from planifier.what_if.orders import read_order, write_order

_NO_JOB = -1
_ONE_LINE = 100  # characters
_FEW_BARS = 350  # in a panel; with more, their labels or a second panel would slow a drop


def own_order(ws: Workspace, t: Texts, start: Result) -> None:
    shop, objective, own = ws.instance, start.objective, ws.document.order
    mine = evaluate(shop, own) if own else start.schedule
    if ws.found.offer([mine.plan], objective):
        st.rerun()
    others = [each for each in ws.found.results.values() if each.plan != own]
    if own and others and start.plan == own and (start.method == EXPLORED or is_own(start.method)):
        start = ranking(others)[0][1]  # it would be compared with itself
    answer(*_verdict(ws, t, start, mine))

    def drop(job: int, place: Place) -> None:
        now = evaluate(shop, ws.document.order) if ws.document.order not in (own, None) else mine
        set_plan(ws, moved(now, job, place).plan, mine.plan)

    pinned = _pinned(ws, mine)
    _buttons(ws, t, mine)
    with st.container():
        _improve(ws, mine, pinned)
    # The user's plan comes first, so that it stays under the pointer when the other one appears.
    panels = [Panel(Note("order.after"), mine), Panel(method_name(start.method), start.schedule)]
    shown, above = panels if own and shop.ticks.size <= _FEW_BARS else panels[:1], st.container()
    key = job_key(shown)
    view = gantt_chart(shown, "order", key, most_labels=_FEW_BARS * len(shown))
    with above:
        job_list(mine, key, "order", pinned, view.get("lit"), drop, lambda way: step(ws, way))
    _typed(ws, t, mine)
    if own:
        table(change_table(panels[::-1], objective))
    heading("report.timetable", method=Note("order.after"))
    plan_timetable(panels[0], OWN)


def _verdict(ws: Workspace, t: Texts, start: Result, mine: Schedule) -> list[Note]:
    method, objective = method_name(start.method), start.objective
    if ws.document.order is None:
        return [Note("order.intro", method=method, value=amount(objective, start.value))]
    return [
        Note("order.answer", method=method, change=value_change(objective, start.schedule, mine)),
        *[Note("order.leads")] * (mine.value(objective) == ws.found.best.value < start.value),
        *ending(t, mine),
        *([lateness(mine)] if mine.instance.due else []),
        *who_pays(start.schedule, mine),
    ]


def _typed(ws: Workspace, t: Texts, mine: Schedule) -> None:
    def read(text: str) -> None:
        ws.view.mistyped = text  # stays in the box if it is refused
        with refusals("order"):
            set_plan(ws, read_order(ws.instance, text), mine.plan)

    written = write_order(ws.instance, mine.sequence)
    box = follow("own_order", written if ws.view.mistyped is None else ws.view.mistyped, read)
    if len(written) <= _ONE_LINE and "\n" not in written:
        st.text_input(t("order.type"), **box)
    else:
        st.text_area(t("order.type_long"), **box)
    if not mine.is_sequence:
        st.caption(t("drag.typing_flattens"))
    show_problem("order")


def _buttons(ws: Workspace, t: Texts, mine: Schedule) -> None:
    shop, own, choices = ws.instance, ws.document.order, ws.view.choices
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for way in ("undo", "redo"):
            if can_step(ws, way):
                st.button(t(f"editor.{way}"), way, icon=f":material/{way}:", on_click=step, args=(ws, way))
        if own or "order" in ws.problems:
            again = ws, None, mine.plan
            st.button(t("order.reset"), "reset", icon=":material/restart_alt:", on_click=set_plan, args=again)
        if own:
            asked = ({"improving": own},)
            st.button(
                t("drag.improve"),
                "improve",
                icon=":material/trending_down:",
                on_click=choices.update,
                args=asked,
            )
            pins = {job: t.plain("drag.pin_to", job=name) for job, name in enumerate(shop.jobs)}
            pins = {_NO_JOB: t.plain("drag.unpinned"), **pins}
            choose(
                t("drag.pin"),
                pins,
                "last_pinned",
                _NO_JOB,
                home=choices,
                label_visibility="collapsed",
                width=200,
            )
        comparison_buttons(ws, t, mine.plan)
        if own and mine.is_sequence and shop.n <= MAX_CHECKED:
            st.button(
                t("check.go"),
                "check",
                type="tertiary",
                icon=":material/task_alt:",
                on_click=_check,
                args=(ws,),
            )


def _check(ws: Workspace) -> None:
    ws.choices["lesson"], ws.next_page = "check", "steps"


def _pinned(ws: Workspace, mine: Schedule) -> tuple[int, ...]:
    """The job that the user pinned, and those ahead of it."""
    last = ws.view.choices.get("last_pinned")
    return (
        mine.sequence[: mine.sequence.index(last) + 1] if ws.document.order and last in mine.sequence else ()
    )


def _improve(ws: Workspace, mine: Schedule, pinned: tuple[int, ...]) -> None:
    """Search from the user's plan. A move of theirs in the meantime calls it off."""
    choices, settings = ws.view.choices, ws.settings
    if choices.get("improving", ()) != ws.document.order:
        choices.pop("improving", None)
        if stale := ws.found.answers.pop("improve", None):
            stale.task.stop()
        return
    question = ws.instance, "best", settings.seed, settings.time_limit, settings.objective
    search = solve_step(*question, start=mine.plan, first=pinned)
    if not (found := later("improve", (question, mine.plan, pinned), search)):
        return
    del choices["improving"]
    if found.value < mine.value(found.objective):
        set_plan(ws, found.plan, mine.plan)
        ws.tell(Note("drag.improved", change=value_change(found.objective, mine, found.schedule)))
    else:
        ws.tell(Note("drag.unimproved_pinned" if pinned else "drag.unimproved"))
    st.rerun()
