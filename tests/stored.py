"""One result of each class, as the pickles in `data` hold them.

`python tests/stored.py PATH` writes them with whichever release is installed.
"""

import pickle
import sys
from pathlib import Path

import kscc_numba as kscc

# Two cliques that share vertex 3, a doubled edge, a tail, a loop and a repeat.
EDGES = [(a, b) for group in (range(4), range(3, 6)) for a in group for b in group if a != b]
EDGES += [(5, 6), (5, 6), (6, 5), (6, 5), (6, 7), (7, 0), (7, 7)]
NAMINGS = {"plain": int, "text": "hgfedcba".__getitem__, "tuple": lambda v: (v % 3, f"v{v}")}
OPTIONS = {"simple": {}, "parallel": {"parallel_edges": True}, "undirected": {"directed": False}}


def results(naming, options):
    name = NAMINGS[naming]
    ends = ([name(edge[end]) for edge in EDGES] for end in (0, 1))
    graph = kscc.Graph.from_edges(*ends, **OPTIONS[options])
    found = {
        "graph": graph,
        "edge components": kscc.edge_components(graph),
        "vertex components": kscc.vertex_components(graph, degenerate=True),
        "edge hierarchy": kscc.edge_hierarchy(graph),
        "vertex hierarchy": kscc.vertex_hierarchy(graph),
        "edge cut": kscc.edge_cut(graph),
        "vertex cut": kscc.vertex_cut(graph),
        "tree": kscc.dominators(graph, name(0)),
        "stats": kscc.edge_components(graph).stats,
    }
    for name in ("edge_blocks", "vertex_blocks", "edge_failures", "vertex_failures"):
        if hasattr(kscc, name):  # from 0.2
            found[name] = getattr(kscc, name)(graph)
    if hasattr(kscc, "Dendrogram"):  # from 0.3
        found |= weighted_results(NAMINGS[naming], options)
    if hasattr(kscc, "Attack"):  # from 0.4
        found["vertex attack"] = kscc.vertex_attack(graph, k=2)
        found["edge attack"] = kscc.edge_attack(graph, graph.to_edges()[:2])
        people = [0.5 * v for v in range(graph.n_vertices)]
        found["weighted failures"] = kscc.edge_failures(graph, vertex_weight=people)
        found["blocks for every k"] = kscc.block_dendrogram(graph)
        ends = {"source": NAMINGS[naming](0), "targets": map(NAMINGS[naming], (5, 6))}
        found["unit flow"] = kscc.maximum_flow(graph, **ends, weight=False)
        ends = {"source": NAMINGS[naming](0), "target": NAMINGS[naming](6)}
        found["weighted vertex cut"] = kscc.vertex_cut(graph, **ends, vertex_weight=people)
        for kind in ("whole", "real"):
            found[f"{kind} flow"] = kscc.maximum_flow(found[f"{kind} graph"], **ends)
            found[f"{kind} blocks"] = kscc.block_dendrogram(found[f"{kind} graph"])
        found["thresholded"] = found["whole thresholds"].at(4)
    return found


def weighted_results(name, options):
    found = {}
    for kind, unit in (("whole", 3), ("real", 0.1)):
        ends = ([name(edge[end]) for edge in EDGES] for end in (0, 1))
        weights = [unit * (1 + a * b % 5) for a, b in EDGES]
        graph = kscc.Graph.from_edges(*ends, weights=weights, **OPTIONS[options])
        found |= {
            f"{kind} graph": graph,
            f"{kind} components": kscc.edge_components(graph, 2.5 * unit),
            f"{kind} cut": kscc.edge_cut(graph),
            f"{kind} dendrogram": kscc.edge_dendrogram(graph),
            f"{kind} thresholds": kscc.threshold_dendrogram(graph, ascending=unit < 1),
        }
    return found


if __name__ == "__main__":
    everything = {(n, o): results(n, o) for n in NAMINGS for o in OPTIONS}
    Path(sys.argv[1]).write_bytes(pickle.dumps(everything))
