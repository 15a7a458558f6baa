"""A sequence of the user's own: read from job names, written back, and rearranged."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from planifier.arrays import Floats
from planifier.data.names import clean_name
from planifier.errors import InputError, some
from planifier.instance import Instance
from planifier.schedule import check_sequence
from planifier.shop.problem import Problem

_SEPARATORS = (", ", "; ", " → ", "\n")
_MARKS = r"\s,;→>\-–|/()\[\]{}\"'"


def write_order(instance: Instance, sequence: Sequence[int]) -> str:
    """Job names, joined by a mark that none of them holds, so that `read_order` gives the sequence back."""
    names = "".join(instance.jobs)
    separator = next(mark for mark in _SEPARATORS if mark.strip(" ") not in names)
    return separator.join(instance.jobs[job] for job in sequence)


def read_order(instance: Instance, text: str) -> tuple[int, ...]:
    """The sequence that a list of job names spells: "D, A, B", "d-a-b", "DAB", or job numbers from 1."""
    exact = {name: job for job, name in enumerate(instance.jobs)}
    for separator in _SEPARATORS:
        words = [clean_name(word) for word in text.strip().split(separator.strip(" "))]
        if sorted(words) == sorted(exact):
            return tuple(exact[word] for word in words)
    loose = {_fold(name): job for name, job in exact.items()}
    # Numbers stand for jobs only where no name is a number: otherwise 2 could mean two things.
    if not any(name.isdecimal() for name in exact):
        loose |= {str(job + 1): job for job in range(instance.n)}
    words = _words(text, instance.jobs)
    if len(words) == 1 and all(len(name) == 1 for name in exact) and _fold(words[0]) not in loose:
        words = list(words[0])
    jobs = [exact.get(word, loose.get(_fold(word))) for word in words]
    if unknown := [word[:40] for word, job in zip(words, jobs, strict=True) if job is None]:
        raise InputError("order_unknown", names=some(unknown), known=some(list(instance.jobs)))
    return check_sequence(instance, [job for job in jobs if job is not None])


def move(sequence: Sequence[int], job: int, position: int) -> tuple[int, ...]:
    """The sequence with `job` at `position`, counted from 0."""
    others = [other for other in sequence if other != job]
    others.insert(max(position, 0), job)
    return tuple(others)


def values_by_position(
    instance: Instance, sequence: Sequence[int], job: int, objective: str = "makespan"
) -> Floats:
    """The objective's value with `job` at each position, the other jobs keeping their order."""
    others = np.array([other for other in sequence if other != job], dtype=np.intp)
    problem = Problem(instance.shop, objective)
    return problem.all_units(problem.insertion_values(others, job))


def _words(text: str, names: Sequence[str]) -> list[str]:
    """Split at marks, but keep whole any name that has such marks in it."""
    text = " ".join(unicodedata.normalize("NFC", text).split())
    whole = sorted((name for name in names if re.search(f"[{_MARKS}]", name)), key=len, reverse=True)
    # Folding keeps each letter in its place, so a match in the folded text marks the word as typed.
    patterns = [f"{re.escape(_fold(name))}(?![^{_MARKS}])" for name in whole]
    return [
        text[slice(*match.span())]
        for match in re.finditer("|".join([*patterns, f"[^{_MARKS}]+"]), _fold(text))
    ]


def _fold(text: str) -> str:
    """Without capitals and accents, letter for letter."""
    return "".join(unicodedata.normalize("NFD", letter)[0].lower()[0] for letter in text)
