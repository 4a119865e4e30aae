"""New processes on the copy of the package that the fixture `copy` makes."""

import os
import subprocess
import sys

STRONG = "import kscc_numba as k; print(k.strong_components([[0, 1], [1, 0]]).stats.work)"


def start(copy, code, variables, **streams):
    """Run the code to its end, with a home of its own and none of Numba's settings but these."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA_")}
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"), str(copy.parent / "home"))
    command = [sys.executable, "-B", "-W", "error", "-c", code]
    environment = inherited | homes | {"OPENBLAS_NUM_THREADS": "1"} | variables  # starts sooner
    options = {"cwd": copy.parent, "env": environment, "text": True, "timeout": 600}
    return subprocess.run(command, **options, **streams)


def run(copy, code, **variables):
    """Return what the code prints. It must succeed, and write nothing into the pipe for errors."""
    done = start(copy, code, variables, capture_output=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()
