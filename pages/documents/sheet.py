"""The user's own cells as HTML, with the role of each row and column in a select box. All text is escaped."""

from collections.abc import Sequence
from html import escape

from pages.texts import Texts
from planifier.errors import Note
from planifier.formats import Line, Proposal
from planifier.formats import options as roles
from planifier.formats.cells.grid import Row, as_label, column_letter
from planifier.formats.roles.corrections import role_name
from planifier.formats.roles.proposal import place_of

_ABOUT_JOBS = (*roles.FACTS, roles.QUANTITY)
_OPERATIONS = (roles.MACHINE_NAMES, roles.TIME)
_LOOKS = {roles.NAMES: "label", roles.LEFT_OUT: "out", roles.JOB: "", roles.MACHINE: "", roles.TIME: ""}
_LONGEST = 40  # letters of a cell


def sheet_html(t: Texts, proposal: Proposal, rows: Sequence[Row], columns: range, fault: Note | None) -> str:
    """`fault` is a refusal, whose cell is marked if it names one."""
    table, lines = proposal.table, {line.mark: line for line in proposal.lines}
    inside = {*table.head, *(row.number for row in table.rows)}
    letters, (bad_row, bad_column) = [column_letter(k) for k in columns], _faulty_cell(proposal, fault)
    in_view = {*letters, *(str(row.number) for row in rows)}
    machines = [line for line in proposal.machines.kept if line.mark in in_view]

    def mark(name: str, scope: str) -> str:
        if line := lines.get(name):
            role = _select(t, proposal, line, machines)
        else:
            role = f"<i>{escape(t.plain('sheet_view.header'))}</i>" if name in map(str, table.head) else ""
        return (
            f'<th scope="{scope}" class="{_look(line) if line else ""}"><div><b>{name}</b>{role}</div></th>'
        )

    def cell(row: Row, k: int, letter: str) -> str:
        text = as_label(row.cells[k]) if k < len(row.cells) else ""
        column, line = lines.get(letter), lines.get(str(row.number))
        if table.head == [row.number] and column and not proposal.rows.names:
            text = table.header[column.position]  # a typed header may start a cell early
        if not lines:
            looks = []
        elif not column or row.number not in inside:
            looks = ["outside"]
        else:
            looks = [_look(column), _look(line) if line else "label" * (row.number in table.head)]
        looks.append("bad" * (row.number == bad_row and bad_column in (None, letter)))
        return f'<td class="{" ".join(looks).strip()}">{escape(text[:_LONGEST])}</td>'

    head = "".join(mark(letter, "col") for letter in letters)
    body = "".join(
        f"<tr>{mark(str(row.number), 'row')}"
        f"{''.join(cell(row, k, letter) for k, letter in zip(columns, letters, strict=True))}</tr>"
        for row in rows
    )
    return f"<table><thead><tr><th></th>{head}</tr></thead><tbody>{body}</tbody></table>"


def choices(proposal: Proposal, line: Line, machines: list[Line]) -> dict[str, Note]:
    """The roles that a line can take, each with its name. It can be the setup of any of `machines`."""
    names = {roles.NAMES: Note("sheet_view.job_names")}
    if line in proposal.jobs:
        own = {roles.JOB: role_name(roles.JOB), roles.NAMES: Note("sheet_view.machine_names")}
        return own | {role: role_name(role) for role in (roles.COPIES, roles.LEFT_OUT)}
    if proposal.jobs_in:
        others = [*_ABOUT_JOBS, roles.ROUTE, *_OPERATIONS * (proposal.jobs_in == "rows")]
        owners = dict.fromkeys([*machines, *filter(None, [line.machine])])
        setups = {
            f"setup:{of.mark}": Note("sheet_view.setup_of", machine=of.name)
            for of in owners
            if of is not line
        }
    else:
        others, setups = [*_OPERATIONS, roles.STEP, roles.STAGE, roles.SETUP, roles.COPIES, *_ABOUT_JOBS], {}
    first = {role: role_name(role) for role in (roles.MACHINE, roles.LEFT_OUT)}
    return first | names | {role: role_name(role) for role in others} | setups


def role_of(line: Line) -> str:
    return f"setup:{line.machine.mark}" if line.role == roles.SETUP and line.machine else line.role


def fault_row(fault: Note | None) -> int | None:
    row = _place(fault).get("row")
    return row if isinstance(row, int) else None


def _select(t: Texts, proposal: Proposal, line: Line, machines: list[Line]) -> str:
    names = {
        role: escape(t.plain(name)[:_LONGEST]) for role, name in choices(proposal, line, machines).items()
    }
    options = "".join(
        f'<option value="{role}"{" selected" * (role == role_of(line))}>{name}</option>'
        for role, name in names.items()
    )
    label = escape(t.plain("sheet_view.role_of", line=place_of(line.mark)))
    return f'<select name="{line.mark}" aria-label="{label}">{options}</select>'


def _look(line: Line) -> str:
    return _LOOKS.get(line.role, "extra") + " doubt" * (not line.sure)


def _place(fault: Note | None) -> dict[str, object]:
    place = fault
    while place and isinstance(inner := place.fields.get("place"), Note):
        place = inner
    return place.fields if place else {}


def _faulty_cell(proposal: Proposal, fault: Note | None) -> tuple[int | None, str | None]:
    """Its row, and its column if that is known."""
    column = _place(fault).get("column")
    counted = proposal.table.counted
    names = {
        str(line.position + 1) if counted else line.label or line.mark: line.mark for line in proposal.columns
    }
    return fault_row(fault), names.get(str(column))
