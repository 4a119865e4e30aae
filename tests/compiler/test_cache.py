"""The cache never stops a call and never serves the wrong code. Each test compiles one routine."""

import compileall
import os
import shutil
import sys

import pytest
from processes import run

from kscc_numba._compiler import store

# A small routine with a callee in another file, in a module that the tests add to the copy.
MODULE = """
from ._compiler.jit import exported
from ._compiler.spans import ByteArray
from ._runtime.meter import Meter, spend


@exported
def count(meter: Meter, edges: int) -> int:
    spend(meter, edges)
    return meter.work


@exported
def last(values: ByteArray) -> int:
    return values[:1][1]
"""
CALL = """
from kscc_numba._probe import Meter, count
print(count(Meter(), 2), "loaded" if count.dispatcher.stats.cache_hits else "compiled")
"""
COMPILED, LOADED = "2 compiled", "2 loaded"
# Permissions do not bind root, so the system's refusal is played by Python.
REFUSE = """
import os, sys
def is_sealed(path):
    return isinstance(path, (str, os.PathLike)) and os.fspath(path).startswith({sealed!r})
def refuse(event, arguments):
    is_write = event in ("os.mkdir", "os.remove") or event == "open" and arguments[2] & os.O_CREAT
    if (is_write or event == "open" and {unreadable}) and is_sealed(arguments[0]):
        raise PermissionError(13, "Permission denied")
sys.addaudithook(refuse)
access = os.access
os.access = lambda path, mode: not is_sealed(path) and access(path, mode)
"""


@pytest.fixture
def copy(copy):
    (copy / "_probe.py").write_text(MODULE)
    return copy


@pytest.fixture
def folder(copy):
    return copy.parent / "__pycache__" / "kscc_numba"


def replace(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_a_change_to_a_callee_compiles_again_and_removes_only_stale_files(copy, folder):
    assert run(copy, CALL) == COMPILED
    (old,) = folder.iterdir()
    stale = [old, folder / old.name.replace("_probe", "_gone")]
    stale.append(copy / "__pycache__" / "csr._copy_rows_f94e38c6d0567211-80.py311.1.nbc")
    kept = [folder / "notes.nbc", folder / "other.f-12.py311.1.nbc", stale[-1].with_name("x.nbi")]
    for path in stale + kept:
        path.parent.mkdir(exist_ok=True)
        path.touch()
    replace(copy / "_runtime" / "meter.py", "meter.work += edges", "meter.work += 50 * edges")
    assert run(copy, CALL) == "100 compiled"
    assert [path for path in stale + kept if path.exists()] == kept


def test_a_process_that_outlives_an_update_does_not_file_old_code_as_new(copy):
    update = """if True:
        import pathlib, kscc_numba._probe
        path = pathlib.Path(kscc_numba._probe.__file__)
        path.write_text(path.read_text().replace("return meter.work", "return -meter.work"))"""
    assert [run(copy, update + CALL), run(copy, CALL)] == [COMPILED, "-2 compiled"]


def test_processors_and_settings_each_have_their_own_file(copy, folder):
    machines = [{}, {"NUMBA_CPU_NAME": "generic"}, {"NUMBA_BOUNDSCHECK": "1"}]
    assert [run(copy, CALL, **machine) for machine in machines] == [COMPILED] * 3
    other_host = "import llvmlite.binding as b; b.get_host_cpu_name = lambda: 'generic'"
    assert run(copy, other_host + CALL) == COMPILED
    assert len(list(folder.iterdir())) == 4
    assert run(copy, other_host + CALL, NUMBA_CPU_NAME="generic") == LOADED


@pytest.mark.parametrize("first", [0, 1])
def test_checked_and_unchecked_code_never_share_a_name(copy, first):
    probe = """if True:
        import numpy as np, kscc_numba._probe
        try:
            print(kscc_numba._probe.last(np.zeros(2, np.uint8)))
        except IndexError:
            print("checked")
    """
    change = f"import numba; numba.config.BOUNDSCHECK = {1 - first}\n"
    run(copy, CALL + change + probe, NUMBA_BOUNDSCHECK=str(first))
    assert [run(copy, probe, NUMBA_BOUNDSCHECK=flag) for flag in "01"] == ["0", "checked"]


def test_a_zipped_package_keeps_its_code_and_notices_a_change(copy):
    def from_a_zip():
        archive = shutil.make_archive(copy.parent / "app", "zip", copy.parent, copy.name)
        return run(copy, f"import sys; sys.path[0] = {archive!r}" + CALL)

    assert [from_a_zip(), from_a_zip()] == [COMPILED, LOADED]
    replace(copy / "_runtime" / "meter.py", "meter.work += edges", "meter.work += 50 * edges")
    assert from_a_zip() == "100 compiled"
    assert len(list((copy.parent / "home").rglob("*.nbc"))) == 1


def precompile_one(copy, prelude=""):
    """Return what `precompile` warns of, with a single routine left for it to compile."""
    code = """
import kscc_numba as k, kscc_numba._probe
k._precompile._FOLDERS, k._precompile.ROUTINES = (), {"kscc_numba.count": k._probe.count}
try:
    k.precompile()
except RuntimeWarning as warning:
    print(warning)"""
    return run(copy, prelude + code)


def test_precompile_says_that_a_package_without_sources_keeps_nothing(copy):
    assert compileall.compile_dir(copy, legacy=True, quiet=1)
    for source in copy.rglob("*.py"):
        source.unlink()
    assert "could not be kept: the package has no source files" in precompile_one(copy)


def test_precompile_says_that_numbas_own_cache_has_no_folder(copy):
    no_folder = "import numba.core.caching as c; c.CacheImpl._locator_classes = []; "
    assert "could not be kept" in precompile_one(copy, no_folder + "c.NullCache.a_duty = None")


def test_a_damaged_file_is_mended(copy, folder):
    assert run(copy, CALL) == COMPILED
    (path,) = folder.iterdir()
    path.write_bytes(path.read_bytes()[:1000])
    drafts = [path.with_name(f"{path.name}.{digit * 16}") for digit in "01"]
    for draft in drafts:
        draft.touch()
    os.utime(drafts[0], (0, 0))  # of a job that was killed long ago
    assert [run(copy, CALL), run(copy, CALL)] == [COMPILED, LOADED]
    assert sorted(folder.iterdir()) == [path, drafts[1]]


def test_every_kind_of_damage_is_noticed(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "folders", lambda: [tmp_path])
    content = bytes(range(1, 200))
    path = store.write("a", content) / "a"
    whole = path.read_bytes()
    assert store.read(path) == content
    assert store.read(shutil.copyfile(path, tmp_path / "b")) is None
    for damaged in (b"", whole[:9], whole[:-1], bytes(len(whole)), whole.replace(b"abc", bytes(3))):
        path.write_bytes(damaged)
        assert store.read(path) is None
    assert store.read(tmp_path) is None


def test_code_that_numba_cannot_load_is_compiled_again(copy):
    assert run(copy, CALL) == COMPILED
    assert (
        run(copy, "import numba; numba.core.compiler.CompileResult._rebuild = 0" + CALL) == COMPILED
    )


def test_an_unreadable_cache_gives_way_to_the_users(copy, folder):
    assert run(copy, CALL) == COMPILED
    locked_out = REFUSE.format(sealed=str(folder), unreadable=True) + CALL
    assert [run(copy, locked_out), run(copy, locked_out)] == [COMPILED, LOADED]
    assert len(list((copy.parent / "home").rglob("*.nbc"))) == 1


@pytest.mark.skipif(sys.platform == "win32", reason="no limit on file sizes here")
def test_a_failed_write_leaves_nothing_behind(copy):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))"
    assert run(copy, limit + CALL) == COMPILED
    assert not list(copy.parent.rglob("*.nbc*"))


