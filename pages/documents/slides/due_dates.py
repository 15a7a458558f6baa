"""The slides of the priority rules, and of Moore and Hodgson."""

import math

import numpy as np

from pages.documents.slides.slide import Slide, Story
from pages.documents.tables import Table
from planifier.errors import Note
from planifier.methods.dispatching import Keyed, Turn
from planifier.methods.moore import OnTimeFirst, SetAside
from planifier.methods.priorities import PRIORITIES, by_arrival, visit_counts
from planifier.methods.terms import terms_of

_TITLES = {
    "release": "column.release",
    "due": "column.due",
    "total": "steps.total",
    "weight": "column.weights",
    "slack": "steps.slack",
    "operations": "column.operations_left",
    "spare": "steps.slack",
}
# By rule: the columns that its key is made of, and the title of the key, unless it is one of them.
_COLUMNS = {
    "wspt": (("total", "weight"), "steps.wspt"),
    "edd": (("total", "due"), None),
    "slack": (("total", "due"), "steps.slack"),
    "slack_per_operation": (("total", "due", "slack", "operations"), "method.slack_per_operation"),
    "cr": (("due", "total"), "steps.ratio"),
    "cr_static": (("due", "total"), "steps.ratio"),
    "atc": (("due", "total", "weight", "spare"), "steps.index"),
}


def keyed(story: Story, step: Keyed) -> Slide:
    order, rule = step.order.tolist(), step.rule
    listed = rule == "lifo" and not by_arrival(rule, story.shop.shop, terms_of(story.shop))
    keys = step.keys[order].tolist()
    table = _key_table(story, rule, order, keys, 0, rule in ("fifo", "lifo") and not listed)
    facts = _facts(story, order[0], keys[0], 0)
    if listed:
        sentences = [Note("rule.lifo_listed", **facts), Note("steps.partial", order=story.order(order))]
    else:
        sentences = [
            Note(f"sort.{rule}"),
            _worked(story, rule, facts),
            Note("steps.sorted", order=story.order(order)),
        ]
    rows = [[position, *row] for position, row in enumerate(table.rows, 1)]
    return Slide(Note("steps.index_table"), sentences, Table(["#", *table.header], rows, "nt"))


def turn(story: Story, step: Turn) -> Slide:
    shop, rule, waiting = story.shop, story.result.method, step.waiting.tolist()
    at, keys, now = waiting.index(step.order[-1]), step.ratios.tolist(), story.moment(step.clock)
    dispatching = story.settings.dispatch and shop.shop.release is not None
    facts = _facts(story, waiting[at], keys[at], step.clock)
    facts |= {"k": story.settings.atc_k, "mean": round(shop.times[waiting].sum(axis=1).mean(), 3)}
    sentences = [Note("turn.free", clock=now)]
    if step.free < step.clock:
        sentences = [Note("turn.idle", free=story.moment(step.free), clock=now)]
    if dispatching:
        absent = shop.n - len(step.order) + 1 - len(waiting)
        sentences += [Note("turn.absent", count=absent)] if absent else []
    if len(waiting) == 1:
        sentences.append(Note("turn.alone", job=facts["job"]))
    else:
        sentences += [Note(f"pick.{rule}", **facts), _worked(story, rule, facts)]
    if len(waiting) > 1 and keys.count(keys[at]) > 1:
        sentences.append(Note("turn.tied"))
    sentences.append(Note("steps.partial", order=story.order(step.order)))
    table = _key_table(story, rule, waiting, keys, step.clock, dispatching)
    title = Note("turn.title" if shop.today is None else "turn.title_day", clock=now)
    return Slide(title, sentences, Table(table.header, table.rows, "t", {at: "marked"}))


def set_aside(story: Story, step: SetAside) -> Slide:
    shop, tried = story.shop, step.tried.tolist()
    due, totals, last = story.due, shop.units(shop.ticks.sum(axis=1)), tried[-1]
    ends = [story.moment(end, end=True) for end in step.ends]
    rows = [[shop.jobs[job], totals[job], end, due[job]] for job, end in zip(tried, ends, strict=True)]
    facts = {"last": shop.jobs[last], "end": ends[-1], "due": due[last], "total": totals[step.job]}
    header = [*map(Note, ("table.job", "steps.total", "table.finish", "column.due"))]
    styles = {len(tried) - 1: "late", tried.index(step.job): "marked"}
    job = shop.jobs[step.job]
    return Slide(
        Note("steps.aside", job=job), [Note("rule.moore", job=job, **facts)], Table(header, rows, "t", styles)
    )


def on_time_first(story: Story, step: OnTimeFirst) -> Slide:
    kept, aside = (story.order(jobs) or Note("steps.nobody") for jobs in (step.kept, step.aside))
    return Slide(Note("steps.on_time_first"), [Note("rule.moore_end", kept=kept, aside=aside)])


def _key_table(
    story: Story, rule: str, jobs: list[int], keys: list[float], clock: float, arrivals: bool
) -> Table:
    fields, title = _COLUMNS.get(rule, (("total",), None))
    fields = ("release", *fields) if arrivals else fields
    header = [
        Note("table.job"),
        *(Note(_TITLES[field]) for field in fields),
        *([Note(title)] if title else []),
    ]
    fields = ("job", *fields, *(["value"] if title else []))
    lines = (_facts(story, job, key, clock) for job, key in zip(jobs, keys, strict=True))
    return Table(header, [[facts[field] for field in fields] for facts in lines])


def _facts(story: Story, job: int, key: float, clock: float) -> dict[str, object]:
    """A job's numbers as the exercise prints them: in day numbers, if it has a today."""
    shop, due = story.shop, story.due[job]
    total, start, now = shop.units(shop.shop.totals[job]), story.moment(0), story.moment(clock)
    return {
        "job": shop.jobs[job],
        "release": story.moment(shop.release[job] if shop.release else 0),
        "due": due,
        "total": total,
        "weight": shop.weights[job] if shop.weights else 1,
        "slack": None if due is None else due - start - total,
        "spare": None if due is None else max(due - now - total, 0),
        "operations": (shop.operations_left and shop.operations_left[job]) or visit_counts(shop.shop)[job],
        "left": None if due is None else _less(story, due, start),
        "clock": now,
        "value": _shown(key),
    }


def _less(story: Story, due: float, start: float) -> object:
    return Note("sort.less", due=due, today=start) if start else due


def _worked(story: Story, rule: str, facts: dict[str, object]) -> Note:
    """The key of the job that goes first."""
    if facts["value"] is None or (PRIORITIES[rule].needs_due and facts["due"] is None):
        return Note("first.none", job=facts["job"])
    return Note(f"first.{rule}", **facts)


def _shown(key: float) -> float | None:
    """A job without a due date, or without work, has no key to show. A small one keeps three figures."""
    if not math.isfinite(key):
        return None
    return round(key, 3) if abs(key) >= 0.1 else float(np.format_float_positional(key, 3, fractional=False))
