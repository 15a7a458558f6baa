"""Rules that tell from its label that a line is no job or machine."""

import re
from itertools import takewhile

from planifier.formats import labels
from planifier.formats.heading_units import bare
from planifier.formats.options import QUANTITY
from planifier.formats.roles.by_value import summarises
from planifier.formats.roles.proposal import Line, Side
from planifier.formats.spelling import is_blank


def below_the_total(jobs: Side, machines: Side) -> list[Line]:
    """Job,M1 / A,4 / B,7 / Total,11 / Spare,3 -> Spare"""
    lines = jobs.kept
    for k in range(max(len(lines) - 4, 2), len(lines) - 1):
        closes = labels.is_total(lines[k].label) and summarises(lines[k], lines[:k], machines)
        if closes and not any(labels.is_serial(line.label) for line in lines[k + 1 :]):
            return [line for line in lines[k + 1 :] if not labels.is_attribute(line.label)]
    return []


def closing_summaries(side: Side, other: Side) -> list[Line]:
    """Job,M1 / A,4 / B,8 / Mean,6 -> Mean"""
    return [line for line in _closing(side, other) if labels.is_summary(line.label)]


def closing_totals(machines: Side, jobs: Side) -> list[Line]:
    """Job,M1,M2,Mean / A,4,6,5 / B,8,2,5 -> Mean"""
    return [line for line in _closing(machines, jobs, are_jobs=False) if labels.is_summary(line.label)]


def closing_facts(side: Side, other: Side) -> list[Line]:
    """Job,M1,M2 / A,4,6 / B,7,2 / Cost,9,3 -> Cost"""
    return _closing(side, other)


def named_like_facts(jobs: Side, _: Side) -> list[Line]:
    """Job,M1,M2 / Pump,4,6 / Valve,7,2 / Flow meter,9,3 -> Flow meter"""
    lines = jobs.kept
    return [line for line in lines[1:][-2:] if _reads_like_a_fact(line, lines[0])]


def _reads_like_a_fact(line: Line, first: Line) -> bool:
    """ "Cliente B" after "Cliente A" is a name."""
    in_series = labels.words(line.label)[:1] == labels.words(first.label)[:1]
    is_numbered = any(map(str.isdigit, line.label))
    return not in_series and (
        labels.is_total(line.label) or (labels.is_attribute(line.label) and not is_numbered)
    )


def _is_nothing_more(label: str) -> bool:
    """ "Unit cost" and "Total hours" have no word that could name a job, as "Flow meter" has."""
    kinds = ("attribute", "total", "summary", "time", "of_time", "piece", "job", "machine", "dating", "id")
    return (
        bool(labels.fact(label))
        or len(labels.words(label)) < 2
        or labels.is_all(label, *kinds)
        or labels.is_time(label.lower().replace("total", ""))
    )


def _closing(side: Side, other: Side, are_jobs: bool = True) -> list[Line]:
    """The summaries and facts at the end of a side."""
    lines, found = side.kept, []
    lots = _lot_totals(lines)
    while len(lines) > 1 and lines[-1] not in lots:
        line = lines.pop()
        # A job may well be called "Total Care". A machine hardly is.
        is_plain = _is_nothing_more(line.label) or not are_jobs
        if labels.is_summary(line.label):
            closes = (is_plain and not labels.may_be_name(line.label)) or summarises(line, lines, other)
        else:
            closes = is_plain and _reads_like_a_fact(line, lines[0])
        if not closes:
            break
        found.append(line)
    return found


def opening_summaries(jobs: Side, _: Side) -> list[Line]:
    """Job,M1 / Capacity,40 / A,4 -> Capacity"""
    lines = takewhile(
        lambda line: labels.is_summary(line.label) and not labels.may_be_name(line.label), jobs.kept[:-1]
    )
    return [line for line in lines if not labels.is_total(line.label)]


def formulas(machines: Side, _: Side) -> list[Line]:
    """Job,Cut,Sew,Cut+Sew / A,4,6,10 -> Cut+Sew"""
    spelled = {line: f" {' '.join(labels.words(line.label))} " for line in machines.kept}
    lines = [
        line for line in spelled if "+" in line.label or labels.has(line.label.partition("(")[0], "folding")
    ]
    names = set(spelled.values())
    return [line for line in lines if sum(name in spelled[line] for name in names) > 2]  # with its own


