import json
from dataclasses import replace
from pathlib import Path

import pytest

import planifier as pf
from pages.state.saving import study_link
from pages.state.saving.link import expand, squeeze
from planifier.study.plans import PRESETS, Plan
from tests.pages.app import App

OWN_LINK, PRESET_LINK = (Path(__file__).parent / "fixtures/study-link-1.txt").read_text().split()
OWN = Plan(
    ((5, 3), (9, 3)),
    (4, 4),
    ("fifo", "edd", "wspt"),
    "neh",
    "bottleneck",
    seed=7,
    time_limit=1.5,
    objective="weighted_tardiness",
    dates=pf.Dates(0.45, 1.0, 0.2, 5),
)


def altered(**fields):
    return f"1.{squeeze(json.dumps(expand(OWN_LINK[2:], 10_000) | fields))}"


def opened(packed):
    app = App(query={})
    app.at.switch_page("pages/study.py").query_params["study"] = packed
    return app.run()


def shared(app):
    return study_link.unpack(app.at.code[0].value.partition("study?study=")[2])


def test_links_of_version_1_open():
    assert study_link.unpack(OWN_LINK) == OWN
    assert study_link.unpack(PRESET_LINK) == replace(PRESETS["paper"], seed=3)


@pytest.mark.parametrize("plan", [OWN, *(replace(plan, seed=5) for plan in PRESETS.values())])
def test_a_link_sets_the_controls_and_the_page_shares_the_same_plan(plan):
    app = opened(study_link.pack(plan))
    assert "came with your link" in app.text and app.ws.study is None
    assert shared(app) == plan
    assert shared(app.set("study_seed", 9)) == replace(plan, seed=9)


def test_a_linked_study_gives_the_senders_records():
    table = opened(OWN_LINK).click("study").finish().ws.study.found.table
    assert [record for row in table.values() for record in row.values()] == OWN.run()


@pytest.mark.parametrize(
    "packed",
    [
        *(
            "",
            "1",
            "1.",
            "x.y",
            "0" + OWN_LINK[1:],
            OWN_LINK[:-9],
            OWN_LINK + "x" * 8000,
            f"1.{squeeze('[]')}",
        ),
        *(altered(jobs=bad) for bad in ([], [0], [5000], ["5"], 5)),
        *(altered(seed=bad) for bad in (-1, 1.5, 10**30, None)),
        *(
            altered(**{name: "x"})
            for name in ("preset", "subject", "generator", "objective", "dates", "runs")
        ),
        *(altered(baselines=["x"]), altered(time_limit=0), altered(dates={"tightness": 7})),
    ],
    ids=lambda packed: packed[-12:],
)
def test_a_damaged_link_is_refused(packed):
    with pytest.raises(pf.InputError) as refusal:
        study_link.unpack(packed)
    assert refusal.value.code == "study_link.damaged"


@pytest.mark.parametrize(
    ("packed", "words"),
    [
        (OWN_LINK[:-9], "damaged or was cut short"),
        (altered(dates={"max_weight": 500}), "damaged or was cut short"),
        ("2" + OWN_LINK[1:], "newer Planifier"),
    ],
    ids=["cut", "beyond a slider", "newer"],
)
def test_a_link_that_cannot_open_says_why_and_leaves_the_usual_study(packed, words):
    app = opened(packed)
    assert words in app.text and shared(app) == PRESETS["paper"]


def test_a_link_cannot_start_a_study_past_the_caps():
    app = opened(altered(runs=9000))
    assert "1 to 5000 instances" in app.text and app.at.button("study").disabled and not app.at.code
