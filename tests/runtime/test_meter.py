"""A long search polls the meter before it has counted its edges."""

import numpy as np
import pytest

from kscc_numba._kernels.csr import Csr
from kscc_numba._kernels.trees.low_points import low_points
from kscc_numba._methods.failures.forests import _search
from kscc_numba._methods.strong import strong_labels
from kscc_numba._runtime.meter import POLL_INTERVAL, Meter, StoppedError

N = 1000


def loop_forest(graph, meter):
    _search(graph, np.zeros(1, np.uint32), np.empty(2 * N + 2, np.uint32), meter)


@pytest.mark.parametrize("search", [strong_labels, low_points, loop_forest])
def test_a_depth_first_search_stops_on_its_way_down(search):
    ring = Csr(np.arange(N + 1, dtype=np.uint32), np.roll(np.arange(N, dtype=np.uint32), -1))
    meter = Meter(polled=N // 2 - POLL_INTERVAL, stop=1)
    with pytest.raises(StoppedError):
        search(ring, meter)
    assert meter.work == 0
