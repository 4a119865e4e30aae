"""Hold the paper's algorithms against their bounds, on onions.

A dense onion has n / 8 layers around a core of n * n / 16 edges, so the basic method's n / 8
searches of the whole graph are cubic. The exponents are least-squares slopes on a log-log scale.
"""

import argparse
import functools

import numpy as np
from measure import KINDS, components, table

from kscc_numba.generators import onion


def dense_rows(k, sizes):
    """Yield the exponents and the last time of each method and kind."""
    graphs = [onion(n // 8, k, n // 2, n // 8) for n in sizes]
    for kind in KINDS:
        answers, seconds = [], {}
        for method in ("basic", "hierarchical", "auto"):
            solve = functools.partial(components, kind=kind, k=k, method=method, workers=1)
            solve(onion(4, k, 20, 8))  # compiles
            runs = [fastest(solve, graph) for graph in graphs]
            work, times = ([getattr(r.stats, name) for r in runs] for name in ("work", "seconds"))
            slopes = [np.polyfit(np.log(sizes), np.log(values), 1)[0] for values in (work, times)]
            answers.append(runs)
            seconds[method] = times[-1]
            gain = seconds["basic"] / times[-1]
            yield k, kind, method, *(f"{s:.2f}" for s in slopes), f"{times[-1]:.3f}", f"{gain:.1f}"
        assert answers[0] == answers[1] == answers[2], "the answers differ"


def fastest(solve, graph):
    """Return the quickest of five runs, or the only one if it is slow."""
    runs = [solve(graph)]
    runs += [solve(graph) for _ in range(4 * (runs[0].stats.seconds < 3))]
    return min(runs, key=lambda run: run.stats.seconds)


def sparse_rows(sizes):
    """Yield the rounds of basic and local on onions of degree three."""
    for layers in sizes:
        graph = onion(layers, 2, 2 * layers, 2)
        basic, local = (
            fastest(functools.partial(components, kind="edge", k=2, method=m, workers=1), graph)
            for m in ("basic", "local")
        )
        assert basic == local, "the answers differ"
        rounds = basic.stats.rounds, local.stats.rounds
        yield layers, *rounds, f"{basic.stats.seconds:.3f}", f"{local.stats.seconds:.3f}"


def main():
    """Print both tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--smallest", type=int, default=2000, help="n is this, twice and four times"
    )
    parser.add_argument("-k", type=int, nargs="+", default=[2, 3])
    options = parser.parse_args()
    sizes = [options.smallest * factor for factor in (1, 2, 4)]
    header = "k", "kind", "method", "exponent of work", "of time", f"s at n = {sizes[-1]:,}"
    rows = [row for k in options.k for row in dense_rows(k, sizes)]
    print(table([*header, "times as fast as basic"], rows))
    components(onion(4, 2, 8, 2), "edge", 2, method="local")  # compiles
    header = "layers", "rounds of basic", "rounds of local", "basic, s", "local, s"
    print(table(header, sparse_rows([n // 2 for n in sizes])))


if __name__ == "__main__":
    main()
