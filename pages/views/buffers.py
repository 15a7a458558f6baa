"""What if the buffers between machines had limited room?"""

import numpy as np
import streamlit as st

from pages.charts.curves import queue_chart, value_curve
from pages.charts.gantt_marks import Panel
from pages.documents.result_tables import change_table
from pages.state.workspace import Workspace
from pages.texts import Texts
from pages.texts.wording import value_change
from pages.views.parts import answer, chart, gantt_chart, heading, table, window
from pages.views.widgets import kept
from planifier import Result
from planifier.errors import Note, some
from planifier.what_if.buffers import queues, room_needed, value_with_buffers, with_buffers

_CURVE_POINTS = 12
_QUEUES_SHOWN = 20


def buffers(ws: Workspace, t: Texts, start: Result) -> None:
    shop, schedule, objective, lead = ws.instance, start.schedule, start.objective, st.container()
    if not (lines := queues(schedule)):
        answer(Note("buffers.one_machine"))
        return
    peak, needed = max(line.peak for line in lines), room_needed(schedule, objective)
    rooms = range(max(peak, 3) + 1)
    room = st.slider(t("buffers.room"), 0, rooms[-1], width=420, **kept("room", 1, rooms, ws.work.choices))
    limited = with_buffers(schedule, room)
    with lead:
        enough = "buffers.enough" if room >= needed else "buffers.short"
        busiest = some(
            [name for name, line in zip(shop.machines[1:], lines, strict=True) if line.peak == peak], 4
        )
        answer(
            Note(
                enough,
                room=_places(room),
                needed=_places(needed),
                change=value_change(objective, schedule, limited.schedule),
            ),
            Note("buffers.peak" if peak else "buffers.no_queue", count=peak, names=busiest),
        )

    cases = [
        (Note("buffers.unlimited"), schedule),
        (Note("buffers.limited", room=_places(room)), limited.schedule),
    ]
    gantt_chart([Panel(*cases[0]), Panel(*cases[1], limited.blocked)], "blocking")
    table(change_table(cases, objective))

    with st.grid(2, min_column_width=380, gap="medium"):
        with st.container():
            heading("buffers.curve", "buffers.curve_help")
            places = sorted({*rooms[:_CURVE_POINTS], room, needed})
            values = np.array([value_with_buffers(schedule, place, objective) for place in places])
            curve = value_curve(
                t, places, values, t.plain("buffers.room"), room, t.plain("chart.now"), start.value, objective
            )
            chart(curve, "rooms")
        with st.container():
            heading("buffers.queues", "buffers.queues_help")
            shown = window("queues", len(lines), _QUEUES_SHOWN, "buffers.window")
            names = [shop.machines[i + 1] for i in shown]
            chart(queue_chart(t, names, [lines[i] for i in shown], start.makespan), "queues")


def _places(count: int) -> Note:
    return Note("buffers.places" if count else "buffers.no_places", count=count)
