"""Reads a text: by its own syntax if it has one, or else as a grid of cells."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from planifier.errors import InputError
from planifier.formats.cells.decoding import decode
from planifier.formats.cells.delimited import split_column, split_text
from planifier.formats.cells.grid import Grid
from planifier.formats.fixed.json_file import find_tables, load_json, own_instance
from planifier.formats.fixed.json_table import propose_found
from planifier.formats.fixed.tagged import propose_lekin, propose_scheptk
from planifier.formats.from_grid import read_grid
from planifier.formats.many_instances import read_instances
from planifier.formats.options import Options
from planifier.formats.roles.proposal import Proposal, Refusal
from planifier.formats.shops.assemble import read_proposal
from planifier.formats.shops.reading import Reading


def read_text(data: bytes, options: Options) -> list[Reading]:
    text, encoding, notes = decode(data, options.encoding)

    cells = partial(_cells, text, encoding, options)

    try:
        readings = [] if options.separator else _by_syntax(text, encoding, options)
    except InputError as error:
        if not (isinstance(error, Refusal) and error.proposal.table.grid.rows):
            with suppress(InputError):  # the text's own cells can still be shown, and chosen by hand
                error = Refusal(error, Proposal.blank(cells()))
        raise error from None
    return [reading.noting(*notes) for reading in readings or read_grid(cells(), options)]


def text_grid(data: bytes, options: Options) -> Grid:
    text, encoding, notes = decode(data, options.encoding)
    grid = _cells(text, encoding, options)
    return replace(grid, notes=(*grid.notes, *notes))


def _cells(text: str, encoding: str, options: Options) -> Grid:
    grid = split_text(text, options.separator, options.decimal)
    return replace(grid if options.separator else split_column(grid), encoding=encoding)


def _by_syntax(text: str, encoding: str, options: Options) -> list[Reading]:
    value = load_json(text)
    if options.extras and not (options.reshapes or options.roles) and (shop := own_instance(value)):
        return [Reading(shop, shop.notes, says_overtaking=True)]
    if value is not None:
        proposers = (partial(propose_found, found, options) for found in find_tables(value))
        return read_instances(proposers, Grid([], encoding=encoding), options)
    if options.reshapes or options.roles:
        return []
    proposal = propose_scheptk(text, options) or propose_lekin(text, options)
    return [read_proposal(proposal, options)] if proposal else []
