import re
import tomllib
from pathlib import Path
from string import Formatter

import pytest

from pages.texts import LANGUAGES, Texts, catalogue, code_span
from pages.texts.fields import duration, percent
from planifier.errors import Note
from planifier.methods import METHODS

ROOT = Path(__file__).parents[2]


def placeholders(template):
    return {field for _, field, _, _ in Formatter().parse(template) if field}


def test_both_catalogues_have_the_same_keys_and_placeholders():
    english, spanish = (
        {key: placeholders(text) for key, text in catalogue(each).items()} for each in LANGUAGES
    )
    assert english == spanish


@pytest.mark.parametrize("language", LANGUAGES)
def test_catalogues_hold_no_markup(language):
    assert [key for key, text in catalogue(language).items() if re.search(r"<\w|</|[*`$]|\]\(", text)] == []


def test_every_key_in_the_code_is_in_the_catalogue():
    source = "".join(
        path.read_text("utf-8") for folder in ("pages", "planifier") for path in (ROOT / folder).rglob("*.py")
    )
    used = set(re.findall(r'\b(?:t|t\.plain|Note|InputError|heading)\(\s*"([\w.]+)"', source))
    used |= {f"method.{key}{ending}" for key in METHODS for ending in ("", "_help")}
    assert used - set(catalogue("en")) == set()


def test_no_key_is_defined_twice():
    files = (ROOT / "planifier/messages").glob("*.toml")
    keys = [key for file in files for key in tomllib.loads(file.read_text("utf-8"))]
    assert len(keys) == len(set(keys))


@pytest.mark.parametrize(
    ("value", "english", "spanish"),
    [
        (1278, "1278", "1278"),
        (40320.5, "40,320.5", "40\u202f320,5"),
        (0.1 + 0.2, "0.3", "0,3"),
        (-1e-9, "0", "0"),
        (percent(118), "118.0\u00a0%", "118,0\u00a0%"),
        (percent(99.98), "99.98\u00a0%", "99,98\u00a0%"),
        (duration(0.0123), "12\u00a0ms", "12\u00a0ms"),
        (Note("app.jobs", count=1), "1 job", "1 orden"),
    ],
)
def test_numbers_follow_the_language(value, english, spanish):
    assert (Texts("en").show(value), Texts("es").show(value)) == (english, spanish)


def test_a_name_cannot_break_out_of_its_code_span():
    assert code_span("a`` ![x](y)\n\nb") == "``` a`` ![x](y) b ```"
    assert Texts("en")("shop.is_cancel", job="{job}") == "` {job} ` is cancelled"
