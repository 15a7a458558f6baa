"""What if the buffers between machines had limited room?"""

from collections.abc import Sequence
from functools import partial

import numpy as np
import streamlit as st

from pages.charts.curves import queue_chart, value_curve, with_second_line
from pages.charts.gantt_layout import Panel
from pages.documents.result_tables import change_table
from pages.state.workspace import Workspace
from pages.tasks.calls import replanning_step
from pages.texts import Texts
from pages.texts.rules import places
from pages.texts.wording import value_change, valued
from pages.views.common.parts import answer, chart, gantt_chart, heading, table, window
from pages.views.common.waiting import later
from pages.views.common.widgets import kept
from planifier import Result, Schedule
from planifier.errors import Note, some
from planifier.sequences import SequenceOrOrders
from planifier.what_if.buffers import Queue, buffer_curve, buffers_apply, queues, room_needed, with_buffers
from planifier.what_if.changes import LimitBuffers
from planifier.what_if.replanning import Replanned

_CURVE_POINTS = 12
_QUEUES_SHOWN = 20


def buffers(ws: Workspace, t: Texts, start: Result) -> None:
    shop, objective, lead = ws.instance, start.objective, st.container()
    if not buffers_apply(shop):
        why = "no_wait" if shop.no_wait else "copies" if shop.copies else "routes"
        answer(Note(f"buffers.{why if shop.m > 1 else 'one_machine'}"))
        if shop.m > 1 and not shop.no_wait:
            _queues(t, start.schedule, queues(start.schedule))
        return
    free = with_buffers(start.schedule, None).schedule if shop.buffers else start.schedule
    lines = queues(free)
    peak, needed = max(line.peak for line in lines), room_needed(free, objective)
    rooms = range(max(peak, 3) + 1)
    room = st.slider(t("buffers.room"), 0, rooms[-1], width=420, **kept("room", 1, rooms, ws.view.choices))
    limited = with_buffers(free, room).schedule
    sizes = tuple(sorted({*rooms[:_CURVE_POINTS], room, needed}))
    with st.container():
        step = replanning_step(shop, partial(buffer_curve, free, sizes, objective), ws.settings)
        curve_plans = later("rooms", (sizes, ws.settings), step, _sequences)

    busiest = some(
        [name for name, line in zip(shop.machines[1:], lines, strict=True) if line.peak == peak], 4
    )
    facts = {"room": places(room), "needed": places(needed), "change": value_change(objective, free, limited)}
    notes = [Note("buffers.enough" if room >= needed else "buffers.short", **facts)]
    planned = _planned(ws, start, sizes, curve_plans) if curve_plans else None
    if planned and planned[room] < limited.value(objective):
        notes.append(Note("buffers.planned", room=places(room), value=valued(objective, planned[room])))
    with lead:
        answer(*notes, Note("buffers.peak" if peak else "buffers.no_queue", count=peak, names=busiest))

    cases = [
        Panel(Note("buffers.unlimited"), free),
        Panel(Note("buffers.limited", room=places(room)), limited),
    ]
    gantt_chart(cases, "blocking")
    table(change_table(cases, objective))
    with st.grid(2, min_column_width=380, gap="medium"):
        with st.container():
            heading("buffers.curve", "buffers.curve_help")
            values = np.array([with_buffers(free, size).schedule.value(objective) for size in sizes])
            labels = t.plain("buffers.room"), room, t.plain("chart.now")
            curve = value_curve(t, sizes, values, *labels, free.value(objective), objective)
            if planned:
                names = t.plain("shop.same_sequence"), t.plain("buffers.planned_curve")
                curve = with_second_line(t, curve, np.array(list(planned.values())), *names)
            chart(curve, "rooms")
        with st.container():
            _queues(t, free, lines)


def _sequences(found: Replanned) -> list[SequenceOrOrders]:
    return list(dict.fromkeys(plan.sequence for plan in found.plans))


def _planned(ws: Workspace, start: Result, sizes: Sequence[int], found: Replanned) -> dict[int, float]:
    """By size, the best value that any page knows."""
    values = {}
    for size, plan in zip(sizes, found.plans, strict=True):
        shop, known = (
            ws.instance.replace(buffers=size),
            [plan.sequence, start.sequence, ws.found.best.sequence],
        )
        values[size] = ws.found.best_for([LimitBuffers(size)], shop, known, start.objective).value(
            start.objective
        )
    return values


def _queues(t: Texts, schedule: Schedule, lines: list[Queue]) -> None:
    heading("buffers.queues", "buffers.queues_help")
    shown = window("queues", len(lines), _QUEUES_SHOWN, "buffers.window")
    names = [schedule.instance.machines[i + 1] for i in shown]
    chart(queue_chart(t, names, [lines[i] for i in shown], schedule.indicators.makespan), "queues")
