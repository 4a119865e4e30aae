import bz2
import gzip
import lzma

import pytest
from files import held, read

from kscc_numba._readers.storage import source
from kscc_numba._runtime import checks

pytestmark = pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])


@pytest.mark.parametrize("chunk", [3, 1 << 20])
@pytest.mark.parametrize("padding", [b"", bytes(4), bytes(512)], ids=len)
def test_every_stream_is_read(pack, padding, chunk, monkeypatch):
    monkeypatch.setattr(source, "_CHUNK", chunk)
    data = b"".join(pack(part) + padding for part in (b"0 1\n1 2\n", b"", b"2 0\n"))
    assert held(data) == ([0, 1, 2], [(0, 1), (1, 2), (2, 0)])


def test_a_later_stream_that_is_cut_or_damaged_is_refused(pack):
    first, second = pack(b"0 1\n1 2\n"), pack(b"2 0\n")
    cut = [second[:size] for size in range(1, len(second))]
    damaged = [second[:i] + bytes([second[i] ^ 0x55]) + second[i + 1 :] for i in (0, 1, 12, -6)]
    for rest in (*cut, *damaged, b"2 0\n"):
        with pytest.raises(ValueError, match=r"line [34]: the \w+ data is truncated or damaged"):
            read(first + rest)


def test_the_size_limit_holds_for_the_streams_together(pack, monkeypatch):
    monkeypatch.setattr(checks, "machine_memory", lambda: 2**20)
    with pytest.raises(ValueError, match="of memory"):
        read(pack(b"1 2\n" * 10**4) * 10)
