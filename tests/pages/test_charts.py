from base64 import b64decode
from itertools import pairwise

import numpy as np
import pytest
from plotly.graph_objects import Figure

import planifier as pf
from pages.charts.comparison import efficacy_charts
from pages.charts.gantt import gantt
from pages.charts.gantt_layout import Panel
from pages.charts.shop import load_chart
from pages.texts import Texts, method_name
from pages.texts.labels import short_labels
from planifier.examples.built_in import rules_example, worked_example
from planifier.what_if.changes import Cancel, apply_changes, keep_sequence

T = Texts("en")


def panel(schedule):
    return Panel(method_name("fifo"), schedule)


def operations(figure):
    """(job, machine, start, finish, colour) of each bar."""
    return [
        (details[1], details[2], start, start + length, trace.marker.color)
        for trace in figure.data
        if trace.type == "bar" and trace.customdata is not None
        for details, start, length in zip(trace.customdata, trace.base, trace.x, strict=True)
    ]


@pytest.mark.parametrize("by_job", [False, True])
def test_the_bars_are_the_schedule(by_job):
    schedule = pf.solve(worked_example()).schedule
    expected = {
        ("ABCDE"[j], f"M{i + 1}", start, schedule.finish[j, i])
        for (j, i), start in np.ndenumerate(schedule.start)
    }
    figure = Figure(gantt(T, [panel(schedule)], by_job))
    assert {bar[:4] for bar in operations(figure)} == expected
    assert sum(sum(trace.x) for trace in figure.data if trace.name == "Waiting") == 70 * by_job


def test_a_job_keeps_its_colour_when_another_is_cancelled():
    before = pf.solve(worked_example()).schedule
    after = keep_sequence(before, apply_changes(before.instance, [Cancel("A")]))
    colours = {(bar[0], bar[4]) for bar in operations(Figure(gantt(T, [panel(before), panel(after)])))}
    assert len(colours) == len({colour for _, colour in colours}) == 5


def test_a_large_schedule_gets_an_overview_with_the_true_share_of_busy_time():
    schedule = pf.solve(pf.generate(150, 150)).schedule
    (overview,) = Figure(gantt(T, [panel(schedule)])).data
    cells = np.frombuffer(b64decode(overview.z["bdata"]), overview.z["dtype"])
    assert 100 * np.mean(cells > 0) == pytest.approx(schedule.indicators.utilization, abs=1)
    assert len(operations(Figure(gantt(T, [panel(schedule)], window=slice(5, 15))))) == 1500


def test_efficacy_bars_start_at_100():
    results = {key: pf.solve(worked_example(), key) for key in ("planifier", "fifo", "cds")}
    bars = Figure(efficacy_charts(T, results, "planifier")["makespan"]).data[0]
    assert (bars.base, list(bars.x)) == (100, [18, 4])


def test_names_are_labels_not_tags_or_numbers():
    figure = Figure(load_chart(T, pf.Instance([[1, 3, 2]], machines=["<b>x</b>", "10", "2024-01"])))
    assert list(figure.layout.yaxis.ticktext) == ["&lt;b&gt;x&lt;/b&gt;", "10", "2024-01"]
    assert list(figure.data[0].text) == ["1", "3 · bottleneck", "2"]


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        ([f"OP-2026-{1001 + k} Puerta principal" for k in range(40)], [f"{k + 1:02}" for k in range(40)]),
        (["OP-2026-1036 Puerta", "OP-2026-1037 Puerta"], ["1036", "1037"]),
        (["Mesa de comedor grande", "Mesa de centro"], ["comedor", "centro"]),
        (["Mesa grande", "Mesa pequeña", "Silla grande"], ["1", "2", "3"]),
        (["Mesa", "Silla"], ["Mesa", "Silla"]),
    ],
)
def test_a_label_is_the_part_of_a_name_that_differs(names, labels):
    assert list(short_labels(names).values()) == labels


def test_neighbours_differ_in_colour_and_a_lit_job_stands_out_in_both_panels():
    shop = pf.generate(40, 5)
    panels = [panel(pf.solve(shop, method).schedule) for method in ("neh", "planifier")]
    figure = Figure(gantt(T, panels, lit="J7"))
    colour = {bar[0]: bar[4] for bar in operations(figure)}
    for names in (each.schedule.job_names for each in panels):
        assert all(colour[a] != colour[b] for a, b in pairwise(names))
    strong = [
        d[1]
        for trace in figure.data
        for d, o in zip(trace.customdata, trace.marker.opacity, strict=True)
        if o == 1
    ]
    assert strong == ["J7"] * 10


def test_a_small_shop_has_its_starts_and_finishes_written_on_the_chart():
    schedule = pf.solve(worked_example()).schedule
    narrow, wide = Figure(gantt(T, [panel(schedule)])).data[-2:]
    written = [each for times in (narrow, wide) for each in zip(times.x, times.y, times.text, strict=True)]
    last = {(x, words) for x, y, words in written if y > 3}
    row = dict(zip(wide.x, wide.y, strict=True))[18]
    beside = [x for x, y in zip(narrow.x, narrow.y, strict=True) if y == row]
    assert min(abs(x - 18) for x in beside) <= 2  # on a phone the two would overlap
    assert {(14, "14"), (26, "26"), (33, "33"), (50, "50")} <= last
    assert all(x in {*schedule.start[:, 3], *schedule.finish[:, 3]} for x, _ in last)


def test_indicators_that_share_a_chart_have_the_same_efficacy():
    results = {key: pf.solve(rules_example(), key) for key in ("planifier", "lpt")}
    charts, values = efficacy_charts(T, results, "planifier"), pf.efficacy(*results.values())
    for name in values:
        (chart,) = (
            each
            for each in map(Figure, charts.values())
            if T.plain(f"indicator.{name}") in each.layout.title.text.split(" · ")
        )
        assert chart.data[0].x[0] + 100 == pytest.approx(values[name])
