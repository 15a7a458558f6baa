"""Reads each file, or all as one shop, solves it, prints the verdict and writes the plan."""

import signal
import sys
import threading
from argparse import Namespace
from datetime import date
from functools import partial
from pathlib import Path

from pages.charts.gantt_layout import Panel
from pages.command.options import parse
from pages.documents.exports import timetable_csv
from pages.documents.plan import plan_document
from pages.documents.workbook import results_workbook
from pages.state.settings import Settings, natural_objective
from pages.texts import Texts, method_name, size
from pages.texts.fields import Delay, Moment, duration
from pages.texts.orders import machine_orders
from pages.texts.region import csv_dialect
from pages.texts.rules import zero_notes
from pages.texts.ties import terms_notes
from pages.texts.verdict import verdict
from pages.texts.wording import amount, due_date, job_title, remarks, sequence_text
from planifier import Calendar, InputError, Instance, Progress, Result, read_all, solve
from planifier.clock.written import day_order, read_moment
from planifier.errors import Note
from planifier.formats import belong_together

_CLEAR_LINE = "\r" + " " * 79 + "\r"


def main(arguments: list[str]) -> int:
    options, refused = parse(arguments), False
    together = options.files[1:] and belong_together(options.files)
    for paths in [options.files] if together else [[path] for path in options.files]:
        try:
            _solve_files(paths, options)
        except InputError as error:
            print(f"{' + '.join(map(str, paths))}: {Texts(options.lang).plain(error.note)}", file=sys.stderr)
            refused = True
    return int(refused)


def _solve_files(paths: list[Path], options: Namespace) -> None:
    """They hold one shop."""
    shop, notes = _read(paths, options)
    t = Texts(options.lang, shop.clock)
    result = _search(t, shop, options)
    results, schedule = {result.method: result}, result.schedule
    if out := options.out:
        out = out.with_stem(f"{out.stem}-{paths[0].stem}") if paths != options.files else out
        _write(t, result, out, options)
    print(t.plain("app.current", name=" + ".join(path.name for path in paths), size=size(shop.n, shop.m)))
    print(*map(t.plain, verdict(t, shop, results)), sep="\n")
    if schedule.is_sequence:
        print(t.plain("command.sequence", sequence=sequence_text(shop, result.sequence)))
    else:
        for name, jobs in machine_orders(schedule):
            print(t.plain("overtaking.order", machines=name, jobs=sequence_text(shop, jobs)))
    for job in schedule.late:
        facts = {"due": due_date(shop, job), "finish": Moment(schedule.finish[job, -1])}
        print(t.plain("command.late", job=job_title(shop, job), time=Delay(schedule.tardiness[job]), **facts))
    for note in [*notes, *remarks(results, {}), *zero_notes(schedule)]:
        print(t.plain("command.note", note=note))
    if out:
        print(t.plain("command.written", path=str(out)))


def _read(paths: list[Path], options: Namespace) -> tuple[Instance, list[Note]]:
    """What the dashboard would ask about is refused here, with the option that settles it."""
    keywords = (
        "sheet",
        "jobs_in",
        "unit",
        "per_unit",
        "day_first",
        "blanks_as_zero",
        "skip_zeros",
        "earliest",
        "where",
    )
    read = partial(
        read_all, paths, extras=True, bare_names=True, **{key: getattr(options, key) for key in keywords}
    )
    reading, *others = read()
    changes_calendar = options.start or options.hours or options.days or options.holidays
    if (reading.dates or changes_calendar) and not (options.start or reading.instance.calendar):
        raise InputError("command.needs_start")
    if changes_calendar:
        if not reading.instance.unit:
            raise InputError("command.needs_unit")
        reading = read(calendar=_calendar(reading.instance.calendar, options))[0]
    shop = reading.instance
    if shop.quantities and not shop.per_unit and options.per_unit is None and reading.says_per_unit is None:
        raise InputError("command.needs_per_unit")
    more = [Note("command.first_of", count=1 + len(others))] if others else []
    changes = {
        "name": " + ".join(path.stem for path in paths),
        "overtaking": shop.overtaking or options.overtaking,
    }
    changes["today"] = shop.today if options.today is None else options.today
    shop = shop.replace(**changes, today_worked=shop.today_worked or options.today_worked)
    return shop, [*reading.notes, *more]


def _calendar(own: Calendar | None, options: Namespace) -> Calendar:
    """The options change what the file's `own` calendar says, or else the usual week."""
    calendar = own or Calendar(date.today())
    if options.start:
        calendar = calendar.replace(
            start=read_moment(options.start, Note("at_start"), calendar, options.day_first)
        )
    if options.hours or options.days:
        hours, usual = calendar.hours, next(iter(calendar.hours.values()))
        calendar = calendar.replace(
            hours={day: options.hours or hours.get(day, usual) for day in options.days or hours}
        )
    if options.holidays:
        day_first = day_order(options.holidays) if options.day_first is None else options.day_first
        days = [read_moment(text, Note("at_holidays"), calendar, day_first) for text in options.holidays]
        calendar = calendar.replace(holidays=days)
    return calendar


def _search(t: Texts, shop: Instance, options: Namespace) -> Result:
    def show(now: Progress) -> None:
        line = t.plain(
            "command.progress", seconds=duration(now.seconds), value=amount(now.objective, now.value)
        )
        print(_CLEAR_LINE + line, end="", file=sys.stderr, flush=True)

    stop, on_terminal = threading.Event(), sys.stderr.isatty()
    before = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        return solve(
            shop,
            options.method,
            options.seed,
            options.time_limit,
            objective=options.objective or natural_objective(shop),
            progress=show if on_terminal else None,
            stop=stop,
            dispatch=options.dispatch,
            atc_k=options.atc_k,
            workers=options.workers,
        )
    finally:
        signal.signal(signal.SIGINT, before)
        print(_CLEAR_LINE * on_terminal, end="", file=sys.stderr, flush=True)


def _write(t: Texts, result: Result, out: Path, options: Namespace) -> None:
    if out.exists() and any(path.exists() and out.samefile(path) for path in options.files):
        raise InputError("command.same_file", path=str(out))
    method, schedule = result.method, result.schedule
    terms = terms_notes(schedule.instance, Settings(dispatch=options.dispatch, atc_k=options.atc_k), [method])
    build = {
        ".csv": partial(timetable_csv, t, schedule, csv_dialect(None, t.language)),
        ".xlsx": partial(results_workbook, t, schedule.instance, {method: result}, method, terms=terms),
        ".html": partial(plan_document, t, Panel(method_name(method), schedule), result.objective),
    }
    try:
        out.write_bytes(build[out.suffix.lower()]())
    except OSError as error:
        raise InputError("command.unwritable", path=str(out), why=error.strerror) from None


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]  # Windows' pipes have no arrows
    if hasattr(signal, "SIGPIPE"):  # end quietly under `| head`
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.exit(main(sys.argv[1:]))
