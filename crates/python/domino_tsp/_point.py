"""A solution of an LP relaxation, from whatever the caller has."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _tables
from ._arrays import Floats, Integers, floats, is_square
from ._calls import call
from ._files import Reading, file_source, is_file, refuse_leftovers
from ._instance import Instance, as_instance
from ._labels import Labels, column, pairs_and_values, rows_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

Pairs = list[tuple[Any, Any]]


class PointOptions(Reading, total=False):
    """`Point` describes these."""

    instance: Any
    weight: Any
    labels: Iterable[Any]


class Point:
    """A value x for each edge, as an LP relaxation gives it. Edges that are not listed have the value 0.

    Repeated edges add up, and so do the two directions of an edge. But if each edge is listed both ways with one value,
    and the degrees would come to 4, the second is a copy.

    Args:
        edges: Pairs of labels. Without `values`: a path, a file's bytes, a link, triples, a mapping from pairs, a
            square matrix, a frame or a networkx graph.
        values: One for each pair.
        instance: The cities, for drawing. Anything that `Instance` takes as its source.
        weight: The attribute of a graph's edges, or the frame's column, that is their value.
        labels: All nodes, if some have no edge.
    """

    def __init__(self, edges: Any, values: Any = None, **options: Unpack[PointOptions]) -> None:
        rest: dict[str, Any] = dict(options)
        given = rest.pop("instance", None)
        self._instance = instance = None if given is None else as_instance(given)
        self._request: dict[str, Any] = {} if instance is None else {"instance": instance._source}
        if is_file(edges) and values is None:
            self._request["point"] = file_source(edges, rest)
            return
        pairs, numbers = _pairs_and_values(edges, values, rest)
        labels = _labels(edges, pairs, instance, rest)
        refuse_leftovers(rest)
        ends = labels.ends(pairs)
        self._listed = labels, ends, numbers
        positions = _tables.graph_positions(edges, labels) if _tables.is_graph(edges) else None
        self._request["point"] = self._numbers() | {"labels": labels.texts(), "positions": positions}

    def _numbers(self) -> dict[str, Any]:
        edges = np.column_stack([self._counted_ends, self._listed[2]])
        return {"name": "the point", "nodes": len(self._labels), "edges": edges}

    @cached_property
    def _listed(self) -> tuple[Labels, Integers, Floats]:
        """A file is read only when this is asked for."""
        facts = call("describe", self._request, is_quiet=True)
        edges = facts.numbers.reshape(-1, 3)
        labels = Labels(range(facts.json["nodes"])) if self._instance is None else self._instance._all_labels
        return labels, edges[:, :2].astype(np.int64), edges[:, 2]

    @cached_property
    def _counted_ends(self) -> Integers:
        """A copy of an edge becomes a loop, which nothing counts."""
        labels, ends, values = self._listed
        up, down = (ends[:, 0] < ends[:, 1]) & (values != 0), (ends[:, 0] > ends[:, 1]) & (values != 0)
        if up.sum() != down.sum() or values[up].sum() < 0.75 * len(labels):
            return ends
        forth = _sorted_rows(np.column_stack([ends[up], values[up]]))
        back = _sorted_rows(np.column_stack([ends[down, ::-1], values[down]]))
        if not np.allclose(forth, back, rtol=0, atol=1e-9):
            return ends
        return np.where((ends[:, 0] > ends[:, 1])[:, None], ends[:, :1], ends)

    @property
    def _labels(self) -> Labels:
        return self._listed[0]

    def _nodes(self, labels: Iterable[Any]) -> list[int]:
        return self._labels.nodes(labels)

    @property
    def edges(self) -> list[tuple[Any, Any]]:
        """As they were given. A file's nodes count from 0."""
        labels = self._labels.all
        return [(labels[u], labels[v]) for u, v in self._listed[1].tolist()]

    @property
    def values(self) -> Floats:
        """One for each edge."""
        return self._listed[2].copy()

    def __repr__(self) -> str:
        return f"<Point with {len(self._labels)} nodes and {len(self._listed[2])} edges>"

    def _repr_svg_(self) -> str:
        return self._text("draw_cut", '{"format": "domino-cuts/1", "cuts": []}')

    def _text(self, name: str, cuts_json: str, **fields: Any) -> str:
        cuts = {"name": "the cuts", "bytes": cuts_json.encode()}
        return str(call(name, self._request | fields | {"cuts": cuts}, is_quiet=True).json["text"])


def as_point(edges: Any, values: Any = None, **options: Any) -> Point:
    if not isinstance(edges, Point):
        return Point(edges, values, **options)
    refuse_leftovers(options if values is None else {"values": values})
    return edges


def _pairs_and_values(edges: Any, values: Any, options: dict[str, Any]) -> tuple[Pairs, Floats]:
    if values is not None:
        pairs = rows_of(edges, 2)
        if isinstance(values, dict):
            values = [values.get(pair) for pair in pairs]
        return pairs, column(values, len(pairs))
    if _tables.is_graph(edges):
        return _tables.graph_edges(edges, options.pop("weight", "weight"))
    if _tables.is_frame(edges):
        if matrix := _tables.frame_matrix(edges):
            return _of_matrix(matrix[1], matrix[0], options)
        return _tables.frame_edges(edges, options.pop("columns", None), options.pop("weight", "weight"))
    if _is_matrix(edges):
        array = floats(edges, "the values")
        if not is_square(array):
            raise ValueError(f"a matrix of values must be square, but has the shape {array.shape}")
        return _of_matrix(array, Labels(options.get("labels", range(len(array)))), options)
    return pairs_and_values(edges)


def _is_matrix(edges: Any) -> bool:
    """Rows of up to three are edges."""
    if isinstance(edges, np.ndarray):
        return edges.ndim == 2 and edges.shape[1] > 3
    return isinstance(edges, list | tuple) and len(edges) > 3 and np.shape(edges[0]) == (len(edges),)


def _of_matrix(array: Floats, labels: Labels, options: dict[str, Any]) -> tuple[Pairs, Floats]:
    if len(labels) != len(array):
        raise ValueError(f"there are {len(array)} nodes, but {len(labels)} labels")
    options["labels"] = labels.all
    rows, columns = np.nonzero(array)
    return list(zip(labels.of(rows), labels.of(columns), strict=True)), array[rows, columns]


def _labels(edges: Any, pairs: Pairs, instance: Instance | None, options: dict[str, Any]) -> Labels:
    if "labels" in options:
        own = Labels(options.pop("labels"))
    else:
        own = Labels.in_order(list(edges)) if _tables.is_graph(edges) else Labels.of_ends(pairs)
    if instance is None:
        return own
    return instance._all_labels if instance._all_labels.has(own.all) else Labels(instance.names)


def _sorted_rows(rows: Floats) -> Floats:
    return np.asarray(rows[np.lexsort(rows.T[::-1])])
