"""Weights as people write them: with a decimal point or comma, and perhaps grouped by thousands."""

import array
import contextlib
import decimal
import math
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ..._graph.headings import NO_WEIGHTS
from ..._graph.names import object_array
from ..._graph.weights import EXACT_FLOAT, Values, as_values, may_be_rounded
from ..common import FileError, Note, quoted
from .lines import INFINITE, MISSING, Place, chunks, is_plain, skip_table
from .scan import copy_column

_GROUPS = r"[1-9][0-9]{{0,2}}(?:[{0}\x20'\u2019\xa0\u202f][0-9]{{3}})+"
_NUMBER = r"[-+\u2212]?(?:(?:" + _GROUPS + r"|[0-9]+)(?:[{1}][0-9]*)?|[{1}][0-9]+)"
_EXPONENT = r"(?:[eEdD][-+]?[0-9]{1,4})?"
_STYLES = {  # by their decimal mark
    ".": re.compile(_NUMBER.format(",", ".") + _EXPONENT),
    ",": re.compile(_NUMBER.format(".", ",") + _EXPONENT),
}
_TO_PLAIN = {
    mark: str.maketrans(f"{mark}dD\u2212", ".ee-", f"{other} '\u2019\xa0\u202f")
    for mark, other in (".,", ",.")
}
_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")
_DATE = re.compile(  # ISO 8601: the local time, and the sign, hours and minutes of a zone
    r"([0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ][0-9]{2}:[0-9:.]{2,15})?)"
    r" ?(?:Z|UTC|([-+])([0-9]{2}):?([0-9]{2})?)?"
)
_WRITE_PLAINLY = "write the weights with a decimal point, and without marks for thousands"
_AS_ISO = "write dates as 2024-01-31 or 2024-01-31 18:00:00"


class WeightFields:
    """Collects the weights as they are written, since only all together show their decimal mark."""

    def __init__(self, separator: str = " ") -> None:
        self.separator = separator
        self.fields: list[str] = []  # "" for a weight that is missing
        self.lines = array.array("q")

    def add(self, field: str, line: int) -> None:
        """Add the weight of the next edge."""
        self.fields.append(field)
        self.lines.append(line)

    def parse(self) -> Values:
        """Return the numbers, or raise for the first field that is none."""
        if self.fields and not any(self.fields):
            raise FileError(self.lines[0], NO_WEIGHTS)
        if self.fields and _DATE.fullmatch(self.fields[0]):
            return np.array(list(map(_date, self.fields, self.lines)))
        values = _plain_numbers(self.fields)
        if values is None:
            mark = self._decimal_mark()
            numbers = [_number(*pair, mark) for pair in zip(self.fields, self.lines, strict=True)]
            values = object_array(numbers)
        return as_values(values, lambda i: f"line {self.lines[i]}")

    def warnings(self) -> Iterator[Note]:
        """Warn if the points may mark thousands, as in German."""
        at = _point_in_doubt(self.fields, self.separator)
        if at is not None and not any("," in field for field in self.fields):
            message = f"{quoted(self.fields[at])} was read with a decimal point"
            yield self.lines[at], f"{message}; if it marks thousands, take it out"

    def _decimal_mark(self) -> str | None:
        """Return the mark for the numbers that either could have, such as 1,250, if it shows."""
        styles = {_styles_of(field) for field in set(self.fields)}
        if sure := styles & {".", ","}:
            return sure.pop() if len(sure) == 1 else None
        if not any("," in field for field in self.fields):
            return "."
        return "," if self.separator == ";" else None  # which separates where commas are decimal


def is_weight(field: str) -> bool:
    """Tell whether the field is a number in any style."""
    return bool(_styles_of(field))


def likely_number(field: str) -> float | None:
    """Return the field's value in the first style that it has, if any."""
    styles = _styles_of(field)
    return float(field.translate(_TO_PLAIN[styles[0]])) if styles else None


