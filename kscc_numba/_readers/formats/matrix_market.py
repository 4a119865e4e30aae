"""Matrix Market, in all fields and symmetries.

SciPy's reader is not used: it refuses forms that collections do publish, such as a missing banner
or comments among the entries.
"""

import math
import re

import numpy as np
from numpy.typing import NDArray

from ..common import Edges, FileError, Options, numbered_from_one, quoted
from ..text.counted import natural, read_counted, read_weights, too_few
from ..text.lines import Place, after, lines
from ..text.scan import RowShape
from ..text.weights import WeightFields

_BANNER = re.compile(r"\s*%*\s*MatrixMarket\b(.*)", re.IGNORECASE)
_VALUES = {"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")
_COMMENTS = "%#"


def is_matrix_market(text: str) -> bool:
    """Tell whether the text has the banner, perhaps below other comments."""
    return _find_banner(text) is not None


def read_matrix_market(text: str, options: Options) -> Edges:
    """Read the matrix as a graph on the vertices 1 to n."""
    layout, field, symmetry, start = _read_banner(text)
    body = (line for line in lines(text, start) if line[1][0] not in _COMMENTS)
    place, content = next(body, (start, ""))
    sizes = [natural(word) for word in content.split()]
    numbers = [size for size in sizes if size is not None]
    if not len(numbers) == len(sizes) == (3 if layout == "coordinate" else 2):
        raise FileError(
            place.line, f"expected the size of a Matrix Market matrix: {quoted(content)}"
        )
    n, start = numbers[0], after(text, place)
    if n != numbers[1]:
        raise FileError(place.line, f"the matrix is not square: it is {n} by {numbers[1]}")
    names = numbered_from_one(n, numbers[2] if layout == "coordinate" else 0, place.line)
    weights = None
    if options.weight is not None and field == "complex":
        raise FileError(place.line, "weights are real numbers, but this matrix is complex")
    if layout == "coordinate":
        shape = RowShape(ord(" "), 0, 1, 2 + _VALUES[field], 0)
        tails, heads = read_counted(text, start, shape, _COMMENTS, n, numbers[2]).T
        if options.weight is not None:
            weights = read_weights(text, start, _COMMENTS, 2)
    else:
        found = None if options.weight is None else WeightFields()
        tails, heads = _read_array(text, start, n, _VALUES[field], symmetry, found)
        weights = found.parse() if found else None
    if weights is not None and symmetry == "skew-symmetric":
        tails, heads = np.concatenate([tails, heads]), np.concatenate([heads, tails])
        weights, symmetry = np.concatenate([weights, -weights]), "general"
    return Edges("Matrix Market", tails, heads, names, symmetry == "general", weights=weights)


def _find_banner(text: str) -> tuple[Place, list[str]] | None:
    for place, content in lines(text, Place()):
        if (banner := _BANNER.match(content)) and re.match(
            r"\s+(matrix|vector)\b", banner[1], re.I
        ):
            return place, banner[1].lower().split()
        if content[0] not in _COMMENTS:
            break
    return None


def _read_banner(text: str) -> tuple[str, str, str, Place]:
    """Return the layout, the field, the symmetry, and where the rest begins."""
    if (found := _find_banner(text)) is None:
        for place, content in lines(text, Place()):
            if content.startswith("%%") and re.search("symmetric|hermitian", content, re.I):
                raise FileError(place.line, f"the banner is damaged: {quoted(content)}")
            break
        return "coordinate", "pattern", "general", Place()
    place, words = found
    kind, layout, field, symmetry = [*words, "", "", ""][:4]
    choices = ("matrix",), ("coordinate", "array"), tuple(_VALUES), _SYMMETRIES
    for word, allowed in zip((kind, layout, field, symmetry), choices, strict=True):
        if word not in allowed:
            message = f"the banner has {quoted(word)} where one of {', '.join(allowed)} belongs"
            raise FileError(place.line, message)
    if (layout, field) == ("array", "pattern"):
        raise FileError(place.line, "an array cannot have the field 'pattern'")
    return layout, field, symmetry, after(text, place)


def _read_array(
    text: str, start: Place, n: int, width: int, symmetry: str, weights: WeightFields | None
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return the finite non-zero entries. They come by column; if mirrored, the lower ones."""
    skew = symmetry == "skew-symmetric"
    count = n * n if symmetry == "general" else n * (n + 1) // 2 - n * skew
    values: list[float] = []
    line = start.line - 1
    for (_, line), content in lines(text, start):
        if content[0] not in _COMMENTS:
            try:
                values += map(float, fields := content.lower().replace("d", "e").split())
                if weights:
                    weights.add_cells((f for f in fields if math.isfinite(float(f))), line)
            except ValueError:
                raise FileError(line, f"expected numbers: {quoted(content)}") from None
            if len(values) > count * width:
                raise FileError(line, f"the header promises {count:,} entries, but here are more")
    if len(values) < count * width:
        raise too_few(line, len(values) // width, count)
    parts = np.array(values).reshape(count, width)
    edges = np.flatnonzero(parts.any(axis=1) & np.isfinite(parts).all(axis=1))
    if symmetry == "general":
        return edges % max(n, 1), edges // max(n, 1)
    columns, rows = np.triu_indices(n, int(skew))
    return rows[edges], columns[edges]
