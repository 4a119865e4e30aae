"""The folders are the layers, and imports point downward."""

import ast
import graphlib
import importlib.util
from pathlib import Path

import kscc_numba

PACKAGE = Path(kscc_numba.__file__).parent
LAYERS = [
    {"_compiler"},
    {"_runtime"},
    {"_kernels"},
    {"_methods"},
    {"_graph"},
    {"_results"},
    {"_questions", "_old_paths", "generators"},
    {"_readers", "plot", "_networkx"},
    {"__init__", "_precompile"},
    {"_cli"},
    {"__main__"},
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}


def modules():
    names = {}
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
        names[".".join(parts).removesuffix(".__init__")] = path
    return names


def imports(module, known):
    package = module if known[module].stem == "__init__" else module.rpartition(".")[0]
    for node in ast.walk(ast.parse(known[module].read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            named = (f"{base}.{alias.name}" for alias in node.names)
            yield from (name if name in known else base for name in named if base in known)


def height(module):
    return HEIGHT[[*module.split("."), "__init__"][1]]


def test_imports_point_downward_and_form_no_cycle():
    known = modules()
    graph = {module: set(imports(module, known)) for module in known}
    pairs = [(module, used) for module in graph for used in graph[module]]
    assert len(pairs) > 100
    assert [(module, used) for module, used in pairs if height(used) > height(module)] == []
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(known)


def test_questions_compile_nothing_and_leave_threads_and_bars_to_the_call():
    known = modules()
    questions = [name for name in known if name.startswith("kscc_numba._questions.")]
    assert len(questions) > 8
    for name in set(questions) - {"kscc_numba._questions.call"}:
        nodes = ast.walk(ast.parse(known[name].read_text("utf-8")))
        used = {node.id for node in nodes if isinstance(node, ast.Name)}
        assert not used & {"kernel", "routine", "exported", "Driver", "progress_bar", "time"}, name
