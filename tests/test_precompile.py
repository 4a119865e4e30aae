"""After `precompile`, nothing is left to compile."""

import re
import subprocess
import sys

import pytest
from conftest import ROOT

import kscc_numba as kscc
from kscc_numba import _cli
from kscc_numba._compiler import cache, jit


def routines():
    """The full name of every function with `@exported` or `@routine` in the source."""
    for path in (ROOT / "kscc_numba").rglob("*.py"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for name in re.findall(
            r"^@(?:exported|routine)\b.*\ndef (\w+)", path.read_text("utf-8"), re.MULTILINE
        ):
            yield f"{module}.{name}"


def test_a_later_process_finds_every_entry_in_the_cache():
    kscc.precompile()
    code = """if True:
        import kscc_numba as k
        k.precompile()
        routines = k._compiler.jit.ROUTINES.values()
        print(*(routine.name for routine in routines if routine.dispatcher.stats.cache_hits))
    """
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert len(loaded) > 20
    assert sorted(loaded) == sorted(routines())


def test_the_subcommand_names_the_folder(capsys):
    assert _cli.main(["precompile"]) == 0
    folder = jit.ROUTINES[next(routines())].dispatcher.stats.cache_path
    assert folder in capsys.readouterr().out


def test_a_cache_that_cannot_be_filled_is_reported(capsys, monkeypatch):
    monkeypatch.setattr(cache, "failures", [OSError(28, "No space left on device")])
    with pytest.warns(RuntimeWarning, match="could not be kept.*No space left"):
        kscc.precompile()
    assert _cli.main(["precompile"]) == 2
    assert "No space left" in capsys.readouterr().err
