"""What if the jobs ran in my own order?"""

from collections.abc import Sequence

import streamlit as st

from pages.charts.curves import value_curve
from pages.charts.gantt_marks import Panel
from pages.documents.result_tables import change_table
from pages.state.workspace import OWN, Workspace
from pages.texts import Texts, method_name
from pages.texts.wording import amount, value_change, who_pays
from pages.views.parts import answer, chart, gantt_chart, heading, table
from pages.views.widgets import choose, follow, refusals, select, show_problem
from planifier import Result, evaluate
from planifier.errors import Note
from planifier.solver import given
from planifier.what_if.orders import move, read_order, values_by_position, write_order

_ONE_LINE = 100  # characters


def own_order(ws: Workspace, t: Texts, start: Result) -> None:
    work, shop, objective = ws.work, ws.instance, start.objective
    order = work.order or start.sequence
    mine = evaluate(shop, order)
    if work.order is None:
        answer(Note("order.intro", method=method_name(start.method), value=amount(objective, start.value)))
    else:
        change = value_change(objective, start.schedule, mine)
        answer(
            Note("order.answer", method=method_name(start.method), change=change),
            *who_pays(start.schedule, mine),
        )

    _typed(ws, t, order)
    job = _buttons(ws, t, order)
    cases = [(method_name(start.method), start.schedule), (Note("order.after"), mine)]

    def pick(point: dict[str, Sequence[int]]) -> None:
        if "customdata" in point:
            work.choices["picked"] = int(point["customdata"][0])

    gantt_chart([Panel(*case) for case in cases], "order", pick, picked=shop.jobs[job])
    table(change_table(cases, objective))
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
        ws.work.mistyped = text  # stays in the box if it is refused
        with refusals("order"):
            _set(ws, read_order(ws.instance, text))

    written = write_order(ws.instance, order)
    box = follow("own_order", written if ws.work.mistyped is None else ws.work.mistyped, read)
    if len(written) <= _ONE_LINE and "\n" not in written:
        st.text_input(t("order.type"), **box)
    else:
        st.text_area(t("order.type_long"), **box)
    show_problem("order")


def _buttons(ws: Workspace, t: Texts, order: tuple[int, ...]) -> int:
    work, shop = ws.work, ws.instance
    with st.container(horizontal=True, vertical_alignment="bottom"):
        job = choose(t("order.job"), dict(enumerate(shop.jobs)), "picked", 0, home=work.choices, width=210)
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
        untouched = work.order is None and "order" not in ws.problems
        st.button(
            t("order.reset"),
            "reset",
            icon=":material/undo:",
            on_click=_set,
            args=(ws, None),
            disabled=untouched,
        )
        added = OWN in work.results and work.results[OWN].sequence == order
        st.button(
            t("order.added" if added else "order.add"),
            "add_own",
            icon=":material/check:" if added else ":material/playlist_add:",
            type="primary",
            disabled=added,
            on_click=_add,
            args=(ws, order),
        )
        if added:
            st.page_link(
                "pages/run.py", label=t("order.see"), icon=":material/arrow_forward:", icon_position="right"
            )
            st.button(t("order.remove"), "remove_own", type="tertiary", on_click=_take_out, args=(ws,))
    return job


def _set(ws: Workspace, order: tuple[int, ...] | None) -> None:
    ws.work.order = order
    ws.work.mistyped = None
    ws.problems.pop("order", None)


def _add(ws: Workspace, shown: tuple[int, ...]) -> None:
    # Typing and clicking can arrive together, so the order may be newer than `shown`.
    if "order" not in ws.problems:
        ws.work.results[OWN] = given(
            ws.instance, OWN, ws.work.order or shown, objective=ws.settings.objective
        )


def _take_out(ws: Workspace) -> None:
    ws.work.results.pop(OWN, None)
