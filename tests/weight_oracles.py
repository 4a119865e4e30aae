"""Capacities by brute force, in fractions. An edge is (tail, head, weight); sets are bit masks."""

from fractions import Fraction

import oracles

SLACK = 1 - Fraction(1, 10**9)


def cuts(edges, mask):
    """For each proper part of a vertex set, the weight from it to the rest of the set."""
    inside = [(1 << a, 1 << b, Fraction(w)) for a, b, w in edges if mask >> a & mask >> b & 1]
    return {
        part: sum(w for a, b, w in inside if a & part and not b & part)
        for part in oracles.subsets(mask)
        if part != mask
    }


def bar(edges, k):
    """What a cut must weigh to reach k."""
    sizes = [abs(Fraction(w)) for _, _, w in edges]
    is_exact = all(size.denominator == 1 for size in sizes) and sum(sizes) < 2**62
    return Fraction(k) * (1 if is_exact else SLACK)


def splits(n, edges):
    """Cut each set at a minimum cut, down to single vertices; list (set, value) from the top."""
    found, stack = [], [(1 << n) - 1] if n else []
    while stack:
        mask = stack.pop()
        weights = cuts(edges, mask)
        if weights:
            part = min(weights, key=weights.get)
            found.append((mask, weights[part]))
            stack += [part, mask & ~part]
    return found


def components(n, edges, k, known_splits=None):
    least, sets = bar(edges, k), []
    for mask, value in [*(known_splits or splits(n, edges)), *((1 << v, least) for v in range(n))]:
        if value >= least and not any(mask & other for other in sets):
            sets.append(mask)
    return oracles.in_order(map(oracles.members, sets))


def between(all_cuts, source, target):
    return min(w for part, w in all_cuts.items() if part >> source & 1 and not part >> target & 1)


def blocks(n, edges, k):
    small = [part for part, w in cuts(edges, (1 << n) - 1).items() if w < bar(edges, k)]
    homes = {}
    for v in range(n):
        homes.setdefault(tuple(part >> v & 1 for part in small), []).append(v)
    return oracles.in_order(homes.values())