def subtotals(jobs: Side, _: Side) -> list[Line]:
    """Job,M1 / A,4 / Subtotal,4 / B,7 -> Subtotal"""
    totals = [(line, labels.words(line.label)) for line in jobs.kept if labels.is_total(line.label)]
    return [line for line, words in totals if len(words) < 2 or words[0] == "subtotal"]


def totals(machines: Side, _: Side) -> list[Line]:
    """Job,Total time,M1,M2 / A,10,4,6 -> Total time"""
    lots = _lot_totals(machines.kept)
    return [line for line in machines.kept if labels.is_total(line.label) and line not in lots]


def _lot_totals(lines: list[Line]) -> list[Line]:
    """With no machines but "Saw (total h)" and "Oil (total h)", the word is about quantities."""
    if not all(labels.is_total(line.label) or labels.is_attribute(line.label) for line in lines):
        return []
    return [line for line in lines if labels.is_total(line.label) and not labels.is_total(bare(line.label))]


def facts(machines: Side, _: Side) -> list[Line]:
    """Job,Price,M1,M2 / A,90,4,6 -> Price"""
    lines = zip(machines.kept, labels.facts([line.label for line in machines.kept]), strict=True)
    return [line for line, fact in lines if fact or labels.is_attribute(line.label)]


def _is_lettered(machines: Side) -> bool:
    return labels.is_lettered([line.label for line in machines.kept])


def other_units(machines: Side, _: Side) -> list[Line]:
    """Job,Saw,Oil,Mass / ,min,min,kg / A,4,6,30 -> Mass"""
    units = {line: [line.unit, *re.findall(r"[(\[](.{1,9})[)\]]$", line.label)] for line in machines.kept}
    found = [line for line, own in units.items() if any(map(labels.is_measure, own))]
    found = [
        line for line in found if labels.fact(line.label) != QUANTITY and labels.leaning(line.label) <= 0
    ]
    return found if len(found) < len(units) else []


def timetable(machines: Side, _: Side) -> list[Line]:
    """Job,Saw,Start,Finish / A,4,0,4 -> Start, Finish"""
    starts = [line for line in machines.kept if labels.opens_with(line.label, "start")]
    ends = [line for line in machines.kept if labels.opens_with(line.label, "finish")]
    return starts + ends if starts and ends else []  # alone, "Finish" may be a machine


def identifiers(machines: Side, _: Side) -> list[Line]:
    """Job,M1,Code / A,4,731 -> Code"""
    lines = [
        line for line in machines.kept if labels.is_id(line.label) and labels.axis(line.label) != "machine"
    ]
    return [line for line in lines if line.label == "#" or len(line.label) > 1 or not _is_lettered(machines)]


def headings_again(machines: Side, _: Side) -> list[Line]:
    """Job,X,Y,X,Y / A,4,6,4,10 -> X, Y"""
    lines = machines.kept
    names, half = [line.label for line in lines], len(lines) // 2
    return lines[half:] if half > 1 and names[:half] == names[half:] and len(set(names)) == half else []


def outside_the_series(machines: Side, _: Side) -> list[Line]:
    """Job,M1,M2,M3,Extra / A,4,6,1,30 -> Extra"""
    lines = machines.kept
    numbered = [k for k, line in enumerate(lines) if labels.member(line.label) == "machine"]
    if len(numbered) <= max(2, len(lines) // 2):
        return []
    outside = lines[: numbered[0]] + lines[numbered[-1] + 1 :]
    return [line for line in outside if line.label and labels.leaning(line.label) <= 0]


def loose_numbers(machines: Side, _: Side) -> list[Line]:
    """Job;M1;M2 / A;4;6;22 / B;7;2 -> column D"""
    lines, found = machines.kept, []
    while lines and lines[0].label and not lines[-1].label:
        if 2 * sum(map(is_blank, lines[-1].cells)) < len(lines[-1].cells):
            break
        found.append(lines.pop())
    return found


def speeds_for_nothing(machines: Side, _: Side) -> list[Line]:
    """Job,Saw,Oil,Output (pcs/h) / A,4,6,30 -> Output (pcs/h)"""
    speeds = [line for line in machines.kept if labels.speed_unit(line.label) is not None]
    if len(speeds) == len(machines.kept):
        return []
    return [line for line in speeds if not (machines.having(QUANTITY) and labels.is_stage_like(line.label))]
