"""Setups and families from files, and all shop rules through the Excel export."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planifier as pf
from planifier.formats import instance_csv, instance_sheets, instance_xlsx, read_all, workbook_bytes
from tests.formats.helpers import codes, first, refusal, workbook
from tests.formats.test_writers import LANGUAGES, NAMES, named_shops
from tests.strategies import EVERY_FIELD, WITH_BUFFERS

SHOP = [[4, 6], [7, 2], [3, 9]]
SETUPS = [[[0, 1, 2], [3, 0, 4], [5, 6, 0]], [[0, 7, 8], [9, 0, 10], [11, 12, 0]]]
ONE, TWO = "0 1 2\n3 0 4\n5 6 0\n", "0 7 8\n9 0 10\n11 12 0\n"
LAYOUTS = {
    "SSD": f"3 2\n0 4 1 6\n0 7 1 2\n0 3 1 9\nSSD\nM0\n{ONE}M1\n{TWO}",
    "after the matrix": f"3 2\n4 6\n7 2\n3 9\n{ONE}{TWO}",
    "after the machines": f"3 2\n4 7 3\n6 2 9\n{ONE}{TWO}",
    "with gaps": f"3 2\n4 6\n7 2\n3 9\n\n{ONE}\n{TWO}",
    "dashes": f"3 2\n4 6\n7 2\n3 9\nSetups:\nmachine 1\n- 1 2\n3 - 4\n5 6 -\nmachine 2\n{TWO}",
    "settings": f"jobs = 3\nmachines = 2\ntimes =\n4 6\n7 2\n3 9\n\nsetup_time =\n# machine 1\n{ONE}\n{TWO}",
    "JSON": f'{{"times": {SHOP}, "setup_times": {SETUPS}}}',
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_setups_come_in_on_request(text):
    (reading,) = read_all(text.encode(), extras=True)
    assert (reading.instance.times.tolist(), reading.instance.setups.tolist(), reading.left_out) == (
        SHOP,
        SETUPS,
        (),
    )
    assert (first(text).instance, bool(first(text).left_out)) == (pf.Instance(SHOP), True)


def test_a_bad_setup_is_refused_with_its_place():
    error = refusal(LAYOUTS["SSD"].replace("9 0 10", "9 0 -10"), extras=True)
    assert all(word in str(error) for word in ("M2", "J2", "J3", "negative"))


def test_a_family_column_comes_in_and_a_job_with_none_is_its_own():
    text = "Pedido;Familia;Corte\nA;Roble;4\nB;;7\nC;Roble;3"
    assert (first(text, extras=True).instance.families, first(text).left_out) == (
        ("Roble", "B", "Roble"),
        ("Familia",),
    )
    assert first("Job,M1,Setup family\nA,4,2\nB,7,1", extras=True).instance.families == ("2", "1")


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("fields", [EVERY_FIELD, WITH_BUFFERS], ids=["copies", "buffers"])
def test_every_field_survives_the_excel_export(fields, language):
    shop = pf.Instance(**fields)
    (reading,) = read_all(instance_xlsx(shop, language), extras=True)
    assert (reading.instance, reading.notes) == (shop, ())
    assert first(instance_xlsx(shop, language)).instance == shop.times_alone()


@given(named_shops(), LANGUAGES, st.data())
def test_rules_with_any_names_read_back_from_a_workbook_of_results(shop, language, data):
    names = NAMES.filter(lambda name: pf.instance.clean_name(name))
    shop = shop.replace(families=data.draw(st.none() | st.lists(names, min_size=shop.n, max_size=shop.n)))
    assert first(instance_csv(shop, language), extras=True).instance == shop
    size = len(shop.family_names)
    shape = data.draw(st.sampled_from([(size, size), (shop.m, size, size)]))
    setups = np.arange(np.prod(shape)).reshape(shape) * 0.617
    shop = shop.replace(setups=setups, copies=[2] + [1] * (shop.m - 1), stops=[(shop.m - 1, 0, 1.234)])
    results = [["Job", "M1", "M2", "M3", "M4", "M5", "M6"], *[["NEH", 11, 15, 9, 9, 9, 9]] * 9]
    assert (
        first(workbook_bytes(instance_sheets(shop, language) | {"More": results}), extras=True).instance
        == shop
    )


def test_setups_too_many_for_a_cell_each_read_back():
    shop = pf.generate(210, 5)
    shop = shop.replace(setups=np.random.default_rng(0).integers(0, 999, (5, 210, 210)))
    assert first(instance_xlsx(shop), extras=True).instance == shop


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["Holiday", "M1", 2], '"Holiday" is not a shop rule'),
        (["Copies", "Oven", 2], '"Oven"'),
        (["Copies", "M1", 0], "M1"),
    ],
)
def test_a_faulty_sheet_of_rules_is_named_and_the_times_still_read(row, words):
    reading = first(
        workbook(**{"Instance": [["Job", "M1"], ["A", 4]], "Shop rules": [["Rule"], row]}), extras=True
    )
    assert (reading.instance.rules, codes(reading)) == ((), ["file_part_failed"])
    assert words in str(reading.notes[0])
