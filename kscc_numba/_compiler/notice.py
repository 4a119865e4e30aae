"""The one line that explains a long first call to someone who is watching."""

import contextlib
import functools
import sys

_NOTEBOOKS = ("ipykernel", "marimo")  # the packages whose streams end in a notebook's cell
_KEPT = "This happens once for each kind of call; `kscc precompile` does all of them."
_NOT_KEPT = "No cache folder can be written: set NUMBA_CACHE_DIR to have this happen only once."


@functools.cache  # says it once
def announce(*, is_kept: bool) -> None:
    """Say that kernels are being compiled, on a terminal or in a notebook but not into a log."""
    stream = sys.stderr
    line = f"kscc_numba: compiling kernels. {_KEPT if is_kept else _NOT_KEPT}"
    with contextlib.suppress(AttributeError, OSError, ValueError):  # no stream, or a closed one
        if stream.isatty() or type(stream).__module__.partition(".")[0] in _NOTEBOOKS:
            # tqdm writes above a bar that is on show.
            write = sys.modules["tqdm"].tqdm.write if "tqdm" in sys.modules else print
            write(line, file=stream)
            stream.flush()
