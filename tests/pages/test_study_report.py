import html
import re
from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm
from plotly.graph_objects import Figure
from statsmodels.stats.weightstats import DescrStatsW

import planifier as pf
from pages.charts.study import fit_chart
from pages.documents.study_claims import agreement, intercept_story, scorecard_html
from pages.documents.study_report import study_report
from pages.texts import LANGUAGES, Texts
from planifier.study.analysis import tabulate
from planifier.study.findings import Findings
from planifier.study.plans import PRESETS, Plan
from tests.solver.test_claims import HOLDING, IN_STEP, SIZES, but, constant, made_up


def words(markup):
    visible = re.sub(r"<(script|style).*?</\1>", "", markup, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", visible)).split())


def findings(plan):
    return Findings(plan, tabulate(plan.run()))


@pytest.fixture(scope="module")
def paper():
    return findings(replace(PRESETS["paper"], runs=(4,) * 11, enumerate_up_to=(8, 10)))


def against_fifo(found):
    values = [100 * row["fifo"].makespan / row["planifier"].makespan for row in found.table.values()]
    return values, sm.OLS(values, [(1, trial.machines, trial.jobs) for trial in found.table]).fit()


def test_the_report_has_the_design_and_both_intervals_beside_the_published_one(paper):
    text, (values, fit) = words(study_report(Texts("en"), paper, 0.9).decode()), against_fifo(paper)
    mean, at_90 = (DescrStatsW(values).tconfint_mean(alpha) for alpha in (0.02, 0.1))
    spans = ["{:.2f} to {:.2f}".format(*interval) for interval in (mean, fit.conf_int(0.02)[0], at_90)]
    assert re.search(rf"FIFO 114.04 to 119.88 {spans[0]} [a-z ]+ {spans[1]}", text)
    assert f"FIFO {np.mean(values):.2f} % {spans[2]}" in text and "32 too large" in text
    assert "100 × 25 (4)" in text and "Enumeration up to 8 jobs × 10 machines" in text
    assert "our reading" in text and text.count("The paper says ") == 6 + 1


def test_the_fitted_line_runs_from_the_intercept_through_the_mean(paper):
    values, fit = against_fifo(paper)
    band, points, line, at_zero, mean = Figure(fit_chart(Texts("en"), "fifo", paper.duels()["fifo"])).data
    assert set(band.y) == {114.04, 119.88} and list(points.y) == pytest.approx(values)
    assert (line.x[0], line.y[0], at_zero.y[0]) == pytest.approx((0, fit.params[0], fit.params[0]))
    n, m = np.mean(SIZES, axis=0)
    assert (mean.x[0], mean.y[0]) == pytest.approx((n + m, np.mean(values)))
    assert line.y[1] == pytest.approx(fit.params @ [1, line.x[1] * m / (n + m), line.x[1] * n / (n + m)])


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ("intervals", "5 of 5 ranges come back, if they describe a shop of size zero"),
        ("intervals", "Against Enumeration the mean is 97.7 %."),
        ("floors", "Its lowest efficacy is 98.0 %, against Palmer. Among those three it is 111.0 %"),
        ("all_seven", "It clearly wins 28 of 28 comparisons."),
        ("behind_cds", "It is 1.9 % behind, give or take 0.2 %."),
        (
            "significance",
            "6 rivals, the machines matter against 1, the jobs against 0, and both together against 5",
        ),
        ("fading", "against Palmer: 107.6 % below 25 jobs, 107.9 % below 15 machines, 98.0 % near 100 jobs"),
    ],
)
def test_the_scorecard_says_what_was_measured(claim, expected):
    table = made_up(HOLDING[claim], IN_STEP if claim == "significance" else SIZES)
    rows = scorecard_html(Texts("en"), Findings(PRESETS["paper"], table)).split("<details")[1:]
    row = words(rows[list(HOLDING).index(claim)])
    assert "✓ Holds" in row and expected in row


def test_intercepts_that_agree_where_means_do_not_are_counted_and_explained():
    t, duels = Texts("en"), Findings(PRESETS["paper"], made_up(HOLDING["intervals"])).duels()
    assert "our means agree with 0 and our intercepts with 5" in t.plain(*agreement(duels))
    story = words(t.plain(intercept_story(duels, "palmer")))
    assert "the intercept (102.0 %) flatters it: the mean over the real shops is 96.1 %" in story
    assert "no clear gap" in t.plain(intercept_story(duels, "enumeration"))


def test_the_scorecard_marks_what_turns_on_the_sizes():
    table = made_up(but(constant(103), "palmer", lambda n, m: -4 * (n * m >= 200), "makespan"))
    text = words(scorecard_html(Texts("en"), Findings(PRESETS["paper"], table)))
    assert "it holds on the smaller half of them, and fails on the larger half" in text
    assert "✓ Holds 28 of 28 parts hold" in text
    assert re.search(r"Palmer 100\.42 to 101\.21 holds † 102\.", text)


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_report_on_late_jobs_follows_its_objective_and_says_that_it_was_stopped(language):
    plan = Plan(((7, 2),), (5,), ("moore",), objective="late_jobs", dates=pf.Dates(0.5, 0.8))
    t, table = Texts(language), findings(plan).table
    text = words(study_report(t, Findings(replace(plan, runs=(9,)), table), 0.98).decode())
    late = np.array([(row["planifier"].value, row["moore"].value) for row in table.values()])
    mean = np.mean(100 + 100 * (late[:, 1] - late[:, 0]) / late.max(axis=1))
    assert f"Moore–Hodgson {t.number(mean, 2, trim=False)} %" in text and t.plain("the.late_jobs") in text
    assert t.plain("study.stopped", done=5, total=9) in text and t.plain("claims.says") not in text
    assert t.plain("design.due", tightness=0.5, spread=0.8) in text and "{" not in text