def test_a_call_works_where_no_cache_can_be_written(copy, folder):
    for path in (folder.parent, copy.parent / "home"):
        path.touch()  # a file in the place of a folder stops even root
    assert run(copy, CALL + "print(count.dispatcher.stats.cache_path)").split() == [
        "2",
        "compiled",
        "None",
    ]


def test_a_sealed_install_uses_its_cache_wherever_it_is_mounted(copy, tmp_path_factory):
    assert run(copy, CALL) == COMPILED
    image = shutil.copytree(copy.parent, tmp_path_factory.mktemp("mount") / "image")
    sealed = REFUSE.format(sealed=str(image), unreadable=False) + CALL
    assert run(image / copy.name, sealed) == LOADED
    assert run(image / copy.name, sealed, NUMBA_CACHE_DIR=str(copy.parent / "chosen")) == LOADED


def test_a_chosen_folder_takes_the_place_of_a_writable_installs(copy, folder):
    chosen = copy.parent / "chosen"
    assert run(copy, CALL) == COMPILED
    assert run(copy, CALL, NUMBA_CACHE_DIR=str(chosen)) == COMPILED
    shutil.rmtree(folder)
    sealed = REFUSE.format(sealed=str(chosen), unreadable=False) + CALL
    assert run(copy, sealed, NUMBA_CACHE_DIR=str(chosen)) == LOADED


def test_nothing_is_written_into_the_package_where_an_uninstall_would_leave_it(copy, folder):
    before = sorted(copy.rglob("*"))
    assert run(copy, CALL) == COMPILED
    assert sorted(copy.rglob("*")) == before
    assert len(list(folder.iterdir())) == 1


def test_numbas_own_cache_serves_if_its_internals_have_changed(copy, folder):
    changed = "import numba.core.caching as c; c.NullCache.a_new_duty = None" + CALL
    assert [run(copy, changed), run(copy, changed)] == [COMPILED, LOADED]
    assert not folder.exists()
    replace(copy / "_runtime" / "meter.py", "meter.work += edges", "meter.work += 50 * edges")
    assert run(copy, changed) == "100 compiled"
