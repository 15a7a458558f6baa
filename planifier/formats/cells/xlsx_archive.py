"""The inside of an .xlsx file: a zip of XML parts, read as a stream within a fixed budget.

openpyxl loads all strings and styles before the first cell and cannot be stopped, so a small file could
hold the server for minutes. It also hides whether an empty cell is a formula with no saved result.
"""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Callable
from typing import NoReturn
from xml.parsers import expat

from planifier.errors import InputError
from planifier.formats.cells.grid import too_much

MAX_UNPACKED = 60 * 2**20
MAX_ELEMENTS = 1_500_000  # a cell takes two or three
MAX_RATIO = 100  # real workbooks unpack to some ten times their size
_MAX_PARTS = 5_000
_MAX_TAG = 2**20
_CHUNK = 2**18
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    EOFError,
    OSError,
    LookupError,
    RuntimeError,
    ValueError,
    OverflowError,
)

Start = Callable[[str, dict[str, str]], None]


class Package:
    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > _MAX_PARTS:
            raise InputError("file_archive")
        try:
            self.zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            raise InputError("file_damaged") from None
        self.parts = {part.filename.replace("\\", "/").lower(): part for part in self.zip.infolist()}
        unpacked = sum(part.file_size for part in self.zip.infolist())
        if unpacked > max(MAX_RATIO * len(data), MAX_UNPACKED // 4):
            raise InputError("file_unpacks", megabytes=unpacked // 2**20)
        self.bytes_left, self.elements_left = MAX_UNPACKED, MAX_ELEMENTS

    def spend(self, elements: int) -> None:
        self.elements_left -= elements
        if self.elements_left < 0 or self.bytes_left < 0:
            raise too_much()

    def parse(
        self,
        name: str,
        start: Start,
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Calls back for each tag of a part. Tags may have a prefix, as in x:row."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
        parser.StartDoctypeDeclHandler = _damaged  # no workbook has one, and entities can multiply
        try:
            part = self.parts[name.lower()]
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                _damaged()
            with self.zip.open(part) as stream:
                fed = 0
                while chunk := stream.read(_CHUNK):
                    fed += len(chunk)
                    self.bytes_left -= len(chunk)
                    self.spend(max(chunk.count(b"<") - chunk.count(b"</"), chunk.count(b"=") // 3))
                    parser.Parse(chunk, False)
                    if fed - parser.CurrentByteIndex > _MAX_TAG:
                        _damaged()
            parser.Parse(b"", True)
        except InputError:
            raise
        except _DAMAGE:
            _damaged()

    def start(self, name: str) -> bytes:
        """The first bytes of a part, or none if it is missing."""
        part = self.parts.get(name)
        if not part or part.compress_type != zipfile.ZIP_DEFLATED:
            return b""
        try:
            return self.zip.open(part).read(_CHUNK)
        except _DAMAGE:
            _damaged()

    def tags(self, name: str, *wanted: str) -> list[tuple[str, dict[str, str]]]:
        """Some tags of a small part, with their attributes, all without prefixes."""
        found: list[tuple[str, dict[str, str]]] = []

        def start(tag: str, attributes: dict[str, str]) -> None:
            if local(tag) in wanted:
                if len(found) > 100_000:
                    raise too_much()
                found.append((local(tag), {local(key): value for key, value in attributes.items()}))

        self.parse(name, start)
        return found

    def links(self, name: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to, by id."""
        folder, file = posixpath.split(name)
        return {
            link.get("Id", ""): (
                posixpath.basename(link.get("Type", "")),
                posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
            )
            for _, link in self.tags(posixpath.join(folder, "_rels", f"{file}.rels"), "Relationship")
        }


def local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _damaged(*_: object) -> NoReturn:
    raise InputError("file_damaged") from None
