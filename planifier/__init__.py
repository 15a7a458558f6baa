"""Sequence a permutation flow shop. The names in `__all__` are the stable interface."""

from planifier.analysis.ties import Verdict, check
from planifier.carrying_on import Standing, carry_on
from planifier.clock.calendar import Calendar
from planifier.errors import InputError
from planifier.examples.built_in import taillard
from planifier.examples.generators import generate
from planifier.examples.random_dates import Dates, add_dates
from planifier.formats import Reading, read, read_all
from planifier.instance import Instance
from planifier.measures.indicators import Indicators, efficacy
from planifier.schedule import Schedule, evaluate
from planifier.solver import Progress, Result, solve
from planifier.study.runner import Record, run_study

__version__ = "1.2.0"

__all__ = [
    "Calendar",
    "Dates",
    "Indicators",
    "InputError",
    "Instance",
    "Progress",
    "Reading",
    "Record",
    "Result",
    "Schedule",
    "Standing",
    "Verdict",
    "add_dates",
    "carry_on",
    "check",
    "efficacy",
    "evaluate",
    "generate",
    "read",
    "read_all",
    "run_study",
    "solve",
    "taillard",
]
