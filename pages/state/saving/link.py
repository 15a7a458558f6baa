"""The share link: instance and settings, packed into one query parameter as "version.data"."""

import base64
import json
import zlib
from typing import Any

from pages.clock.calendar import Calendar
from pages.state.saving.saved import DAMAGE, read_calendar, read_settings
from pages.state.settings import Settings
from planifier import InputError, Instance, taillard
from planifier.examples.built_in import best_known

PARAMETER = "s"
VERSION = 2
MAX_LENGTH = 7_500  # with the address in front, under the 8,000 characters that servers and mail accept
_MAX_UNPACKED = 2_000_000


def pack(instance: Instance, settings: Settings, calendar: Calendar | None = None) -> str | None:
    """None if it is too big for a link."""
    record = best_known(instance)
    if record and instance == taillard(record.name):
        fields = {"taillard": record.name, "name": instance.name}
    else:
        fields = instance.to_data()
    document = {"instance": fields, "settings": vars(settings)} | (
        {"calendar": calendar.to_data()} if calendar else {}
    )
    text = json.dumps(document, separators=(",", ":"))
    if len(text) > _MAX_UNPACKED:
        return None
    packed = f"{VERSION}.{squeeze(text)}"
    return packed if len(packed) <= MAX_LENGTH else None


def unpack(packed: str) -> tuple[Instance, Settings, Calendar | None]:
    if len(packed) > MAX_LENGTH:
        raise InputError("link.too_long")
    version, _, data = packed.partition(".")
    number = int(version) if data and version.isdecimal() and len(version) < 4 else 0
    if number > VERSION:
        raise InputError("link.newer")
    try:
        if not number:
            raise ValueError("no version")
        document = expand(data, _MAX_UNPACKED)
        fields = document["instance"]
        if "taillard" in fields:
            fields = taillard(fields.pop("taillard")).to_data() | fields
        instance = Instance.from_data(fields)
        return instance, read_settings(instance, document["settings"]), read_calendar(document)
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
