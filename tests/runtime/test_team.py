"""Threads, forks, Ctrl-C and progress."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from graphs import KINDS, build, clique, glued, onion, solve

import kscc_numba as kscc
from kscc_numba._kernels.containers.sets import BufferFullError
from kscc_numba._methods.pieces.two_threads import run_together
from kscc_numba._runtime import team
from kscc_numba._runtime.team import Team


@pytest.fixture(scope="module")
def blocks():
    return build(*glued(np.random.default_rng(0), 60, 3))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [2, 3, 4])
def test_threads_do_not_change_the_result(eager_threads, kind, k):
    rng = np.random.default_rng(k)
    for i in range(60):
        n, edges = glued(rng, rng.integers(2, 50), k, largest=rng.choice([4, 20, 90]))
        graph = build(n, edges, parallel_edges=i % 3 == 0, directed=i % 4 > 0)
        assert solve(graph, kind, k, workers=2 + i % 3) == solve(graph, kind, k, workers=1)
    assert eager_threads
    assert not any(thread.is_alive() for thread in eager_threads)


def test_buffers_grow_under_threads(eager_threads):
    blades = [[*range(11), first, first + 1] for first in range(11, 411, 2)]
    graph = build(411, [edge for blade in blades for edge in clique(blade)])
    assert kscc.vertex_components(graph, 12, workers=2).to_sets() == list(map(set, blades))


def test_hierarchies_take_threads(eager_threads, blocks):
    assert kscc.vertex_hierarchy(blocks, workers=3) == kscc.vertex_hierarchy(blocks, workers=1)
    assert eager_threads


def test_one_worker_starts_no_thread(eager_threads, blocks):
    kscc.edge_components(blocks, workers=1)
    assert not eager_threads


def test_the_default_follows_numbas_thread_count(eager_threads, blocks, monkeypatch):
    monkeypatch.setattr("numba.config.NUMBA_NUM_THREADS", 1)
    kscc.edge_components(blocks)
    assert not eager_threads
    monkeypatch.setattr("numba.config.NUMBA_NUM_THREADS", 2)
    kscc.edge_components(blocks)
    assert eager_threads


def test_calls_from_several_threads_at_once(eager_threads, blocks):
    jobs = [(kind, k) for kind in KINDS for k in (1, 2, 3, 4)] * 10
    with ThreadPoolExecutor(6) as pool:
        found = list(pool.map(lambda job: solve(blocks, *job, workers=2), jobs))
    assert found == [solve(blocks, *job, workers=1) for job in jobs]


def test_a_call_from_a_thread_that_outlives_the_main_thread():
    code = """if True:
        import threading, numpy as np, kscc_numba as k
        def late():
            threading.main_thread().join()
            ring = k.Graph.from_edges(v := np.arange(200_000), np.roll(v, 1), directed=False)
            print(len(k.edge_components(ring, workers=2)))
        threading.Thread(target=late).start()
    """
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("1\n", "")


def test_a_call_goes_on_alone_if_no_thread_can_start(eager_threads, blocks, monkeypatch):
    def refuse(thread):
        eager_threads.append(thread)
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert kscc.edge_components(blocks, workers=3) == kscc.edge_components(blocks, workers=1)
    assert eager_threads


def test_a_helpers_error_reaches_the_caller():
    both_at_work = threading.Barrier(2)

    def work(item):
        both_at_work.wait(60)
        if threading.current_thread() is not threading.main_thread():
            raise LookupError

    with team.Team(2) as pair, pytest.raises(LookupError):
        pair.map(work, [0, 1])


@pytest.mark.skipif(not hasattr(os, "fork"), reason="no fork here")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_call_after_a_fork(eager_threads, blocks):
    expected = kscc.vertex_components(blocks, 3, workers=2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        result = pool.apply_async(kscc.vertex_components, (blocks, 3), {"workers": 2})
        assert result.get(timeout=120) == expected


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="no timer signals here")
@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("method", ["auto", "basic", "hierarchical", "local"])
def test_ctrl_c_ends_a_running_kernel_and_leaves_the_library_usable(method, workers, blocks):
    expected = kscc.edge_components(blocks, method=method)  # compiled before the signal comes
    if method == "auto":  # fans of 200 paths round a long ring
        tails = np.repeat(np.arange(30_000), 200)
        graph, k = (
            kscc.Graph.from_edges(tails, (tails + np.resize(range(1, 201), len(tails))) % 30_000),
            200,
        )
    else:
        graph, k = build(*onion(20_000, core=40_000, reach=4)), 2
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            kscc.edge_components(graph, k, method=method, workers=workers)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    piece = next(e.locals["piece"] for e in caught.traceback if "piece" in e.locals)
    assert piece.components.fill.end < graph.n_vertices, "the kernel ran to its end"
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("kscc")]
    assert kscc.edge_components(blocks, method=method) == expected


def test_progress_shows_a_bar_that_fills(blocks, capsys):
    assert kscc.vertex_components(blocks, progress=True) == kscc.vertex_components(blocks)
    assert "2-vertex components: 100%" in capsys.readouterr().err
    kscc.edge_hierarchy(blocks, progress=True)
    assert "edge hierarchy: 100%" in capsys.readouterr().err


def test_progress_without_tqdm_says_how_to_install_it(blocks, monkeypatch):
    monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    with pytest.raises(ImportError, match="pip install tqdm"):
        kscc.edge_components(blocks, progress=True)


def test_a_full_buffer_is_reported_only_when_both_halves_have_ended(monkeypatch):
    started, failed, ended = threading.Event(), threading.Event(), []

    def do_half(job, half):
        if not half:
            started.wait(60)
            failed.set()
            raise BufferFullError
        started.set()
        failed.wait(60)
        time.sleep(0.05)
        ended.append(half)

    with Team(2) as pair:
        with pytest.raises(BufferFullError):
            run_together(do_half, pair, 0)
        assert ended == [1]
