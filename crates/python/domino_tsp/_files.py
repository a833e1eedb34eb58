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

    layout: Literal[
        "point",
        "point-matrix",
        "xy",
        "xyz",
        "lat-lon",
        "lon-lat",
        "matrix",
        "edges",
        "tour",
        "upper-triangle",
        "lower-triangle",
    ]
    first_node: int
    variable: str
    decimal: Literal["point", "comma"]
    one_way: bool
    header: bool
    row_labels: bool
    columns: Sequence[Any]
    name_column: str | int | Literal[False]
    missing: float | Literal[False]
    part: str | int | Sequence[str | int]
    skip_incomplete: bool


class MissingFileError(FileNotFoundError, ValueError):
    """It is bad input like any other, and what Python raises for a missing file."""


def is_file(source: object) -> bool:
    return isinstance(source, str | bytes | bytearray | os.PathLike) or callable(getattr(type(source), "read", None))


def file_source(source: Any, reading: Mapping[str, Any], is_result: bool = False) -> dict[str, Any]:
    """A file as a call takes it. Results have a limit of their own."""
    options = {key: option(value) for key, value in reading.items()}

    def content(file: IO[Any]) -> bytes:
        if is_result:
            return _up_to(file, _native.MOST_RESULT_BYTES + 1)
        comma = {"comma": True, "point": False}.get(str(options.get("decimal")))
        return _native.load(printable(name), lambda count: _as_bytes(file.read(count)), comma)

    if isinstance(source, bytes | bytearray):
        name, data = "the file", bytes(source)
    elif isinstance(source, str) and ("#d1." in source or "#t1." in source) and not os.path.exists(source):
        name, data = "the link", _as_bytes(source)
    elif isinstance(source, str | os.PathLike):
        name = os.fsdecode(source)
        try:
            with open(name, "rb") as opened:
                data = content(opened)
        except OSError as error:
            kind = MissingFileError if isinstance(error, FileNotFoundError) else ValueError
            raise kind(f"cannot read {name:.200}: {error.strerror}") from None
    else:
        name = getattr(source, "name", "the file")
        data = content(source)
    return {"name": printable(name), "bytes": data, "reading": options}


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


def _as_bytes(content: str | bytes) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else bytes(content)


def _up_to(file: IO[Any], most_bytes: int) -> bytes:
    """It stops there, so that an endless stream is refused too."""
    piece_bytes = 1 << 20
    content = bytearray()
    while len(content) < most_bytes and (piece := file.read(min(piece_bytes, most_bytes - len(content)))):
        content += _as_bytes(piece)
    return bytes(content)
