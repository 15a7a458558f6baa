"""The slides of Planifier."""

from collections.abc import Sequence

import numpy as np

from pages.charts.shop import frames, heat_map
from pages.charts.style import GREY, Figure, Trace
from pages.documents.result_tables import sequence_cell
from pages.documents.slides.slide import Slide, Story
from pages.documents.tables import Table
from pages.texts.labels import short_labels
from planifier.errors import Note
from planifier.methods.planifier import Candidate, Link, PairMatrix, Pick, Pivot, Winner

_TIES_NAMED = 5


def totals(story: Story, step: PairMatrix) -> Slide:
    shop, sums = story.shop, story.shop.units(step.totals)
    rows = [[job, *times, total] for job, times, total in zip(shop.jobs, shop.times, sums, strict=True)]
    sentence = Note("steps.totals_text", job=shop.jobs[0], sum=story.total(shop.times[0]), total=sums[0])
    return Slide(
        Note("steps.totals"),
        [sentence],
        Table([Note("table.job"), *shop.machines, Note("steps.total")], rows),
    )


def matrix(story: Story, step: PairMatrix) -> Slide:
    if story.shop.n == 1:
        return Slide(Note("steps.matrix"), [Note("steps.no_pairs")])
    sentence = Note("steps.matrix_text", pair=story.pair((0, 1)), value=story.shop.units(step.values[0, 1]))
    row, column = np.nonzero(~np.eye(story.shop.n, dtype=bool))
    # A heat map reports no clicks, so unseen markers lie over it.
    targets = {"type": "scatter", "mode": "markers", "x": column, "y": row, "hoverinfo": "none"}
    marks = (
        [targets | {"marker": {"opacity": 0, "size": 24, "symbol": "square"}}] if story.shop.n <= 25 else []
    )
    return Slide(Note("steps.matrix"), [sentence], figure=_matrix_chart(story, marks), pairs=True)


def link(story: Story, step: Link) -> Slide:
    shop, t = story.shop, story.t
    if step.before:
        contest = Note("steps.link_ends", last=shop.jobs[step.before[-1]], first=shop.jobs[step.before[0]])
    else:
        contest = Note("steps.link_first")
    chain = Note(
        "steps.chain_done" if len(step.order) == shop.n else "steps.chain", order=story.order(step.order)
    )
    taken, barred = np.zeros((shop.n, shop.n), dtype=bool), step.barred(shop.n)
    taken[step.pick.pair] = True
    marks = [frames(taken, t.plain("steps.taken"), "#E5484D", 5)]
    if step.before:
        marks.insert(
            0,
            frames(
                step.candidates(shop.n), t.plain("steps.candidates"), "#F0A020", 2.5 if shop.n <= 30 else 1
            ),
        )
    grey: Trace = {"type": "heatmap", "z": np.where(barred, 1, np.nan), "colorscale": [[0, GREY], [1, GREY]]}
    grey |= {"opacity": 0.45, "showscale": False, "hoverinfo": "skip", "xgap": 1, "ygap": 1}
    grey |= {"name": t.plain("steps.barred"), "showlegend": True}
    title = Note("steps.link", number=len(step.order) - 1, count=shop.n - 1)
    return Slide(
        title, [contest, _why(story, step.pick), chain], figure=_matrix_chart(story, [grey, *marks], barred)
    )


def pivot(story: Story, step: Pivot) -> Slide:
    jobs, parent = story.shop.jobs, step.parent
    (last, y), (x, first) = step.after_last.pair, step.before_first.pair
    names = {"last": jobs[last], "y": jobs[y], "x": jobs[x], "first": jobs[first]}
    sentences = [
        Note("steps.pivot_text", number=parent.number, order=story.order(parent.order), **names),
        Note("steps.pivot_row", job=jobs[last], why=_why(story, step.after_last)),
        Note("steps.pivot_column", job=jobs[first], why=_why(story, step.before_first)),
    ]
    return Slide(
        Note("steps.pivot", number=parent.number), sentences, _candidates(story, [parent, *step.children])
    )


def winner(story: Story, step: Winner) -> Slide:
    best, units = step.candidates[step.number], story.shop.units
    distinct = sum(candidate.repeats is None for candidate in step.candidates)
    facts = {
        "makespan": units(best.makespan),
        "flow": units(best.flow_time),
        "order": story.order(best.order),
    }
    sentences = [
        Note("steps.distinct", count=distinct, all=len(step.candidates)),
        Note(f"steps.wins_by_{step.rule}", number=step.number, **facts),
    ]
    return Slide(Note("steps.winner"), sentences, _candidates(story, step.candidates, step.number))


def _why(story: Story, pick: Pick) -> Note:
    """The pair, and the tie rule that chose it."""
    units, sums = story.shop.units, _recorded_matrix(story).totals
    others = [pair for pair in pick.tied.tolist() if tuple(pair) != pick.pair]
    tied = [
        Note("steps.tied", pair=story.pair(pair), total=units(sums[pair].sum()))
        for pair in others[:_TIES_NAMED]
    ]
    tied += [Note("and_more", count=len(others) - _TIES_NAMED)] * (len(others) > _TIES_NAMED)
    total = units(sums[list(pick.pair)].sum())
    return Note(
        f"steps.by_{pick.rule}", pair=story.pair(pick.pair), value=units(pick.value), total=total, tied=tied
    )


def _candidates(story: Story, candidates: Sequence[Candidate], winner: int | None = None) -> Table:
    shop, origins = story.shop, {0: Note("steps.from_chain")}
    for step in story.result.steps:
        if isinstance(step, Pivot):
            (last, y), (x, first) = (
                [shop.jobs[job] for job in pick.pair] for pick in (step.after_last, step.before_first)
            )
            for move, child in enumerate(step.children, 1):
                pair = story.pair((step.after_last if move <= 2 else step.before_first).pair)
                words = Note(f"steps.move_{move}", last=last, y=y, x=x, first=first)
                origins[child.number] = Note("steps.origin", parent=step.parent.number, pair=pair, move=words)
    rows, styles = [], {}
    for row, each in enumerate(candidates):
        remark = None
        if each.repeats is not None:
            remark, styles[row] = Note("steps.repeat", number=each.repeats), "faint"
        elif each.number == winner:
            remark, styles[row] = Note("steps.winner"), "marked"
        scores = shop.units(each.makespan), shop.units(each.flow_time)
        rows.append(
            [f"S{each.number}", sequence_cell(shop, each.order), *scores, origins[each.number], remark or ""]
        )
    header = [
        "",
        *map(Note, ("table.sequence", "indicator.makespan", "indicator.flow_time", "steps.made")),
        "",
    ]
    return Table(header, rows, "tlnnlt", styles)


def _matrix_chart(story: Story, marks: Sequence[Trace], barred: np.ndarray | None = None) -> Figure:
    shop, t = story.shop, story.t
    hidden = np.eye(shop.n, dtype=bool) if barred is None else barred
    values = np.where(hidden, np.nan, shop.units(_recorded_matrix(story).values))
    titles, labels = (t.plain("steps.first"), t.plain("steps.second")), [*short_labels(shop.jobs).values()]
    return heat_map(t, values, shop.jobs, shop.jobs, "K", marks, titles, labels)


def _recorded_matrix(story: Story) -> PairMatrix:
    return next(step for step in story.result.steps if isinstance(step, PairMatrix))
