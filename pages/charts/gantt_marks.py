"""The operations in a Gantt chart: as bars, or as an overview where there are too many."""

from base64 import b64encode
from collections.abc import Iterator, Sequence

import numpy as np

from pages.charts.gantt_layout import Layout
from pages.charts.style import ALARM, CLEAR, EXACT, INK, JOB_COLOURS, Trace, text
from pages.texts import Texts
from pages.texts.wording import job_title
from planifier.arrays import Floats

_OVERVIEW_BINS, _OVERVIEW_ROWS = 900, 200
_FADED = 0.3
_AXIS_PIXELS = {"narrow": 250, "wide": 600}  # the least that a time axis has, on a phone and elsewhere
_DIGIT_PIXELS = 5.5


def bars(
    t: Texts, layouts: Sequence[Layout], labelled: bool, critical: bool, lit: str | None
) -> Iterator[Trace]:
    """One trace per colour for all panels, which draws far faster than one per job or a colour scale."""
    panels = [_operations(t, layout, critical, lit) for layout in layouts]
    every = {key: np.concatenate([panel[key] for panel in panels]) for key in panels[0]}
    for colour in np.unique(every["colour"]):
        own = {key: values[every["colour"] == colour] for key, values in every.items()}
        has_lit = own["outlined"].any()  # a style per bar is slow to draw, so only where it is needed
        edge = np.where(own["outlined"], 3, 0.6 * labelled) if has_lit else 0.6 * labelled
        marker: Trace = {"color": JOB_COLOURS[colour], "line": {"color": INK, "width": edge}}
        if critical or lit:
            marker["opacity"] = np.where(own["strong"], 1, _FADED)
        trace = spans(own["start"], own["finish"], own["row"], layouts[0].thickness)
        trace |= {"marker": marker, "hovertemplate": _hover(t), "unselected": {"marker": {"opacity": 1}}}
        trace |= {"customdata": own["details"], "meta": "operations"}  # which `chart_bars.js` draws
        if labelled:
            trace |= {"text": own["label"].tolist(), "textposition": "inside", "textangle": 0}
            trace |= {"insidetextanchor": "middle", "textfont": {"color": INK}}
        yield trace


def _operations(t: Texts, layout: Layout, critical: bool, lit: str | None) -> dict[str, np.ndarray]:
    """What a bar needs to know, with an entry for each operation of one panel."""
    shop, names = layout.shop, layout.job_names
    labels = np.empty(layout.start.shape, dtype=object)
    labels[:] = (
        [text(t, name, 12) for name in shop.machines]
        if layout.by_job
        else [[text(t, layout.key.labels[name])] for name in names]
    )
    outlined = np.array([[name == lit] * shop.m for name in names])
    strong = outlined | (not lit)
    if critical and (path := layout.panel.schedule.critical_path()):
        on_path = np.zeros(shop.times.shape, dtype=bool)
        on_path[tuple(np.transpose(path))] = True
        strong = on_path[layout.jobs] | outlined
    tables = {"start": layout.start, "finish": layout.finish, "row": layout.rows, "label": labels}
    tables |= {"outlined": outlined, "strong": strong, "colour": layout.colours.repeat(shop.m)}
    details = _details(t, layout).reshape(labels.size, -1)
    real = layout.visits.ravel()
    return {key: table.ravel()[real] for key, table in tables.items()} | {"details": details[real]}


def _details(t: Texts, layout: Layout) -> np.ndarray:
    """What a hover says of each operation. A drag reads the job's index, which comes first."""
    shop, jobs = layout.shop, layout.jobs
    details = np.empty((*layout.start.shape, 7 if t.calendar else 5), dtype=object)
    details[..., 0] = jobs[:, None]
    titles = [text(t, t.plain(job_title(shop, job)), 90) for job in jobs.tolist()]
    details[..., 1] = np.array(titles, dtype=object)[:, None]
    details[..., 2] = [text(t, name, 60) for name in shop.machines]
    details[..., 3], details[..., 4] = layout.panel.schedule.times[jobs], layout.panel.schedule.waits[jobs]
    if t.calendar:
        details[..., 5] = [[t.moment(time) for time in row] for row in layout.start.tolist()]
        details[..., 6] = [[t.moment(time, end=True) for time in row] for row in layout.finish.tolist()]
    return details


