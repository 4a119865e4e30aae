"""Ids whose spelling may have merged two vertices, or split one."""

import decimal
import re
import unicodedata
from collections.abc import Collection, Iterator

import numpy as np

from ..._graph.names import Names
from ..common import Note, quoted
from .lines import line_of

_SHEET_DIGITS = 15  # what a spreadsheet keeps of a number
_EXACT = 2**53  # the first integer whose successor no float holds
_SCIENTIFIC = re.compile(r"-?[0-9](?:[.,]([0-9]+))?([eE])\+([0-9]{1,3})")
_LONG_FLOAT = re.compile(r"-?[0-9]{16,30}\.0+")
_DECIMAL = re.compile(r"[-+]?[0-9]{1,40}([.,][0-9]{0,40})?([eE]\+[0-9]{1,3})?")
_GROUPED = re.compile(r"[0-9]{1,3}([,. '])[0-9]{3}(\1[0-9]{3})*")
_DATE = re.compile(r"[0-9]{1,2}-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)")
_AGAIN = "export the ids as text"


def check_spellings(text: str, ids: Collection[str], names: Names) -> Iterator[Note]:
    """Warn at most once of each danger. `ids` are as written, if they are not plain integers."""
    if rounded := next(filter(_is_rounded, ids), None) or _padded_with_zeros(names):
        message = f"{quoted(rounded)} looks rounded, which may have merged vertices: {_AGAIN}"
        yield line_of(text, rounded), message
    if names.array.dtype != object:
        return
    dates = list(filter(_DATE.fullmatch, ids))
    if 0 < 2 * len(dates) < len(ids):  # as a spreadsheet shows the genes MARC1 and MARCH1
        message = f"{quoted(dates[0])} may be a name that a spreadsheet turned into a date"
        yield line_of(text, dates[0]), f"{message}, which may have merged vertices: {_AGAIN}"
    first_spelling: dict[object, str] = {}
    for name in names.array:
        if (other := first_spelling.setdefault(_meaning(name), name)) is not name:
            both = f"{quoted(other)} and {quoted(name)}"
            message = f"{both} are two vertices, but may be one that is spelled in two ways"
            yield max(line_of(text, other), line_of(text, name)), message
            return


def _is_rounded(name: str) -> bool:
    """Tell whether an id was written as a float with too few digits to hold it."""
    if _LONG_FLOAT.fullmatch(name):
        return abs(float(name)) >= _EXACT
    if not (found := _SCIENTIFIC.fullmatch(name)):
        return False
    decimals, exponent = len(found[1] or ""), int(found[3])
    if decimals >= exponent:
        return abs(float(name.replace(",", "."))) >= _EXACT
    # R writes 1e+05 and 1.2e+07 for exactly these. Spreadsheets write E, and round.
    return found[2] == "E" or decimals > 2 or exponent > 10


def _padded_with_zeros(names: Names) -> str | None:
    """Return a long id if all such have only zeros after the digits that a spreadsheet keeps."""
    if names.array.dtype == object:
        return None
    long = names.array[names.array >= 10**_SHEET_DIGITS]
    lengths = np.searchsorted(10 ** np.arange(19), long, "right")
    are_padded = not (long % 10 ** (lengths - _SHEET_DIGITS)).any()
    is_beyond_chance = (lengths - _SHEET_DIGITS).sum() > 3 and (long % 10**9).any()
    return str(long[0]) if are_padded and is_beyond_chance else None


def _meaning(name: str) -> object:
    """Return what stays of an id when its case, padding, final period and way with numbers go."""
    if _GROUPED.fullmatch(name):
        return int(re.sub("[^0-9]", "", name))
    if _DECIMAL.fullmatch(name):
        return decimal.Decimal(name.replace(",", "."))
    if not name.isascii():
        visible = (char for char in name if unicodedata.category(char) != "Cf")
        name = unicodedata.normalize("NFKC", "".join(visible))
    name = " ".join(name.split())
    name = name.removesuffix(".") if len(name) > 3 else name
    return name.casefold() if len(name) > 2 else name  # a and A are often meant to differ
