"""Check my answer: the student says which method was set, and types a sequence, figures or both."""

from functools import partial

import streamlit as st

from pages.documents.result_tables import timetable
from pages.documents.tables import Cell, Table
from pages.state.own_plan import own_sequence
from pages.state.workspace import Workspace
from pages.tasks.calls import is_tiny, quick_step
from pages.texts import Texts, method_name
from pages.texts.homework import Judged, figure_notes, figures_of, judge, judge_figures, readings
from pages.texts.measures import measure_name, shown_value
from pages.texts.wording import brief_sequence
from pages.views.common.parts import answer, table
from pages.views.common.waiting import later
from pages.views.common.widgets import follow, kept, refusals, show_problem
from planifier import InputError, Schedule, evaluate
from planifier.errors import Note
from planifier.what_if.orders import read_order, write_order

_TIMETABLE_CELLS = 400


def check_answer(ws: Workspace, t: Texts, method: str | None) -> None:
    _sequence(ws, t)
    verdict = st.container()
    typed = _figures(ws, t)
    shop, order = ws.instance, None if "order" in ws.problems else own_sequence(ws)
    with verdict:
        if not (method and (order or typed)) or "order" in ws.problems:
            answer(Note("check.intro"))
            return
        step = quick_step(shop, partial(judge, shop, method, order, ws.settings))
        step = step if is_tiny(shop) else step._replace(lane="short")
        judged: Judged | None = later("check", (shop, method, order, ws.settings), step)
        if not judged:
            return
        sequence, off = judge_figures(shop, judged.sequences, typed)
        schedule = evaluate(shop, sequence)
        against = Note("check.against", order=brief_sequence(shop, sequence), method=method_name(method))
        answer(*judged.sentences or [against], *figure_notes(schedule, typed, off) if typed else [])
    if typed:
        table(_figure_table(schedule, typed, off))
    if shop.ticks.size <= _TIMETABLE_CELLS:
        table(timetable(t, schedule, range(shop.n)))


def _sequence(ws: Workspace, t: Texts) -> None:
    """It is the own sequence of the What if page, so it is saved, and follows edits."""

    def read(text: str) -> None:
        ws.view.mistyped = text  # stays in the box if it is refused
        with refusals("order"):
            ws.amend(order=read_order(ws.instance, text) if text.strip() else None)
            ws.view.mistyped = None

    shop, order = ws.instance, own_sequence(ws)
    written = write_order(shop, order) if order else ""
    box = follow("answer", written if ws.view.mistyped is None else ws.view.mistyped, read)
    example = t.plain("check.example", order=write_order(shop, range(shop.n))[:80])
    (st.text_area if "\n" in written else st.text_input)(t("check.sequence"), placeholder=example, **box)
    show_problem("order")


def _figures(ws: Workspace, t: Texts) -> dict[str, str]:
    """Those that are typed, and are numbers."""
    st.caption(t("check.figures"))
    with st.grid(6, min_column_width=150):
        texts = {
            name: st.text_input(
                t(measure_name(name)), max_chars=30, **kept(f"figure_{name}", "", home=ws.view.choices)
            )
            for name in figures_of(ws.instance)
        }
    typed: dict[str, str] = {}
    for name, text in texts.items():
        try:
            typed |= {name: text.strip()} if text.strip() and readings(name, text) else {}
        except InputError as error:
            st.error(t(error.note), icon=":material/error:")
    return typed


def _figure_table(schedule: Schedule, typed: dict[str, str], off: list[str]) -> Table:
    rows = [
        [
            measure_name(name),
            Cell(text, Note("check.wrong"), "bad")
            if name in off
            else Cell(text, Note("check.right"), "good"),
            shown_value(schedule, name),
        ]
        for name, text in typed.items()
    ]
    return Table([*map(Note, ("formula.indicator", "check.yours", "formula.value"))], rows)
