"""JSON: finds the tables of times, however they are wrapped in objects and lists."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any

from planifier.data.rules import RULES
from planifier.errors import InputError
from planifier.formats import labels
from planifier.formats.cells.grid import MAX_CELLS, MAX_ROWS, is_permutation, too_much
from planifier.formats.fixed.brackets import load_brackets
from planifier.formats.fixed.json_around import Found, members
from planifier.formats.fixed.json_table import is_table, is_times_key, routes_under
from planifier.instance import FIELDS, Instance

MAX_DEPTH = 12
_MAX_SEARCHED = 10_000  # objects and lists around the tables
# Comments, a Markdown fence, or the "times = np.array(" of a script.
_PREFACE = re.compile(r"(?:\s*+(?:#|//|```).*+)*+\s*+(?:\w++ *+= *+(?:[\w.]++\()?)?")
_START = re.compile(r'\s*+(?:\{|\[\s*+(?:[\[{"\]]|[-\d][^\]]*+\]\s*+$))')


def load_json(text: str) -> Any:
    """Also a script with a matrix in brackets. None for any other text."""
    preface = _PREFACE.match(text[:5_000])
    skipped = preface[0] if preface else ""
    if not _START.match(text, len(skipped)):
        return load_brackets(text)
    try:
        return _load("\n" * skipped.count("\n") + text[len(skipped) :].rstrip("`); \t\n"))
    except InputError as error:
        value = load_brackets(text, error) if error.code == "file_json_broken" else None
        if value is None:
            raise
        return value


def own_instance(value: Any) -> Instance | None:
    """What `Instance.to_data` gives. Its fields hold more than a table can."""
    if not isinstance(value, dict) or not {"name", "jobs", "machines", "times"} <= set(value) <= set(FIELDS):
        return None
    try:
        return Instance.from_data(_with_whole_numbers(value))
    except RecursionError:
        raise InputError("file_json_deep", limit=MAX_DEPTH) from None
    except InputError:
        if set(value).isdisjoint(RULES):
            return None  # someone else's, with the same keys
        raise


def _with_whole_numbers(value: Any) -> Any:
    """All numbers were loaded as floats, which no index can be."""
    if isinstance(value, dict):
        return {key: _with_whole_numbers(part) for key, part in value.items()}
    if isinstance(value, list):
        return list(map(_with_whole_numbers, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def find_tables(value: Any) -> Iterator[Found]:
    return _find(Found(value, ""), 0, iter(range(_MAX_SEARCHED)))


def _load(text: str) -> Any:
    too_deep = InputError("file_json_deep", limit=MAX_DEPTH)
    if text.count(",") > MAX_CELLS or text.count("[") + text.count("{") > MAX_ROWS:
        opened = sum(text.count(mark, 0, 5_000) for mark in "[{")
        closed = sum(text.count(mark, 0, 5_000) for mark in "]}")
        raise too_deep if opened - closed > MAX_DEPTH else too_much()
    decoder = json.JSONDecoder(parse_int=float, parse_constant=str, object_pairs_hook=_object, strict=False)
    try:
        value, end = decoder.raw_decode(text, len(text) - len(text.lstrip()))
        if end == len(text):
            return value
        # JSON Lines: a value on each line.
        return decoder.decode("[" + re.sub(r"(?<=[\]}]) *+(?=\n\s*+[\[{])", ",", text) + "]")
    except json.JSONDecodeError as error:
        raise InputError("file_json_broken", row=error.lineno, column=error.colno) from None
    except RecursionError:
        raise too_deep from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):  # the last would win, and a job would vanish
        key, _ = Counter(key for key, _ in pairs).most_common(1)[0]
        raise InputError("file_json_key", key=key[:40])
    return found


def _find(found: Found, depth: int, budget: Iterator[int]) -> Iterator[Found]:
    value = found.value
    if depth > MAX_DEPTH:
        raise InputError("file_json_deep", limit=MAX_DEPTH)
    if next(budget, None) is None:
        raise too_much()
    if isinstance(value, dict):
        parts = [Found(part, key, (value, *found.owners)) for key, part in value.items() if members(part)]
        parts = [part for part in parts if not _is_route_matrix(part)]
        # Under "times" or "jobs" lies the instance. Its neighbours are due dates, results and the like.
        named = [part for part in parts[:50] if is_times_key(part.key)]
        for part in sorted(named, key=lambda part: (not labels.is_time(part.key), labels.axis(part.key))):
            inside = _find(part, depth + 1, budget)
            first = next(inside, None)
            if first:
                yield from chain([first], inside)
                return
    else:
        parts = [Found(part, found.key, ({}, *found.owners)) for part in value if members(part)]
    if is_table(found):
        yield found
    else:
        for part in parts:
            yield from _find(part, depth + 1, budget)


def _is_route_matrix(found: Found) -> bool:
    routes = routes_under(found.key, found.value)
    return bool(routes) and all(map(is_permutation, routes))
