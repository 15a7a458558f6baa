"""Labels that run in a series, in any language: M1, M2, M3 or A, B, C. Their lines are above suspicion."""

import re

from planifier.formats import labels
from planifier.formats.roles.proposal import Line


def series(lines: list[Line]) -> list[Line]:
    """The lines of the main series: that of machines with the shortest labels, or else the first."""
    alike: dict[str, list[Line]] = {}
    for line in lines:
        text = re.sub(r"\(.*\)|\W+$", "", line.label) if "(" in line.label else line.label
        pattern = "A" if len(text) == 1 and text.isalpha() else re.sub(r"\s*\d+", "#", text.strip().lower())
        if pattern == "A" or "#" in pattern:
            alike.setdefault(pattern, []).append(line)
    found = [same for same in alike.values() if len({line.label for line in same}) > 1]
    return min(
        found,
        key=lambda same: len(same[0].label) if labels.member(same[0].label) == "machine" else 999,
        default=[],
    )


def suspects(lines: list[Line]) -> list[Line]:
    """The lines that could be something else. Of a long side, only those near its ends."""
    near = lines if len(lines) <= 24 else lines[:4] + lines[-8:]
    ends = lines if near is lines else lines[:12] + lines[-12:]
    trusted = set(series(ends))
    if 2 * len(trusted) <= len(ends) and trusted.isdisjoint(lines[:2]):
        trusted = set()  # working columns are numbered too
    return [line for line in near if line not in trusted and not line.given]
