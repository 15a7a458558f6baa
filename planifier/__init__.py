"""Sequence a permutation flow shop. The names in `__all__` are the stable interface."""

from planifier.errors import InputError
from planifier.examples import taillard
from planifier.generators import generate
from planifier.indicators import Indicators, efficacy
from planifier.instance import Instance
from planifier.schedule import Schedule, evaluate
from planifier.solver import Progress, Result, solve

__all__ = [
    "Indicators",
    "InputError",
    "Instance",
    "Progress",
    "Result",
    "Schedule",
    "efficacy",
    "evaluate",
    "generate",
    "solve",
    "taillard",
]
