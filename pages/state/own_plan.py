"""The user's own plan, and its steps in the history."""

from dataclasses import replace

from pages.state.workspace import Work, Workspace
from planifier import evaluate
from planifier.sequences import SequenceOrOrders


def set_plan(ws: Workspace, plan: SequenceOrOrders | None, shown: SequenceOrOrders) -> None:
    """A step of the history. None starts over. `shown` is what the page has while the user has no plan."""
    ws.view.mistyped = None
    ws.problems.pop("order", None)
    if plan == ws.document.order:
        return
    if plan and ws.found.offer([plan], ws.settings.objective) and ws.document.order is None:
        ws.amend(order=shown)  # else Undo would lead to the best plan, which is now this very one
    ws.switch(ws.work._replace(document=replace(ws.document, order=plan)))


def can_step(ws: Workspace, way: str) -> bool:
    """Whether the next step to "undo" or "redo" is one of the plan, and not of the shop."""
    steps: list[Work] = ws.past if way == "undo" else ws.future
    return (
        bool(steps)
        and steps[-1].document.instance is ws.instance
        and steps[-1].document.order != ws.document.order
    )


def step(ws: Workspace, way: str) -> None:
    """The scenario has no steps of its own, so it stays as it is."""
    if can_step(ws, way):
        changes = ws.document.changes
        (ws.undo if way == "undo" else ws.redo)()
        ws.amend(changes=changes)
        ws.view.mistyped = None


def own_sequence(ws: Workspace) -> tuple[int, ...] | None:
    """For what knows sequences only. Of a plan in which jobs overtake, the order in which they start."""
    return evaluate(ws.instance, ws.document.order).sequence if ws.document.order else None
