"""The share link: instance, settings and perhaps a plan, in one query parameter as "version.data"."""

import base64
import json
import zlib
from dataclasses import replace
from typing import Any

from pages.state.document import Document
from pages.state.found import Found
from pages.state.saving.document_data import said
from pages.state.saving.saved import DAMAGE, read_work, result_data
from pages.state.settings import Settings
from pages.state.workspace import Work
from planifier import InputError, Result, taillard
from planifier.examples.built_in import best_known

PARAMETER = "s"
VERSION = 3
MAX_LENGTH = 7_500  # with the address in front, under the 8,000 characters that servers and mail accept
_MAX_UNPACKED = 2_000_000


def pack(document: Document, settings: Settings, plan: Result | None = None) -> str | None:
    """Without the user's own sequence and scenario. None if it is too big for a link."""
    instance = document.instance
    record = best_known(instance)
    if record and instance == taillard(record.name):
        fields = {"taillard": record.name, "name": instance.name}
    else:
        fields = instance.to_data()
    data = {"instance": fields, "settings": vars(settings), **said(shared(document))}
    if plan:
        data["results"] = [result_data(plan)]
    text = json.dumps(data, separators=(",", ":"))
    if len(text) > _MAX_UNPACKED:
        return None
    packed = f"{VERSION}.{squeeze(text)}"
    return packed if len(packed) <= MAX_LENGTH else None


def shared(document: Document) -> Document:
    return replace(document, order=None, changes=())


def plan_to_share(found: Found) -> Result | None:
    """The best plan, if jobs overtake in it. A sequence can be told in a line, and typed in again."""
    return found.best if found.results and not found.best.schedule.is_sequence else None


def unpack(packed: str) -> tuple[Document, Settings]:
    work, settings = unpack_work(packed)
    return work.document, settings


def unpack_work(packed: str) -> tuple[Work, Settings]:
    if len(packed) > MAX_LENGTH:
        raise InputError("link.too_long")
    version, _, data = packed.partition(".")
    number = int(version) if data and version.isdecimal() and len(version) < 4 else 0
    if number > VERSION:
        raise InputError("link.newer")
    try:
        if not number:
            raise ValueError("no version")
        fields = expand(data, _MAX_UNPACKED)
        if "taillard" in fields["instance"]:
            fields["instance"] = taillard(fields["instance"].pop("taillard")).to_data() | fields["instance"]
        return read_work({"results": []} | fields)
    except DAMAGE:
        raise InputError("link.damaged") from None


def squeeze(text: str) -> str:
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def expand(data: str, limit: int) -> Any:
    """The JSON that was squeezed, if it is whole and at most `limit` bytes."""
    unzip = zlib.decompressobj()
    try:
        text = unzip.decompress(base64.urlsafe_b64decode(data + "==="), limit + 1)
    except zlib.error as error:
        raise ValueError("not compressed") from error
    if not unzip.eof:  # only the end holds the checksum
        raise ValueError("cut short")
    return json.loads(text)
