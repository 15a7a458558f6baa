"""The options of `planifier solve`."""

import argparse
from pathlib import Path
from typing import NoReturn

from pages.texts import LANGUAGES
from planifier.clock.calendar import USUAL_HOURS
from planifier.clock.units import UNITS
from planifier.methods import METHODS
from planifier.methods.priorities import ATC_K
from planifier.shop.objectives import OBJECTIVES

_KINDS = (".csv", ".xlsx", ".html")
_WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\n")


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = _Parser("planifier solve", description="Sequence the jobs in each file, and say who is late.")
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="Excel, CSV, text or a benchmark format")
    add("--method", choices=METHODS, default="best", metavar="KEY", help="%(choices)s (default: best)")
    natural = "default: tardiness with due dates, flow_time on one machine, else makespan"
    add("--objective", choices=OBJECTIVES, metavar="KEY", help=f"%(choices)s ({natural})")
    add("--time-limit", type=float, metavar="SECONDS", help="default: 2 for best; Ctrl+C also ends a search")
    add("--seed", type=int, default=0)
    add("--workers", type=int, default=1, metavar="COUNT", help="processes that search side by side")
    add("--overtaking", action="store_true", help="each machine may take its jobs in an order of its own")
    add("--dispatch", action="store_true", help="a priority rule picks among the jobs that have arrived")
    add(
        "--atc-k", type=float, default=ATC_K, metavar="K", help="the look-ahead of atc (default: %(default)s)"
    )
    add("--out", type=_target, metavar="PLAN", help="a .csv timetable, an .xlsx workbook or an .html plan")
    add("--lang", choices=LANGUAGES, default="en")

    add = parser.add_argument_group("reading").add_argument
    add("--sheet", metavar="NAME")
    add("--jobs-in", choices=("rows", "columns"))
    add("--unit", choices=UNITS, help="of the times, where the file does not say")
    add("--per-unit", action="store_const", const=True, help="multiply the times by the quantities")
    add("--totals", action="store_const", const=False, dest="per_unit", help="the times are for whole orders")
    add("--day-first", action="store_const", const=True, help="03/04 is 3 April")
    add("--month-first", action="store_const", const=False, dest="day_first", help="03/04 is March 4")
    add("--earliest", type=int, metavar="COUNT", help="of a long list, only so many orders: those due first")
    add(
        "--where",
        type=_filter,
        metavar="COLUMN=VALUES",
        help="only the rows with these values, as in Status=Open,Late",
    )
    add("--skip-zeros", action="store_true", help="a blank, a dash or 0: the job skips that machine")
    add(
        "--blanks-as-zero", action="store_true", help="a blank or a dash: the job waits its turn, and takes 0"
    )

    add = parser.add_argument_group("calendar").add_argument
    add(
        "--today", type=float, metavar="DAY", help="due dates and releases are day numbers, and this is today"
    )
    add("--today-worked", action="store_true", help="today is itself the first day worked")
    add("--start", metavar="DATE", help='when work starts, such as "2027-04-05 8:00"')
    add("--hours", metavar="TEXT", help=f'default: "{USUAL_HOURS}"')
    add("--days", type=_weekdays, metavar="DAYS", help="such as mon-sat or mon,wed (default: mon-fri)")
    add("--holidays", type=lambda text: text.split(","), metavar="DATES", help="with commas between them")
    return parser.parse_args(arguments)


def _target(text: str) -> Path:
    if Path(text).suffix.lower() not in _KINDS:
        raise argparse.ArgumentTypeError(f"{text} must end in {', '.join(_KINDS)}")
    return Path(text)


def _filter(text: str) -> dict[str, list[str]]:
    column, sign, values = text.partition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"{text} must be a heading, then = and its values")
    return {column: values.split(",")}


def _weekdays(text: str) -> list[int]:
    days: list[int] = []
    for part in text.lower().split(","):
        names = [name.strip() for name in part.split("-")]
        if len(names) > 2 or not set(names) <= set(_WEEKDAYS):
            raise argparse.ArgumentTypeError(f"{part} is not among {', '.join(_WEEKDAYS)}")
        first, last = _WEEKDAYS.index(names[0]), _WEEKDAYS.index(names[-1])
        days += [(first + k) % 7 for k in range((last - first) % 7 + 1)]
    return days
