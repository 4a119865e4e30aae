"""Arrays that take memory only where they are written."""

import numpy as np
import psutil
import pytest

from kscc_numba._runtime.arena import roomy


@pytest.mark.parametrize("dtype", [np.uint32, np.int64, np.float64])
@pytest.mark.parametrize("size", [0, 5, 50_000_000])
def test_a_roomy_array_is_zero_and_not_resident(size, dtype):
    before = psutil.Process().memory_info().rss
    array = roomy(size, dtype)
    assert (array.dtype, array.shape) == (dtype, (size,))
    assert not array[::1_000_000].any()
    array[::1_000_000] = 1
    assert psutil.Process().memory_info().rss - before < 20 << 20
