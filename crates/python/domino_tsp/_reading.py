"""Reading a file of any kind."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ._calls import call
from ._files import File, Reading, file_source
from ._instance import Instance
from ._point import Point

if TYPE_CHECKING:
    from typing_extensions import Unpack


def read(source: File, **reading: Unpack[Reading]) -> Instance | Point | list[int]:
    """Reads an instance, a point, or a tour whose cities count from 0. The content decides which.

    Args:
        source: A path, a file's bytes, an open file or a link, in any format that the command reads.
        reading: Options that settle an ambiguous file.

    Raises:
        ValueError: The file is damaged or ambiguous. The message names the line, and the options that would help.
    """
    file = file_source(source, reading)
    facts = call("describe", {"source": file}).json
    if facts["kind"] == "tour":
        return list(facts["tour"])
    if facts["kind"] == "point":
        point = Point(file["bytes"], **reading)
        point._request["point"] = file
        return point
    instance = Instance(file["bytes"], **reading)
    instance._source = file
    return instance
