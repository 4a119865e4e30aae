"""What happens when Numba changes inside."""

import re

import numba
import pytest
from conftest import ROOT
from processes import run

from kscc_numba._compiler import internals, jit

# The names are gone while the package is imported. Numba itself finds them, as after a move.
MOVED = """
import importlib, numba
places = [(importlib.import_module("numba.core." + module), name) for module, name in {names}]
taken = [vars(module).pop(name) for module, name in places]
import kscc_numba as k
for (module, name), value in zip(places, taken):
    setattr(module, name, value)
print(k.strong_components([[0, 1], [1, 0]]).sizes[0])
print(len(k._kernels.trees.tarjan.label_strong.dispatcher.stats.cache_hits))
"""
NAMES = [
    ("codegen", "JITCodeLibrary"),
    ("compiler", "DefaultPassBuilder"),
    ("cpu", "CPUTargetOptions"),
    ("runtime.nrt", "rtsys"),
]
OTHERS = [
    ("codegen", "CPUCodegen"),
    ("compiler", "Compiler"),
    ("compiler", "CompileResult"),
    ("compiler_lock", "global_compiler_lock"),
    ("event", "Listener"),
    ("serialize", "dumps"),
]


@pytest.mark.parametrize("names", [NAMES, NAMES + OTHERS], ids=["our cache", "numba's cache"])
def test_the_plain_pipeline_and_a_cache_serve_when_names_have_moved(copy, names):
    compiled, loaded = (run(copy, MOVED.format(names=names)).split() for _ in range(2))
    assert (compiled, loaded) == (["2", "0"], ["2", "1"])


@pytest.mark.parametrize("name", ["_CodeLibrary", "_Compiler", "_PassBuilder", "_Options"])
def test_our_pipeline_is_used_only_with_all_its_parts(name, monkeypatch):
    monkeypatch.setattr(internals, name, None)
    assert "pipeline_class" not in internals.compile_options(for_python=True)


def test_this_numba_has_every_name_that_is_looked_up():
    source = (ROOT / "kscc_numba/_compiler/internals.py").read_text()
    names = re.findall(r'_find\("(.*?)", "(.*?)"\)', source)
    assert len(names) > 10
    assert [name for name in names if internals._find(*name) is None] == []
    options = internals.compile_options(for_python=False)
    assert {"_nrt", "no_cpython_wrapper", "no_cfunc_wrapper"} <= set(options)


def test_the_newest_numba_that_is_allowed_gets_our_pipeline():
    bound = re.search(r'"numba>=[\d.]+,<0\.(\d+)"', (ROOT / "pyproject.toml").read_text())
    is_newest = numba.version_info.minor + 1 == int(bound[1])
    assert ("pipeline_class" in internals.compile_options(for_python=True)) == is_newest


def test_no_other_module_imports_numbas_private_ones():
    sources = (ROOT / "kscc_numba").rglob("*.py")
    private = re.compile(r"numba\.core|numba import core|llvmlite\.binding")
    assert [s.name for s in sources if private.search(s.read_text("utf-8"))] == ["internals.py"]


@jit.routine
def halve(number: int) -> int:
    return number // 2


@jit.exported
def quarter(number: int) -> int:
    return halve(halve(number))


def test_a_missing_symbol_is_an_exception_and_not_a_call_of_address_zero(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(halve.compiled.library, "get_pointer_to_function", lambda name: 0)
        with pytest.raises(RuntimeError, match="no machine code for halve"):
            quarter(12)
    assert quarter(12) == 3
