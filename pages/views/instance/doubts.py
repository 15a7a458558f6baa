"""The one question that matters about a file: which way round it is, or else what some lines are."""

import streamlit as st

from pages.documents.sheet import role_of
from pages.documents.tables import Table
from pages.state.loading import correct, give_roles
from pages.state.source import Source
from pages.state.workspace import Workspace
from pages.texts import Texts, size
from pages.views.common.parts import table
from pages.views.instance.sheet import attempt
from planifier import Instance, Reading
from planifier.errors import Note
from planifier.formats import Line
from planifier.formats.options import JOB, LEFT_OUT, MACHINE

_GLIMPSE = 3  # jobs and machines of each way round
_MOST_BUTTONS = 4


def ask_way_round(ws: Workspace, t: Texts, reading: Reading, turned: Instance) -> None:
    other = "rows" if reading.jobs_in == "columns" else "columns"
    with st.container(border=True, key="way_round"):
        st.markdown(f"**{t('question.way_round')}**")
        with st.grid(2, min_column_width=200, gap="small"):
            for jobs_in, shop in (reading.jobs_in, reading.instance), (other, turned):
                likelier = shop is not turned
                with st.container(gap="xsmall"):
                    st.button(
                        t(f"question.jobs_in_{jobs_in}"),
                        f"jobs_in_{jobs_in}",
                        type="primary" if likelier else "secondary",
                        width="stretch",
                        on_click=attempt,
                        args=(ws, correct),
                        kwargs={"jobs_in": jobs_in},
                    )
                    shape = size(shop.n, shop.m)
                    st.caption(t("question.likelier", size=shape) if likelier else t(shape))
                    table(_glimpse(shop))


def _glimpse(shop: Instance) -> Table:
    more = ["…"] * (shop.m > _GLIMPSE)
    times = shop.times[:_GLIMPSE, :_GLIMPSE].tolist()
    rows = [[job, *row, *more] for job, row in zip(shop.jobs, times, strict=False)]
    header = [Note("table.job"), *shop.machines[:_GLIMPSE], *more]
    return Table(header, rows + [["⋮", *[""] * (len(header) - 1)]] * (shop.n > _GLIMPSE))


def ask_about_lines(ws: Workspace, t: Texts, source: Source, note: Note) -> None:
    """`note` says what was done with the doubted lines, and why."""
    lines, jobs = source.doubted, source.proposal.jobs if source.proposal else []
    is_wide = bool(
        source.proposal and source.proposal.jobs_in
    )  # in a list of operations, no line is a machine

    def button(label: str, key: str, roles: dict[str, str]) -> None:
        st.button(label, key, on_click=attempt, args=(ws, give_roles, roles))

    def opposite(line: Line) -> str:
        return LEFT_OUT if line.role != LEFT_OUT else JOB if line in jobs else MACHINE

    st.warning(t(note), icon=":material/help:")
    with st.container(horizontal=True, gap="small"):
        for line in lines[: _MOST_BUTTONS * is_wide]:
            button(
                t(f"question.{opposite(line)}", line=line.name),
                f"doubt_{line.mark}",
                {line.mark: opposite(line)},
            )
        button(t("question.right"), "doubt_none", {line.mark: role_of(line) for line in lines})


def ask_about_blanks(ws: Workspace, t: Texts, refusal: Note) -> None:
    with st.container(border=True, key="blank_times"):
        st.markdown(f"**{t('source.blank_question')}**")
        with st.container(horizontal=True, gap="small"):
            st.button(
                t("source.skips"),
                "skips",
                type="primary",
                on_click=lambda: attempt(ws, correct, skip_zeros=True),
            )
            st.button(
                t("source.blanks"), "blanks", on_click=lambda: attempt(ws, correct, blanks_as_zero=True)
            )
        st.caption(t("source.blank_first", place=refusal.fields["place"]))
