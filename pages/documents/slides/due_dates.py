"""The slides of the rules that use due dates or weights."""

import math

from pages.documents.slides.slide import Slide, Story
from pages.documents.tables import Table
from planifier.errors import Note
from planifier.methods.dispatching import Keyed, LeastRatio
from planifier.methods.moore import OnTimeFirst, SetAside


def keyed(story: Story, step: Keyed) -> Slide:
    shop, lead = story.shop, int(step.order[0])
    given = (shop.weights or [1] * shop.n) if step.rule == "wspt" else shop.due or ()
    keys = [_finite(key, 3 if step.rule == "wspt" else 6) for key in step.keys.tolist()]
    columns: dict[str, list[object]] = {"steps.total": list(step.totals)}
    columns["column.weights" if step.rule == "wspt" else "column.due"] = list(given)
    if step.rule != "edd":
        columns[f"steps.{step.rule}"] = list(keys)
    rows = [
        [position, shop.jobs[job], *(column[job] for column in columns.values())]
        for position, job in enumerate(step.order.tolist(), 1)
    ]
    facts = {"job": shop.jobs[lead], "total": step.totals[lead], "given": given[lead], "value": keys[lead]}
    sentences = [Note(f"rule.{step.rule}", **facts), Note("steps.sorted", order=story.order(step.order))]
    return Slide(
        Note("steps.index_table"), sentences, Table(["#", Note("table.job"), *map(Note, columns)], rows, "nt")
    )


def least_ratio(story: Story, step: LeastRatio) -> Slide:
    shop, taken, waiting = story.shop, int(step.order[-1]), step.waiting.tolist()
    due, totals = shop.due or (), shop.units(shop.ticks.sum(axis=1))
    ratios = [_finite(ratio, 3) for ratio in step.ratios.tolist()]
    rows = [
        [shop.jobs[job], due[job], totals[job], ratio] for job, ratio in zip(waiting, ratios, strict=True)
    ]
    at = waiting.index(taken)
    facts = {"job": shop.jobs[taken], "clock": step.clock, "due": due[taken], "total": totals[taken]}
    sentences = [
        Note("rule.cr" if ratios[at] is not None else "rule.cr_none", value=ratios[at], **facts),
        Note("steps.partial", order=story.order(step.order)),
    ]
    header = [*map(Note, ("table.job", "column.due", "steps.total", "steps.ratio"))]
    return Slide(Note("steps.at_time", clock=step.clock), sentences, Table(header, rows, "t", {at: "marked"}))


def set_aside(story: Story, step: SetAside) -> Slide:
    shop, tried = story.shop, step.tried.tolist()
    due, totals, last = shop.due or (), shop.units(shop.ticks.sum(axis=1)), tried[-1]
    rows = [[shop.jobs[job], totals[job], end, due[job]] for job, end in zip(tried, step.ends, strict=True)]
    facts = {"last": shop.jobs[last], "end": step.ends[-1], "due": due[last], "total": totals[step.job]}
    header = [*map(Note, ("table.job", "steps.total", "table.finish", "column.due"))]
    styles = {len(tried) - 1: "late", tried.index(step.job): "marked"}
    job = shop.jobs[step.job]
    return Slide(
        Note("steps.aside", job=job), [Note("rule.moore", job=job, **facts)], Table(header, rows, "t", styles)
    )


def on_time_first(story: Story, step: OnTimeFirst) -> Slide:
    kept, aside = (story.order(jobs) or Note("steps.nobody") for jobs in (step.kept, step.aside))
    return Slide(Note("steps.on_time_first"), [Note("rule.moore_end", kept=kept, aside=aside)])


def _finite(value: float, decimals: int) -> float | None:
    """A job without a due date, or without work, has no key to show."""
    return round(value, decimals) if math.isfinite(value) else None
