"""Rules that doubt a line because its label is unlike those around it. It is kept, and named."""

from bisect import bisect
from collections import Counter
from itertools import groupby

from planifier.formats import labels
from planifier.formats.heading_units import bare
from planifier.formats.options import DUE, QUANTITY
from planifier.formats.roles.proposal import Line, Side
from planifier.formats.roles.series import series
from planifier.formats.spelling import FULL_NAME


def unlike_the_others(machines: Side, _: Side) -> list[Line]:
    """Job,M1,M2,Extra / A,4,6,1 -> Extra"""
    lines, members = machines.kept, series(machines.kept)
    numbered = sum(labels.member(line.label) == "machine" for line in lines) > 1
    headed, units = any(line.label for line in lines), Counter(line.unit for line in lines)
    numbers = {word for line in members for word in labels.words(line.label) if word.isdigit()}

    def is_unlike(line: Line) -> bool:
        if labels.member(line.label) == "machine":  # "M1+M2" or "End M2", where M2 has a line already
            mentioned = not numbers.isdisjoint(labels.words(line.label))
            return mentioned and line not in members and labels.member(members[0].label) == "machine"
        lone_setup = labels.words(line.label) == ("setup",)
        odd_unit = line.unit not in ("", *FULL_NAME) and 2 * units[line.unit] < len(lines)
        unknown = labels.leaning(line.label) <= 0 and (numbered or line in _around(members, lines))
        return (headed and not line.label) or lone_setup or odd_unit or unknown

    return list(filter(is_unlike, lines))


def among_other_data(machines: Side, _: Side) -> list[Line]:
    """Job,Saw,Oil,Price,Bonus / A,4,6,9,5 / B,7,2,3,8 -> Bonus"""
    data = machines.having(DUE, QUANTITY) + [s for s in machines if s.reason == "file_is_attribute"]
    places = sorted(line.position for line in data if line.has_numbers)
    runs = [list(run) for _, run in groupby(machines.kept, lambda line: bisect(places, line.position))]
    if not places or not runs:
        return []
    main = max(runs, key=lambda run: (sum(labels.is_stage_like(line.label) for line in run), len(run)))
    is_order_list = len(main) <= min(2, len(places)) and not any(labels.is_stage_like(s.label) for s in main)
    return [line for line in machines.kept if (is_order_list or line not in main) and _is_unknown(line)]


def unlike_the_stages(machines: Side, _: Side) -> list[Line]:
    """Job,Cutting,Sewing,Ironing,Humidity / A,4,6,9,5 / B,7,2,3,8 -> Humidity"""
    lines = machines.kept
    unknown = list(filter(_is_unknown, lines))
    is_series = len(lines) - len(unknown) >= max(3, 1.5 * len(unknown))
    stages = [line.position for line in lines if line not in unknown]
    return [line for line in unknown if is_series and not stages[0] < line.position < stages[-1]]


def _is_unknown(line: Line) -> bool:
    label = bare(line.label)
    is_timed = label != line.label or line.unit in FULL_NAME
    return (
        bool(label) and line.sure and not (is_timed or labels.is_stage_like(label) or labels.is_serial(label))
    )


def after_the_series(jobs: Side, _: Side) -> list[Line]:
    """Job,M1,M2 / J1,4,6 / J2,7,2 / J3,5,5 / Kapazität,8,8 -> Kapazität"""
    lines = jobs.kept if len(jobs.kept) < 24 else jobs.kept[:12] + jobs.kept[-12:]
    unnamed = [
        line for line in lines[-1:] if not line.label and len(lines) > 2 and all(s.label for s in lines[:-1])
    ]
    return unnamed or [line for line in _around(series(lines), lines) if not labels.is_serial(line.label)]


def _around(members: list[Line], lines: list[Line]) -> list[Line]:
    """The few lines before and after an unbroken series."""
    if len(members) < 3 or len(lines) > 2 * len(members):
        return []
    first, last = lines.index(members[0]), lines.index(members[-1])
    return lines[:first] + lines[last + 1 :] if last - first + 1 == len(members) else []
