"""Thresholds on dates, durations, infinities and long integers, and the warnings for distances."""

import datetime
import math
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from graphs import as_lists, build

import kscc_numba as kscc

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

STEPS = np.arange(-3, 4)
SCALES = {
    "nanoseconds": 1_700_000_000 * 10**9 + STEPS,
    "extremes": np.array([-(2**63), -(2**63) + 1, 0, 2**63 - 2, 2**63 - 1]),
    "infinities": np.array([-math.inf, -1.5, 0, 2, math.inf]),
    "dates": np.datetime64("2024-01-01", "ns") + STEPS,
    "days": np.datetime64("1970-01-01") + STEPS,
    "durations": STEPS.astype("m8[h]"),
}


@pytest.mark.parametrize("ascending", [False, True])
@pytest.mark.parametrize("scale", SCALES.values(), ids=SCALES)
def test_each_level_has_the_components_of_the_edges_that_pass_it(scale, ascending):
    rng = np.random.default_rng(0)
    for n, k in ((3, 1), (8, 1), (12, 1), (6, 2)):
        pairs, values = rng.integers(n, size=(4 * n, 2)), rng.choice(scale, 4 * n)
        graph = build(n, pairs.tolist(), weights=values, parallel_edges=True)
        tree = pickle.loads(pickle.dumps(kscc.threshold_dendrogram(graph, k, ascending=ascending)))
        changes, before = [], [[v] for v in range(n)]
        for level in scale if ascending else scale[::-1]:
            passing = pairs[values <= level if ascending else values >= level].tolist()
            sets = as_lists(kscc.edge_components(build(n, passing, parallel_edges=True), k))
            assert as_lists(tree.at(level)) == sets
            changes += [level] * (sets != before)
            before = sets
        assert list(tree.levels) == changes
        assert scale.dtype.kind == "f" or tree.levels.dtype == scale.dtype


def mails(times):
    graph = kscc.Graph.from_edges(list("abab"), list("babc"), weights=times, repeats="min")
    return kscc.threshold_dendrogram(graph, ascending=True)


def test_a_date_of_any_kind_is_a_level():
    tree = mails(np.array(["2024-01-09", "2024-01-05", "2024-01-02", "2024-01-01"], "M8[ns]"))
    assert tree.joins.astype("M8[D]").astype(str).tolist() == ["2024-01-05", "2024-01-05", "NaT"]
    assert tree.to_frame()["level"].tolist() == [pd.Timestamp("2024-01-05")]
    assert "2024-01-05 00:00:00" in repr(tree)
    late = ["2024-01-05", datetime.date(2024, 1, 5), datetime.datetime.max, np.datetime64("2025")]
    early = [pd.Timestamp("2024-01-05 00:30+01:00"), pd.Timestamp("2024-01-04 23:59:59.999999999")]
    assert [len(tree.at(level)) for level in late + early] == [2, 2, 2, 2, 3, 3]
    for wrong in (5, datetime.timedelta(1)):
        with pytest.raises(TypeError, match="must be a date"):
            tree.at(wrong)
    with pytest.raises(ValueError, match="NaT"):
        tree.at(pd.NaT)


def test_a_duration_of_any_kind_is_a_level():
    tree = mails(np.array([9, 5, 2, 1], "m8[m]"))
    assert [len(tree.at(t)) for t in (datetime.timedelta(0, 300), pd.Timedelta("299s"))] == [2, 3]
    assert "0:05:00" in repr(tree)
    with pytest.raises(TypeError, match="must be a duration"):
        tree.at(5)


def test_ascending_thresholds_warn_of_repeats_that_were_added():
    ends, times = ([0, 0, 1], [1, 1, 0]), [10, 20, 5]
    graph, matrix = kscc.Graph.from_edges(*ends, weights=times), sp.coo_array((times, ends))
    for added in (graph, matrix, pickle.loads(pickle.dumps(graph)), graph.subgraph([0, 1])):
        with pytest.warns(UserWarning, match="added up.*repeats='min'") as caught:
            assert kscc.threshold_dendrogram(added, ascending=True).levels.tolist() == [30]
        assert [warning.filename for warning in caught] == [__file__]
        assert kscc.threshold_dendrogram(added).levels.tolist() == [5]
    streets = nx.MultiDiGraph()
    streets.add_weighted_edges_from(zip(*ends, times, strict=True))
    for meant, level in (
        (kscc.as_graph(matrix, weight=True, repeats="min"), 10),
        (kscc.as_graph(graph, repeats="sum"), 30),
        (streets, 10),
        (kscc.Graph.from_edges([0, 1], [1, 0], weights=[4, 4], directed=False), 4),
    ):
        assert kscc.threshold_dendrogram(meant, ascending=True).levels.tolist() == [level]


def test_ascending_thresholds_warn_of_zeros_that_may_be_distances():
    distances = np.array([[0, 0, 3], [0, 0, 4], [3, 4, 0]])
    with pytest.warns(UserWarning, match="zeros were taken for no edge.*no_edge=math.inf"):
        assert kscc.threshold_dendrogram(distances, ascending=True).levels.tolist() == [3, 4]
    for given, levels in (
        (kscc.as_graph(distances, weight=True, no_edge=math.inf), [0, 3]),
        (kscc.as_graph(distances, weight=True, no_edge=0), [3, 4]),
        (np.roll(np.eye(3), 1, axis=1), [1]),  # half of the cells are zeros
        ([[0, math.inf, 3], [math.inf, 0, 4], [3, 4, 0]], [3, 4]),
    ):
        assert kscc.threshold_dendrogram(given, ascending=True).levels.tolist() == levels
    assert kscc.threshold_dendrogram(distances).levels.tolist() == [4, 3]
