"""Spans, structs and calls between routines, on functions of the tests' own."""

import numba
import numpy as np
import pytest

from kscc_numba._compiler.jit import NONE, exported, kernel
from kscc_numba._compiler.spans import ByteArray, IndexArray
from kscc_numba._compiler.structs import Struct
from kscc_numba._compiler.upcalls import call_back
from kscc_numba._kernels.csr import Csr
from kscc_numba._runtime.meter import Meter


class Bundle(Struct):
    rows: Csr
    marks: ByteArray
    meter: Meter
    flag: bool = False
    total: int = 0


@kernel
def difference(values: IndexArray) -> int:
    return values[0] - values[1]


@exported
def add_row(bundle: Bundle, row: int) -> int:
    if row < 0:
        raise ValueError("no such row")
    for value in bundle.rows.indices[bundle.rows.indptr[row] :]:
        bundle.total += value
    bundle.marks = bundle.marks[1:]
    bundle.marks[0], bundle.flag = 257, not bundle.flag
    bundle.meter.work += len(bundle.marks)
    return difference(bundle.rows.indices)


@exported
def relay(bundle: Bundle, row: int, function: int) -> int:
    call_back(function, row)
    return add_row(bundle, row)


@exported
def element(values: IndexArray, begin: int, end: int, index: int) -> int:
    return values[begin:end][index]


@exported
def first_entry(rows: Csr) -> int:
    return rows.indices[0]


@pytest.fixture
def bundle():
    rows = Csr(np.array([0, 1, 3], np.uint32), np.array([1, NONE, 5], np.uint32))
    return Bundle(rows, np.zeros(3, np.uint8), Meter(), total=10)


def test_elements_are_int64_and_python_sees_what_a_kernel_writes(bundle):
    assert add_row(bundle, 1) == 1 - NONE
    assert (bundle.total, bundle.flag, bundle.meter.work) == (10 + NONE + 5, True, 2)
    assert bundle.marks.tolist() == [0, 1, 0]


@pytest.mark.parametrize(("annotation", "default"), [(float, 0.0), (int, 1), (bool, True)])
def test_a_field_that_would_not_hold_its_default_is_refused(annotation, default):
    with pytest.raises(AssertionError):
        type("Bad", (Struct,), {"__annotations__": {"field": annotation}, "field": default})


def test_a_routine_calls_another_and_python_and_passes_their_errors_on(bundle):
    seen = []
    note, fail = seen.append, {}.__getitem__
    assert relay(bundle, 1, id(note)) == 1 - NONE
    with pytest.raises(ValueError, match="no such row"):
        relay(bundle, -1, id(note))
    with pytest.raises(KeyError, match="7"):
        relay(bundle, 7, id(fail))
    assert seen == [1, -1]


WRONG = {
    "wider": np.zeros(4, np.uint64),
    "signed": np.zeros(4, np.int32),
    "real": np.zeros(4, np.float32),
    "swapped": np.zeros(4, np.dtype(np.uint32).newbyteorder()),
    "strided": np.zeros(4, np.uint32)[::2],
    "square": np.zeros((2, 2), np.uint32),
    "scalar": np.zeros((), np.uint32),
}


@pytest.mark.parametrize("wrong", WRONG.values(), ids=WRONG)
def test_an_array_of_another_layout_is_refused(wrong, bundle):
    with pytest.raises(TypeError, match="flat, contiguous array of uint32"):
        element(wrong, 0, 1, 0)
    with pytest.raises(TypeError, match="flat, contiguous array of uint32"):
        bundle.rows = Csr(wrong, wrong)


def test_any_other_object_is_refused(bundle):
    values = np.arange(4, dtype=np.uint32)
    assert first_entry(Csr(values, values.view(np.recarray)[3::9])) == 3
    for wrong in [Csr(values, [1]), Csr(None, values), (values,), values]:
        with pytest.raises(TypeError):
            first_entry(wrong)
    with pytest.raises(TypeError):
        element(values, 0, 1)
    with pytest.raises(AttributeError, match="Bundle"):
        add_row(Meter(), 0)
    with pytest.raises(AttributeError, match="Meter"):
        bundle.meter = bundle
    with pytest.raises(TypeError, match=r"missing .*meter"):
        Bundle(bundle.rows, bundle.marks)


def test_python_cannot_call_a_kernel():
    with pytest.raises(TypeError, match="only compiled code"):
        difference(np.zeros(2, np.uint32))


@pytest.mark.skipif(not numba.config.BOUNDSCHECK, reason="needs NUMBA_BOUNDSCHECK=1")
@pytest.mark.parametrize("place", [(1, 3, 2), (1, 3, -1), (1, 5, 0), (3, 2, 0), (-1, 2, 0)])
def test_bounds_checks_cover_subscripts_and_slices(place):
    values = np.arange(4, dtype=np.uint32)
    assert element(values, 1, 3, 1) == 2
    with pytest.raises(IndexError):
        element(values, *place)
