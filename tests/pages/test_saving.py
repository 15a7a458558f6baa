import base64
import io
import json
import zlib
from datetime import date, datetime
from pathlib import Path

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
    instance, results = work.instance, work.results
    assert (instance, instance.name, settings) == (WORKSHOP, "Taller", SETTINGS)
    assert {key: result.sequence for key, result in results.items()} == {
        "enumeration": (3, 1, 2, 0),
        "own": (0, 1, 2, 3),
    }
    assert results["own"].makespan == 41


def test_a_version_2_file_and_link_open_whole():
    shop = WORKSHOP.replace(due=[30, None, 960, 12], release=[0, 2, 0, 0], weights=[1, 2, 1, 1], no_wait=True)
    shop = shop.replace(copies=[1, 2, 1], stops=[(0, 5, 9)], families=[*"xyxy"], setups=[[0, 2], [1, 0]])
    settings = Settings(("planifier", "edd"), 7, 5.0, "tardiness")
    calendar = Calendar(datetime(2026, 12, 22, 8), holidays=(date(2026, 12, 25),), day_first=True)
    assert link.unpack((FIXTURES / "link-2.txt").read_text().strip()) == (shop, settings, calendar)
    work, opened = saved.reopen((FIXTURES / "workspace-2.json").read_bytes())
    assert (work.instance, opened, work.calendar, work.order) == (shop, settings, calendar, (1, 0, 2, 3))
    assert {key: each.sequence for key, each in work.results.items()} == {
        "edd": (3, 0, 2, 1),
        "own:Mía": (0, 1, 2, 3),
    }
    assert work.typed.draft.rows[2][4] == "23/12/2026"
    assert work.changes == [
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
    assert link.unpack(LINK_1) == (WORKSHOP, SETTINGS, None)


@pytest.mark.parametrize("fields", [EVERY_FIELD, WITH_BUFFERS])
def test_no_field_of_an_instance_is_lost_in_a_file_a_link_or_a_tab(fields):
    shop = pf.Instance(**fields)
    from_file, from_link = (
        saved.reopen(saved.save(work_on(shop), SETTINGS))[0].document.instance,
        link.unpack(link.pack(Document(shop), SETTINGS))[0],
    )
    from_tab = tab.restore(tab.snapshot(Workspace(work=work_on(shop)))).instance
    assert from_file.to_data() == from_link.to_data() == from_tab.to_data() == fields


@given(shops(), st.text(max_size=8))
def test_files_and_links_read_back(shop, name):
    shop = pf.Instance(shop.times, [name] * shop.n, name=name)
    result = pf.solve(shop)
    again, settings = saved.reopen(saved.save(work_on(shop, {"planifier": result}), SETTINGS))
    assert (again.instance, again.instance.name, settings) == (shop, shop.name, SETTINGS)
    assert again.results["planifier"].schedule.indicators == result.schedule.indicators
    assert link.unpack(link.pack(Document(shop), SETTINGS)) == (shop, SETTINGS, None)


def test_a_files_claims_are_not_believed():
    document = json.loads(VERSION_1)
    document["results"][1] |= {"optimal": True, "makespan": 1, "lower_bound": 41}
    result = saved.reopen(json.dumps(document).encode())[0].found.results["own"]
    assert (result.makespan, result.optimal) == (41, False)


def test_an_oversized_file_is_refused_by_its_limit():
    with pytest.raises(pf.InputError) as caught:
        saved.reopen(VERSION_1 + b" " * 10 * 2**20)
    assert "limit of 10 MB" in Texts("en").plain(caught.value.note)


def test_newer_versions_are_named_as_such():
    with pytest.raises(pf.InputError) as file_error:
        saved.reopen(VERSION_1.replace(b'"version": 1', b'"version": 3'))
    with pytest.raises(pf.InputError) as link_error:
        link.unpack("3" + LINK_1[1:])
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
            WORKSHOP,
            SETTINGS,
            None,
        )
    except pf.InputError as error:
        assert error.code == "link.damaged"


def test_links_have_a_size_limit_both_ways():
    assert link.pack(Document(pf.generate(500, 20)), Settings()) is None
    assert link.unpack(link.pack(Document(pf.taillard("ta120")), Settings()))[0] == pf.taillard("ta120")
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
