"""What the headings of a table say about its columns, be it in a file or in memory."""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

ASK_WEIGHT = "choose with weight= (--weight-column)"
NO_WEIGHTS = "weights were asked for, but the edges have none"
_MOST_SHOWN = 12  # headings in a message
MUTUAL = ("undirected", "mutual")  # in the column "type", as Gephi has it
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
_INDEX = re.compile(r"|unnamed: [0-9]+")  # what pandas calls one
RELATION = re.compile(r"(?i)(interaction|relation(ship)?|edge)([ _]?type)?|type|predicate")
_NOT_ENDS = re.compile("id|index|edge|edgeid|weight|time|timestamp|date|type|label")
_NOT_WEIGHTS = re.compile(
    r"(.*[ _.])?(id|key)|edgeid|index|__index_level_[0-9]+__|timestamp|date|year|type|label"
)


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


def has_index(fields: Sequence[str]) -> bool:
    """Tell whether these names start with that of pandas' index."""
    return len(fields) > 2 and _INDEX.fullmatch(fields[0].lower()) is not None


def find_column(headings: Sequence[str], wanted: Any) -> int:
    """Return the column with this name, if need be in another case, or else this number."""
    if not isinstance(wanted, str):
        return int(wanted)
    for spell in (str, str.lower):
        found = [i for i, heading in enumerate(headings) if spell(heading) == spell(wanted)]
        if len(found) == 1:
            return found[0]
    raise ValueError(f"no single column is named {wanted!r} in the header {shown(headings)}")


def find_ends(headings: Sequence[str], wanted: Sequence[Any]) -> tuple[int, int]:
    """Return the two columns that the user named."""
    source, target = (find_column(headings, column) for column in wanted)
    if source == target:
        raise ValueError("the source and the target are the same column")
    return source, target


def choose_ends(headings: Sequence[str]) -> tuple[int, int] | None:
    """Return the source's and the target's column, or None if nothing speaks against 0 and 1."""
    names = [heading.lower() for heading in headings]
    first, pairs = int(has_index(names)), named_pairs(headings)
    # Names such as user_to and user_from may be anything, unless they stand where the ends do.
    pairs = pairs or [pair for pair, _ in _worded_pairs(headings) if min(pair) < first + 2]
    plain = {name.replace("_", "") for name in names[first : first + 2]}
    is_other = any(_NOT_ENDS.fullmatch(name) or RELATION.fullmatch(name) for name in plain)
    if len(pairs) == 1:
        are_times = names[pairs[0][0]].startswith("start") and not is_other
        if not are_times or (min(pairs[0]) == first and "time" not in names[first]):
            return pairs[0]
    if pairs or (len(names) > first + 2 and is_other):
        raise ValueError(f"the header {shown(headings)} leaves the two ends in doubt")
    return (1, 2) if first else None


def choose_weights(
    headings: Sequence[str], ends: Sequence[int], wanted: Any, holds_numbers: Callable[[int], bool]
) -> int:
    """Return the column that is `wanted`; for True, the one named weight or the one of numbers.

    A column without a heading has "". Counters and times are taken only if they are asked for.
    """
    if wanted is not True:
        if (column := find_column(headings, wanted)) in ends:
            raise ValueError(f"the column {wanted!r} holds an end of the edges, not their weights")
        return column
    names = {i: name.lower() for i, name in enumerate(headings) if i not in ends}
    if any(headings) and has_index(headings):
        names.pop(0, None)
    found = [i for i, name in names.items() if name in ("weight", "weights")] or [
        i for i, name in names.items() if not _NOT_WEIGHTS.fullmatch(name) and holds_numbers(i)
    ]
    if len(found) == 1:
        return found[0]
    if found:
        choice = shown([headings[i] or i for i in found])
        raise ValueError(f"the weights may be any of {choice}: {ASK_WEIGHT}")
    others = [headings[i] or i for i in names]
    advice = f"; if they are among {shown(others)}, {ASK_WEIGHT}" if others else ""
    raise ValueError(NO_WEIGHTS + advice)


def direction_column(headings: Sequence[str]) -> int | None:
    """Return the column in which a row may say that it is `MUTUAL`."""
    return next((i for i, heading in enumerate(headings) if heading.lower() == "type"), None)


def shown(headings: Sequence[Any]) -> str:
    """Return the headings, shortened, for a message."""
    more = ["..."] * (len(headings) > _MOST_SHOWN)
    return f"[{', '.join([repr(heading)[:40] for heading in headings[:_MOST_SHOWN]] + more)}]"
