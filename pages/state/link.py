"""The share link: instance and settings, packed into one query parameter as "version.data"."""

import base64
import json
import zlib

from pages.state.saved import instance_fields, read_instance, read_settings
from pages.state.workspace import Settings
from planifier import InputError, Instance, taillard
from planifier.examples import best_known

PARAMETER = "s"
VERSION = 1
MAX_LENGTH = 7_500  # with the address in front, under the 8,000 characters that servers and mail accept
_MAX_UNPACKED = 2_000_000


def pack(instance: Instance, settings: Settings) -> str | None:
    """None if it is too big for a link."""
    record = best_known(instance)
    if record and instance == taillard(record.name):
        fields = {"taillard": record.name, "name": instance.name}
    else:
        fields = instance_fields(instance)
    text = json.dumps({"instance": fields, "settings": vars(settings)}, separators=(",", ":"))
    data = base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")
    return f"{VERSION}.{data}" if len(data) + 2 <= MAX_LENGTH and len(text) <= _MAX_UNPACKED else None


def unpack(packed: str) -> tuple[Instance, Settings]:
    if len(packed) > MAX_LENGTH:
        raise InputError("link.too_long")
    version, _, data = packed.partition(".")
    if data and version.isdecimal() and len(version) < 4 and int(version) > VERSION:
        raise InputError("link.newer")
    try:
        unzip = zlib.decompressobj()
        text = unzip.decompress(base64.urlsafe_b64decode(data + "==="), _MAX_UNPACKED + 1)
        if version != str(VERSION) or not unzip.eof:  # only the end holds the checksum
            raise ValueError("cut short")
        document = json.loads(text)
        fields = document["instance"]
        if "taillard" in fields:
            fields = instance_fields(taillard(fields["taillard"])) | fields
        return read_instance(fields), read_settings(document["settings"])
    except (ValueError, TypeError, LookupError, RecursionError, OverflowError, zlib.error):
        raise InputError("link.damaged") from None
