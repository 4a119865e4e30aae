import inspect

import numpy as np
import pytest
import scipy.sparse as sp

import kscc_numba as kscc
from kscc_numba import generators

FAMILIES = {  # the arguments, the vertices, and whether each edge has its reverse
    "clusters": ((3, 10, 2), 30, False),
    "correlations": ((40, 0.2), 40, True),
    "mesh": ((50,), 50, True),
    "onion": ((4, 2, 9, 3), 25, False),
    "ring": ((9, 2), 9, False),
    "rmat": ((6, 4), 64, False),
    "streets": ((8,), 64, False),
    "uniform": ((50, 3), 50, False),
    "windmill": ((5,), 16, True),
}


@pytest.mark.parametrize("name", generators.__all__)
def test_a_family_is_a_simple_graph_that_its_seed_decides(name):
    make, (arguments, n, symmetric) = getattr(generators, name), FAMILIES[name]
    matrix = make(*arguments)
    assert (type(matrix), matrix.shape) == (sp.csr_array, (n, n))
    assert kscc.as_graph(matrix).n_edges == matrix.nnz > 0
    assert ((matrix != matrix.T).nnz == 0) == symmetric
    assert (matrix != make(*arguments)).nnz == 0
    if "seed" in inspect.signature(make).parameters:
        other = make(*arguments, seed=1)
        assert (other != matrix).nnz > 0
        assert (other != make(*arguments, seed=np.random.default_rng(1))).nnz == 0


@pytest.mark.parametrize("name", generators.__all__)
@pytest.mark.parametrize(
    ("size", "words"), [(-1, "at least"), (2.5, "integer"), (2**40, "many|most")]
)
def test_a_bad_size_is_refused(name, size, words):
    with pytest.raises((TypeError, ValueError), match=words):
        getattr(generators, name)(size, *FAMILIES[name][0][1:])


def test_the_families_have_the_structure_that_they_promise():
    for k in (1, 2, 3):
        assert (
            kscc.edge_components(generators.onion(5, k, 20, k), k).sizes.tolist()
            == [20] + [k + 2] * 5
        )
    assert [kscc.edge_connectivity(generators.ring(20, 3, directed=d)) for d in (True, False)] == [
        3,
        6,
    ]
    assert generators.ring(4, 99).nnz == 12
    assert len(kscc.vertex_components(generators.windmill(7)).containing(0)) == 7
    groups = kscc.edge_components(generators.clusters(3, 40, 1), 4).labels
    assert groups.tolist() == (np.arange(120) // 40).tolist()
    tails, heads = (np.array(np.divmod(ends, 9)) for ends in generators.streets(9).nonzero())
    assert set(np.abs(tails - heads).sum(axis=0)) == {1}
    assert generators.correlations(100, 0.1).nnz == 1000
