"""A student's answer, judged: the sequence against the method, and the figures against the sequence."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from pages.state.settings import Settings
from pages.texts import method_name
from pages.texts.measures import IS_PERCENT, exact_value, measure_name, measures_of, shown_value
from pages.texts.wording import brief_sequence
from planifier import InputError, Instance, Schedule, check, evaluate
from planifier.analysis.ties import answers
from planifier.errors import Note
from planifier.methods.priorities import PRIORITIES

Jobs = tuple[int, ...]

_TRIED = 200  # right answers, for figures that come without a sequence
_NAMESAKES = {"cr": "cr_static", "cr_static": "cr"}
_NUMBER = re.compile(r"(-?\d*)(?:[.,](\d+))?")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}([.,]\d{3})+")


class Judged(NamedTuple):
    """`sequences` are those that the figures may belong to: the student's, or else the right answers."""

    right: bool | None
    sentences: list[Note]
    sequences: list[Jobs]


def judge(shop: Instance, method: str, order: Jobs | None, settings: Settings) -> Judged:
    terms = {"objective": settings.objective, **settings.terms}
    found = answers(shop, method, 1 if order else _TRIED, settings.seed, **terms)
    if order is None:
        return Judged(None, [], found.sequences)
    verdict, ours = check(shop, method, order, **terms), brief_sequence(shop, found.sequences[0])
    code = {True: "check.yes", False: "check.no", None: "check.unknown"}[verdict.right]
    sentences = [Note(code, method=method_name(method), order=brief_sequence(shop, order))]
    if verdict.reason is None:
        sentences += [Note("check.by_tie", ours=ours)] * (order != found.sequences[0])
    else:
        at = verdict.position
        sentences.append(
            verdict.reason if at is None else Note("check.at", position=at + 1, reason=verdict.reason)
        )
        sentences.append(
            Note("check.ours_only" if found.complete and method != "moore" else "check.ours", order=ours)
        )
        sentences += _other_readings(shop, method, order, terms)
    return Judged(verdict.right, sentences, [order])


def _other_readings(shop: Instance, method: str, order: Jobs, terms: dict[str, Any]) -> Iterator[Note]:
    """The student's course may mean something else by the same words."""
    turned: dict[str, Any] = terms | {"dispatch": not terms["dispatch"]}
    if method in PRIORITIES and shop.shop.arrival is not None and check(shop, method, order, **turned):
        yield Note("check.if_sorted" if terms["dispatch"] else "check.if_dispatched")
    if method in _NAMESAKES and check(shop, _NAMESAKES[method], order, **terms):
        yield Note("check.if_method", method=method_name(_NAMESAKES[method]))
    if method == "neh" and terms["objective"] != "makespan" and check(shop, method, order):
        yield Note("check.if_makespan")


def figures_of(shop: Instance) -> list[str]:
    """Those that an exercise may ask for."""
    names = ["makespan", "flow_time", *measures_of(shop), "mean_waiting_time"]
    if shop.shop.has_weights:
        names += ["weighted_flow_time", *["weighted_tardiness"] * shop.shop.has_due_dates]
    return list(dict.fromkeys(names))


def judge_figures(shop: Instance, sequences: list[Jobs], typed: Mapping[str, str]) -> tuple[Jobs, list[str]]:
    """The sequence that they fit best, and the figures that are off for it."""
    off = {each: _off(evaluate(shop, each), typed) for each in sequences}
    return min(off.items(), key=lambda item: len(item[1]))


def figure_notes(schedule: Schedule, typed: Mapping[str, str], off: list[str]) -> list[Note]:
    if not off:
        return [Note("check.all_right", count=len(typed))]
    figures = [
        Note("check.off", name=measure_name(name), value=shown_value(schedule, name), typed=typed[name])
        for name in off
    ]
    shop, notes = schedule.instance, [Note("check.some_off", figures=figures)]
    if shop.today is not None:
        other = evaluate(shop.replace(today_worked=not shop.today_worked), schedule.sequence)
        notes += [] if _off(other, typed) else [Note("check.if_today")]
    return notes


def readings(name: str, text: str) -> list[tuple[float, int]]:
    """The numbers that a figure may stand for, each with its decimals: 1,278 is two."""
    bare = re.sub(r"\s|[^\d.,]+$", "", text.replace("−", "-"))
    found = [(float(re.sub("[.,]", "", bare)), 0)] if _THOUSANDS.fullmatch(bare) else []
    if bare and (match := _NUMBER.fullmatch(bare)):
        found.append((float(bare.replace(",", ".")), len(match[2] or "")))
    if not found:
        raise InputError("check.no_number", name=measure_name(name), typed=text[:40])
    return found


def _off(schedule: Schedule, typed: Mapping[str, str]) -> list[str]:
    return [name for name, text in typed.items() if not _agrees(name, text, exact_value(schedule, name) or 0)]


def _agrees(name: str, text: str, value: float) -> bool:
    """To the decimals that were typed. A whole number has to be exact, unless it is a percentage."""
    return any(
        abs(number - value) <= (10**-decimals / 2 if decimals or name in IS_PERCENT else 0) + 1e-9
        for number, decimals in readings(name, text)
    )
