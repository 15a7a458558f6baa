"""The trade-off between finishing soon and another objective. Each point opens its plan."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from pages.charts.gantt_layout import Panel
from pages.charts.trade_off import trade_off_chart
from pages.state.workspace import Workspace
from pages.tasks.calls import trade_off_step
from pages.texts import EXPLORED, Texts, method_name
from pages.texts.fields import Span
from pages.texts.orders import plan_text
from pages.texts.wording import amount, lateness, valued
from pages.views.common.parts import answer, chart, gantt_chart
from pages.views.common.plan import plan_timetable
from pages.views.common.waiting import later
from pages.views.common.widgets import choose, kept, select
from planifier import Result, evaluate
from planifier.analysis.trade_off import TradeOff
from planifier.errors import Note
from planifier.methods.choices import objectives_for
from planifier.sequences import SequenceOrOrders


def trade_off(ws: Workspace, t: Texts, results: Mapping[str, Result]) -> None:
    shop, picks, objective = ws.instance, ws.view.picks, ws.settings.objective
    others = t.labels("objective", objectives_for(shop)[1:])
    other = objective if objective in others else "tardiness" if "tardiness" in others else "flow_time"
    if len(others) > 1:
        other = choose(t("trade.against"), others, "traded", other, home=picks, width=260)
    step = trade_off_step(shop, other, ws.settings, [result.sequence for result in results.values()])
    known = {result.sequence for key, result in results.items() if key != EXPLORED}
    front = later("trade_off", (other, ws.settings.seed, known), step, _sequences)
    if not front:
        return
    st.markdown(t(_summary(front)))
    if shop.overtaking:
        st.caption(t("overtaking.not_traded"))
    plans: dict[str, tuple[Note, SequenceOrOrders]] = {
        str(k): (Note("trade.point", number=k + 1), each.sequence) for k, each in enumerate(front.points)
    }
    plans |= {key: (method_name(key), result.plan) for key, result in results.items()}
    slot = f"compromise_{other}"
    box = kept(slot, None, plans, picks)
    schedule = evaluate(shop, plans[box["value"]][1]) if box["value"] else None

    def pick(point: dict[str, Any]) -> None:
        picks[slot] = point.get("customdata", [None])[0]

    spot = (schedule.indicators.makespan, schedule.value(other)) if schedule else None
    chart(trade_off_chart(t, front, results, spot), "trade_off", pick)
    labels = {key: t.plain(name) for key, (name, _) in plans.items()}
    for k, each in enumerate(front.points):
        labels[str(k)] += f" · {t.amount(each.makespan)} · {t.show(valued(other, each.value))}"
    key = select(t("trade.open"), labels, box, placeholder=t.plain("trade.pick"), width=340)
    if schedule and spot:
        name = plans[key][0]
        both = Note("verdict.both", value=amount("makespan", spot[0]), makespan=amount(other, spot[1]))
        plan = Note("trade.plan", name=name, sequence=plan_text(schedule, most=12), values=both)
        answer(plan, *([lateness(schedule)] if shop.due else []))
        gantt_chart([Panel(name, schedule)], "compromise", objective=other)
        plan_timetable(Panel(name, schedule), "compromise")


def _sequences(front: TradeOff) -> list[tuple[int, ...]]:
    return [point.sequence for point in front.points]


def _summary(front: TradeOff) -> Note:
    quickest, other, name = front.points[0], front.points[-1], Note(f"the.{front.objective}")
    sure = Note("trade.exact" if front.exact else "trade.found")
    if quickest is other:
        return Note("trade.none", what=name, sure=sure)
    ends: dict[str, object] = {"short": Span(quickest.makespan), "long": Span(other.makespan)}
    ends |= {"high": valued(front.objective, quickest.value), "low": valued(front.objective, other.value)}
    return Note("trade.summary", count=len(front.points), what=name, sure=sure, **ends)
