"""Every public function's docstring says what it returns, and where to look next."""

import functools
import inspect
import re

import pytest

import kscc_numba as kscc

FUNCTIONS = [
    function
    for module in (kscc, kscc.generators, kscc.plot)
    for function in map(vars(module).get, module.__all__)
    if inspect.isfunction(function)
] + [kscc.Graph.from_edges, kscc.Graph.from_table]


def section(function, title):
    """The lines of a section of the docstring, up to the next empty one."""
    found = re.search(rf"^{title}\n-+\n((?:.+\n?)+)", inspect.getdoc(function), re.MULTILINE)
    assert found, f"{function.__name__} has no section {title}"
    return found[1].splitlines()


def exists(path, start):
    return functools.reduce(lambda owner, name: getattr(owner, name, None), path.split("."), start)


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_returns_and_see_also(function):
    assert section(function, "Returns")
    lines = [line.partition(":")[0] for line in section(function, "See Also") if line[0] != " "]
    for path in re.findall(r"[\w.]+", " ".join(lines).replace("kscc_numba.", "")):
        if not path.startswith(("scipy.", "networkx.")):
            assert any(
                exists(path, start) for start in (kscc, kscc.generators, kscc.plot, kscc.Graph)
            ), path
