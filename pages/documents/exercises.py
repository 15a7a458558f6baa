"""For a teacher: a different exercise for each student, and the key to them apart."""

from collections.abc import Iterator, Sequence

from pages.documents.printable import document, heading_html, in_strips, note_html
from pages.documents.result_tables import times_table
from pages.documents.tables import Table, table_html
from pages.state.settings import Settings, natural_objective
from pages.texts import Texts, method_name
from pages.texts.measures import measure_name, measures_of, shown_value
from pages.texts.ties import terms_notes
from pages.texts.wording import sentences, sequence_text
from planifier import InputError, Instance, evaluate
from planifier.analysis.ties import answers
from planifier.errors import Note

_LISTED = 120  # answers of one method: all that five jobs can have


def exercise_sheets(
    t: Texts, shops: dict[int, Instance], methods: Sequence[str], settings: Settings
) -> bytes:
    def body() -> Iterator[str]:
        for number, shop in enumerate(shops.values(), 1):
            asked = [measure_name(name) for name in _asked(shop)]
            task = Note("teacher.task", methods=[*map(method_name, methods)], measures=asked)
            aim = [Note("teacher.aim", what=Note(f"the.{natural_objective(shop)}"))] * ("neh" in methods)
            words = note_html(t, sentences(task, *aim, *terms_notes(shop, settings, list(methods))))
            times = "".join(in_strips(t, times_table(shop)))
            head = heading_html(t, "teacher.exercise", number=number) + note_html(t, "teacher.blanks")
            yield f'<section class="slip">{head}{words}{times}</section>'

    return document(t, Note("teacher.title"), body())


def answer_key(t: Texts, shops: dict[int, Instance], methods: Sequence[str], settings: Settings) -> bytes:
    """Each method's first answer is the one that the Run page gives under these settings."""

    def body() -> Iterator[str]:
        for number, (drawn, shop) in enumerate(shops.items(), 1):
            header = [Note("table.method"), Note("table.sequence"), *map(measure_name, _asked(shop))]
            table = Table(header, [row for method in methods for row in _rows(shop, method, settings)], "tl")
            title = heading_html(t, "teacher.answer", number=number, seed=str(drawn))
            yield f'<section class="step">{title}{table_html(t, table)}</section>'

    return document(t, Note("teacher.key_title"), body())


def _rows(shop: Instance, method: str, settings: Settings) -> Iterator[list[object]]:
    blanks = [None] * len(_asked(shop))
    try:
        found = answers(
            shop, method, _LISTED, settings.seed, objective=natural_objective(shop), **settings.terms
        )
    except InputError as error:
        yield [method_name(method), error.note, *blanks]
        return
    for number, sequence in enumerate(found.sequences):
        schedule, name = evaluate(shop, sequence), Note("teacher.or") if number else method_name(method)
        yield [name, sequence_text(shop, sequence), *(shown_value(schedule, each) for each in _asked(shop))]
    if method == "moore" and len(schedule.late) > 1:
        yield ["", Note("teacher.any_order"), *blanks]
    if not found.complete:
        yield ["", Note("teacher.more"), *blanks]


def _asked(shop: Instance) -> list[str]:
    return [
        name for name in measures_of(shop) if name in ("makespan", "mean_flow_time", "late_jobs", "tardiness")
    ]
