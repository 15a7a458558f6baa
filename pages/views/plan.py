"""One plan, to read and to take away."""

import streamlit as st

from pages.documents.exports import timetable_rows
from pages.documents.result_tables import late_table, timetable
from pages.state.session import texts
from pages.texts.wording import lateness
from pages.views.parts import download, table, window
from planifier import Schedule
from planifier.formats import csv_bytes

_TABLE_CELLS, _TABLE_JOBS = 1_500, 100


def late_jobs(schedule: Schedule) -> None:
    if schedule.late:
        with st.container(width=720, key="late_jobs"):
            table(late_table(schedule))
    else:
        st.success(texts()(lateness(schedule)), icon=":material/check:")


def plan_timetable(schedule: Schedule, name: str) -> None:
    t, shop = texts(), schedule.instance
    table(
        timetable(t, schedule, window(f"timetable_{name}", shop.n, min(_TABLE_JOBS, _TABLE_CELLS // shop.m)))
    )
    download(t("results.csv"), lambda: csv_bytes(timetable_rows(t, schedule), t.language), f"-{name}.csv")
