"""State that is built on first use, when several threads reach it at once."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from conftest import ROOT
from processes import run

import kscc_numba as kscc
from kscc_numba._compiler import structs
from kscc_numba._compiler.lazy import lazy
from kscc_numba._compiler.spans import IndexArray
from kscc_numba._graph.conversion import convert


def new_graph():
    return kscc.Graph.from_edges(list("aabbcc"), list("bbcaab"), parallel_edges=True)


def new_field():
    return structs._Field(IndexArray, 0)


OWNERS = {
    "graph": lambda: convert(new_graph()),
    "names": lambda: convert(new_graph()).names,
    "components": lambda: kscc.strong_components(new_graph()),
    "hierarchy": lambda: kscc.edge_hierarchy(kscc.as_graph(np.ones((2, 2)))),
    "capacities": lambda: convert(new_graph()).capacities,
    "dendrogram": lambda: kscc.edge_dendrogram(new_graph()),
    "flow": lambda: kscc.maximum_flow(np.ones((3, 3)), 0, 1),
    "field of a struct": new_field,
}


def read_together(monkeypatch, name, owners):
    """Read an attribute in two threads, neither of which goes on before both are computing it."""
    attribute, both = getattr(type(owners[0]), name), threading.Barrier(2, timeout=30)
    compute = attribute._compute

    def meet_and_compute(owner):
        both.wait()
        return compute(owner)

    meet_and_compute.__name__ = name
    with monkeypatch.context() as patch, ThreadPoolExecutor(2) as pool:
        patch.setattr(attribute, "_compute", meet_and_compute)
        return list(pool.map(getattr, owners, [name] * 2))


@pytest.mark.parametrize("new", OWNERS.values(), ids=OWNERS)
def test_threads_get_one_value_and_wait_for_no_other_object(new, monkeypatch):
    names = [name for name, member in vars(type(new())).items() if isinstance(member, lazy)]
    assert names
    for name in names:
        shared, first, second = new(), new(), new()
        for owner in (shared, first, second):
            vars(owner).pop(name, None)
        values = read_together(monkeypatch, name, [shared, shared])
        assert values[0] is values[1] is getattr(shared, name)
        values = read_together(monkeypatch, name, [first, second])
        assert values[0] is getattr(first, name)
        assert values[1] is getattr(second, name)


def test_nothing_uses_the_cached_property_whose_lock_depends_on_the_python():
    sources = (ROOT / "kscc_numba").rglob("*.py")
    assert [s.name for s in sources if "cached_property" in s.read_text("utf-8")] == ["lazy.py"]


def test_eight_threads_make_their_first_calls_at_once():
    code = """if True:
        import sys, threading, numpy as np, kscc_numba as k
        from concurrent.futures import ThreadPoolExecutor
        sys.setswitchinterval(1e-5)
        graph = k.Graph.from_edges(*np.random.default_rng(0).integers(300, size=(2, 1500)))
        jobs = [k.edge_components, k.vertex_components] * 3
        jobs += [lambda graph: k.edge_connectivity(graph, source=0, target=1)] * 2
        together = threading.Barrier(len(jobs))
        with ThreadPoolExecutor(len(jobs)) as pool:
            found = list(pool.map(lambda job: (together.wait(), job(graph))[1], jobs))
        print(found == [job(graph) for job in jobs])
    """
    assert run(ROOT / "kscc_numba", code) == "True"
