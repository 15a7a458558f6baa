"""The paper's claims, on made-up records whose efficacies are known."""

import numpy as np
import pytest
import statsmodels.api as sm

import planifier as pf
from planifier.measures.indicators import INDICATORS
from planifier.study.analysis import duel, pooled, tabulate
from planifier.study.claims import judge
from planifier.study.plans import PRESETS
from planifier.study.published import PUBLISHED, RULES

SIZES = PRESETS["paper"].sizes
# Jobs and machines almost in step: their joint effect shows, but not whose it is.
IN_STEP = [(10, 10), (20, 21), (30, 30), (40, 41), (50, 50)]


def made_up(efficacy, sizes=SIZES, runs=16, noise=1.0, baselines=PUBLISHED):
    """Planifier's efficacy is efficacy(baseline, indicator, n, m), plus and minus the noise in turn."""
    records = []
    for n, m in sizes:
        for run in range(runs):
            recipe = {"jobs": n, "machines": m, "run": run, "generator": "uniform", "low": 1, "high": 99}
            recipe |= {"seed": 0, "optimal": True, "seconds": 0.0}
            records.append(pf.Record(**recipe, **dict.fromkeys(INDICATORS, 100), method="planifier"))
            for key in baselines:
                values = {name: efficacy(key, name, n, m) + noise * (-1) ** run for name in INDICATORS}
                values["utilization"] = 100 * 100 / values["utilization"]
                records.append(pf.Record(**recipe, **values, method=key))
    return tabulate(records)


def published_at_zero(key, name, n, m):
    return np.mean(PUBLISHED[key]) - (0 if key == "enumeration" else 0.1 * n + 0.2 * m)


def over_the_floors(key, name, n, m):
    return 111 if key in RULES else 98


def significant_as_published(key, name, n, m):
    return {"spt": 110, "enumeration": 200 - 2 * m}.get(key, 110 - 0.05 * n)


def fades_against_palmer(key, name, n, m):
    return 120 if key != "palmer" else 98 if n >= 80 or m >= 20 else 109.5


def but(efficacy, baseline, change, indicator=None):
    """The same, with one baseline's efficacy changed by change(n, m)."""
    return lambda key, name, n, m: (
        efficacy(key, name, n, m) + (change(n, m) if key == baseline and indicator in (None, name) else 0)
    )


def constant(value):
    return lambda *_: value


HOLDING = {
    "intervals": published_at_zero,
    "floors": over_the_floors,
    "all_seven": constant(101),
    "behind_cds": constant(98.1),
    "significance": significant_as_published,
    "fading": fades_against_palmer,
}


def judged(claim, efficacy, **options):
    return judge(made_up(efficacy, **{"sizes": IN_STEP if claim == "significance" else SIZES, **options}))[
        claim
    ]


@pytest.mark.parametrize("claim", HOLDING)
def test_a_claim_holds_on_records_that_are_as_it_says(claim):
    assert judged(claim, HOLDING[claim]).verdict == "holds"


@pytest.mark.parametrize(
    ("claim", "part", "change", "indicator"),
    [
        ("intervals", ("cds", "intercept"), constant(1.5), None),
        ("intervals", ("lpt", "intercept"), constant(-4.5), None),
        ("intervals", ("enumeration", "mean"), constant(-0.5), None),
        ("floors", ("enumeration", "over_97"), constant(-1.5), None),
        ("floors", ("spt", "over_110"), constant(-1.5), None),
        ("all_seven", ("spt", "waiting_time"), constant(-2), "waiting_time"),
        ("all_seven", ("palmer", "utilization"), constant(-2), "utilization"),
        ("behind_cds", ("cds", "seven"), constant(-10), "idle"),
        ("behind_cds", ("cds", "seven"), constant(1.5), None),
        ("significance", ("fifo", "jobs"), lambda n, m: -2 * n, None),
        ("significance", ("spt", "f"), lambda n, m: -0.05 * n, None),
        ("significance", ("cds", "f"), lambda n, m: 0.05 * n, None),
    ],
)
def test_one_part_that_is_not_as_claimed_fails_the_claim(claim, part, change, indicator):
    found = judged(claim, but(HOLDING[claim], part[0], change, indicator))
    assert found.verdict == "fails"
    assert [each for each, check in found.checks.items() if check.verdict != "holds"] == [part]


@pytest.mark.parametrize(
    ("region", "change"),
    [
        ("few_jobs", lambda n, m: 36 * (n < 25 and m >= 15)),
        ("few_machines", lambda n, m: -30 * (n == 50 and m < 15)),
        ("many_jobs", lambda n, m: 6 * (n == 100 and m < 20)),
        ("many_machines", lambda n, m: -9 * (n == 50 and m >= 20)),
    ],
)
def test_the_claim_without_a_baseline_fails_once_none_fits_it_whole(region, change):
    found = judged("fading", but(fades_against_palmer, "palmer", change), runs=100)
    assert (found.verdict, found.checks["palmer", region].verdict) == ("fails", "fails")


def test_the_intervals_are_judged_as_intercepts_and_not_as_means():
    table = made_up(published_at_zero)
    assert duel(table, "planifier", "palmer").interval().high < PUBLISHED["palmer"][0]
    assert judge(table)["intervals"].checks["palmer", "intercept"].measured.mean == pytest.approx(102.03)


@pytest.mark.parametrize("claim", HOLDING)
def test_too_few_instances_or_no_baselines_cannot_be_judged(claim):
    assert judged(claim, HOLDING[claim], runs=2).verdict == "unclear"
    assert judged(claim, HOLDING[claim], baselines=[]).verdict == "unclear"


def test_an_interval_across_the_claimed_figure_cannot_be_judged():
    found = judged("floors", but(over_the_floors, "lpt", constant(-0.9)))
    assert (found.verdict, found.checks["lpt", "over_110"].measured.mean) == ("unclear", pytest.approx(110.1))


def test_a_verdict_that_other_sizes_would_overturn_says_so():
    found = judged("all_seven", but(constant(103), "palmer", lambda n, m: -4 * (n * m >= 200), "makespan"))
    assert (found.verdict, found.halves) == ("holds", {"smaller": "holds", "larger": "fails"})
    assert found.turns_on_sizes and found.turning == {("palmer", "makespan")}
    found = judged("behind_cds", but(constant(98.1), "cds", lambda n, m: -2 * (n * m >= 200)))
    assert (found.verdict, found.halves["larger"], found.turns_on_sizes) == ("unclear", "fails", True)
    steady = judged("all_seven", constant(103))
    assert not steady.turns_on_sizes and not steady.turning


def test_pooling_takes_the_instances_that_all_the_duels_have():
    table = made_up(over_the_floors, runs=2, noise=0)
    small = duel(table, "planifier", "cds").only(lambda trial: trial.jobs == 3)
    assert pooled([duel(table, "planifier", "fifo"), small]).values.tolist() == [104.5, 104.5]


def test_the_intercepts_interval_agrees_with_statsmodels():
    table = tabulate(pf.run_study(SIZES, 3, methods=["planifier", "palmer"]))
    values = [100 * row["palmer"].makespan / row["planifier"].makespan for row in table.values()]
    theirs = sm.OLS(values, [(1, trial.machines, trial.jobs) for trial in table]).fit()
    found = duel(table, "planifier", "palmer")
    assert found.intercept(0.98) == pytest.approx((theirs.params[0], *theirs.conf_int(0.02)[0]), abs=1e-9)
    # With one number of machines, no fit reaches a shop of none.
    assert found.only(lambda trial: trial.machines == 25).intercept() is None
