"""Zip and tar archives: finding the one graph among the notes. Nothing is written to disk."""

import contextlib
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any

from ..common import listed
from .source import check_file_size, drain, suffix_of, unpack

# For each file in an archive, by its path, a way to open it.
Members = dict[str, Callable[[], IO[bytes]]]

_DAMAGE = (
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError, OSError),
    *(RuntimeError, OverflowError),  # the first for encryption and for unknown compressions
)
_JUNK = re.compile(r"(^|/)(__MACOSX/|\.[^./]|Thumbs\.db$|desktop\.ini$)")
_WORKBOOK = ("xl/workbook.xml", "xl/workbook.bin", "content.xml", "Index/Document.iwa")
_NOTE_SUFFIXES = re.compile(
    r"""\.(md|rst|html?|pdf|docx?|rtf|tex|bib|cff|log|png|jpe?g|gif|svg|json|ya?ml|py|r|m|sh|ipynb
    |md5|sha[0-9]+|readme|nodes|labels|names|types|(node|link|graph)_[a-z]+|xyz|co
    |clu|vec|nam|per|cls|hie|mcr|e?ps|bmp|tiff?|wrl)""",
    re.VERBOSE,
)
_NOTE_NAMES = re.compile(
    r"""(read_?me|licen[cs]e|copying|citation)([-_. ].*)?
    | (.*[-_. ])?(read_?me|notes?|about|info|description|manifest|changelog|meta|metadata|gprops
        |nodes|nodelist|vertices|labels|names|attributes|features|coords|coordinates)
      (\.(txt|csv|tsv))?(\.(gz|bz2|xz))?""",
    re.VERBOSE,
)
_SENTENCE = re.compile(rb"[A-Za-z]+,? [a-z]+,? [^\t]*[.:]\s*")
_LABEL = re.compile(rb"""\s*([0-9]+)[\s,;]+"?[^-+.0-9\s,;"].*""")
_ONE_FIELD = re.compile(rb"""\s*("[^"]*"|[^\s,;|<]+)\s*""")
_VERTICES = re.compile(rb"(?im)^\s*\*\s*vertices\s")
_LINKS = re.compile(rb"(?i)\*[ \t]*(arcs|edges|matrix)")
_TOP = 1 << 12  # bytes, which tell prose from data


def is_archive(data: bytes) -> bool:
    """Tell whether the bytes are a tar archive, or a zip archive other than SciPy's."""
    return (_is_zip(data) and not is_npz(data)) or _is_tar(data)


def is_npz(data: bytes) -> bool:
    """Tell whether the bytes are a zip archive that starts with a NumPy array."""
    name_length = int.from_bytes(data[26:28], "little")
    return data.startswith(b"PK\x03\x04") and data[30 : 30 + name_length].endswith(b".npy")


def read_member(data: bytes, wanted: str | None) -> tuple[str, bytes, bool]:
    """Return the graph's path in the archive, its content, and whether `wanted` chose it.

    If it names no member, it may still name a part of the only graph file.
    """
    try:
        with _zip_members(data) if _is_zip(data) else _tar_members(data) as members:
            if any(path in members for path in _WORKBOOK):
                raise ValueError("this is a workbook, which is not read: save the sheet as CSV")
            matches = _named(members, wanted) if wanted is not None else []
            path = _only_one(matches or _possible_graphs(members), members, wanted, bool(matches))
            with members[path]() as stream:
                return path, unpack(drain(stream)), bool(matches)
    except _DAMAGE as error:
        raise ValueError(f"the archive is truncated, damaged or locked ({error})") from None


def _is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def _is_tar(data: bytes) -> bool:
    """Go by the first header's checksum, as the oldest kind has no mark."""
    try:
        tarfile.TarInfo.frombuf(data[: tarfile.BLOCKSIZE], "utf-8", "replace")
    except tarfile.TarError:
        return data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]
    return True


@contextlib.contextmanager
def _zip_members(data: bytes) -> Iterator[Members]:
    def open_member(entry: zipfile.ZipInfo) -> IO[bytes]:
        check_file_size(entry.file_size)  # zipfile unpacks bzip2 and LZMA in steps of any size
        return archive.open(entry)

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = (entry for entry in archive.infolist() if not entry.filename.endswith("/"))
        yield {_plain(entry.filename): partial(open_member, entry) for entry in files}


