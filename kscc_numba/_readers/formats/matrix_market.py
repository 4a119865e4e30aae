"""Matrix Market, in all fields and symmetries.

SciPy's reader is not used: it refuses forms that collections do publish, such as a missing banner
or comments among the entries.
"""

import cmath
import re

import numpy as np

from ..._graph.names import Names
from ..common import Edges, FileError, Options, numbered_from_one, quoted
from ..text.cells import Cells
from ..text.counted import natural, read_counted, read_weights, too_few
from ..text.lines import Place, after, lines
from ..text.scan import RowShape

_BANNER = re.compile(r"\s*%*\s*MatrixMarket\b(.*)", re.IGNORECASE)
_VALUES = {"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")
_COMMENTS = "%#"
_WORDS = "Matrix Market"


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
    if options.weight is not None and field == "complex":
        raise FileError(place.line, "weights are real numbers, but this matrix is complex")
    if layout == "coordinate":
        shape = RowShape(ord(" "), 0, 1, 2 + _VALUES[field], 0)
        tails, heads = read_counted(text, start, shape, _COMMENTS, n, numbers[2]).T
        weights = None if options.weight is None else read_weights(text, start, _COMMENTS, 2)
        edges = Edges(_WORDS, tails, heads, names, weights=weights)
    else:
        edges = _read_array(text, start, names, _VALUES[field], symmetry, options)
        edges = edges._replace(warnings=())  # a point is decimal in this format
    if edges.weights is None or symmetry != "skew-symmetric":
        return edges._replace(directed=symmetry == "general")
    return edges._replace(
        tails=np.concatenate([edges.tails, edges.heads]),
        heads=np.concatenate([edges.heads, edges.tails]),
        weights=np.concatenate([edges.weights, -edges.weights]),
    )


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
    text: str, start: Place, names: Names, width: int, symmetry: str, options: Options
) -> Edges:
    """Read the entries. They come by column; if mirrored, only the lower ones."""
    n, skew = names.n, symmetry == "skew-symmetric"
    count = n * n if symmetry == "general" else n * (n + 1) // 2 - n * skew
    cells, parts, line = Cells(options), list[float](), start.line - 1
    for (_, line), content in lines(text, start):
        if content[0] not in _COMMENTS:
            fields = content.lower().replace("d", "e").split()
            try:
                parts += map(float, fields)
            except ValueError:
                raise FileError(line, f"expected numbers: {quoted(content)}") from None
            if width == 2:
                pairs = map(complex, parts[::2], parts[1::2])
                fields = [str(pair) if cmath.isfinite(pair) else "" for pair in pairs]
            del parts[: width * len(fields)]
            cells.add(fields, line)
            if len(cells.kinds) + len(parts) > count:
                raise FileError(line, f"the header promises {count:,} entries, but here are more")
    if len(cells.kinds) < count:
        raise too_few(line, len(cells.kinds), count)
    if symmetry == "general":
        return cells.edges(_WORDS, names, lambda at: (at % max(n, 1), at // max(n, 1)))
    columns, rows = np.triu_indices(n, int(skew))
    return cells.edges(_WORDS, names, lambda at: (rows[at], columns[at]))
