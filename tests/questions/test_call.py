"""What all questions share: workers, bars and costs."""

import inspect

import numpy as np
import pytest
from graphs import build, glued

import kscc_numba as kscc
from kscc_numba._questions.call import Call, bars_after

THREADED = [kscc.edge_failures, kscc.vertex_failures, kscc.vertex_blocks]
FUNCTIONS = [f for f in map(vars(kscc).get, kscc.__all__) if inspect.isfunction(f)]


@pytest.mark.parametrize("find", THREADED)
def test_the_trees_take_workers(eager_threads, find):
    graph = build(*glued(np.random.default_rng(0), 60, 2))
    alone = find(graph, workers=1)
    assert len(alone)
    assert not eager_threads
    assert find(graph, workers=2) == alone
    assert eager_threads


@pytest.mark.parametrize(
    "find", [f for f in FUNCTIONS if "workers" in inspect.signature(f).parameters]
)
def test_every_function_checks_workers_alike(find):
    with pytest.raises(ValueError, match="workers must be at least 1"):
        find(np.ones((3, 3)), workers=0)


def test_the_edge_hierarchy_can_leave_weights_out():
    graph = kscc.as_graph(np.full((4, 4), 9), weight=True)
    assert kscc.edge_hierarchy(graph, weight=False) == kscc.edge_hierarchy(np.ones((4, 4)))
    for given, options in [(graph, {}), (np.ones((4, 4)), {"weight": True})]:
        with pytest.raises(ValueError, match=r"edge_dendrogram, or .* weight=False"):
            kscc.edge_hierarchy(given, **options)


def test_a_bar_ends_with_its_call_and_fills_only_if_that_succeeds(capsys):
    with Call(progress=True) as call:
        call.show("good", 7, lambda: 0, "rows")
    assert "7/7 rows" in capsys.readouterr().err
    call = Call(progress=True)
    call.show("bad", 7, lambda: 0)
    with pytest.raises(LookupError), call:
        raise LookupError
    assert "100%" not in capsys.readouterr().err


def test_bars_for_all_calls_last_as_long_as_their_context(capsys):
    with bars_after(0):
        kscc.vertex_blocks(np.ones((3, 3)))
    assert "2-vertex blocks: 100%" in capsys.readouterr().err
    kscc.vertex_blocks(np.ones((3, 3)))
    assert not capsys.readouterr().err
