"""From bytes to text whose lines all end in a newline."""

import codecs
import contextlib
import re

from ..._graph.names import Names
from ..common import FileError, Note, quoted
from ..text.lines import line_of

_MARKS = {  # UTF-32 first, as its mark starts with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Accented letters, one or two at a time, as Western languages use them.
_WESTERN = re.compile(
    r"(?!.*[À-ÿ]{3})(?!.*[a-z][À-ÖØ-ÞŸŠŽŒ])[ -~À-ÖØ-öø-ÿŠšŽžŒœ\u2013\u2019\xa0€]*"
)


def decode(data: bytes, encoding: str | None) -> tuple[str, bool]:
    """Return the text, and whether its encoding is only a guess at a Windows code page."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known, guessed = encoding or marked or _unmarked_utf_16(data) or _declared(data), False
    try:
        text = data.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        if known:
            line = data[: error.start].decode(known, "replace").count("\n") + 1
            message = f"this is not valid {known} ({error.reason}); check the encoding"
            raise FileError(line, message) from None
        text, guessed = data.decode("cp1252", "surrogateescape"), True
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    control = re.search("[\0-\x08\x0e-\x19]", text) if guessed or "\0" in text else None
    if control:
        line = text.count("\n", 0, control.start()) + 1
        raise FileError(line, "this is a binary file, and in none of the graph formats")
    if "\ufeff" in text:  # files that were joined have a mark each
        text = text.replace("\n\ufeff", "\n").lstrip("\ufeff")
    text = text.removesuffix("\x1a")  # the end-of-file character of DOS
    return (text if text.endswith("\n") else text + "\n"), guessed


def _declared(data: bytes) -> str | None:
    """Return the encoding that an XML file names, if Python has it."""
    if declaration := re.match(rb"""<\?xml[^>]*encoding=["']([-\w]+)""", data):
        with contextlib.suppress(LookupError, UnicodeError):
            name = declaration[1].decode()
            return name if b"<?xml".decode(name) == "<?xml" else None
    return None


def _unmarked_utf_16(data: bytes) -> str | None:
    """Recognise UTF-16 by its NUL bytes: every other one, as far as the text is Latin."""
    sample = data[:4096]
    for encoding in ("utf-16-le", "utf-16-be") if b"\0" in sample else ():
        text = sample.decode(encoding, "replace")
        if 2 * len(re.findall("[\t\n\r -~]", text)) > len(text) and "\0" not in text:
            return encoding
    return None


def check_guessed_names(text: str, names: Names) -> list[Note]:
    """Warn of names that were read as Windows-1252, or refuse them if they do not look so."""
    words = names.array if names.array.dtype == object else ()
    accented = [name for name in words if not str(name).isascii()]
    ask = "give encoding= (--encoding), such as cp1250, cp1251 or cp1252"
    for name in accented:
        if not _WESTERN.fullmatch(name):
            raise FileError(line_of(text, name), f"the names are not in UTF-8: {ask}")
    if not accented:
        return []
    guess = f"the names are not in UTF-8, and were read as Windows-1252 ({quoted(accented[0])})"
    return [(line_of(text, accented[0]), f"{guess}; if they look wrong, {ask}")]
