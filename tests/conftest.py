import collections
import compileall
import shutil
import threading
from pathlib import Path

import pytest

from kscc_numba import _cli
from kscc_numba._runtime import team

ROOT = Path(__file__).parents[1]


def pytest_addoption(parser):
    text = "run only the first and the last case of each parametrized test"
    parser.addoption("--two-cases", action="store_true", help=text)


def pytest_collection_modifyitems(config, items):
    if config.getoption("--two-cases"):
        cases = {}
        for item in items:
            cases.setdefault(item.nodeid.partition("[")[0], []).append(item)
        ends = {item for group in cases.values() for item in (group[0], group[-1])}
        config.hook.pytest_deselected(items=[item for item in items if item not in ends])
        items[:] = [item for item in items if item in ends]


@pytest.fixture(scope="session")
def shared():
    """The folder of published graphs beside the checkout, which is not part of the project."""
    folder = ROOT.parent / "shared"
    if not (folder / "graphs" / "expected.tsv").exists():
        pytest.skip("the published graphs are not here")
    return folder


@pytest.fixture(scope="session")
def package_with_bytecode(tmp_path_factory):
    """What `copy` copies, so that the many new processes need not each translate the sources."""
    package = tmp_path_factory.mktemp("package") / "kscc_numba"
    shutil.copytree(ROOT / "kscc_numba", package, ignore=shutil.ignore_patterns("__pycache__"))
    compileall.compile_dir(package, quiet=1)
    return package


@pytest.fixture
def copy(tmp_path, package_with_bytecode):
    """A copy of the package with an empty cache, for `processes.run`."""
    return shutil.copytree(package_with_bytecode, tmp_path / "kscc_numba")


@pytest.fixture
def eager_threads(monkeypatch):
    """Use threads on graphs of any size, and list those that start."""
    started, start = [], threading.Thread.start
    monkeypatch.setattr(team, "_START_EDGES", 0)
    for module in ("_runtime.team", "_methods.pieces.driver", "_methods.pieces.two_threads"):
        monkeypatch.setattr(f"kscc_numba.{module}.THREAD_EDGES", 30)
    monkeypatch.setattr(threading.Thread, "start", lambda self: started.append(self) or start(self))
    return started


@pytest.fixture(params=[2**50, -(2**50)], ids=["router", "pseudoflow"])
def any_engine(request, monkeypatch):
    """Let the router finish every flow, or hand every one over at once."""
    monkeypatch.setattr("kscc_numba._kernels.flows.reserve.HEAD_START", request.param)
    monkeypatch.setattr("kscc_numba._methods.pieces.workspace._kept", collections.deque())


@pytest.fixture
def kscc(tmp_path, monkeypatch, capsys):
    """Run the command line in a folder with g.csv; return the status, the output and the errors."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text("from,to\na,b\nb,c\nc,a\nc,d\nd,e\ne,c\ne,e\na,b\ne,f\n")

    def run(command):
        try:
            status = _cli.main(command.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def ax():
    """Axes that must be fit to draw when the test ends."""
    from matplotlib.figure import Figure

    ax = Figure().subplots()
    yield ax
    ax.figure.draw_without_rendering()
