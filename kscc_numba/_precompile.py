"""Filling the cache ahead of the first call."""

import pkgutil
import warnings
from pathlib import Path

from ._compiler import cache
from ._compiler.jit import ROUTINES
from ._runtime.forks import import_late

_FOLDERS = ("_kernels", "_methods", "_readers")  # those with compiled code


def precompile() -> None:
    """Compile the kernels of every function, so that no later call or process has to.

    Run it when an image is built, or before the jobs of a cluster start. The code is for this
    kind of processor, unless `NUMBA_CPU_NAME=generic` is set both now and later. If the cache
    cannot be written, or the package is frozen without its source files, a warning says so,
    and only this process gains.

    Returns
    -------
    None

    See Also
    --------
    as_graph : The other cost that many calls can share.
    """
    try:
        fill_cache()
    except OSError as error:
        warnings.warn(str(error), RuntimeWarning, stacklevel=2)


def fill_cache() -> list[Path]:
    """Compile every routine and return the folders that hold them, or raise OSError."""
    for name in _FOLDERS:  # some of their modules are imported only by the calls that need them
        folder = import_late(f"{__package__}.{name}")
        for module in pkgutil.walk_packages(folder.__path__, f"{folder.__name__}."):
            import_late(module.name)
    for name, routine in list(ROUTINES.items()):
        if name.startswith(f"{__package__}."):
            _ = routine.compiled
    if cache.failures:
        raise OSError(f"the compiled kernels could not be kept: {cache.failures[0]}")
    return sorted(cache.used_folders)
