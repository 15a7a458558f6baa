"""Refusals and notes. Each has a code and fields, so that a page can word it in another language."""

import tomllib
from functools import cache
from pathlib import Path

_SHOWN_LETTERS = 40


@cache
def english() -> dict[str, str]:
    """The template of every code."""
    files = sorted((Path(__file__).parent / "messages").glob("*.toml"))
    return {code: text for file in files for code, text in tomllib.loads(file.read_text("utf-8")).items()}


class Note:
    """Something the user should know.

    A field is a number, a text of the user's, another note (such as a place), or a list of these.
    """

    def __init__(self, code: str, /, **fields: object) -> None:
        self.code = code
        self.fields = fields

    def __str__(self) -> str:
        if self.code not in english():  # a caller's own, such as InputError("No such customer")
            return str(self.code)
        return english()[self.code].format_map({key: _plain(value) for key, value in self.fields.items()})

    def __repr__(self) -> str:
        return f"Note({self.code!r}, **{self.fields!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Note) and (self.code, self.fields) == (other.code, other.fields)

    def __hash__(self) -> int:
        return hash(self.code)


class InputError(ValueError):
    """A refusal of the user's input. Its message names the place, the cause and the way out."""

    def __init__(self, code: str, /, **fields: object) -> None:
        super().__init__(code)
        self.code = code
        self.fields = fields

    @property
    def note(self) -> Note:
        return Note(self.code, **self.fields)

    def __str__(self) -> str:
        return str(self.note)


def wrong_type(argument: str, value: object, expected: Note) -> InputError:
    return InputError("wrong_type", argument=argument, value=shown(value), expected=expected)


def shown(value: object) -> str:
    """A caller's value for a message: short, and in quotes if it is text, so that "5" differs from 5."""
    if isinstance(value, str):
        return f'"{value[:_SHOWN_LETTERS]}"'
    text = str(value)
    return text if len(text) <= _SHOWN_LETTERS and "\n" not in text else f"<{type(value).__name__}>"


def some(items: list[str], most: int = 8) -> list[str | Note]:
    """The first few items, so that a message about a thousand jobs stays readable."""
    return [*items] if len(items) <= most else [*items[:most], Note("and_more", count=len(items) - most)]


def _plain(value: object) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_plain, value))
    if isinstance(value, float):
        return f"{value:,.15g}"
    return f"{value:,}" if isinstance(value, int) else str(value)