def _hover(t: Texts) -> str:
    start, finish = f"%{{base:{EXACT}}}", f"%{{x:{EXACT}}}"
    title = t.plain if t.calendar else t.titled
    if t.calendar:
        start, finish = "%{customdata[5]}", "%{customdata[6]}"
    return (
        "<b>%{customdata[1]}</b> · %{customdata[2]}<br>"
        f"{title('table.start')}: {start}<br>{title('table.finish')}: {finish}<br>"
        f"{t.titled('table.time')}: %{{customdata[3]:{EXACT}}}<br>"
        f"{t.titled('table.wait')}: %{{customdata[4]:{EXACT}}}<extra></extra>"
    )


def written_times(t: Texts, layout: Layout, length: float) -> Iterator[Trace]:
    """Starts and finishes under the bars, as textbooks write them. Where room is short, finishes win.

    The second trace has those that a phone has no room for. The page's style sheet hides it there.
    """
    rows = layout.rows[layout.visits][::-1].tolist()
    candidates = [
        (time, row, t.moment(time, end).split()[-1] if t.calendar else t.number(time))
        for times, end in ((layout.finish, True), (layout.start, False))
        for time, row in zip(times[layout.visits][::-1].tolist(), rows, strict=True)
    ]
    written: list[tuple[float, float, str]] = []
    for name, pixels in _AXIS_PIXELS.items():
        before = len(written)
        for time, row, words in candidates:
            neighbours = ((abs(time - at), len(words + other)) for at, line, other in written if line == row)
            if all(gap * pixels > length * (_DIGIT_PIXELS * digits / 2 + 2) for gap, digits in neighbours):
                written.append((time, row, words))
        yield {
            "type": "scatter",
            "mode": "text",
            "uid": f"{name}{round(layout.top)}",
            "x": [time for time, _, _ in written[before:]],
            "y": [row + layout.thickness / 2 + 0.17 for _, row, _ in written[before:]],
            "text": [words for _, _, words in written[before:]],
            "textfont": {"size": 10},
            "hoverinfo": "skip",
            "cliponaxis": False,
        }


def spans(start: Floats, end: Floats, rows: Floats, width: float) -> Trace:
    place = {"base": start.ravel(), "x": (end - start).ravel(), "y": rows.ravel()}
    return {"type": "bar", "orientation": "h", "width": width, **place}


def overview(layout: Layout, end: float) -> Trace:
    """What each row is doing at evenly spaced moments. Very short operations can fall between them."""
    stride, width = -(-len(layout.names) // _OVERVIEW_ROWS), (end or 1) / _OVERVIEW_BINS
    moments, cells = (np.arange(_OVERVIEW_BINS) + 0.5) * width, []
    for row in range(0, len(layout.names), stride):
        own = np.flatnonzero((layout.lanes == row) & layout.visits)
        own = own[np.lexsort((layout.finish.take(own), layout.start.take(own)))]  # jobs may overtake
        start, finish = np.append(-1, layout.start.take(own)), np.append(-1, layout.finish.take(own))
        latest = start.searchsorted(moments, "right") - 1
        cells.append(
            np.where(
                moments < finish[latest], 1 + np.append(0, layout.colours[own // layout.shop.m])[latest], 0
            )
        )
    scale = [[k / len(JOB_COLOURS), colour] for k, colour in enumerate((CLEAR, *JOB_COLOURS))]
    place = {"x0": width / 2, "dx": width, "y0": layout.top + (stride - 1) / 2, "dy": stride}
    look = {"colorscale": scale, "zmin": 0, "zmax": len(JOB_COLOURS), "showscale": False, "hoverinfo": "skip"}
    packed = b64encode(np.array(cells, dtype=np.uint8).tobytes()).decode()  # far quicker than a list
    z = {"dtype": "u1", "bdata": packed, "shape": f"{len(cells)},{_OVERVIEW_BINS}"}
    return {"type": "heatmap", "z": z, **place, **look}


def critical_line(t: Texts, layout: Layout) -> Iterator[Trace]:
    row_of = {job: k for k, job in enumerate(layout.jobs.tolist())}
    whole = layout.panel.schedule.critical_path() or []
    path = [(row_of[job], i) for job, i in whole if job in row_of]
    if path:
        cells = tuple(np.transpose(path))
        yield {
            "type": "scatter",
            "mode": "lines",
            "name": t.plain("chart.critical"),
            "x": np.column_stack([layout.start[cells], layout.finish[cells]]).ravel(),
            "y": layout.rows[cells].repeat(2) + layout.thickness / 2 + 0.03,
            "line": {"color": ALARM, "width": 2.5},
            "hoverinfo": "skip",
        }