def scan_weights(
    text: str, start: Place, separator: str, comments: str, column: int, widest: int = 0
) -> Values | None:
    """Read a column of plain numbers from a large text with the compiled scanner, or return None.

    It also declines a row of more than `widest` fields, unless that is 0.
    """
    if not is_plain(text, start, ord(separator), comments):
        return None
    skips, parts = skip_table(comments), []
    for chunk, _ in chunks(text, start):
        copy = np.empty_like(chunk)
        size = copy_column(chunk, ord(separator), column, widest, skips, copy)
        fields = copy[: max(size, 0)].tobytes().decode().split("\n")[:-1]
        values = None if size < 0 else _plain_numbers(fields)
        if values is None or _point_in_doubt(fields, separator) is not None:
            return None
        parts.append(values)
    return as_values(np.concatenate(parts), str) if parts else None


def _plain_numbers(fields: Sequence[str]) -> Values | None:
    """Return the fields as floats, or None if one is unusual or may be a long whole number."""
    try:
        values = np.fromiter(map(float, fields), np.float64, len(fields))
    except ValueError:
        return None
    not_finite = np.flatnonzero(~np.isfinite(values)).tolist()
    are_spelled = all(INFINITE.fullmatch(fields[i]) for i in not_finite)
    return values if are_spelled and not may_be_rounded(values) else None


def _styles_of(field: str) -> str:
    """Return the decimal marks with which the field is a number."""
    return "".join(mark for mark, style in _STYLES.items() if style.fullmatch(field))


def _number(field: str, line: int, mark: str | None) -> float | decimal.Decimal:
    if INFINITE.fullmatch(field):
        return float(field)
    if not (styles := _styles_of(field)):
        if re.match(r"[0-9]+([-/.])\w+\1[0-9]+", field):
            raise FileError(line, f"the weight is not a real number: {quoted(field)}; {_AS_ISO}")
        fault = "missing" if not field or MISSING.fullmatch(field) else "not a real number"
        shown = f": {quoted(field)}" if field else ""
        raise FileError(line, f"the weight is {fault}{shown}")
    if len(styles) > 1 and mark is None and ("," in field or "." in field):
        message = f"the mark in {quoted(field)} may be for decimals or for thousands"
        raise FileError(line, f"{message}: {_WRITE_PLAINLY}")
    plain = field.translate(_TO_PLAIN[(mark or ".") if len(styles) > 1 else styles])
    if math.isinf(value := float(plain)):
        raise FileError(line, f"the weight is too large for a float: {quoted(field)}")
    return value if abs(value) < EXACT_FLOAT else decimal.Decimal(plain)


def _date(field: str, line: int) -> np.datetime64:
    """Return a date in the unit that it is written in, and in UTC if it has a zone."""
    if parts := _DATE.fullmatch(field):
        local, sign, hours, minutes = parts.groups("0")
        with contextlib.suppress(ValueError):
            ahead = (60 * int(hours) + int(minutes)) * (-1 if sign == "-" else 1)
            return (
                np.datetime64(local) - np.timedelta64(ahead, "m") if ahead else np.datetime64(local)
            )
    fault = f"no date: {quoted(field)}; {_AS_ISO}" if field else "missing"
    raise FileError(line, f"the weight is {fault}")


def _point_in_doubt(fields: Sequence[str], separator: str) -> int | None:
    """Return the first of some numbers such as 1.250, if the others are whole and below 1000."""
    if "." not in "".join(fields):
        return None
    first = None
    for i, field in enumerate(fields):
        if _THOUSANDS.fullmatch(field):
            first = i if first is None else first
        elif "." in field or len(field.lstrip("-")) > 3:
            return None
    # A writer that drops the decimals of 7.000 would also drop the zero of 1.250.
    is_uneven = first is not None and any("." not in field for field in fields)
    has_zero = is_uneven and any("." in field and field[-1] == "0" for field in fields)
    return first if has_zero or separator == ";" else None
