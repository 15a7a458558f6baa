import base64
import io
import json
import tomllib
import zlib
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from pages.documents.exports import timetable_rows
from pages.documents.report import report
from pages.documents.workbook import results_workbook
from pages.state.document import Document
from pages.state.saving import link, saved, tab
from pages.state.settings import Settings
from pages.state.workspace import Workspace
from pages.texts import Texts
from planifier import Calendar
from planifier.examples.built_in import worked_example
from planifier.what_if import changes
from tests.pages.app import work_on
from tests.strategies import EVERY_FIELD, WITH_BUFFERS, shops

FIXTURES = Path(__file__).parent / "fixtures"
VERSION_1 = (FIXTURES / "workspace-1.json").read_bytes()
LINK_1 = (FIXTURES / "link-1.txt").read_text().strip()
WORKSHOP = pf.Instance(
    [[12.5, 8, 4], [3, 6.5, 2], [7, 1.5, 9], [2, 2, 3]],
    ["Mesa", "Silla", "Baúl", "=1+1"],
    ["Corte", "Lijado", "Barniz"],
)
SETTINGS = Settings(("planifier", "cds", "enumeration"), 7, 5.0)


def test_a_version_1_file_opens_whole():
    work, settings = saved.reopen(VERSION_1)
    instance, results = work.document.instance, work.found.results
    assert (instance, instance.name, settings) == (WORKSHOP, "Taller", SETTINGS)
    assert {key: result.sequence for key, result in results.items()} == {
        "enumeration": (3, 1, 2, 0),
        "own": (0, 1, 2, 3),
    }
    assert results["own"].makespan == 41


def test_a_version_2_file_and_link_open_whole():
    shop = WORKSHOP.replace(due=[30, None, 960, 12], release=[0, 2, 0, 0], weights=[1, 2, 1, 1], no_wait=True)
    shop = shop.replace(copies=[1, 2, 1], stops=[(0, 5, 9)], families=[*"xyxy"], setups=[[0, 2], [1, 0]])
    settings = Settings(("planifier", "edd"), 7, 5.0, "tardiness", dispatch=False)
    calendar = Calendar(datetime(2026, 12, 22, 8), holidays=[date(2026, 12, 25)])
    shop = shop.replace(unit="minutes", calendar=calendar)
    assert link.unpack((FIXTURES / "link-2.txt").read_text().strip()) == (
        Document(shop, day_first=True),
        settings,
    )
    work, opened = saved.reopen((FIXTURES / "workspace-2.json").read_bytes())
    document, dated = work.document, shop.replace(due=[30, None, date(2026, 12, 23), 12])
    assert (document.instance, opened, document.order) == (dated, settings, (1, 0, 2, 3))
    assert {key: each.sequence for key, each in work.found.results.items()} == {
        "edd": (3, 0, 2, 1),
        "own:Mía": (0, 1, 2, 3),
    }
    assert document.instance.due == shop.due and document.is_ready
    assert list(document.changes) == [
        changes.Retime("Mesa", "Corte", 3),
        changes.Speed("Lijado", 10),
        changes.Rush("Urgente", (1, 2, 3), 20, family="y"),
        changes.Redate("Silla", 9),
        changes.Cancel("=1+1"),
        changes.StopMachine("Barniz", 1, 2),
        changes.AddCopy("Corte"),
        changes.Pin(("Urgente",)),
        changes.LimitBuffers(None),
        changes.ForbidWaiting(),
    ]


def test_a_version_1_link_opens_whole():
    assert link.unpack(LINK_1) == (Document(WORKSHOP), SETTINGS)


@pytest.mark.parametrize("fields", [EVERY_FIELD, WITH_BUFFERS])
def test_no_field_of_an_instance_is_lost_in_a_file_a_link_or_a_tab(fields):
    shop = pf.Instance(**fields)
    from_file, from_link = (
        saved.reopen(saved.save(work_on(shop), SETTINGS))[0].document.instance,
        link.unpack(link.pack(Document(shop), SETTINGS))[0].instance,
    )
    from_tab = tab.restore(tab.snapshot(Workspace(work=work_on(shop)))).instance
    assert from_file.to_data() == from_link.to_data() == from_tab.to_data() == fields


@given(shops(), st.text(max_size=8))
def test_files_and_links_read_back(shop, name):
    shop = pf.Instance(shop.times, [name] * shop.n, name=name)
    result = pf.solve(shop)
    again, settings = saved.reopen(saved.save(work_on(shop, {"planifier": result}), SETTINGS))
    assert (again.document.instance, again.document.instance.name, settings) == (shop, shop.name, SETTINGS)
    assert again.found.results["planifier"].schedule.indicators == result.schedule.indicators
    assert link.unpack(link.pack(Document(shop), SETTINGS)) == (Document(shop), SETTINGS)


