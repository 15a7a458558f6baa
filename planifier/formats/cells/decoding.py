"""Bytes to text, and a clear refusal for files that hold no text."""

import codecs
import re

from planifier.errors import InputError, Note

_SIGNATURES = {
    b"%PDF-": "file_document",
    b"{\\rtf": "file_document",
    b"\x89PNG": "file_image",
    b"\xff\xd8\xff": "file_image",
    b"GIF87a": "file_image",
    b"GIF89a": "file_image",
    b"II*\x00": "file_image",
    b"MM\x00*": "file_image",
    b"\x1f\x8b": "file_archive",
    b"Rar!\x1a": "file_archive",
    b"7z\xbc\xaf": "file_archive",
}
# UTF-32 comes first, since its mark begins like that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = "áéíóúüñçãõâêôàèùîïëäößœ¿¡ºª°€×–—‘’“”«»…·\xa0"
_CODE_PAGES = {
    "windows-1252": _WESTERN,
    "windows-1250": "ąćęłńóśźżáčďéěíňřšťúůýžőűöüăîâşţ",
    "cp850": _WESTERN,  # Excel's "CSV (MS-DOS)"
    "macintosh": _WESTERN,
}
# Ø æ å £ ³ and the like. In Windows-1250 the same bytes are consonants, such as Ř, which go beside a vowel.
_VOWEL = rb"[aeiouAEIOU\x9c\xb9\xc1\xc9\xcc\xcd\xd3\xe1\xe9\xea\xec\xed\xf3\xf9\xfa\xfd]"
_NO_VOWEL_BESIDE = re.compile(
    rb"(?<!%b)[\xd8\xf8\xc6\xe6\xc5\xe5\xa3\xb1-\xb3\xb5\xbd](?!%b|y)" % (_VOWEL, _VOWEL)
)
_STRAY = re.compile("[\udc80-\udcff]")  # a byte that is no UTF-8
_ACCENTED = re.compile("[\xa0-\ud7ff]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b]")
_COLOUR = re.compile("\x1b\\[[0-9;]{0,20}m")  # in output copied from a terminal
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|head|meta|svg)\b", re.IGNORECASE)


def decode(data: bytes, encoding: str | None) -> tuple[str, str, list[Note]]:
    """The text with plain line ends, its encoding, and a note if that had to be guessed."""
    for signature, code in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(code)
    if data[8:12] in (b"WEBP", b"heic", b"avif") and b"\x00" in data[:8]:
        raise InputError("file_image")
    encoding, sure = (encoding, True) if encoding else _encoding(data)
    notes = [] if sure else [Note("file_encoding", encoding=encoding)]
    errors = "surrogateescape" if encoding == "utf-8" else "replace"
    text = data.removeprefix(codecs.BOM_UTF8).decode(encoding, errors)
    if stray := _STRAY.search(text):
        row = text.count("\n", 0, stray.start()) + 1
        notes.append(Note("file_bad_bytes", row=row, text=_as_western(stray)))
        text = _STRAY.sub(_as_western, text)
    text = text.rstrip("\x00\x1a")
    text = _COLOUR.sub("", text)
    text = text.replace("\ufeff", "")
    for line_end in ("\r\r\n", "\r\n", "\r", "\x0c", "\x85", "\u2028", "\u2029"):
        text = text.replace(line_end, "\n")
    if control := _CONTROL.search(text):
        if len(_CONTROL.findall(text, 0, 1_000)) > 3:
            raise InputError("file_not_text")
        raise InputError("file_control", row=text.count("\n", 0, control.start()) + 1)
    if not text.strip():
        raise InputError("file_empty")
    if _MARKUP.match(text):
        raise InputError("file_markup")
    return text, encoding, notes


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("windows-1252", "replace")


def _encoding(data: bytes) -> tuple[str, bool]:
    wide = _wide_encoding(data)
    try:
        data.decode(wide or "utf-8")
    except UnicodeDecodeError:
        if wide:
            raise InputError("file_not_text") from None
        # Other encodings hardly ever give valid UTF-8, so a few stray bytes do not outweigh it.
        text = data.decode("utf-8", "surrogateescape")
        if len(_ACCENTED.findall(text)) >= len(_STRAY.findall(text)):
            return "utf-8", True
        return _code_page(data.removeprefix(codecs.BOM_UTF8)[:100_000])
    return wide or "utf-8", True


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows by the zero that goes with every digit.
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else None


def _code_page(sample: bytes) -> tuple[str, bool]:
    """The code page that gives the fewest unlikely letters, and whether it is beyond doubt."""
    if re.search(rb"[\xc0-\xff]{4}", sample):  # Latin scripts have no such runs of accents
        return "windows-1251", False
    sample = _NO_VOWEL_BESIDE.sub(b"", sample)
    high = bytes(sorted(byte for byte in set(sample) if byte > 127))
    unlikely = {
        page: sum(letter not in likely for letter in high.decode(page, "replace").lower())
        for page, likely in _CODE_PAGES.items()
    }
    page = min(unlikely, key=unlikely.__getitem__)
    return page, page == "windows-1252" and not unlikely[page]
