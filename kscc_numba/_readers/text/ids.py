"""From ids as a file spells them to positions and names."""

import decimal
import re
import unicodedata
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._graph.names import Names, object_array

# Integers as programs write them: 7, 7.0, 7.000000, 1e+05. Not 7.000, which may be 7000.
_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,18})(\.(?!000$)0+)?|-?[0-9](\.[0-9]{1,30})?e\+[01][0-9]")


def number_texts(ids: list[str]) -> tuple[NDArray[Any], Names]:
    """Return the position of each of these distinct ids, and the names, which are sorted.

    They are integers only if all are; 007 is not.
    """
    if all(map(_INTEGER.fullmatch, ids)):
        values = [decimal.Decimal(text) for text in ids]
        if all(value == int(value) and -(2**63) <= value < 2**63 for value in values):
            names, positions = np.unique(
                np.fromiter(map(int, values), np.int64), return_inverse=True
            )
            return positions, Names(len(names), names)
    # An accent may be one character with its letter, or follow it. The first spelling stays.
    spellings: dict[str, str] = {}
    ids = [spellings.setdefault(unicodedata.normalize("NFC", text), text) for text in ids]
    place = {text: position for position, text in enumerate(sorted(spellings.values()))}
    return np.array([place[text] for text in ids]), Names(len(place), object_array(place))


def label_names(labels: list[str]) -> Names | None:
    """Return the labels, in their order, as names like those of ids; None if two are the same."""
    positions, names = number_texts(labels)
    return Names(names.n, names.array[positions]) if names.n == len(labels) else None
