"""SNAP: an edge list whose comments say what it holds, which is then checked."""

import re

from ..common import Edges, FileError, Options
from ..text.counted import pairs_listed_both_ways, too_few
from ..text.lines import top_comments
from .edge_list import read_commented_list

_SIZES = re.compile(r"#\s*Nodes:\s*([0-9]{1,99})\s+Edges:\s*([0-9]{1,99})\s*$")
_KIND = re.compile(r"#\s*(Directed|Undirected) graph\b")
_OVERRULE = " (to ignore the header, choose the format 'edges')"


def is_snap(text: str) -> bool:
    """Tell whether the comments at the top are SNAP's."""
    return any(_SIZES.match(text) or _KIND.match(text) for _, text in top_comments(text, "#"))


def read_snap(text: str, options: Options) -> Edges:
    """Read an edge list, and hold it against `# Nodes: n Edges: m`."""
    edges, top = read_commented_list(text, options, "#"), top_comments(text, "#")
    kinds = [kind[1] for _, content in top if (kind := _KIND.match(content))]
    for (_, line), content in top:
        if sizes := _SIZES.match(content):
            n, count, found = int(sizes[1]), int(sizes[2]), len(edges.tails)
            if found < count:
                raise FileError(line, f"{too_few(line, found, count)}{_OVERRULE}")
            if found > count and pairs_listed_both_ways(edges.tails, edges.heads) != count:
                message = f"the header promises {count:,} edges, but there are {found:,}"
                raise FileError(line, message + _OVERRULE)
            if edges.names.n > n:  # there are fewer if some have no edge, and so no known id
                message = f"the header promises {n:,} vertices, but there are {edges.names.n:,}"
                raise FileError(line, message + _OVERRULE)
    return edges._replace(format="SNAP", directed=kinds[:1] != ["Undirected"])
