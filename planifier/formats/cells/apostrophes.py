"""Keeps a name in a CSV file from turning into a formula, a number or a date in a spreadsheet."""

import re

_MONTH = "(?:jan|ene|feb|mar|apr|abr|may|jun|jul|aug|ago|sep|oct|nov|dec|dic)[a-z]{0,7}"
_RISKY = re.compile(
    rf"""'*+(?:
        \s*+[-=+@＝＋－＠].* | [\t\r].* | \u200b.* | \d.*\u200b
      | [($€.,]?\d[-\d\s.,:/%)$€]*+(?:e[-+]?\d+|[ap]m)?
      | (?:\d+[-/ ])?{_MONTH}[-/ ]?\d+ | \d+[-/ ]{_MONTH}
      | true | false | verdadero | falso
    )""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


def guard(text: str) -> str:
    """An apostrophe in front is how spreadsheets mark text."""
    return f"'{text}" if _RISKY.fullmatch(text) else text


def unguard(text: str) -> str:
    """Undoes `guard`, and the ="007" that other programs write for the same purpose."""
    if text.startswith("'") and _RISKY.fullmatch(text):
        return text[1:]
    return text[2:-1] if text.startswith('="') and text.endswith('"') and text.count('"') == 2 else text
