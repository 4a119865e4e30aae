"""SIF: a line is a source, a relation and any number of targets, or else a vertex alone."""

import array
import re

import numpy as np

from ..common import IF_EDGES, Edges, FileError, Options, quoted
from ..tables.columns import ASK_COLUMNS, RELATION, named_pairs
from ..tables.dialect import comment_pattern, first_rows
from ..text.ids import number_texts
from ..text.lines import NUMBER, Dialect, Place, Row, rows
from ..text.spelling import check_spellings

_USUAL_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # those of Cytoscape's manual
_TOP = 1 << 16  # characters


def fits_sif(text: str, options: Options) -> bool:
    """Tell whether each row has a usual relation between two like ids."""
    sample = first_rows(text, Place(), _dialect(text[:_TOP], options))
    table = [row.fields for row in sample if len(row.fields) > 1]
    return bool(table) and all(
        len(fields) > 2
        and fields[1] in _USUAL_RELATIONS
        and fields[0] not in _USUAL_RELATIONS
        and bool(NUMBER.fullmatch(fields[0])) == bool(NUMBER.fullmatch(fields[2]))
        for fields in table
    )


def read_sif(text: str, options: Options) -> Edges:
    """Read an edge from each source to each of its targets, whatever the relation."""
    ids: dict[str, int] = {}
    ends, relations, alone = array.array("q"), set[str](), list[Row]()
    for i, row in enumerate(rows(text, Place(), _dialect(text, options))):
        if i == 0 and _is_header(row):
            continue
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
    return Edges("SIF", tails, heads, names, warnings=tuple(check_spellings(text, ids, names)))


def _dialect(text: str, options: Options) -> Dialect:
    """Follow Cytoscape: in a file with a tab, spaces are part of the names."""
    return Dialect(options.separator or ("\t" if "\t" in text else " "), comment_pattern(options))


def _is_header(row: Row) -> bool:
    """Recognise the column names that some writers add."""
    if len(row.fields) < 3 or not (RELATION.fullmatch(row.fields[1]) or named_pairs(row.fields)):
        return False
    if len(row.fields) > 3:
        message = f"{quoted(row.text)} is the header of a table with more columns than SIF has"
        raise FileError(row.start.line, f"{message}: {ASK_COLUMNS}")
    return bool(named_pairs(row.fields[::2]) or row.fields[0][:-1] == row.fields[2][:-1])


def _checked_fields(row: Row) -> list[str]:
    fields = list(filter(None, row.fields))
    if len(fields) == 2 or not row.fields[0]:
        message = f"expected a source, a relation and a target in {quoted(row.text)} ({IF_EDGES})"
        raise FileError(row.start.line, message)
    if len(fields) > 3 and NUMBER.fullmatch(fields[-1]) and not any(map(str.isdigit, fields[:3:2])):
        message = f"{quoted(fields[-1])} may be a target or a weight; if a weight, {ASK_COLUMNS}"
        raise FileError(row.start.line, message)
    return fields
