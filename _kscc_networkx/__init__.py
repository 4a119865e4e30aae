"""What NetworkX sees of the backend `kscc`: which calls it serves, and when that pays.

Every `import networkx` loads this module, so it stands outside `kscc_numba` and imports nothing
heavy. The first call that is served loads the functions themselves, in `kscc_numba._networkx`.
"""

import importlib
import os
import sys
from collections.abc import Callable
from typing import Any, NamedTuple


class Served(NamedTuple):
    """The terms on which one of NetworkX's functions is served."""

    least_size: int  # nodes plus adjacency entries; on a smaller graph NetworkX is faster
    remark: str = ""  # for the end of NetworkX's docstring
    arguments: str = "G"  # their names, as far as any decides whether a call is served


# Where the two take equally long, by what NetworkX needs: a pass, a flow, more, or n² flows.
_ONE_PASS, _ONE_FLOW, _FLOWS, _ALL_PAIRS = 1000, 200, 100, 20

_SETS = "But for strong components, the sets come in the order of their first nodes."
_PLAIN = "Not for multigraphs, nor with `flow_func`, `auxiliary` or `residual`."
_CUT = f"{_PLAIN}\nOnly between two nodes. Of several minimum cuts it may give another."
_PATHS = f"{_PLAIN}\nThe paths may be others, and come shortest first."
_REUSED = "flow_func auxiliary residual"
_NUMBERS = "For floats, and for integers that add up to less than 2**62."
_OWN = "A `flow_func` must be one of NetworkX's, and is not run."
_CAPACITIES = f"{_NUMBERS} Not with `kwargs`.\n{_OWN}"
_NETWORK = "flowG _s _t capacity flow_func"
_FLOW_FUNCTIONS = "boykov_kolmogorov dinitz edmonds_karp preflow_push shortest_augmenting_path"

# Each has a function of the same name in `kscc_numba._networkx`.
FUNCTIONS = {
    "all_pairs_node_connectivity": Served(_ALL_PAIRS, _OWN, "G nbunch flow_func"),
    "articulation_points": Served(_ONE_PASS, "They come in the order of the graph's nodes."),
    "average_node_connectivity": Served(_ALL_PAIRS, _OWN, "G flow_func"),
    "bridge_components": Served(_FLOWS),
    "bridges": Served(_FLOWS),
    "condensation": Served(_ONE_PASS, "Not with `scc`.", "G scc"),
    "edge_connectivity": Served(_FLOWS, _PLAIN, "G s t flow_func cutoff"),
    "edge_disjoint_paths": Served(_FLOWS, _PATHS, "G s t flow_func cutoff auxiliary residual"),
    "immediate_dominators": Served(_ONE_PASS, "The keys come in the order of the graph's nodes."),
    "is_k_edge_connected": Served(_FLOWS, "", "G k"),
    "is_strongly_connected": Served(_ONE_PASS),
    "k_edge_components": Served(_FLOWS, _SETS, "G k"),
    "k_edge_subgraphs": Served(_FLOWS, _SETS, "G k"),
    "local_edge_connectivity": Served(_FLOWS, _PLAIN, f"G s t {_REUSED} cutoff"),
    "local_node_connectivity": Served(_FLOWS, _PLAIN, f"G s t {_REUSED} cutoff"),
    "maximum_flow": Served(
        _ONE_FLOW, f"{_CAPACITIES}\nThe flow may be another of the same value.", _NETWORK
    ),
    "maximum_flow_value": Served(_ONE_FLOW, _CAPACITIES, _NETWORK),
    "minimum_cut": Served(_ONE_FLOW, _CAPACITIES, _NETWORK),
    "minimum_cut_value": Served(_ONE_FLOW, _CAPACITIES, _NETWORK),
    "minimum_edge_cut": Served(_FLOWS, _CUT, "G s t flow_func"),
    "minimum_node_cut": Served(_FLOWS, _CUT, "G s t flow_func"),
    "minimum_st_edge_cut": Served(_FLOWS, _CUT, f"G s t {_REUSED}"),
    "minimum_st_node_cut": Served(_FLOWS, _CUT, f"G s t {_REUSED}"),
    "node_connectivity": Served(_FLOWS, _PLAIN, "G s t flow_func"),
    "node_disjoint_paths": Served(_FLOWS, _PATHS, "G s t flow_func cutoff auxiliary residual"),
    "number_strongly_connected_components": Served(_ONE_PASS),
    "stoer_wagner": Served(_FLOWS, f"{_NUMBERS}\nOf several minimum cuts it may give another."),
    "strongly_connected_components": Served(_ONE_PASS),
}


