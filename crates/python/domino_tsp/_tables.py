"""pandas frames and networkx graphs, known by their attributes so that neither has to be installed."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

from ._arrays import Floats, floats
from ._labels import Labels, column

LATITUDE = {"lat", "latitude"}
LONGITUDE = {"lon", "lng", "long", "longitude"}
ENDS = [("source", "target"), ("from", "to"), ("origin", "destination"), ("u", "v"), ("i", "j")]


def is_frame(source: object) -> bool:
    return hasattr(source, "iloc") and hasattr(source, "columns")


def is_graph(source: object) -> bool:
    return hasattr(source, "is_multigraph") and hasattr(source, "edges")


def has_headings(frame: Any) -> bool:
    return not _counts_from_zero(frame.columns)


def frame_matrix(frame: Any) -> tuple[Labels, Floats] | None:
    """If its rows and columns have the same labels, in any order. The rows' may stand in the first column."""
    if frame.shape[1] == frame.shape[0] + 1:
        frame = frame.iloc[:, 1:].set_axis(frame.iloc[:, 0], axis=0)
    elif frame.shape[0] == frame.shape[1] and _counts_from_zero(frame.index) and not _has_same_labels(frame):
        return None
    if not _has_same_labels(frame):
        return None
    place = {str(heading): index for index, heading in enumerate(frame.columns)}
    return Labels(frame.index), floats(frame.iloc[:, [place[str(label)] for label in frame.index]], "the matrix")


def frame_points(frame: Any, columns: Sequence[Any] | None) -> tuple[Floats, bool] | None:
    """The coordinates, and whether they are latitudes and longitudes. `None` if no headings say so."""
    chosen = frame if columns is None else _chosen(frame, columns)
    degrees = [_find(chosen, LATITUDE), _find(chosen, LONGITUDE)]
    plane = [_find(chosen, {axis}) for axis in "xyz"]
    if None not in degrees and None not in plane[:2]:
        raise ValueError("the frame has both degrees and x and y; choose with columns=[...]")
    if None not in degrees:
        return floats(chosen[degrees], "the coordinates"), True
    if columns is not None:
        return floats(chosen, "the coordinates"), False
    if None in plane[:2]:
        return None
    return floats(frame[[axis for axis in plane if axis is not None]], "the coordinates"), False


def end_columns(frame: Any) -> list[Any] | None:
    headings = {str(heading).lower(): heading for heading in frame.columns}
    return next(([headings[u], headings[v]] for u, v in ENDS if u in headings and v in headings), None)


def frame_edges(frame: Any, columns: Sequence[Any] | None, weight: Any) -> tuple[list[tuple[Any, Any]], Floats]:
    ends = end_columns(frame)
    if columns is None and ends:
        others = [heading for heading in frame.columns if heading not in ends]
        columns = ends + ([weight] if weight in others else others)
    chosen = frame if columns is None else _chosen(frame, columns)
    if chosen.shape[1] != 3:
        raise ValueError(f"choose two ends and a value among {list(frame.columns)}, with columns=[...]")
    pairs = list(zip(chosen.iloc[:, 0], chosen.iloc[:, 1], strict=True))
    return pairs, column(chosen.iloc[:, 2], len(pairs))


def graph_edges(graph: Any, weight: Any) -> tuple[list[tuple[Any, Any]], Floats]:
    """Without a `weight`, each edge counts 1."""
    edges = list(graph.edges(data=True))
    for u, v, attributes in edges:
        if weight is not None and weight not in attributes:
            raise ValueError(
                f"the edge from {u!r} to {v!r} has no {weight!r}, only {list(attributes)}. "
                "Name the attribute with weight=, or give weight=None for 1 on each edge"
            )
    values = [1 if weight is None else attributes[weight] for _, _, attributes in edges]
    return [(u, v) for u, v, _ in edges], column(values, len(edges))


def shortest_of_parallel(graph: Any, weight: Any) -> tuple[list[tuple[Any, Any]], Floats]:
    shortest: dict[tuple[Any, Any], float] = {}
    for pair, length in zip(*graph_edges(graph, weight), strict=True):
        if math.isnan(length) or length < shortest.setdefault(pair, length):
            shortest[pair] = length
    return list(shortest), column(list(shortest.values()), len(shortest))


def graph_positions(graph: Any, labels: Labels) -> Floats | None:
    """Where to draw the nodes, if each has a `pos`."""
    try:
        return floats([graph.nodes[label]["pos"] for label in labels.all], "pos")
    except (KeyError, ValueError):
        return None


def _counts_from_zero(labels: Any) -> bool:
    return list(labels) == list(range(len(labels)))


def _has_same_labels(frame: Any) -> bool:
    # Headings that were read from a file are text, even where the rows' labels are numbers.
    return sorted(map(str, frame.index)) == sorted(map(str, frame.columns))


def _chosen(frame: Any, columns: Sequence[Any]) -> Any:
    if not isinstance(columns, list | tuple) or any(heading not in list(frame.columns) for heading in columns):
        raise ValueError(f"columns must be a list of some of {list(frame.columns)}, not {columns!r}")
    return frame[list(columns)]


def _find(frame: Any, words: set[str]) -> Any:
    found = [name for name in frame.columns if words & set(re.findall("[a-z]+", _spaced(str(name)).lower()))]
    if len(found) > 1:
        raise ValueError(f"the columns {found} could be the same coordinate; choose with columns=[...]")
    return found[0] if found else None


def _spaced(camel_case: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", camel_case)
