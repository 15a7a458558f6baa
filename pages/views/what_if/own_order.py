"""What if the jobs ran in my own order?"""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from pages.charts.curves import value_curve
from pages.charts.gantt_layout import Panel
from pages.documents.result_tables import change_table
from pages.state.workspace import Workspace
from pages.texts import EXPLORED, OWN, Texts, is_own, method_name
from pages.texts.wording import amount, ending, value_change, who_pays
from pages.views.common.parts import answer, chart, gantt_chart, heading, table
from pages.views.common.plan import plan_timetable
from pages.views.common.widgets import choose, follow, refusals, select, show_problem
from planifier import Result, evaluate
from planifier.analysis.comparison import ranking
from planifier.analysis.ties import MAX_JOBS as MAX_CHECKED
from planifier.data.names import clean_name
from planifier.errors import Note
from planifier.solver import given
from planifier.what_if.orders import move, read_order, values_by_position, write_order

MAX_OWN = 8
_ONE_LINE = 100  # characters


def own_order(ws: Workspace, t: Texts, start: Result) -> None:
    shop, objective, typed = ws.instance, start.objective, ws.document.order
    order = typed or start.sequence
    mine = evaluate(shop, order)
    if ws.found.offer([order], objective):
        st.rerun()
    if typed is None:
        intro = Note("order.intro", method=method_name(start.method), value=amount(objective, start.value))
        flattened = Note("overtaking.own_sequence", value=amount(objective, mine.value(objective)))
        answer(intro, *[flattened] * (not start.schedule.is_sequence))
    else:
        leads = start.plan == typed and (start.method == EXPLORED or is_own(start.method))
        others = [each for each in ws.found.results.values() if each.plan != typed]
        if leads and others:  # it would be compared with itself
            start = ranking(others)[0][1]
        change = value_change(objective, start.schedule, mine)
        answer(
            Note("order.answer", method=method_name(start.method), change=change),
            *[Note("order.leads")] * (mine.value(objective) == ws.found.best.value < start.value),
            *ending(t, mine),
            *who_pays(start.schedule, mine),
        )

    _typed(ws, t, order)
    job = _buttons(ws, t, order)
    cases = [(method_name(start.method), start.schedule), (Note("order.after"), mine)]

    def pick(point: dict[str, Sequence[int]]) -> None:
        if "customdata" in point:
            ws.view.choices["picked"] = int(point["customdata"][0])

    gantt_chart([Panel(*case) for case in cases], "order", pick, picked=shop.jobs[job])
    table(change_table(cases, objective))
    heading("report.timetable", method=Note("order.after"))
    plan_timetable(Panel(*cases[1]), OWN)
    heading("order.positions", "order.positions_help", job=shop.jobs[job], what=Note(f"the.{objective}"))
    values, position = values_by_position(shop, order, job, objective), order.index(job) + 1
    curve = value_curve(
        t,
        range(1, shop.n + 1),
        values,
        t.plain("table.position"),
        position,
        t.plain("chart.now"),
        objective=objective,
    )
    chart(curve, "positions", lambda point: _set(ws, move(order, job, int(point["x"]) - 1)))


def _typed(ws: Workspace, t: Texts, order: tuple[int, ...]) -> None:
    def read(text: str) -> None:
        ws.view.mistyped = text  # stays in the box if it is refused
        with refusals("order"):
            _set(ws, read_order(ws.instance, text))

    written = write_order(ws.instance, order)
    box = follow("own_order", written if ws.view.mistyped is None else ws.view.mistyped, read)
    if len(written) <= _ONE_LINE and "\n" not in written:
        st.text_input(t("order.type"), **box)
    else:
        st.text_area(t("order.type_long"), **box)
    show_problem("order")


def _buttons(ws: Workspace, t: Texts, order: tuple[int, ...]) -> int:
    shop = ws.instance
    with st.container(horizontal=True, vertical_alignment="bottom"):
        job = choose(t("order.job"), dict(enumerate(shop.jobs)), "picked", 0, home=ws.view.choices, width=210)
        at = order.index(job)

        def to(position: int) -> None:
            _set(ws, move(order, job, position))

        place = follow("position", at + 1, lambda position: to(position - 1))
        select(t("table.position"), {k: str(k) for k in range(1, shop.n + 1)}, place, width=100)
        st.button(
            t("order.earlier"),
            "earlier",
            icon=":material/arrow_back:",
            on_click=to,
            args=(at - 1,),
            disabled=at == 0,
        )
        st.button(
            t("order.later"),
            "later",
            icon=":material/arrow_forward:",
            on_click=to,
            args=(at + 1,),
            disabled=at == shop.n - 1,
        )
        untouched = ws.document.order is None and "order" not in ws.problems
        st.button(
            t("order.reset"),
            "reset",
            icon=":material/undo:",
            on_click=_set,
            args=(ws, None),
            disabled=untouched,
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _comparison(ws, t, order)
        if ws.document.order and shop.n <= MAX_CHECKED:
            st.button(
                t("check.go"),
                "check",
                type="tertiary",
                icon=":material/task_alt:",
                on_click=_check,
                args=(ws,),
            )
    return job


def _check(ws: Workspace) -> None:
    ws.choices["lesson"], ws.next_page = "check", "steps"


def _set(ws: Workspace, order: tuple[int, ...] | None) -> None:
    ws.amend(order=order)
    ws.view.mistyped = None
    ws.problems.pop("order", None)


def _comparison(ws: Workspace, t: Texts, order: tuple[int, ...]) -> None:
    """Each sequence that is added stays beside the others, and can then be named."""
    own = {key: result for key, result in ws.found.results.items() if is_own(key)}
    added = next((key for key, result in own.items() if result.sequence == order), None)
    full = len(own) >= MAX_OWN
    st.button(
        t("order.added" if added else "order.add"),
        "add_own",
        icon=":material/check:" if added else ":material/playlist_add:",
        type="primary",
        disabled=bool(added) or full,
        on_click=_add,
        args=(ws, t, order),
    )
    if added:
        name = follow("own_name", added.partition(":")[2], lambda name: _rename(ws, added, name))
        st.text_input(
            t("order.name"),
            placeholder=t.plain("order.name"),
            label_visibility="collapsed",
            width=200,
            max_chars=40,
            **name,
        )
        st.page_link(
            "pages/run.py", label=t("order.see"), icon=":material/arrow_forward:", icon_position="right"
        )
        st.button(t("order.remove"), "remove_own", type="tertiary", on_click=ws.found.remove, args=(added,))
    elif full:
        st.caption(t("order.full", limit=MAX_OWN))


def _add(ws: Workspace, t: Texts, shown: tuple[int, ...]) -> None:
    # Typing and clicking can arrive together, so the sequence may be newer than `shown`.
    results, order = ws.found.results, ws.document.order or shown
    if "order" not in ws.problems and not any(
        is_own(key) and each.sequence == order for key, each in results.items()
    ):
        keys = [OWN, *(f"{OWN}:{t.plain('method.own')} {k}" for k in range(2, MAX_OWN + 2))]
        key = next(key for key in keys if key not in results)
        ws.found.add(given(ws.instance, key, order, objective=ws.settings.objective))


def _rename(ws: Workspace, old: str, name: str) -> None:
    key, results = f"{OWN}:{clean_name(name)}" if clean_name(name) else OWN, ws.found.results
    if key in results:
        ws.tell(Note("order.name_taken", name=method_name(key)))
    elif old in results:
        results[key] = replace(results.pop(old), method=key)
