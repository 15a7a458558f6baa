"""For a teacher: a different exercise for each student, and the key to them apart."""

from collections.abc import Callable, Iterator, Sequence

from pages.documents.printable import document, heading_html, in_strips, note_html
from pages.documents.result_tables import times_table
from pages.documents.tables import Table, table_html
from pages.state.settings import PATIENT
from pages.texts import Texts, method_name
from pages.texts.measures import measure_name, measures_of, shown_value
from pages.texts.wording import sequence_text
from planifier import InputError, Instance, solve
from planifier.analysis.ties import answers
from planifier.errors import Note

MAX_EXERCISES, MAX_JOBS, MAX_MACHINES = 100, 20, 10


def exercises(make: Callable[..., Instance], seed: int, count: int) -> dict[int, Instance]:
    """By seed, from `seed` on. A shop that came up before is passed over."""
    if not 1 <= count <= MAX_EXERCISES:
        raise InputError("teacher.count", limit=MAX_EXERCISES)
    found: dict[Instance, int] = {}
    for each in range(seed, seed + 10 * count):
        shop = make(seed=each)
        if shop.n > MAX_JOBS or shop.m > MAX_MACHINES:
            raise InputError("teacher.too_large", jobs=MAX_JOBS, machines=MAX_MACHINES)
        found.setdefault(shop, each)
        if len(found) == count:
            return {each: shop for shop, each in found.items()}
    raise InputError("teacher.too_alike", count=count)


def exercise_sheets(t: Texts, shops: dict[int, Instance], methods: Sequence[str]) -> bytes:
    def body() -> Iterator[str]:
        for number, shop in enumerate(shops.values(), 1):
            asked = [measure_name(name) for name in _asked(shop)]
            task = note_html(t, Note("teacher.task", methods=[*map(method_name, methods)], measures=asked))
            times = "".join(in_strips(t, times_table(shop)))
            head = heading_html(t, "teacher.exercise", number=number) + note_html(t, "teacher.blanks")
            yield f'<section class="slip">{head}{task}{times}</section>'

    return document(t, Note("teacher.title"), body())


def answer_key(
    t: Texts, shops: dict[int, Instance], methods: Sequence[str], objective: str, seed: int
) -> bytes:
    """`seed` breaks ties as it does on the Run page, so that a student gets the same there."""

    def body() -> Iterator[str]:
        for number, (drawn, shop) in enumerate(shops.items(), 1):
            header = [Note("table.method"), Note("table.sequence"), *map(measure_name, _asked(shop))]
            table = Table(header, [_answer(shop, method, objective, seed) for method in methods], "tl")
            title = heading_html(t, "teacher.answer", number=number, seed=str(drawn))
            yield f'<section class="step">{title}{table_html(t, table)}</section>'

    return document(t, Note("teacher.key_title"), body())


def _answer(shop: Instance, method: str, objective: str, seed: int) -> list[object]:
    try:
        result = solve(shop, method, seed, PATIENT, objective=objective, record=True)
    except InputError as error:
        return [method_name(method), error.note, *[None] * len(_asked(shop))]
    sequence = sequence_text(shop, result.sequence)
    tied = (
        Note("teacher.tied", sequence=sequence)
        if not answers(shop, method, 1, objective=objective).complete
        else sequence
    )
    return [method_name(method), tied, *(shown_value(result.schedule, name) for name in _asked(shop))]


def _asked(shop: Instance) -> list[str]:
    return [
        name for name in measures_of(shop) if name in ("makespan", "mean_flow_time", "late_jobs", "tardiness")
    ]
