"""Offers the lines of a table as machines, and applies the user's choice."""

from planifier.formats.sides import Side
from planifier.formats.spelling import is_number
from planifier.instance import clean_name


def offer(machines: Side) -> dict[int, str]:
    """A distinct label for each line that could be a machine, by position."""
    defaults = {line.position: f"M{k}" for k, line in enumerate(machines.kept, 1)}
    offers: dict[int, str] = {}
    copies: dict[str, int] = {}
    for line in machines.lines:
        if line.position == machines.names:
            numeric = all(map(is_number, line.cells[:-1] or line.cells))  # the last may be "Total"
        else:
            numeric = line.has_numbers and machines.reasons.get(line.position) != "file_is_text"
        if numeric or line.position in defaults:
            base = label = clean_name(line.label) or defaults.get(line.position, f"({line.mark})")
            while label in copies:
                copies[base] += 1
                label = f"{base} ({copies[base]})"
            copies[label], offers[line.position] = 1, label
    return offers


def choose(machines: Side, offers: dict[int, str], wanted: set[str]) -> None:
    for position, label in offers.items():
        if label in wanted:
            machines.reasons.pop(position, None)
            if position == machines.names:
                machines.names = None
        elif position != machines.names:
            machines.reasons.setdefault(position, "file_is_unchosen")