@contextlib.contextmanager
def _tar_members(data: bytes) -> Iterator[Members]:
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        files = [entry for entry in archive if entry.isfile()]
        # tarfile takes a damaged or missing header for the end.
        if data[archive.offset : archive.offset + tarfile.BLOCKSIZE] != bytes(tarfile.BLOCKSIZE):
            raise EOFError("its end mark is missing")
        extract: Any = archive.extractfile
        yield {_plain(entry.name): partial(extract, entry) for entry in files}


def _plain(path: str) -> str:
    return str(PurePosixPath(path.replace("\\", "/")))


def _named(paths: Iterable[str], wanted: str) -> list[str]:
    """Return the member with this path, or else those whose path ends so."""
    wanted = _plain(wanted)
    return [wanted] if wanted in paths else [path for path in paths if path.endswith(f"/{wanted}")]


def _only_one(paths: list[str], members: Members, wanted: str | None, is_named: bool) -> str:
    ask = "choose with member= (--member)"
    files = listed(path for path in members if not _JUNK.search(path))
    has_parts = len(paths) == 1 and suffix_of(paths[0]) in (".mat", ".paj")
    if wanted is not None and not is_named and not has_parts:
        raise ValueError(f"the archive has no member {wanted!r}, only: {files}")
    if not paths:
        raise ValueError(f"no member of the archive looks like a graph; {ask} from: {files}")
    if len(paths) > 1:
        raise ValueError(f"several members could be the graph; {ask} from: {listed(paths)}")
    return paths[0]


def _possible_graphs(members: Members) -> list[str]:
    """Leave out what an operating system adds, notes, and what accompanies another member."""
    files = [path for path in members if not _JUNK.search(path)]
    companions = tuple(start for path in files for start in _companions(PurePosixPath(path)))
    files = [path for path in files if not path.startswith(companions)]
    graphs = [path for path in files if not _has_name_of_note(PurePosixPath(path).name.lower())]
    return [path for path in graphs if not _is_note(members[path])] if graphs[1:] else graphs


def _companions(path: PurePosixPath) -> list[str]:
    """Return how the paths start that describe this member, in KONECT and in SuiteSparse."""
    if path.name.startswith("out."):
        return [str(path.with_name(f"{kind}.")) for kind in ("ent", "meta", "rel")]
    if path.suffix in (".mtx", ".rb") and path.stem == path.parent.name:
        return [f"{path.with_suffix('')}_", str(path.with_suffix(".txt"))]
    return []


def _has_name_of_note(name: str) -> bool:
    is_note = _NOTE_SUFFIXES.fullmatch(suffix_of(name)) or _NOTE_NAMES.fullmatch(name)
    return bool(is_note) and not name.startswith("out.")


def _is_note(open_member: Callable[[], IO[bytes]]) -> bool:
    """Tell whether the member is empty, prose, or a list of labels or values for the vertices."""
    with open_member() as stream:
        start = stream.read(_TOP)
        if _VERTICES.search(start):  # Pajek's
            return not _LINKS.search(start + drain(stream))
    top = [line for line in start.splitlines() if line.strip()]
    whole_lines = top[:-1] if len(start) == _TOP else top
    return not top or _is_prose(top) or (b"\0" not in start and _lists_labels(whole_lines))


def _is_prose(top: list[bytes]) -> bool:
    """Tell whether there are sentences, and no rows of ids."""
    has_rows = any(re.fullmatch(rb"\s*\w+([\t,;]\w|\s+[0-9]+(\s|$)).*", line) for line in top)
    return not has_rows and any(map(_SENTENCE.fullmatch, top))


def _lists_labels(top: list[bytes]) -> bool:
    """Tell whether each row has one field, or a word after its own number. One may be a header."""
    rows = [line for line in top if not line.startswith((b"#", b"%"))]
    numbers = [label and label[1] for label in map(_LABEL.fullmatch, rows[1:])]
    counts = [[b"%d" % (first + i) for i in range(len(numbers))] for first in range(3)]
    is_column = all(map(_ONE_FIELD.fullmatch, rows))
    return len(rows) > 1 and (is_column or numbers in counts)
