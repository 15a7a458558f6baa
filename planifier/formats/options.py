"""What the user says about a file, which overrules what the reader would choose."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, TypedDict

import numpy as np

from planifier.clock.calendar import Calendar
from planifier.errors import InputError, Note, wrong_type
from planifier.formats.spelling import SHORT_NAME

# What a row or a column can be.
NAMES, JOB, MACHINE, SETUP, LEFT_OUT = "names", "job", "machine", "setup", "left_out"
DUE, RELEASE, WEIGHT, FAMILY, QUANTITY, ROUTE = "due", "release", "weight", "family", "quantity", "route"
MACHINE_NAMES, TIME, STEP = "machine_names", "time", "step"  # where a cell names the machine of each time
STAGE = "stage"  # that those machines are alternatives for
DESCRIPTION, WAITED, OPERATIONS_LEFT = "description", "waited", "operations_left"
COPIES = "copies"  # a line among the jobs that counts each machine
FACTS = DUE, RELEASE, WEIGHT, FAMILY, DESCRIPTION, WAITED, OPERATIONS_LEFT  # what `extras` brings in
ONE_LINE_ONLY = *FACTS, QUANTITY, STEP, STAGE, COPIES
ROLES = (
    NAMES,
    JOB,
    MACHINE,
    SETUP,
    *FACTS,
    QUANTITY,
    COPIES,
    ROUTE,
    MACHINE_NAMES,
    TIME,
    STEP,
    STAGE,
    LEFT_OUT,
)
# What a table can be about, among several, and what can be said of its columns.
TIMES, ORDERS, DETAILS, MACHINES, CHANGEOVERS = "times", "orders", "details", "machines", "changeovers"
SUBJECTS = TIMES, ORDERS, DETAILS, MACHINES, CHANGEOVERS, LEFT_OUT
KEY = "key"
JOIN_ROLES = KEY, NAMES, QUANTITY, *FACTS, COPIES
RANGE = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})(?::\$?([A-Z]{1,3})\$?(\d{1,7}))?")
_MARK = re.compile(r"[A-Z]{1,3}|\d{1,7}")


class Corrections(TypedDict, total=False):
    """The further keywords of `read` and `read_all`. docs/formats.md says what each does."""

    skip_zeros: bool | None
    calendar: Calendar | None
    unit: str | None
    day_first: bool | None
    serial_dates: bool | None
    bare_names: bool | None
    per_unit: bool | None
    sheet: str | None
    table: int | None
    cells: str | None
    header: int | None
    roles: Mapping[Any, str] | None
    separator: str | None
    decimal: str | None
    encoding: str | None
    joins: Mapping[str, Mapping[str, str]] | None
    where: Mapping[str, Any] | None
    earliest: int | None


@dataclass(frozen=True)
class Options:
    jobs_in: str | None = None
    machines: tuple[str, ...] | None = None
    blanks_as_zero: bool = False
    skip_zeros: bool = False
    extras: bool = False
    calendar: Calendar | None = None
    unit: str | None = None
    day_first: bool | None = None
    serial_dates: bool | None = None
    bare_names: bool = False
    per_unit: bool | None = None
    sheet: str | None = None
    table: int | None = None
    cells: str | None = None
    header: int | None = None
    roles: dict[str, str] = field(default_factory=dict)  # by a column's letter or a row's number
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    joins: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by the name of a table
    where: Mapping[str, Any] = field(default_factory=dict)  # the values to keep, by a column
    earliest: int | None = None

    @property
    def takes_blanks(self) -> bool:
        return self.blanks_as_zero or self.skip_zeros

    @property
    def short_unit(self) -> str:
        return SHORT_NAME[self.unit] if self.unit else ""

    @property
    def reshapes(self) -> bool:
        """Whether the user has said where the table or its header is."""
        return self.cells is not None or self.header is not None


def check_options(jobs_in: object, corrections: Mapping[str, object]) -> Options:
    if jobs_in is not None and not (isinstance(jobs_in, str) and jobs_in in ("rows", "columns")):
        raise InputError("file_bad_jobs_in", value=str(jobs_in)[:40])
    given: dict[str, Any] = {name: value for name, value in corrections.items() if value is not None}
    for name, value in given.items():
        if name not in _EXPECTED:
            raise InputError("file_bad_option", name=name, known=["jobs_in", *_EXPECTED])
        fits, expected = _EXPECTED[name]
        if name == "machines" and isinstance(value, Iterable):
            value = given[name] = (value,) if isinstance(value, str) else tuple(value)
        if not fits(value):
            raise wrong_type(name, value, Note(expected, **_CHOICES))
    if given.get("machines") == ():
        raise InputError("file_no_machines")
    given["roles"] = {str(mark).upper(): role for mark, role in given.get("roles", {}).items()}
    given.setdefault("bare_names", "calendar" in given or "unit" in given)
    given |= {name: bool(value) for name, value in given.items() if _EXPECTED[name][0] is _is_switch}
    return Options(jobs_in, **given)


def _is_switch(value: object) -> bool:
    return isinstance(value, Integral | np.bool_)


def _are_labels(value: object) -> bool:
    return isinstance(value, tuple) and all(isinstance(label, str) for label in value)


def _are_roles(value: object) -> bool:
    return isinstance(value, Mapping) and all(
        _MARK.fullmatch(str(mark).upper())
        and isinstance(role, str)
        and (role in ROLES or role[:6] == "setup:")
        for mark, role in value.items()
    )


def _are_joins(value: object) -> bool:
    def fits(name: object, choice: object) -> bool:
        return isinstance(choice, str) and (choice in SUBJECTS if name == "about" else name in JOIN_ROLES)

    return isinstance(value, Mapping) and all(
        isinstance(said, Mapping) and all(fits(*pair) for pair in said.items()) for said in value.values()
    )


def _is_positive(value: object) -> bool:
    return isinstance(value, Integral) and int(value) > 0


def _is_encoding(value: Any) -> bool:
    try:
        return isinstance(b"text".decode(value, "replace"), str)
    except (LookupError, TypeError, ValueError):
        return False


_CHOICES = {"roles": list(ROLES), "subjects": list(SUBJECTS), "columns": list(JOIN_ROLES)}
_EXPECTED: dict[str, tuple[Callable[[Any], object], str]] = {
    "machines": (_are_labels, "file_a_list_of_labels"),
    "blanks_as_zero": (_is_switch, "file_a_switch"),
    "skip_zeros": (_is_switch, "file_a_switch"),
    "extras": (_is_switch, "file_a_switch"),
    "calendar": (lambda calendar: isinstance(calendar, Calendar), "a_calendar"),
    "unit": (lambda unit: isinstance(unit, str) and unit in SHORT_NAME, "file_a_unit"),
    "day_first": (_is_switch, "file_a_switch"),
    "serial_dates": (_is_switch, "file_a_switch"),
    "bare_names": (_is_switch, "file_a_switch"),
    "per_unit": (_is_switch, "file_a_switch"),
    "sheet": (lambda name: isinstance(name, str), "file_a_sheet"),
    "table": (_is_positive, "file_a_table"),
    "cells": (lambda cells: isinstance(cells, str) and RANGE.fullmatch(cells.upper()), "file_a_range"),
    "header": (lambda rows: isinstance(rows, Integral) and int(rows) in (0, 1, 2), "file_a_header"),
    "roles": (_are_roles, "file_a_set_of_roles"),
    "separator": (
        lambda mark: isinstance(mark, str) and re.fullmatch(r'[^\w"\r\n\0]', mark),
        "file_a_separator",
    ),
    "decimal": (lambda mark: isinstance(mark, str) and mark in (".", ","), "file_a_decimal_mark"),
    "encoding": (_is_encoding, "file_an_encoding"),
    "joins": (_are_joins, "file_a_set_of_joins"),
    "where": (lambda kept: isinstance(kept, Mapping), "file_a_filter"),
    "earliest": (_is_positive, "file_a_count"),
}
