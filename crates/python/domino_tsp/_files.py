"""Files that the caller names, and the options that settle ambiguous ones."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import IO, Any, Literal, TypedDict

from . import _native
from ._calls import option, printable

Path = str | os.PathLike[str]
File = Path | bytes | IO[bytes] | IO[str]

DEFAULT_BASE = "http://localhost:8080/"


class Reading(TypedDict, total=False):
    """Settles an ambiguous file, as the command's flags do. The error says which to give."""

    layout: Literal["point", "point-matrix", "xy", "xyz", "lat-lon", "lon-lat", "matrix", "edges", "tour"]
    first_node: int
    variable: str
    decimal: Literal["point", "comma"]
    one_way: bool
    header: bool
    row_labels: bool
    columns: Sequence[Any]
    part: str
    skip_incomplete: bool


class MissingFileError(FileNotFoundError, ValueError):
    """It is bad input like any other, and what Python raises for a missing file."""


def is_file(source: object) -> bool:
    return isinstance(source, str | bytes | bytearray | os.PathLike) or callable(getattr(type(source), "read", None))


def file_source(source: Any, reading: Mapping[str, Any], most_bytes: int = _native.MOST_BYTES) -> dict[str, Any]:
    """One byte more than the limit is read at most, so that an endless stream is refused too."""
    content: str | bytes | bytearray
    if isinstance(source, bytes | bytearray):
        name, content = "the file", source
    elif isinstance(source, str) and ("#d1." in source or "#t1." in source) and not os.path.exists(source):
        name, content = "the link", source
    elif isinstance(source, str | os.PathLike):
        name = os.fsdecode(source)
        content = _content(name, most_bytes + 1)
    else:
        name, content = getattr(source, "name", "the file"), source.read(most_bytes + 1)
    data = content.encode(errors="replace") if isinstance(content, str) else bytes(content)
    return {"name": printable(name), "bytes": data, "reading": {key: option(value) for key, value in reading.items()}}


def writable(path: Path | None, name: str, others: Sequence[Any] = ()) -> str | None:
    """Better to hear of a wrong folder now than after the run, or of a file that would be lost."""
    if path is None:
        return None
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"{name} must be the path of a file to write, not {path!r}")
    text = os.fsdecode(path)
    for other in others:
        if isinstance(other, str | os.PathLike) and os.path.realpath(other) == os.path.realpath(text):
            raise ValueError(f"{name} would overwrite {os.fsdecode(other)}")
    _native.check_writable(text)
    return text


def write(path: Path, text: str) -> None:
    """An old file stays until the new one is whole."""
    _native.replace_file(os.fsdecode(path), text)


def refuse_leftovers(options: Mapping[str, Any]) -> None:
    for name in options:
        raise ValueError(f"there is no option {name} for this kind of input")


def _content(path: str, most_bytes: int) -> bytes:
    piece_bytes = 1 << 20
    try:
        with open(path, "rb") as file:
            content = bytearray()
            while len(content) < most_bytes and (piece := file.read(min(piece_bytes, most_bytes - len(content)))):
                content += piece
            return bytes(content)
    except OSError as error:
        kind = MissingFileError if isinstance(error, FileNotFoundError) else ValueError
        raise kind(f"cannot read {path:.200}: {error.strerror}") from None
