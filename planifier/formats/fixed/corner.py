"""What the header of an export says: shop rules in its corner, and the names of unlike copies."""

import re
from typing import Any

from planifier.instance import Instance

_PHRASES = {
    ("skip_zeros", True): {"en": "blanks are skipped", "es": "en blanco se omite"},
    ("overtaking", True): {"en": "with overtaking", "es": "con adelantamientos"},
    ("overtaking", False): {"en": "no overtaking", "es": "sin adelantamientos"},
}
_COPY = {"en": "copy", "es": "copia"}
_COPY_HEADING = re.compile(rf"(.+) \[(?:{'|'.join(_COPY.values())}): (.+)\]")


def corner_says(shop: Instance, language: str) -> str:
    """Nothing for a shop that has none of these rules."""
    has_routes = shop.skip_zeros or shop.copy_times or shop.overtaking
    phrases = [
        words[language]
        for (field, value), words in _PHRASES.items()
        if has_routes and getattr(shop, field) == value
    ]
    return f" [{'; '.join(phrases)}]" if phrases else ""


def said_in(corner: str) -> dict[str, Any]:
    """As keywords of `Instance`."""
    return dict(pair for pair, words in _PHRASES.items() if any(text in corner for text in words.values()))


def copy_heading(machine: str, copy: str, language: str) -> str:
    return f"{machine} [{_COPY[language]}: {copy}]"


def split_copy(heading: str) -> tuple[str, str]:
    """The machine and its copy; or nothing, and the heading."""
    match = _COPY_HEADING.fullmatch(heading)
    return (match[1], match[2]) if match else ("", heading)
