"""Which two columns of an edge list hold the source and the target."""

import itertools
import re
from collections.abc import Iterator, Sequence

from ..common import FileError, Options, quoted
from ..text.lines import Row

ASK_COLUMNS = "name the source and the target with columns= (--columns)"
_WORDS = [  # for the source and for the target, the surest first
    ("source|src", "target|destination|dest|dst|tgt"),
    ("from", "to"),
    ("origin", "destination|dest"),
    ("(?:node|vertex)1", "(?:node|vertex)2"),
]
_SYNAPSE = ("pre(?:synaptic)?", "post(?:synaptic)?")
_ANY_WORD = re.compile(  # a quick test, as a matrix has thousands of columns
    "|".join([*itertools.chain(*_WORDS, _SYNAPSE), r"start|end|(node|vertex)[\W_][12](?![0-9])"])
)
_PARTS = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\WA-Z0-9_]+|[0-9]+")  # of bodyId_pre or PRE_ROOT_ID
_ID = re.compile(r"(synaptic ?)?(|(.* )?(id|(body|root|sk|node)id|node|vertex|name|neuron|cell))")
_FILLER = re.compile("(node|vertex|name|id)*")
_VERTEX_ID = re.compile(r"(?i)(node|vertex)([ _]?(id|name))?|id|name")
_INDEX = re.compile(r"|unnamed: [0-9]+")  # what pandas calls one
RELATION = re.compile(r"(?i)(interaction|relation(ship)?|edge)([ _]?type)?|type|predicate")
_NOT_ENDS = {
    "id",
    "index",
    "edge",
    "edgeid",
    "weight",
    "time",
    "timestamp",
    "date",
    "type",
    "label",
}


def named_pairs(fields: Sequence[str]) -> list[tuple[int, int]]:
    """Return the pairs of columns that are best named as source and target.

    Plain names beat those such as FromNodeId, and these beat others such as from_address. Then
    come ids such as bodyId_pre, and last start and end, which are often times.
    """
    leading = _leading_pairs(fields, _WORDS)
    ids = [pair for pair, rest in _worded_pairs(fields) if _ID.fullmatch(rest)]
    first = [pair for pair in ids if max(pair) <= 1 + has_index(fields)]
    return leading or first or ids or _leading_pairs(fields, [("start", "end")])


def _with_a_word(fields: Sequence[str]) -> list[int]:
    return [i for i, field in enumerate(fields) if _ANY_WORD.search(field.lower())]


def _leading_pairs(fields: Sequence[str], families: list[tuple[str, str]]) -> list[tuple[int, int]]:
    """Return the best pairs of names that start with the words and go on alike."""
    pairs: dict[tuple[int, int], list[tuple[int, int]]] = {}
    columns = _with_a_word(fields)
    for family, words in enumerate(families):
        for pair, rest in _alike(*({i: _rest(fields[i], w) for i in columns} for w in words)):
            plainness = 0 if not rest else 1 if _FILLER.fullmatch(rest) else 2
            pairs.setdefault((plainness, family), []).append(pair)
    best = min(pairs, default=None)
    return [] if best is None else pairs[best][: 1 if best[0] == 1 else None]


def _worded_pairs(fields: Sequence[str]) -> Iterator[tuple[tuple[int, int], str]]:
    """Yield the pairs of names that differ only in such a word, anywhere, and what they share."""
    columns = _with_a_word(fields)
    for words in (*_WORDS, _SYNAPSE):
        yield from _alike(*({i: _others(fields[i], w) for i in columns} for w in words))


def _alike(
    sources: dict[int, str | None], targets: dict[int, str | None]
) -> Iterator[tuple[tuple[int, int], str]]:
    for i, rest in sources.items():
        if rest is not None:
            yield from (((i, j), rest) for j, other in targets.items() if other == rest)


def _rest(field: str, word: str) -> str | None:
    """Return what follows the word in a column's name, or None if it starts otherwise."""
    name = re.sub(r"(?i)^(node|vertex)[\W_]", r"\1", field)
    match = re.fullmatch(rf"(?:{word})({_FILLER.pattern}|[ _.-].*)", name, re.IGNORECASE)
    return re.sub(r"[\W_]", "", match[1].lower()) if match else None


def _others(field: str, word: str) -> str | None:
    """Return the other words of a column's name, or None if this one is not among them."""
    words = [part.lower() for part in _PARTS.findall(field)]
    others = [part for part in words if not re.fullmatch(word, part)]
    return " ".join(others) if len(others) == len(words) - 1 else None


def names_columns(fields: Sequence[str]) -> bool:
    """Tell whether a row is like the header of a table of edges or of vertices."""
    return bool(_VERTEX_ID.fullmatch(fields[0]) or named_pairs(fields))


def has_index(fields: Sequence[str]) -> bool:
    """Tell whether these names start with that of pandas' index."""
    return len(fields) > 2 and _INDEX.fullmatch(fields[0].lower()) is not None


def choose_columns(header: Row | None, body: list[Row], options: Options) -> tuple[int, int] | None:
    """Return the source's and the target's column, or None if nothing says which they are."""
    if options.columns and not any(isinstance(column, str) for column in options.columns):
        return int(options.columns[0]), int(options.columns[1])
    fields = list(header.fields) if header else []
    line, shown = (header.start.line, quoted(header.text)) if header else (1, "")
    if header and _has_row_names(header, body):
        fields.insert(0, "")
    names = [field.lower() for field in fields]
    if options.columns:
        for column in options.columns:
            if isinstance(column, str) and names.count(column.lower()) != 1:
                raise FileError(line, f"no single column is named {column!r} in the header {shown}")
        source, target = (
            names.index(c.lower()) if isinstance(c, str) else c for c in options.columns
        )
        if source == target:
            raise FileError(line, "the source and the target are the same column")
        return int(source), int(target)
    first, pairs = int(has_index(names)), named_pairs(fields)
    # Names such as user_to and user_from may be anything, unless they stand where the ends do.
    pairs = pairs or [pair for pair, _ in _worded_pairs(fields) if min(pair) < first + 2]
    plain = {name.replace("_", "") for name in names[first : first + 2]}
    is_other = bool(plain & _NOT_ENDS) or any(map(RELATION.fullmatch, plain))
    if len(pairs) == 1:
        are_times = names[pairs[0][0]].startswith("start") and not is_other
        if not are_times or (min(pairs[0]) == first and "time" not in names[first]):
            return pairs[0]
    if pairs or (len(names) > first + 2 and is_other):
        raise FileError(line, f"the header {shown} leaves the two ends in doubt: {ASK_COLUMNS}")
    return (1, 2) if first else None


def _has_row_names(header: Row, body: list[Row]) -> bool:
    """Tell whether each row starts with a name that has no heading, as R writes a table."""
    if all(map(str.isdigit, header.fields)):  # counts
        return False
    if not body or any(len(row.fields) != len(header.fields) + 1 for row in body):
        return False
    if len({row.fields[0] for row in body}) < len(body):
        return False
    if all(re.match(r'"[0-9]+"', row.text) for row in body) and header.text[0] == '"':
        return True
    if any(re.fullmatch(r"\{.*|[#%].*|-?[0-9]*[.,][0-9]+", row.fields[-1]) for row in body):
        return False  # the field without a heading is a weight or a remark
    raise FileError(
        body[0].start.line,
        f"the rows have one field more than the header: quote any name that holds the separator, "
        f"or {ASK_COLUMNS}, by number",
    )
