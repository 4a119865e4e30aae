"""The cache's folders and files.

A file holds one compiled routine, and its name says all that the code depends on. So there is no
index and nothing to lock: processes that write the same name write code that is as good. A file
is renamed into place when complete, and starts with a checksum in case the system fails before it
is on the disk.
"""

import contextlib
import functools
import hashlib
import os
import re
import sys
import time
from pathlib import Path

import numba

from .digest import SourceFiles, short_hash

PACKAGE = Path(__file__).parents[1]

_CHECKSUM = hashlib.sha256().digest_size
_DRAFT_SECONDS = 24 * 3600  # a draft this old has lost its writer
_NAME = re.compile(
    r"(?P<module>\w[\w.]*)\.\w+-(?P<source>[0-9a-f]{16})-[0-9a-f]{16}\.nbc(?P<draft>\.[0-9a-f]{16})?"
)
_NAME_IN_0_1 = re.compile(r"\w+\.\w+_[0-9a-f]{16}-\d+\.py\d+[a-z]*\.(nbi|\d+\.nbc)")


def file_name(module: Path, function: str, source: str, variant: str) -> str:
    """Name the file for a function of a module, from the digests of its source and of the rest."""
    dotted = ".".join(module.relative_to(PACKAGE).with_suffix("").parts)
    return f"{dotted}.{function}-{source}-{variant}.nbc"


@functools.cache
def folders() -> list[Path]:
    """Return the folders to read, and to try to write, in that order."""
    # Beside the package: files inside it would outlast `pip uninstall` and keep it importable.
    installed = PACKAGE.parent / "__pycache__" / PACKAGE.name
    own = f"{PACKAGE.name}-{short_hash(PACKAGE)}"  # where other installs may have folders too
    usual = [installed, *(root / own for root in _user_cache())]
    if not (root := getattr(numba.config, "CACHE_DIR", "")):
        return usual
    chosen = Path(root).absolute() / own
    if not is_writable(chosen):
        return [chosen, *usual]
    return [chosen] if is_writable(installed) else [chosen, installed]


def _user_cache() -> list[Path]:
    """Return the folder for this user's caches, if the user has a home."""
    if sys.platform == "win32":
        root = os.environ.get("LOCALAPPDATA", "")
    else:
        default = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
        root = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser(default)
    return [Path(root)] if os.path.isabs(root) else []


def is_writable(folder: Path) -> bool:
    """Tell whether this process may write in a folder, or create it."""
    nearest = next(filter(os.path.exists, (folder, *folder.parents)), folder)
    if sys.platform != "win32":
        return os.path.isdir(nearest) and os.access(nearest, os.W_OK | os.X_OK)
    trial = nearest / os.urandom(8).hex()  # there `os.access` calls every folder writable
    try:
        if nearest == folder:
            trial.touch()
            trial.unlink()
        else:
            trial.mkdir()
            trial.rmdir()
    except OSError:
        return False
    return True


def read(path: Path) -> bytes | None:
    """Return what was written to a file; None if it is missing, unreadable or damaged."""
    try:
        data = path.read_bytes()
    except OSError:
        return None
    checksum, content = data[:_CHECKSUM], data[_CHECKSUM:]
    return content if checksum == _checksum(path.name, content) else None


def write(name: str, content: bytes) -> Path:
    """Write a file to the first folder that takes it and return that, or raise the first error."""
    errors = []
    for folder in folders():
        draft = folder / f"{name}.{os.urandom(8).hex()}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            _remove_stale_files(folder)
            draft.write_bytes(_checksum(name, content) + content)
            draft.replace(folder / name)
        except OSError as error:
            errors.append(OSError(error.errno, error.strerror, str(folder)))
            with contextlib.suppress(OSError):
                draft.unlink()
        else:
            return folder
    raise errors[0]


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


@functools.cache  # once in a process is enough
def _remove_stale_files(folder: Path) -> None:
    """Remove the code of sources that this install no longer has, on whichever machine it ran."""
    sources = SourceFiles()  # read afresh: the package may have been updated under this process
    for path in folder.glob("*.nbc*"):
        if name := _NAME.fullmatch(path.name):
            module = PACKAGE.joinpath(*name["module"].split(".")).with_suffix(".py")
            with contextlib.suppress(OSError):
                is_lost = name["draft"] and time.time() - path.stat().st_mtime > _DRAFT_SECONDS
                if is_lost or name["source"] != sources.digest(module):
                    path.unlink()
    for path in PACKAGE.glob("**/__pycache__/*.nb[ic]"):
        if _NAME_IN_0_1.fullmatch(path.name):
            with contextlib.suppress(OSError):
                path.unlink()
