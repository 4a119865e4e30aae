"""Timing, peak memory, and tables: what the benchmark scripts share."""

import gc
import math
import multiprocessing
import re
import time
from pathlib import Path

import numpy as np

import kscc_numba as kscc

KINDS = ("edge", "vertex")


def components(matrix, kind, k, **options):
    """Run the whole call, from a SciPy matrix to the result."""
    return getattr(kscc, f"{kind}_components")(matrix, k, **options)


def best_times(*calls, repeats=7, patience=1.0):
    """Return each call's best time. They take turns, and one slower than `patience` runs once."""
    best = [math.inf] * len(calls)
    for repeat in range(repeats):
        for i, call in enumerate(calls):
            if not repeat or best[i] < patience:
                start = time.perf_counter()
                call()
                best[i] = min(best[i], time.perf_counter() - start)
    return best


def milliseconds_apart(prepare, answer, timeout):
    """Time the call that `prepare()` returns in a process of its own, and check its answer."""
    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("spawn").Process(target=_run, args=(prepare, theirs))
    child.start()
    theirs.close()
    try:
        ours.recv()
        if not ours.poll(timeout):
            return f"> {1000 * timeout:,.0f}"
        found, seconds = ours.recv()
    finally:
        child.kill()
        child.join()
    assert np.allclose(found, answer, rtol=1e-9, atol=0), f"the peer says {found}, not {answer}"
    return f"{1000 * seconds:,.1f}"


def _run(prepare, pipe):
    """Send a word when the timed part starts, then the answer and the time."""
    call = prepare()
    pipe.send("ready")
    start = time.perf_counter()
    answer = call()
    pipe.send((answer, time.perf_counter() - start))


def with_peak_memory(call):
    """Return the call's result and how far it raised resident memory, in bytes; NaN off Linux."""

    def status(field):
        return 1024 * int(re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[1])

    gc.collect()
    try:
        Path("/proc/self/clear_refs").write_text("5")  # resets the high-water mark
        before = status("VmRSS")
    except OSError:
        return call(), math.nan
    return call(), status("VmHWM") - before


def memory_bound(matrix):
    """Return the bytes that a call may use beyond its input."""
    return 20 * matrix.nnz + 150 * matrix.shape[0]


def table(header, rows):
    """Return a Markdown table."""
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)
