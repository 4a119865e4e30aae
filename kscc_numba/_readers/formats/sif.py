"""SIF: a line is a source, a relation and any number of targets, or else a vertex alone."""

import array
import functools
import itertools
import re
from collections.abc import Iterator

import numpy as np

from ..._graph.headings import NO_WEIGHTS, RELATION, named_pairs
from ..common import IF_EDGES, Edges, FileError, Note, Options, quoted
from ..tables.columns import ASK_COLUMNS
from ..tables.dialect import comment_pattern, first_rows
from ..tables.header import ASK_HEADER
from ..text.ids import number_texts
from ..text.lines import NUMBER, Dialect, Place, Row, rows
from ..text.spelling import check_spellings

_USUAL_RELATIONS = re.compile(  # those of Cytoscape's manual, and of Pathway Commons
    r"""pp|pd|pr|rc|cr|gl|pm|mp
    |controls-[a-z-]+|catalysis-precedes|in-complex-with|(interacts|reacts)-with|neighbor-of
    |consumption-controlled-by|chemical-affects|used-to-produce""",
    re.VERBOSE,
)
_PARTICIPANTS = re.compile(r"(?i)(participant|interactor)[ _]?a (participant|interactor)[ _]?b")
_TOP = 1 << 16  # characters


def fits_sif(text: str, options: Options) -> bool:
    """Tell whether each row has a usual relation between two like ids."""
    sample = first_rows(text, Place(), _dialect(text[:_TOP], options))
    table = [row.fields for row in sample if len(row.fields) > 1]
    return bool(table) and all(
        len(fields) > 2
        and _USUAL_RELATIONS.fullmatch(fields[1])
        and not _USUAL_RELATIONS.fullmatch(fields[0])
        and bool(NUMBER.fullmatch(fields[0])) == bool(NUMBER.fullmatch(fields[2]))
        for fields in table
    )


def read_sif(text: str, options: Options) -> Edges:
    """Read an edge from each source to each of its targets, whatever the relation."""
    if options.weight is not None:
        raise ValueError(f"{NO_WEIGHTS} in SIF; if this is a table with weights, {ASK_COLUMNS}")
    ids: dict[str, int] = {}
    ends, relations, alone = array.array("q"), set[str](), list[Row]()
    table = functools.partial(rows, text, Place(), _dialect(text, options))
    has_header, notes = _find_header(table()) if options.header is None else (options.header, [])
    for row in itertools.islice(table(), int(has_header), None):
        source, *rest = _checked_fields(row)
        tail = ids.setdefault(source, len(ids))
        relations.update(rest[:1])
        for target in rest[1:]:
            ends.extend((tail, ids.setdefault(target, len(ids))))
        if not rest:
            alone.append(row)
    for row in alone:
        words = re.split(r"[\s,;]+", row.text)
        if len(words) > 2 and (not relations or words[1] in relations):
            message = "may be one name or a whole row: give separator= (--separator)"
            raise FileError(row.start.line, f"{quoted(row.text)} {message}")
    if not ids:
        raise FileError(1, "the file is empty")
    positions, names = number_texts(list(ids))
    tails, heads = positions[np.array(ends, np.intp)].reshape(-1, 2).T
    return Edges("SIF", tails, heads, names, warnings=(*notes, *check_spellings(text, ids, names)))


def _dialect(text: str, options: Options) -> Dialect:
    """Follow Cytoscape: in a file with a tab, spaces are part of the names."""
    return Dialect(options.separator or ("\t" if "\t" in text else " "), comment_pattern(options))


def _find_header(table: Iterator[Row]) -> tuple[bool, list[Note]]:
    """Tell whether the first row holds the column names that some writers add, or warn that it may.

    SIF has no header, so the names must be those of two ends, and must not come again.
    """
    if (first := next(table, None)) is None or len(fields := first.fields) < 3:
        return False, []
    names_ends = bool(named_pairs(fields) or _PARTICIPANTS.fullmatch(" ".join(fields[:3:2])))
    if not (names_ends or RELATION.fullmatch(fields[1])) or _USUAL_RELATIONS.fullmatch(fields[1]):
        return False, []
    words = (
        {fields[0], *fields[2:]} if names_ends and RELATION.fullmatch(fields[1]) else set(fields)
    )
    if any(not words.isdisjoint(row.fields) for row in table):
        return False, []
    if not names_ends:
        return False, [
            (first.start.line, f"this row was read as an edge, but may be a header: {ASK_HEADER}")
        ]
    if len(fields) > 3:
        message = f"{quoted(first.text)} is the header of a table with more columns than SIF has"
        raise FileError(first.start.line, f"{message}: {ASK_COLUMNS}")
    return True, []


def _checked_fields(row: Row) -> list[str]:
    fields = list(filter(None, row.fields))
    if len(fields) == 2 or not row.fields[0]:
        message = f"expected a source, a relation and a target in {quoted(row.text)} ({IF_EDGES})"
        raise FileError(row.start.line, message)
    if len(fields) > 3 and NUMBER.fullmatch(fields[-1]) and not any(map(str.isdigit, fields[:3:2])):
        message = f"{quoted(fields[-1])} may be a target or a weight; if a weight, {ASK_COLUMNS}"
        raise FileError(row.start.line, message)
    return fields