def test_a_files_claims_are_not_believed():
    document = json.loads(VERSION_1)
    document["results"][1] |= {"optimal": True, "makespan": 1, "lower_bound": 41}
    result = saved.reopen(json.dumps(document).encode())[0].found.results["own"]
    assert (result.makespan, result.optimal) == (41, False)


def test_an_oversized_file_is_refused_by_its_limit():
    with pytest.raises(pf.InputError) as caught:
        saved.reopen(VERSION_1 + b" " * 48 * 2**20)
    assert "limit is 48 MB" in Texts("en").plain(caught.value.note)


def test_newer_versions_are_named_as_such():
    with pytest.raises(pf.InputError) as file_error:
        saved.reopen(VERSION_1.replace(b'"version": 1', b'"version": 4'))
    with pytest.raises(pf.InputError) as link_error:
        link.unpack("4" + LINK_1[1:])
    assert (file_error.value.code, link_error.value.code) == ("saved.newer", "link.newer")


JSON = st.recursive(
    st.none() | st.integers() | st.floats() | st.text(max_size=3), lambda inner: st.lists(inner, max_size=4)
)
PLACES = [("version",), ("instance",), ("results",), ("settings",), ("results", 0)]
PLACES += [("instance", key) for key in ("times", "jobs", "machines", "name")]
PLACES += [("settings", key) for key in vars(SETTINGS)] + [
    ("results", 0, key) for key in ("method", "sequence", "seconds")
]


@pytest.mark.parametrize("place", PLACES)
@given(value=JSON)
def test_a_damaged_file_opens_or_is_refused_in_words(place, value):
    part = document = json.loads(VERSION_1)
    for key in place[:-1]:
        part = part[key]
    part[place[-1]] = value
    try:
        assert saved.reopen(json.dumps(document).encode())[0].document.instance.n == 4
    except pf.InputError as error:
        assert Texts("es")(error.note)


@given(st.integers(0, len(LINK_1) - 2), st.sampled_from(["", "A", "%", "é"]), st.booleans())
def test_a_damaged_link_never_gives_another_instance(at, letter, cut):
    try:
        assert link.unpack(LINK_1[:at] + letter + ("" if cut else LINK_1[at + 1 :])) == (
            Document(WORKSHOP),
            SETTINGS,
        )
    except pf.InputError as error:
        assert error.code == "link.damaged"


def test_links_have_a_size_limit_both_ways():
    assert link.pack(Document(pf.generate(500, 20)), Settings()) is None
    assert link.unpack(link.pack(Document(pf.taillard("ta120")), Settings()))[0].instance == pf.taillard(
        "ta120"
    )
    for packed in (
        "1." + "A" * 9000,
        "1." + base64.urlsafe_b64encode(zlib.compress(b" " * 5_000_000)).decode(),
    ):
        with pytest.raises(pf.InputError):
            link.unpack(packed)


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_workbook_has_everything_and_reads_back(language):
    results = {key: pf.solve(WORKSHOP, key) for key in ("planifier", "fifo")}
    data = results_workbook(Texts(language), WORKSHOP, results, "planifier")
    _, _, comparison, efficacy, timetables, _ = book = openpyxl.load_workbook(io.BytesIO(data))
    assert (comparison["D3"].value, timetables["A2"].value, timetables["F25"].value) == (41, "Planifier", 41)
    assert efficacy["B2"].value == pytest.approx(100 * 41 / results["planifier"].makespan, abs=1e-4)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert pf.read_all(data)[0].instance == WORKSHOP


def test_the_timetable_has_a_row_per_operation():
    rows = timetable_rows(Texts("en"), pf.solve(worked_example()).schedule)
    assert (len(rows), rows[6]) == (21, [2, "A", "M2", 13, 18, 5, 5])


def test_names_are_text_in_the_report():
    names = ["<script>x</script>", "<img src=x>"]
    shop = pf.Instance([[1, 2], [3, 1]], names, names, names[0])
    results = {key: pf.solve(shop, key) for key in ("planifier", "lpt")}
    body = report(Texts("en"), shop, results, list(results), "planifier").decode().rpartition("<body>")[2]
    assert "&lt;script&gt;x" in body and not any(name in body for name in names)
    assert "<script src" not in body