def backend_info() -> dict[str, Any]:
    """Describe the backend, for the docstrings of NetworkX's functions."""
    return {
        "backend_name": "kscc",
        "project": "kscc_numba",
        "package": "kscc_numba",
        "short_summary": "Connectivity of directed graphs, compiled with Numba.",
        "functions": {name: {"additional_docs": terms.remark} for name, terms in FUNCTIONS.items()},
    }


class Backend:
    """NetworkX's two questions about a call. The functions are added below."""

    @staticmethod
    def can_run(name: str, arguments: tuple[Any, ...], options: dict[str, Any]) -> bool | str:
        """Decline the calls that ask for something else than ours give."""
        if _is_jit_disabled():
            return "the kernels run only compiled, and NUMBA_DISABLE_JIT is set"
        keys = FUNCTIONS[name].arguments.split()
        given = dict(zip(keys, arguments, strict=False)) | options
        if "s" in keys:
            return _can_run_flows(name, given)
        if "capacity" in keys and given.keys() - keys:
            return "the options of NetworkX's flow functions are not used"
        if not _is_networkxs(given.get("flow_func")):
            return "a flow function of the caller's must be run"
        if given.get("scc") is not None:
            return "with the components given, there is nothing to gain"
        return "k" not in keys or _is_integer(given.get("k")) or "k is not an integer"

    @staticmethod
    def should_run(name: str, arguments: tuple[Any, ...], options: dict[str, Any]) -> bool | str:
        """Leave small graphs to NetworkX. It does not ask if the call names the backend."""
        keys = FUNCTIONS[name].arguments.split()
        given = dict(zip(keys, arguments, strict=False)) | options
        graph, is_one_pass = given[keys[0]], given.get("k") == 1
        if is_one_pass and not graph.is_directed():
            return "NetworkX finds connected components in less time than the conversion takes"
        least_size = _ONE_PASS if is_one_pass else FUNCTIONS[name].least_size
        size = 0
        for _, neighbours in graph.adjacency():  # `number_of_edges` would read a large graph whole
            size += 1 + len(neighbours)
            if size >= least_size:
                return True
        return "the graph is too small to gain"


def _is_jit_disabled() -> bool:
    """Read Numba's setting, without importing Numba unless it has a file of settings."""
    if os.environ.get("NUMBA_DISABLE_JIT", "").strip() not in ("", "0"):
        return True
    may_be_set = "numba" in sys.modules or os.path.exists(".numba_config.yaml")
    return may_be_set and bool(importlib.import_module("numba").config.DISABLE_JIT)


def _is_integer(value: Any) -> bool:
    return hasattr(value, "__index__") and not isinstance(value, bool)


def _is_networkxs(flow_func: Any) -> bool:
    flow = importlib.import_module("networkx.algorithms.flow")
    return flow_func is None or any(flow_func is getattr(flow, f) for f in _FLOW_FUNCTIONS.split())


def _can_run_flows(name: str, given: dict[str, Any]) -> bool | str:
    """Judge a call, by the names of its arguments, of a function that takes nodes s and t."""
    s, t, cutoff = given.get("s"), given.get("t"), given.get("cutoff")
    if given["G"].is_multigraph():
        return "NetworkX counts parallel edges once"
    if any(given.get(key) is not None for key in _REUSED.split()):
        return "NetworkX's flow functions and networks are not used"
    if s is None and t is None:
        is_plain = name in ("edge_connectivity", "node_connectivity") and cutoff is None
        return is_plain or "of a whole graph, only the connectivity without a cutoff is supported"
    if s == t:
        return "s and t are the same node"
    return cutoff is None or (_is_integer(cutoff) and cutoff > 0) or "cutoff is not a count"


def _on_demand(name: str) -> Callable[..., Any]:
    def call(*arguments: Any, **options: Any) -> Any:
        return getattr(importlib.import_module("kscc_numba._networkx"), name)(*arguments, **options)

    return call


for _name in ("convert_from_nx", "convert_to_nx", *FUNCTIONS):
    setattr(Backend, _name, staticmethod(_on_demand(_name)))
