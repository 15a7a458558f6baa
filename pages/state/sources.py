"""Turning an uploaded file or a pasted table into the instance."""

from dataclasses import replace

from pages.state.workspace import Source, Workspace
from planifier import read_all


def read_source(ws: Workspace, source: Source) -> None:
    """A new file that fails is kept, for counting its blanks as 0; a switch that fails springs back."""
    if not source.readings:
        ws.source = source
    readings = read_all(
        source.data,
        source.jobs_in,
        machines=source.machines,
        blanks_as_zero=source.blanks_as_zero,
        extras=True,
    )
    number = min(source.number, len(readings) - 1)
    ws.source = replace(source, readings=tuple(readings), number=number)
    shop = readings[number].instance
    part = shop.name or number + 1
    ws.load(shop.replace(name=f"{source.name} · {part}" if len(readings) > 1 else source.name))