def test_a_version_2_file_keeps_the_meaning_of_its_nights_and_its_dates_without_a_year():
    """As version 2 read them: each part of a night shift on its own day, and 25/12 as the nearer one."""
    data = json.loads((FIXTURES / "workspace-2.json").read_bytes())
    data["calendar"] |= {"start": "2027-04-09T22:00:00", "unit": "hours", "periods": [[0, 360], [1320, 1440]]}
    data["instance"]["due"][2], data["typed"]["rows"][2][4] = -(75 * 8 - 2), "25/12"
    shop = saved.reopen(json.dumps(data).encode())[0].document.instance
    assert shop.given("due")[2] == date(2026, 12, 25) and shop.due[2] == -598
    assert shop.clock.moment(8, end=True) == datetime(2027, 4, 12, 6)


def test_a_version_2_file_keeps_its_bad_cell():
    data = json.loads((FIXTURES / "workspace-2.json").read_bytes())
    data["typed"]["rows"][1][:2] = ["Banco", "1o"]
    document = saved.reopen(json.dumps(data).encode())[0].document
    assert (list(document.faults), document.draft.job_sources) == ([(1, 1)], [0, 1, 2, 3])


def test_a_version_3_file_and_link_open_whole():
    calendar = Calendar(datetime(2027, 4, 5, 8), {0: "7:00-15:00", 4: "22:00-6:00"}, [date(2027, 4, 12)])
    shop = WORKSHOP.replace(
        unit="hours",
        calendar=calendar,
        due=[date(2027, 5, 3), datetime(2027, 4, 19, 12), 40, None],
        release=[date(2027, 4, 2), 0, 0, 0],
        stops=[(1, datetime(2027, 4, 5, 9), date(2027, 4, 5))],
        quantities=[5, 1, 2, 4],
        per_unit=True,
        descriptions=["Roble", "", "Pino", "Haya"],
    )
    shared = Document(shop, day_first=True, either_way={"2027-05-03": "03/05/2027"})
    sorting = replace(SETTINGS, dispatch=False)  # its rules sorted all jobs at once
    assert link.unpack((FIXTURES / "link-3.txt").read_text().strip()) == (shared, sorting)
    work, settings = saved.reopen((FIXTURES / "workspace-3.json").read_bytes())
    scenario = (changes.Redate("Silla", date(2027, 4, 9)),)
    assert (work.document, settings) == (replace(shared, order=(1, 0, 2, 3), changes=scenario), sorting)
    sequences = {key: result.sequence for key, result in work.found.results.items()}
    assert sequences == {"adopted": (0, 1, 2, 3), "explored": (3, 1, 2, 0)}


@pytest.mark.parametrize("value", ["NaN", "Infinity", "1e999", '"nan"', "[1]", "true"])
@pytest.mark.parametrize("field", ['"due": 9', '"due": 20', '"percent": 10', '"end": 2'])
def test_a_scenario_with_what_is_no_number_is_refused(field, value):
    data = (FIXTURES / "workspace-2.json").read_text("utf-8").replace(field, f"{field.split()[0]} {value}")
    with pytest.raises(pf.InputError, match=r"saved\.damaged"):
        saved.reopen(data.encode())


@pytest.mark.parametrize("key", ["scenario", "results"])
def test_a_file_past_the_limits_is_refused_before_any_instance_is_built(key, monkeypatch):
    data = json.loads((FIXTURES / "workspace-2.json").read_bytes())
    data[key] = data[key][:1] * 5000
    monkeypatch.setattr(pf.Instance, "__init__", lambda *_, **__: pytest.fail("it was built"))
    with pytest.raises(pf.InputError):
        saved.reopen(json.dumps(data).encode())
    with pytest.raises(pf.InputError, match="too_large"):
        saved.reopen(b'{"format": "planifier-workspace", "instance": [' + b"[]," * 2_000_000)


def test_the_largest_workspace_that_can_be_saved_opens():
    rng, names = np.random.default_rng(0), [f"{k} " + "😀" * 190 for k in range(1000)]
    times, setups = (rng.uniform(1e5, 1e6, shape).round(6) for shape in ((1000, 200), (200, 100, 100)))
    families = [names[k % 100] for k in range(1000)]
    shop = pf.Instance(times, names, names[:200], setups=setups, families=families, descriptions=names)
    data = saved.save(work_on(shop), SETTINGS)
    assert len(data) > 30 * 2**20 and saved.reopen(data)[0].document.instance == shop
    config = tomllib.loads((FIXTURES.parents[2] / ".streamlit/config.toml").read_text())
    assert config["server"]["maxUploadSize"] * 2**20 > saved.MAX_BYTES
