"""The definitions, by brute force. A graph is n and a list of (tail, head); sets are bit masks."""

from itertools import combinations


def members(mask):
    return [v for v in range(mask.bit_length()) if mask >> v & 1]


def rows_of(n, edges):
    rows = [0] * n
    for tail, head in edges:
        rows[tail] |= 1 << head
    return rows


def reach(rows, start, within):
    seen, frontier = 1 << start, [start]
    while frontier:
        new = rows[frontier.pop()] & within & ~seen
        seen |= new
        frontier += members(new)
    return seen


def strong_sets(n, edges, within=None):
    """The strong components of the vertices `within`, as masks."""
    within = (1 << n) - 1 if within is None else within
    out, into = rows_of(n, edges), rows_of(n, [(b, a) for a, b in edges])
    found, left = [], within
    while left:
        start = members(left)[0]
        found.append(reach(out, start, within) & reach(into, start, within))
        left &= ~found[-1]
    return found


def subsets(mask):
    part = mask
    while part:
        yield part
        part = (part - 1) & mask


def leaving_counts(edges, mask):
    """For each proper part of the vertex set, the edges from it to the rest of the set."""
    inside = [(1 << a, 1 << b) for a, b in edges if mask >> a & 1 and mask >> b & 1]
    for part in subsets(mask):
        if part != mask:
            yield sum(1 for a, b in inside if a & part and not b & part)


def is_connected(n, edges, mask, kind, k):
    """Whether every two vertices stay strongly connected without any k - 1 other elements."""
    if kind == "edge":
        return all(count >= k for count in leaving_counts(edges, mask))
    return all(
        len(strong_sets(n, edges, mask & ~sum(1 << v for v in failed))) <= 1
        for size in range(min(k, n + 1))
        for failed in combinations(members(mask), size)
    )


def in_order(sets):
    return sorted((sorted(s) for s in sets), key=lambda s: (-len(s), s))


def components(n, edges, kind, k):
    """All maximal k-connected vertex sets, the degenerate ones included."""
    found = []
    for mask in sorted(range(1, 1 << n), key=lambda mask: -mask.bit_count()):
        if not any(mask & ~other == 0 for other in found) and is_connected(n, edges, mask, kind, k):
            found.append(mask)
    return in_order(map(members, found))


def components_by_deletion(n, edges, kind, k):
    """The components that are not degenerate, by trying every k - 1 elements. For larger n."""
    found, stack = [], [(1 << n) - 1] if n else []
    while stack:
        mask = stack.pop()
        inside = [e for e in edges if mask >> e[0] & 1 and mask >> e[1] & 1]
        elements = range(len(inside)) if kind == "edge" else members(mask)
        for failed in (c for size in range(k) for c in combinations(elements, size)):
            gone = 0 if kind == "edge" else sum(1 << v for v in failed)
            left = [e for i, e in enumerate(inside) if kind == "vertex" or i not in failed]
            if len(parts := strong_sets(n, left, mask & ~gone)) > 1:
                stack += [part | gone for part in parts]
                break
        else:
            found.append(mask)
    return in_order(members(mask) for mask in found if kind == "edge" or mask.bit_count() > k)


def bridges(n, edges):
    count = len(strong_sets(n, edges))
    without = ((edge, edges[:i] + edges[i + 1 :]) for i, edge in enumerate(edges))
    return sorted(list(edge) for edge, rest in without if len(strong_sets(n, rest)) > count)


def articulation_points(n, edges):
    count, everything = len(strong_sets(n, edges)), (1 << n) - 1
    return [v for v in range(n) if len(strong_sets(n, edges, everything & ~(1 << v))) > count]


def dominated(n, edges, root):
    """For each vertex, the mask of what the root reaches only through it."""
    rows, everything = rows_of(n, edges), (1 << n) - 1
    reached = reach(rows, root, everything)
    return [
        reached if v == root else reached & ~reach(rows, root, everything & ~(1 << v))
        for v in range(n)
    ]


def connectivity(n, edges, kind):
    everything = (1 << n) - 1
    if n < 2:
        return 0
    if kind == "edge":
        return min(leaving_counts(edges, everything))
    return max(k for k in range(n) if is_connected(n, edges, everything, kind, k))
