"""Between the caller's labels and the nodes, which count from 0."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from ._arrays import Floats, Integers, floats
from ._calls import printable


class Labels:
    def __init__(self, labels: Iterable[Any]) -> None:
        try:
            self.all = labels.tolist() if isinstance(labels, np.ndarray) else list(labels)
            self._nodes = {label: node for node, label in enumerate(self.all)}
        except TypeError as error:
            raise ValueError(f"labels must be a list of hashable values: {error}") from error
        if len(self._nodes) < len(self.all):
            twice = next(label for node, label in enumerate(self.all) if self._nodes[label] != node)
            raise ValueError(f"two cities have the label {twice!r}")

    @classmethod
    def of_ends(cls, pairs: list[tuple[Any, Any]]) -> Labels:
        """Sorted if they can be, so that the order of the edges does not matter."""
        try:
            ends = list(dict.fromkeys(end for pair in pairs for end in pair))
        except TypeError as error:
            raise ValueError(f"the ends of edges must be hashable: {error}") from error
        if any(end is None or (isinstance(end, float) and end != end) for end in ends):
            raise ValueError("an edge lacks one of its ends")
        # An array that holds the values too has made floats of the ends.
        if all(isinstance(end, float) and end.is_integer() for end in ends):
            ends = [int(end) for end in ends]
        return cls.in_order(ends)

    @classmethod
    def in_order(cls, labels: list[Any]) -> Labels:
        with contextlib.suppress(TypeError):
            labels = sorted(labels)
        return cls(labels)

    def __len__(self) -> int:
        return len(self.all)

    def has(self, labels: Iterable[Any]) -> bool:
        return all(label in self._nodes for label in labels)

    def node(self, label: Any) -> int:
        try:
            return self._nodes[label]
        except (KeyError, TypeError):
            raise ValueError(f"there is no city {label!r}; the first are {self.all[:3]}") from None

    def nodes(self, labels: Iterable[Any]) -> list[int]:
        if not hasattr(labels, "__iter__"):
            raise ValueError(f"expected a list of cities, not {labels!r}")
        return [self.node(label) for label in labels]

    def ends(self, pairs: list[tuple[Any, Any]]) -> Integers:
        return np.array([(self.node(u), self.node(v)) for u, v in pairs], dtype=np.int64).reshape(-1, 2)

    def of(self, nodes: Iterable[int]) -> list[Any]:
        return [self.all[node] for node in nodes]

    def texts(self) -> list[str]:
        return [printable(label) for label in self.all]


def rows_of(edges: Any, width: int) -> list[Any]:
    """Each edge as a tuple: its two ends, and perhaps a value."""
    wanted = "two ends" if width == 2 else "two ends and a value"
    if hasattr(edges, "itertuples"):
        edges = edges.itertuples(index=False)
    try:
        listed = edges.tolist() if isinstance(edges, np.ndarray) else edges
        rows = [() if isinstance(row, str | bytes) else tuple(row) for row in listed]
    except TypeError as error:
        raise ValueError(f"edges must be a list, with {wanted} for each: {error}") from error
    for index, row in enumerate(rows):
        if len(row) != width:
            raise ValueError(f"each edge needs {wanted}, but the one at index {index} is {row!r:.60}")
    return rows


def pairs_and_values(edges: Any) -> tuple[list[tuple[Any, Any]], Floats]:
    """From triples, or a mapping from pairs, or a mapping of mappings."""
    if not hasattr(edges, "items"):
        rows = rows_of(edges, 3)
        return [row[:2] for row in rows], column([row[2] for row in rows], len(rows))
    items = list(edges.items())
    if all(hasattr(inner, "items") for _, inner in items):
        items = [((u, v), value) for u, inner in items for v, value in inner.items()]
    return rows_of((key for key, _ in items), 2), column([value for _, value in items], len(items))


def column(values: Any, count: int) -> Floats:
    array = floats(values, "the edges' values")
    if array.shape != (count,):
        raise ValueError(f"there are {count} edges, but their values have the shape {array.shape}")
    return array
