"""When and how often routines are compiled."""

import threading
from concurrent.futures import ThreadPoolExecutor

from conftest import ROOT
from processes import STRONG, run

from kscc_numba._compiler import jit


def test_kernels_refuse_to_run_uncompiled(copy):
    code = f"try: {STRONG}\nexcept RuntimeError as error: print(error)"
    assert "unset NUMBA_DISABLE_JIT" in run(copy, code, NUMBA_DISABLE_JIT="1")


def test_a_call_compiles_only_the_routines_that_it_reaches():
    code = """if True:
        import kscc_numba as k
        from kscc_numba._compiler.jit import ROUTINES
        k.edge_components([[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1], [0, 0, 0, 0]])
        print(*(name for name, routine in ROUTINES.items() if "compiled" in vars(routine)))
    """
    compiled = run(ROOT / "kscc_numba", code).split()
    assert any(".default." in name for name in compiled)
    others = ("dominators", "fans", "paper", "weighted", "dendrogram", "network")
    assert [name for name in compiled if any(word in name for word in others)] == []


def test_two_threads_that_reach_a_routine_at_once_share_its_dispatcher(monkeypatch):
    def double(number: int) -> int:
        return 2 * number

    both_are_building, njit = threading.Barrier(2, timeout=60), jit._njit

    def meet_and_build(*arguments, **options):
        both_are_building.wait()
        return njit(*arguments, **options)

    monkeypatch.setattr(jit, "_njit", meet_and_build)
    monkeypatch.setattr(jit, "ROUTINES", {})
    monkeypatch.setattr(jit, "attach_cache", lambda dispatcher, source: None)
    routine = jit.exported(double)
    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(lambda number: (routine.dispatcher, routine(number)), [1, 2]))
    assert answers == [(routine.dispatcher, 2), (routine.dispatcher, 4)]
