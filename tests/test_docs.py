"""The examples in the README, the docs and the docstrings."""

import doctest
import importlib
import os
import pkgutil
import re
import shlex

import numpy as np
import psutil
import pytest
from conftest import ROOT
from dask.distributed import Client

import kscc_numba as kscc
from kscc_numba import _cli

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.fixture(autouse=True)
def in_the_checkout(monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("MPLBACKEND", "agg")


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_docstrings():
    modules = [found.name for found in pkgutil.walk_packages(kscc.__path__, "kscc_numba.")]
    known = {"kscc": kscc, "np": np}
    results = [doctest.testmod(importlib.import_module(m), extraglobs=known) for m in modules]
    assert sum(result.attempted for result in results) > 20
    assert not any(result.failed for result in results)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_and_links(page, capsys):
    text = page.read_text(encoding="utf-8")
    for command, shown in re.findall(r"^\$ kscc (.*)\n((?:[^`$].*\n)*)", text, re.MULTILINE):
        assert _cli.main(shlex.split(command)) == 0
        assert capsys.readouterr().out == shown
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    assert not doctest.DocTestRunner().run(examples).failed
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists()
        assert not anchor or anchor in anchors_of(linked), (target, anchor)


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"^python3 .*pytest.*$", PAGES[0].read_text("utf-8"), re.MULTILINE)
    assert command in (ROOT / ".ci" / "run").read_text()


def test_the_map_of_the_paper_names_functions_that_exist():
    names = re.findall(r"`(_[\w.]+)\.(\w+)`", (ROOT / "docs/algorithms.md").read_text("utf-8"))
    assert len(names) > 15
    assert all(hasattr(importlib.import_module(f"kscc_numba.{m}"), name) for m, name in names)


def test_the_dask_recipe_on_a_real_cluster(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "docs" / "examples")
    recipe = importlib.import_module("ensemble")
    sources, targets = np.random.default_rng(0).integers(60, size=(2, 300))
    graphs = [recipe.null_model(seed, sources, targets) for seed in range(6)]
    expected = [kscc.edge_hierarchy(graph) for graph in graphs]
    with recipe.local_cluster() as cluster, Client(cluster) as client:
        processes = [psutil.Process(pid) for pid in (None, *client.run(os.getpid).values())]
        sockets = [socket for process in processes for socket in process.net_connections()]
        assert len({process.pid for process in processes}) == 3
        assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
        assert recipe.null_hierarchies(client, sources, targets, 6) == expected
        found = client.gather(client.map(kscc.vertex_components, graphs))
    assert found == [kscc.vertex_components(graph) for graph in graphs]
