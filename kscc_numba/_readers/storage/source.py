"""From a path or stream to bytes."""

import bz2
import contextlib
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, Any

from ..._runtime.checks import check_memory
from ..common import FileError

_COPIES = 3  # a file's bytes, its text and its edges are in memory together
_CHUNK = 1 << 20
_NOT_PADDING = re.compile(rb"[^\0]")


def describe(source: Any) -> str:
    """Return the name under which messages speak of a source."""
    if isinstance(source, str | bytes | os.PathLike):
        return "standard input" if source == "-" else os.fsdecode(source)
    if isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
        raise TypeError(f"expected a path or a binary file, not {type(source).__name__}")
    return str(getattr(source, "name", "the stream"))


def suffix_of(name: str) -> str:
    """Return the suffix in lower case, without that of a compression."""
    return os.path.splitext(re.sub(r"(\.(gz|bz2|xz))+$", "", name.lower()))[1]


def first_bytes(source: Any) -> bytes:
    """Return the start of a file that can be opened again, and nothing for a pipe or a stream."""
    if source == "-" or hasattr(source, "read") or not os.path.isfile(source):
        return b""
    with open(source, "rb") as stream:
        return stream.read(8)


def is_folder(source: Any) -> bool:
    """Tell whether the source is the path of a folder."""
    return source != "-" and not hasattr(source, "read") and os.path.isdir(source)


def parts_of(folder: Path) -> Iterator[Path]:
    """Yield the files below a folder, but for hidden ones and notes such as `_SUCCESS`."""
    for path in sorted(folder.iterdir()):
        if not path.name.startswith((".", "_")) or "=" in path.name:
            yield from parts_of(path) if path.is_dir() else [path]


def read_bytes(source: Any) -> bytes:
    """Return the content, unpacked."""
    with contextlib.ExitStack() as stack:
        size = 0  # also that of a pipe
        if source == "-":
            source = sys.stdin.buffer
        elif not hasattr(source, "read"):
            source = stack.enter_context(open(source, "rb"))
            size = os.fstat(source.fileno()).st_size
            check_file_size(size)
        return unpack(source.read() if size else drain(source))


def drain(stream: IO[bytes]) -> bytes:
    """Read a stream of unknown length, within the size limit."""
    content = io.BytesIO()
    _collect(iter(lambda: stream.read(_CHUNK), b""), content)
    return content.getvalue()


def check_file_size(size: int) -> None:
    """Refuse a file that is too large for this machine once it is unpacked."""
    check_memory(_COPIES * size, "the file and its edges")


def unpack(data: bytes) -> bytes:
    """Undo any compression, which the first bytes show."""
    for _ in range(2):  # a download is sometimes compressed once more
        for packer, (magic, chunks) in _PACKERS.items():
            if re.match(magic, data):
                content = io.BytesIO()
                try:
                    _collect(chunks(data), content)
                except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
                    message = f"the {packer} data is truncated or damaged ({error})"
                    raise FileError(content.getvalue().count(b"\n") + 1, message) from None
                data = content.getvalue()
    return data


def _collect(chunks: Iterable[bytes], content: io.BytesIO) -> None:
    for chunk in chunks:
        check_file_size(content.tell() + len(chunk))
        content.write(chunk)


def _gzip_chunks(data: bytes) -> Iterator[bytes]:
    with gzip.open(io.BytesIO(data)) as stream:
        while chunk := stream.read1(_CHUNK):  # unlike read, this yields all that precedes a fault
            yield chunk


def _stream_chunks(new_decompressor: Callable[[], Any], data: bytes) -> Iterator[bytes]:
    """Yield the content of each stream in turn. Zero bytes may pad them.

    `bz2.open` and `lzma.open` take padding, or a damaged later stream, for the end of the file.
    """
    offset = 0
    while start := _NOT_PADDING.search(data, offset):
        stream, offset = new_decompressor(), start.start()
        while not stream.eof:
            packed = data[offset : offset + _CHUNK] if stream.needs_input else b""
            if stream.needs_input and not packed:
                raise EOFError("it ends inside a stream")
            offset += len(packed)
            yield stream.decompress(packed, _CHUNK)
        offset -= len(stream.unused_data)


_PACKERS: dict[str, tuple[bytes, Callable[[bytes], Iterator[bytes]]]] = {
    "gzip": (rb"\x1f\x8b", _gzip_chunks),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", partial(_stream_chunks, bz2.BZ2Decompressor)),
    "xz": (rb"\xfd7zXZ", partial(_stream_chunks, partial(lzma.LZMADecompressor, lzma.FORMAT_XZ))),
}
