"""What each action in a grid does."""

from collections.abc import Mapping, Sequence
from typing import Any

from pages.state.editor.draft import HEADER, Draft
from pages.state.editor.pasting import cells_of, paste
from pages.state.editor.revising import accept, shown_draft
from pages.state.editor.stages import stages
from pages.state.workspace import Workspace
from pages.texts import Texts
from planifier import InputError

Action = Mapping[str, Any]  # `row` and `column` are where it starts, and `to` where it ends


def edit(ws: Workspace, t: Texts, action: Action) -> None:
    """Carry out one action of the table editor. Each is a step of the history."""
    draft = shown_draft(ws.document, t)
    if action["kind"] == "paste":
        row, column, bottom, right = _corners(action)
        over_all = max(row, column) <= 0 and bottom >= len(draft.rows) - 1 and right >= draft.width - 1
        paste(ws, t, row, column, action["text"], over_all)
    else:
        accept(ws, t, _edited(draft, action))


def overlaid(rows: Sequence[Sequence[str]], action: Action) -> list[list[str]]:
    """A small table of fixed shape and names, after an action of its grid."""
    row, column, *_ = _corners(action)
    block = _block(rows, action)
    if row + len(block) > len(rows) or column + max(map(len, block)) > len(rows[0]):
        raise InputError("editor.no_room", rows=len(block), columns=max(map(len, block)))
    changed = [list(line) for line in rows]
    for k, cells in enumerate(block, row):
        for i, cell in enumerate(cells, column):
            if k > HEADER and i > 0:
                changed[k][i] = cell.strip()
    return changed


def _corners(action: Action) -> tuple[int, int, int, int]:
    bottom, right = action.get("to", (action["row"], action["column"]))
    return action["row"], action["column"], bottom, right


def _edited(draft: Draft, action: Action) -> Draft:
    row, column, bottom, _ = _corners(action)
    rows, machines = [*range(len(draft.rows))], [*range(len(draft.machines))]
    match action["kind"]:
        case "remove_rows":
            return draft.arranged(rows[:row] + rows[bottom + 1 :])
        case "remove_column":
            return draft.without_column(column)
        case "insert_row":
            return draft.arranged([*rows[:row], None, *rows[row:]])
        case "insert_column":
            return draft.arranged(None, [*machines[: column - 1], None, *machines[column - 1 :]])
        case "move_up":
            return draft.arranged(_shifted(rows, row - 1, bottom))
        case "move_down":
            return draft.arranged(_shifted(rows, bottom + 1, row))
        case "move_left":
            return _machine_moved(draft, column - 1, -1)
        case "move_right":
            return _machine_moved(draft, column - 1, 1)
    return draft.written(row, column, _block(draft.rows, action))


def _machine_moved(draft: Draft, column: int, way: int) -> Draft:
    """Unlike copies go along with each other."""
    groups = stages(draft.machine_sources)
    at = next(k for k, group in enumerate(groups) if column in group)
    order = _shifted([*range(len(groups))], at + way, at)
    return draft.arranged(None, [each for k in order for each in groups[k]])


def _shifted(places: list[int], old: int, new: int) -> list[int]:
    """With a neighbour moved to the other side, if there is one."""
    if min(old, new) >= 0 and max(old, new) < len(places):
        places.insert(new, places.pop(old))
    return places


def _block(rows: Sequence[Sequence[str]], action: Action) -> Sequence[Sequence[str]]:
    """The cells that an action writes."""
    row, column, bottom, right = _corners(action)
    match action["kind"]:
        case "type":
            return [[action["text"]]]
        case "paste":
            return cells_of(action["text"])
        case "fill_down":  # a single row is filled from the one above it
            model = rows[max(row - 1, 0) if row == bottom else row]
            return [model[column : right + 1]] * (bottom - row + 1)
    return [[""] * (right - column + 1)] * (bottom - row + 1)
