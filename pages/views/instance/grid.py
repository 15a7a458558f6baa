"""A table that the user can type in, as `assets/grid.js` draws it."""

from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import Any

from pages.state.editor.draft import Place
from pages.state.editor.editing import Action
from pages.state.session import texts, workspace
from pages.views.common.browser import script
from pages.views.common.widgets import refusals
from planifier.errors import Note

_WORDS: tuple[str, ...] = ("remove_rows", "remove_column", "insert_row", "insert_column", "fill_down")
_WORDS += ("move_up", "move_down", "move_left", "move_right")
_FAULTS_MARKED = 500


def grid(
    name: str,
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    on_action: Callable[[Action], None],
    machines: int | None = None,
    faults: Mapping[Place | None, Note] | None = None,
    renames: bool = False,
) -> None:
    """Given how many columns are `machines`, its names and shape can change too. With `renames`,
    its names alone can. Refusals go under `name`."""
    ws, t = workspace(), texts()

    def carry_out(message: dict[str, Any]) -> None:
        """The grid repeats its actions until they are confirmed, so some may be done already."""
        sender, last = ws.edits_done.get(name, ("", 0))
        for action in message["actions"]:
            if message["grid"] != sender or action["number"] > last:
                ws.edits_done[name] = message["grid"], action["number"]
                with refusals(name):
                    if action["kind"] in ("undo", "redo"):
                        getattr(ws, action["kind"])()
                    else:
                        on_action(action)

    data = {
        "header": header,
        "rows": rows,
        "renames": renames,
        "framed": machines is None,
        "machines": len(header) if machines is None else machines,
        "faults": [(*at, t.plain(why)) for at, why in islice((faults or {}).items(), _FAULTS_MARKED) if at],
        "done": ws.edits_done.get(name, ("", 0)),
        "words": t.labels("editor", _WORDS) | {"table": t.plain(f"grid.{name}")},
    }
    script("grid", data, key=name, actions=carry_out)
