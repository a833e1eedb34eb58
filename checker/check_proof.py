#!/usr/bin/env python3
"""Checks a domino-proof/1 or /2 file against its instance, following docs/proofs.md and nothing else.

    check_proof.py INSTANCE PROOF

The instance is a TSPLIB file, or a CSV file: coordinates under the headings x,y or lat,lon, or a
bare square matrix. It refuses whatever it would have to guess at. Of a domino-bound/2 file, it
checks the bound, and the tour and whether that is optimal.
Exit status: 0 the proof holds, 1 it does not, 2 it cannot tell: a file cannot be read, or the check
would take too long in Python.
It needs Python 3.10, and no package.
"""

import csv
import functools
import itertools
import json
import math
import operator
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

Edge = tuple[int, int]
Place = Sequence[float]


class Invalid(Exception):
    """A claim of the proof does not hold."""


def require(condition: bool, cause: str) -> None:
    if not condition:
        raise Invalid(cause)


def expect(condition: bool, cause: str) -> None:
    """For what stops the check, and says nothing about the proof's truth."""
    if not condition:
        raise ValueError(cause)


def item(items: Sequence[Any], index: int) -> Any:
    require(0 <= index < len(items), f"there is no entry {index}")
    return items[index]


# The file


def fields_of(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    expect(len(dict(pairs)) == len(pairs), "an object has a key twice")
    return dict(pairs)


def parse(text: str) -> Any:
    def refuse(word: str) -> None:
        expect(False, f"{word} is not JSON")

    def whole(word: str) -> float:
        return -0.0 if word == "-0" else int(word)

    return json.loads(text, object_pairs_hook=fields_of, parse_constant=refuse, parse_int=whole)


def fits(value: Any, shape: Any) -> bool:
    """A shape is a range of whole numbers, a type, a list of one shape, a tuple, an object, or one of several."""
    if isinstance(shape, range):
        return type(value) is int and value in shape
    if shape is float:
        return type(value) in (int, float) and math.isfinite(value)
    if isinstance(shape, type):
        return type(value) is shape
    if isinstance(shape, list):
        return type(value) is list and all(fits(entry, shape[0]) for entry in value)
    if isinstance(shape, tuple):
        return type(value) is list and len(value) == len(shape) and all(map(fits, value, shape))
    if isinstance(shape, dict):
        is_known = type(value) is dict and value.keys() <= shape.keys()
        return is_known and all(fits(value.get(name), own) for name, own in shape.items())
    if isinstance(shape, OneOf):
        return any(fits(value, choice) for choice in shape.choices)
    return bool(value == shape)


class OneOf:
    def __init__(self, *choices: Any) -> None:
        self.choices = choices


INDEX = range(2**64)
DUAL = range(-(2**63), 2**63)
DUALS = {"exponent": range(-(2**31), 2**31), "ray": bool, "nodes": [DUAL], "cuts": [(INDEX, DUAL)], "branches": [DUAL]}
CUT = OneOf(
    {"parity": [INDEX]},
    {"star": {"handles": [INDEX], "teeth": [INDEX]}},
    {"local": {"atoms": [INDEX], "links": [(INDEX, INDEX, INDEX)]}},
)
PROOF = {
    "format": "domino-proof/1",
    "cities": INDEX,
    "route": OneOf("round-trip", {"path": {"start": OneOf(None, INDEX), "end": OneOf(None, INDEX)}}),
    "tour": OneOf(None, [INDEX]),
    "tour_length": OneOf(None, float),
    "bound": OneOf(None, float),
    "optimal": bool,
    "order": [INDEX],
    "sets": [[INDEX]],
    "cuts": [CUT],
    "elimination": OneOf(None, {"duals": DUALS, "edges": [(INDEX, INDEX)]}),
    "tree": [OneOf({"branch": INDEX}, {"leaf": DUALS})],
}
PROOF_2 = PROOF | {"format": "domino-proof/2"}
BY_SUBSETS = PROOF_2 | {"subsets": {"exponent": range(-(2**31), 2**31)}}


def count_numbers(value: Any) -> int:
    if isinstance(value, dict):
        return sum(map(count_numbers, value.values()))
    return sum(map(count_numbers, value)) if isinstance(value, list) else 1


class Budget:
    """Keeps a small file from taking all memory, or hours. Python is slower than Rust, so its budget is smaller."""

    def __init__(self, proof: Any, nodes: int) -> None:
        numbers = count_numbers(proof)
        self.left = {
            "nodes in sets": 3_000_000 + 8 * numbers + 2_000 * nodes,
            "states in local cuts": 1_000_000 + 100 * numbers,
            "steps of pricing": 20_000_000 + 1_000 * numbers + 20 * nodes * nodes,
        }

    def spend(self, what: str, amount: int) -> None:
        self.left[what] -= amount
        expect(self.left[what] >= 0, f"the proof needs too many {what} for this checker; try domino verify")


# The instance


@dataclass
class Instance:
    cities: int
    distance: Callable[[int, int], float]
    is_whole: bool
    is_directed: bool = False
    fixed: list[Edge] = field(default_factory=list)


def plain_sum(values: Iterable[float]) -> float:
    """From left to right. Since Python 3.12, `sum` rounds differently."""
    return functools.reduce(operator.add, values)


def euclidean(p: Place, q: Place) -> float:
    return math.sqrt(plain_sum((a - b) * (a - b) for a, b in zip(p, q, strict=True)))


def unrounded(p: Place, q: Place) -> float:
    """The squares of tiny differences vanish, which only TSPLIB's rounded rules are defined to allow."""
    length = euclidean(p, q)
    return length if length >= 1e-150 else math.dist(p, q)


def geo(p: Place, q: Place) -> float:
    p, q = ([3.141592 * (int(c) + 5.0 * (c - int(c)) / 3.0) / 180.0 for c in r] for r in (p, q))
    east, north, total = math.cos(p[1] - q[1]), math.cos(p[0] - q[0]), math.cos(p[0] + q[0])
    cosine = 0.5 * ((1.0 + east) * north - (1.0 - east) * total)
    return int(6378.388 * math.acos(max(-1.0, min(1.0, cosine))) + 1.0)


def great_circle(p: Place, q: Place) -> float:
    p, q = ([math.pi * c / 180.0 for c in r] for r in (p, q))
    north, east = (math.sin((a - b) / 2.0) ** 2 for a, b in zip(p, q, strict=True))
    return 2.0 * 6371.0 * math.asin(math.sqrt(min(1.0, north + math.cos(p[0]) * math.cos(q[0]) * east)))


RULES: dict[str, Callable[[Place, Place], float]] = {
    "EUC": lambda p, q: int(euclidean(p, q) + 0.5),
    "CEIL": lambda p, q: math.ceil(euclidean(p, q)),
    "FLOOR": lambda p, q: math.floor(euclidean(p, q)),
    "MAN": lambda p, q: int(plain_sum(abs(a - b) for a, b in zip(p, q, strict=True)) + 0.5),
    "MAX": lambda p, q: int(max(abs(a - b) for a, b in zip(p, q, strict=True)) + 0.5),
    "ATT": lambda p, q: math.ceil(math.sqrt(plain_sum((a - b) * (a - b) for a, b in zip(p, q, strict=True)) / 10.0)),
    "GEO": geo,
    "EXACT": unrounded,
}


def from_matrix(rows: list[list[float]], is_directed: bool) -> Instance:
    pairs = [(rows[u][v], rows[v][u]) for u, v in itertools.permutations(range(len(rows)), 2)]
    # Fractions that differ only in their last digits count as the lesser of the two.
    differing = ((a, b) for a, b in pairs if a != b)
    is_directed |= any(a % 1 == b % 1 == 0 or not abs(a - b) <= 1e-12 * min(abs(a), abs(b)) for a, b in differing)
    pairs = pairs if is_directed else [(min(a, b), b) for a, b in pairs]
    is_whole = all(math.isinf(a) or a % 1 == 0 for a, _ in pairs)
    if is_directed:
        return Instance(len(rows), lambda u, v: rows[u][v], is_whole, True)
    return Instance(len(rows), lambda u, v: min(rows[u][v], rows[v][u]), is_whole)


def explicit_rows(layout: str, cities: int, weights: list[float]) -> list[list[float]]:
    is_lower = layout.startswith("LOWER") == layout.endswith("ROW")
    cells = [
        (u, v)
        for u, v in itertools.product(range(cities), repeat=2)
        if layout == "FULL_MATRIX" or ("DIAG" in layout if u == v else (v < u) == is_lower)
    ]
    rows = [[0.0] * cities for _ in range(cities)]
    for (u, v), weight in zip(cells, weights, strict=True):
        rows[u][v] = weight
        if layout != "FULL_MATRIX":
            rows[v][u] = weight
    return rows


KEYWORDS = {"TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_DATA_FORMAT"}
SECTIONS = {"NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "FIXED_EDGES_SECTION", "EDGE_DATA_SECTION"}
# These cannot change the shortest tour through all cities.
IGNORED_KEYWORDS = {"NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "CAPACITY", "VEHICLES"}
IGNORED_SECTIONS = {"DISPLAY_DATA_SECTION", "DEMAND_SECTION", "DEPOT_SECTION"}
LAYOUTS = re.compile(r"FULL_MATRIX|(UPPER|LOWER)(_DIAG)?_(ROW|COL)")
NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|inf")


def number(word: str) -> float:
    expect(NUMBER.fullmatch(word.strip()) is not None, f"{word!r:.40} is not a plain number")
    return float(word)


def split_tsplib(text: str) -> tuple[dict[str, str], dict[str, list[list[float]]]]:
    """The keywords' values, and the sections' rows. Every line before EOF is one or the other."""
    fields: dict[str, str] = {}
    sections: dict[str, list[list[float]]] = {}
    rows: list[list[float]] | None = None
    for line in text.split("\n"):
        name, data = "", line
        if match := re.match(r"\s*([A-Z][A-Z_]*)\b\s*:?(.*)", line):
            name, data = "FIXED_EDGES_SECTION" if match[1] == "FIXED_EDGES" else match[1], match[2]
        if name == "EOF":
            break
        if name in KEYWORDS | IGNORED_KEYWORDS:
            expect(name in IGNORED_KEYWORDS or name not in fields, f"{name} appears twice")
            fields[name], rows = "".join(data.split()[:1]), None
            continue
        if name:
            expect(name in SECTIONS | IGNORED_SECTIONS and name not in sections, f"{name} is unknown, or appears twice")
            rows = sections[name] = []
        if data.strip():
            if rows is None:
                raise ValueError(f"{line!r:.40} is in no section")
            rows.append([number(word) for word in data.split()])
    return fields, sections


def read_tsplib(text: str) -> Instance:
    fields, sections = split_tsplib(text)
    kind, weight_type = fields.get("TYPE", "TSP"), fields["EDGE_WEIGHT_TYPE"]
    expect(kind in ("TSP", "ATSP") or "VRP" in kind, f"TYPE is {kind}")
    expect(kind != "ATSP" or fields.get("EDGE_WEIGHT_FORMAT") == "FULL_MATRIX", "an ATSP needs a FULL_MATRIX")

    def numbers(section: str) -> list[float]:
        return [value for row in sections.get(section, []) for value in row]

    if weight_type == "EXPLICIT":
        layout, weights = fields["EDGE_WEIGHT_FORMAT"], numbers("EDGE_WEIGHT_SECTION")
        cities = int(fields["DIMENSION"])
        expect(LAYOUTS.fullmatch(layout) is not None, f"EDGE_WEIGHT_FORMAT is {layout}")
        expect(cities > 0 and cities * (cities - 1) <= 2 * len(weights), "there are too few distances")
        ids = [float(city) for city in range(1, cities + 1)]
        instance = from_matrix(explicit_rows(layout, cities, weights), kind == "ATSP")
    else:
        rule = re.fullmatch(r"(EUC|CEIL|FLOOR|MAN|MAX|EXACT)_([23])D|ATT|GEO", weight_type)
        if rule is None or kind == "ATSP":
            raise ValueError(f"EDGE_WEIGHT_TYPE is {weight_type}")
        listed = in_order_of_ids([row for row in sections["NODE_COORD_SECTION"] if row != [-1]])
        expect(all(len(row) == 1 + int(rule[2] or 2) for row in listed), "a city has too few or too many coordinates")
        expect(int(fields.get("DIMENSION", len(listed))) == len(listed), "DIMENSION is not the number of cities")
        ids = [row[0] for row in listed]
        instance = from_places([row[1:] for row in listed], RULES[rule[1] or weight_type], rule[1] != "EXACT")

    city = {own: index for index, own in enumerate(ids)}

    def pairs(section: str) -> list[Edge]:
        ends = [city[own] for own in numbers(section) if own != -1]
        expect(all(map(operator.ne, ends[::2], ends[1::2])), "an edge leads from a city to itself")
        return list(zip(ends[::2], ends[1::2], strict=True))

    instance.fixed = [ends if instance.is_directed else edge(*ends) for ends in pairs("FIXED_EDGES_SECTION")]
    if "EDGE_DATA_SECTION" in sections:
        if fields["EDGE_DATA_FORMAT"] == "ADJ_LIST":
            lists = itertools.groupby(numbers("EDGE_DATA_SECTION"), lambda own: own == -1)
            cities_in = [[city[own] for own in group] for is_end, group in lists if not is_end]
            allowed = {(first, other) for first, *others in cities_in for other in others}
        else:
            expect(fields["EDGE_DATA_FORMAT"] == "EDGE_LIST", "EDGE_DATA_FORMAT is unknown")
            allowed = set(pairs("EDGE_DATA_SECTION"))
        if not instance.is_directed:
            allowed |= {(v, u) for u, v in allowed}
        distance = instance.distance
        instance.distance = lambda u, v: distance(u, v) if (u, v) in allowed else math.inf
        instance.is_whole = all(math.isinf(distance(u, v)) or distance(u, v) % 1 == 0 for u, v in allowed)
    return instance


def in_order_of_ids(rows: list[list[float]]) -> list[list[float]]:
    """Each row starts with its id. Only consecutive ids decide the order."""
    ids = {row[0] for row in rows}
    expect(len(ids) == len(rows) and all(own % 1 == 0 for own in ids), "the ids are not distinct whole numbers")
    return sorted(rows) if max(ids) - min(ids) == len(rows) - 1 else rows


def read_table(rows: list[list[str]]) -> Instance:
    expect(all(len(row) == len(rows[0]) for row in rows), "the rows differ in length")
    headings = [cell.strip().lower() for cell in rows[0]]
    for axes, rule in [(("lat", "lon"), great_circle), (("x", "y", "z"), unrounded), (("x", "y"), unrounded)]:
        if all(headings.count(axis) == 1 for axis in axes):
            # Any other numbers could be ids, which change the order, or the real coordinates.
            others = [column for column, heading in enumerate(headings) if heading not in (*axes, "id")]
            is_text = all(re.search(r"[^\W\d_]{2}", row[column]) for row in rows[1:] for column in others)
            expect(is_text, "beside the coordinates, only a column id and columns of words can be read")
            names = ("id", *axes) if "id" in headings else axes
            places = [[number(row[headings.index(name)]) for name in names] for row in rows[1:]]
            return from_places([row[1:] for row in in_order_of_ids(places)] if "id" in headings else places, rule)

    expect(len(rows) == len(rows[0]), "it is not TSPLIB, coordinates under x,y or lat,lon, or a square matrix")
    matrix = [[number(cell) for cell in row] for row in rows]
    below = [(u, v) for u in range(len(rows)) for v in range(u)]
    is_half_zero = all(matrix[u][v] == 0 for u, v in below) != all(matrix[v][u] == 0 for u, v in below)
    expect(not is_half_zero, "one half of the matrix is zero, so it may be a triangle")
    # With zeros on the diagonal, the first row and column cannot be labels, nor the rows coordinates.
    is_plain = all(row[u] == 0 for u, row in enumerate(matrix))
    has_labels = sorted(matrix[0][1:]) == sorted(row[0] for row in matrix[1:])
    expect(is_plain or (len(rows) > 4 and not has_labels), "the matrix may have labels, or be coordinates")
    return from_matrix(matrix, False)


def from_places(places: Sequence[Place], rule: Callable[[Place, Place], float], is_whole: bool = False) -> Instance:
    expect(bool(places) and all(map(math.isfinite, itertools.chain(*places))), "a coordinate is missing or infinite")
    return Instance(len(places), lambda u, v: rule(places[u], places[v]), is_whole)


def read_instance(text: str, cities: int) -> Instance:
    if "_SECTION" in text:
        return read_tsplib(text)
    instance = read_table([row for row in csv.reader(text.splitlines()) if row])
    # Domino leaves out rows of totals and the like, so another count does not show that the proof is false.
    expect(instance.cities == cities, f"the table has {instance.cities} rows, and the proof {cities} cities")
    return instance


# The graph


def edge(u: int, v: int) -> Edge:
    return (u, v) if u < v else (v, u)


class Graph:
    """Every variant as a closed tour of an undirected graph, with some edges required."""

    def __init__(self, instance: Instance, route: Any) -> None:
        self.instance = instance
        cities = instance.cities
        self.stops = cities + (route != "round-trip" or cities == 1)
        self.is_split = instance.is_directed or self.stops < 3
        self.nodes = 2 * self.stops if self.is_split else self.stops
        legs = list(instance.fixed)
        self.start: int | None = None if route == "round-trip" else route["path"].get("start")
        self.end: int | None = None if route == "round-trip" else route["path"].get("end")
        require(self.start is None or self.start != self.end or cities == 1, "the path starts where it ends")
        if self.start is not None:
            legs.append((cities, item(range(cities), self.start)))
        if self.end is not None:
            legs.append((item(range(cities), self.end), cities))
        self.required = {edge(self.stops * self.is_split + source, target) for source, target in legs}
        if self.is_split:
            self.required |= {(stop, self.stops + stop) for stop in range(self.stops)}

    def length(self, ends: Edge) -> float:
        target, source = ends
        if self.is_split:
            if not target < self.stops <= source:
                return math.inf
            source -= self.stops
        if source == target or self.instance.cities in (source, target):
            return 0.0
        return self.instance.distance(source, target)

    def legs(self, tour: list[int]) -> list[float]:
        require(sorted(tour) == list(range(self.instance.cities)), "the tour is no order of the cities")
        require(self.start in (None, tour[0]) and self.end in (None, tour[-1]), "the path has other ends")
        nodes = tour + list(range(len(tour), self.stops))
        if self.is_split:
            nodes = [node for stop in nodes for node in (stop, self.stops + stop)]
        edges = [edge(u, v) for u, v in zip(nodes, nodes[1:] + nodes[:1], strict=True)]
        require(self.required <= set(edges), "the tour leaves out a required edge")
        require(all(math.isfinite(self.length(ends)) for ends in edges), "the tour uses a missing edge")
        return [self.length(ends) for ends in edges]


# Inequalities


@dataclass
class Row:
    """The left side adds up weighted boundaries of sets, and for a parity inequality the dominoes and F."""

    right_side: int
    boundaries: list[tuple[frozenset[int], int]] = field(default_factory=list)
    handle: frozenset[int] = frozenset()
    dominoes: list[tuple[frozenset[int], frozenset[int]]] = field(default_factory=list)

    def weighted_sets(self) -> list[tuple[frozenset[int], int]]:
        return [*self.boundaries, (self.handle, 1), *((half, 1) for halves in self.dominoes for half in halves)]

    def coefficient(self, u: int, v: int) -> int:
        total = sum(weight for nodes, weight in self.boundaries if (u in nodes) != (v in nodes))
        in_f = (u in self.handle) != (v in self.handle)
        for a, b in self.dominoes:
            total += (u in a, u in b) != (v in a, v in b)
            in_f ^= (u in a and v in b) or (u in b and v in a)
        return total + in_f


@dataclass
class LocalRow(Row):
    """An edge counts as the distance between its ends' atoms. The boundaries only limit that from above."""

    atom_of: dict[int, int] = field(default_factory=dict)
    distances: list[list[float]] = field(default_factory=list)

    def coefficient(self, u: int, v: int) -> int:
        return int(self.distances[self.atom_of.get(u, 0)][self.atom_of.get(v, 0)])


def subtour(nodes: frozenset[int], count: int, right_side: int = 2) -> Row:
    require(0 < len(nodes) < count, "a set is empty or holds every node")
    return Row(right_side, [(nodes, 1)])


def parity(sets: list[frozenset[int]], count: int) -> Row:
    if len(sets) == 1:
        return subtour(sets[0], count)
    require(len(sets) % 4 == 3, "the number of dominoes is not odd")
    require(len(sets[0]) < count, "a handle holds every node")
    dominoes = list(zip(sets[1::2], sets[2::2], strict=True))
    require(all(a and b and not a & b and len(a | b) < count for a, b in dominoes), "a domino is not one")
    return Row(3 * len(dominoes) + 1, handle=sets[0], dominoes=dominoes)


def star(handles: list[frozenset[int]], teeth: list[frozenset[int]], count: int) -> Row:
    require(1 <= len(handles) <= 1000, "a star has 1 to 1000 handles")
    require(all(inner <= outer for inner, outer in itertools.pairwise(handles)), "the handles are not nested")
    require(len(frozenset().union(*teeth)) == sum(map(len, teeth)), "the teeth overlap")
    row = Row(0, [(handle, 1) for handle in handles])
    for handle in handles:
        split_count = sum(0 < len(tooth & handle) < len(tooth) for tooth in teeth)
        require(split_count % 2 == 1, "a handle splits an even number of teeth")
        row.right_side += split_count + 1
    for tooth in teeth:
        splits = Counter(tooth & handle for handle in handles if 0 < len(tooth & handle) < len(tooth))
        require(bool(splits) and len(tooth) < count, "a tooth is not split, or holds every node")
        row.boundaries.append((tooth, max(splits.values())))
        row.right_side += 2 * max(splits.values())
    return row


def shortest_walk(links: list[list[int]], budget: Budget) -> int:
    """Uses each link 0, 1 or 2 times. A state is the groups of joined open atoms, and the odd ones."""
    best: dict[tuple[frozenset[frozenset[int]], frozenset[int]], int] = {(frozenset(), frozenset()): 0}
    atoms_of = [frozenset(link[:2]) for link in links]
    closing = [ends.difference(*atoms_of[index + 1 :]) for index, ends in enumerate(atoms_of)]
    open_atoms: frozenset[int] = frozenset()
    for ends, finished in zip(atoms_of, closing, strict=True):
        require(len(open_atoms | ends) <= 16, "more than 16 atoms are open at once")
        open_atoms = (open_atoms | ends) - finished
    states = 0
    for index, (ends, finished) in enumerate(zip(atoms_of, closing, strict=True)):
        length = links[index][2]
        before, best = best, {}
        for (groups, odd), total in before.items():
            touched = {next((group for group in groups if end in group), frozenset([end])) for end in ends}
            for uses in range(3):
                parts = [part - finished for part in ([frozenset().union(*touched)] if uses else touched)]
                state = (groups - touched | set(parts), odd ^ ends if uses == 1 else odd)
                is_joined = all(parts) or (index == len(links) - 1 and len(parts) == 1)
                if is_joined and not state[1] & finished and total + uses * length < best.get(state, math.inf):
                    best[state] = total + uses * length
        states += len(best)
        require(states <= 4_000_000, "a local cut has more than four million states")
        budget.spend("states in local cuts", len(best))
    return min(best.values())


def local(atoms: list[frozenset[int]], links: list[list[int]], count: int, budget: Budget) -> Row:
    require(len(atoms) < 256 and len(links) <= 1024, "a local cut has at most 256 atoms and 1024 links")
    budget.spend("steps of pricing", (len(atoms) + 1) ** 3)
    atom_of = {node: own for own, atom in enumerate(atoms, 1) for node in atom}
    require(bool(atoms) and all(atoms) and len(atom_of) < count, "an atom is empty")
    require(len(atom_of) == sum(map(len, atoms)), "the atoms overlap")
    numbers = range(len(atoms) + 1)
    distances = [[0 if a == b else math.inf for b in numbers] for a in numbers]
    for a, b, length in links:
        require(item(numbers, a) != item(numbers, b) and length <= 1000, "a link is a loop, or too long")
        distances[a][b] = distances[b][a] = min(length, distances[a][b])
    for via, a, b in itertools.product(numbers, repeat=3):
        distances[a][b] = min(distances[a][b], distances[a][via] + distances[via][b])
    require(math.inf not in distances[0], "the links do not join all atoms")
    boundaries = [(atom, int(distances[0][own])) for own, atom in enumerate(atoms, 1)]
    return LocalRow(shortest_walk(links, budget), boundaries, atom_of=atom_of, distances=distances)


def spell_out(runs: list[int], order: list[int], budget: Budget) -> frozenset[int]:
    require(len(runs) % 2 == 0, "a set is not runs")
    ends = list(itertools.accumulate(runs))
    require(sum(runs) <= len(order), "a set runs beyond the order")
    budget.spend("nodes in sets", sum(runs[1::2]))
    return frozenset(node for start, end in zip(ends[::2], ends[1::2], strict=True) for node in order[start:end])


# Bounds


MOST_UNITS = 2**96


class Duals:
    """Dual values, and all lengths, as whole multiples of one power of two."""

    def __init__(self, graph: Graph, stored: Any, cuts: list[Row], branches: list[Row], budget: Budget) -> None:
        self.graph, self.budget = graph, budget
        self.is_ray: bool = stored["ray"]
        self.exponent: int = item(range(-1000, 401), stored["exponent"] + 1000)
        self.at_node: list[int] = stored["nodes"]
        require(len(self.at_node) == graph.nodes, "the node duals do not fit the graph")
        require(all(a[0] < b[0] for a, b in itertools.pairwise(stored["cuts"])), "the indices of the cuts do not rise")
        self.rows: list[tuple[Row, int]] = [(item(cuts, index), dual) for index, dual in stored["cuts"]]
        require(all(dual >= 0 for _, dual in self.rows), "a cut has a negative dual")
        for depth, dual in enumerate(stored["branches"]):
            branch = item(branches, depth)
            require(dual >= 0 or branch.right_side == 2, "a branch's inequality has a negative dual")
            self.rows.append((branch, dual))

        # An edge gets something from a row only through sets that hold just one of its ends.
        self.sets_at: list[set[tuple[int, int]]] = [set() for _ in self.at_node]
        self.reach = list(self.at_node)
        sizes = [abs(dual) for dual in self.at_node]
        for index, (row, dual) in enumerate(self.rows):
            for place, (nodes, weight) in enumerate(row.weighted_sets()):
                budget.spend("steps of pricing", 1 + len(nodes))
                key = (index, place)
                for node in nodes:
                    self.sets_at[node].add(key)
                    self.reach[node] += weight * max(dual, 0)
                    sizes[node] += weight * abs(dual)
        require(max(sizes) < 2**60, "the duals at a node add up to 2^60 or more")

    def units(self, length: float) -> int:
        numerator, denominator = length.as_integer_ratio()
        return (numerator << max(-self.exponent, 0)) // (denominator << max(self.exponent, 0))

    def reduced_cost(self, ends: Edge, limit: float) -> float:
        """Exact, and a whole number, if it is below the limit. Minus infinity for a length too far below zero."""
        u, v = ends
        length = self.graph.length(ends)
        if math.isinf(length):
            return math.inf
        cost = 0 if self.is_ray else min(self.units(length), MOST_UNITS)
        if cost < -MOST_UNITS:
            return -math.inf
        if cost - self.reach[u] - self.reach[v] >= limit:
            return math.inf
        self.budget.spend("steps of pricing", (len(self.sets_at[u]) + len(self.sets_at[v])) // 8)
        touched = [self.rows[index] for index in {index for index, _ in self.sets_at[u] ^ self.sets_at[v]}]
        parts = sum(1 + len(row.boundaries) + len(row.dominoes) for row, _ in touched)
        self.budget.spend("steps of pricing", parts // 8)
        return cost - self.at_node[u] - self.at_node[v] - sum(dual * row.coefficient(u, v) for row, dual in touched)

    def shortfall(self, edges: list[Edge] | None, bound: float) -> float:
        """What the total over these edges, or over all, lacks to reach the bound."""
        graph = self.graph
        if any(math.isinf(graph.length(ends)) for ends in graph.required):
            return 0
        self.budget.spend("steps of pricing", graph.nodes**2 // 2 if edges is None else len(edges))
        constant = 2 * sum(self.at_node) + sum(dual * row.right_side for row, dual in self.rows)
        required = sum(self.reduced_cost(ends, math.inf) for ends in graph.required)
        others = (ends for ends in (all_pairs(graph) if edges is None else edges) if ends not in graph.required)
        total = constant + required + sum(min(0, self.reduced_cost(ends, 0)) for ends in others)
        if self.is_ray:
            return 1 - total
        if math.isinf(bound) or math.isinf(total):
            return math.inf
        return (self.units(math.ceil(bound) - 1) + 1 if graph.instance.is_whole else -self.units(-bound)) - total


def all_pairs(graph: Graph) -> Iterator[Edge]:
    return itertools.combinations(range(graph.nodes), 2)


def leaves(tree: list[Any], sets: list[frozenset[int]], count: int) -> Iterator[tuple[Any, list[Row]]]:
    """Each leaf's duals, and the branches above it."""
    path: list[Row] = []
    # The depth of each node that is still to come, and the branch that leads to it.
    waiting: list[tuple[int, list[Row]]] = [(0, [])]
    for node in tree:
        require(bool(waiting), "the tree goes on after its last leaf")
        depth, last_branch = waiting.pop()
        path[depth:] = last_branch
        if "branch" in node:
            require(len(path) < 10_000, "the tree is deeper than 10,000")
            waiting += [(len(path), [subtour(item(sets, node["branch"]), count, crossings)]) for crossings in (4, 2)]
        else:
            yield node["leaf"], path
    require(not waiting, "a leaf of the tree is missing")


def check_bound(graph: Graph, proof: Any, bound: float) -> None:
    budget = Budget(proof, graph.nodes)
    require(sorted(proof["order"]) == list(range(graph.nodes)), "the order does not list each node once")
    sets = [spell_out(runs, proof["order"], budget) for runs in proof["sets"]]

    def chosen(indices: list[int]) -> list[frozenset[int]]:
        own = [item(sets, index) for index in indices]
        budget.spend("steps of pricing", sum(map(len, own)))
        return own

    def row(cut: Any) -> Row:
        if "local" in cut:
            atoms = chosen(cut["local"]["atoms"])
            budget.spend("nodes in sets", sum(map(len, atoms)))
            return local(atoms, cut["local"]["links"], graph.nodes, budget)
        if "star" in cut:
            handles, teeth = chosen(cut["star"]["handles"]), chosen(cut["star"]["teeth"])
            budget.spend("steps of pricing", len(handles) * sum(1 + len(tooth) for tooth in teeth))
            return star(handles, teeth, graph.nodes)
        return parity(chosen(cut["parity"]), graph.nodes)

    cuts = [row(cut) for cut in proof["cuts"]]
    kept = None
    if elimination := proof.get("elimination"):
        kept = [(u, v) for u, v in elimination["edges"]]
        are_rising = all(u < v < graph.nodes for u, v in kept) and all(a < b for a, b in itertools.pairwise(kept))
        require(are_rising, "the kept edges are not rising pairs of rising nodes")
        require(not elimination["duals"]["ray"], "the elimination is a ray")
        duals = Duals(graph, elimination["duals"], cuts, [], budget)
        missing, staying = duals.shortfall(None, bound), graph.required.union(kept)
        for ends in all_pairs(graph):
            if missing > 0 and ends not in staying and math.isfinite(graph.length(ends)):
                require(duals.reduced_cost(ends, missing) >= missing, f"the edge {ends} is not ruled out")
    for index, (stored, branches) in enumerate(leaves(proof["tree"], sets, graph.nodes)):
        require(Duals(graph, stored, cuts, branches, budget).shortfall(kept, bound) <= 0, f"leaf {index} falls short")


def check_subsets(graph: Graph, proof: Any, bound: float) -> None:
    """Finds the shortest tour by dynamic programming. It takes some seconds for 20 stops."""
    tables = ("order", "sets", "cuts", "elimination", "tree")
    require(not any(map(proof.get, tables)), "it has other evidence beside the search over subsets")
    require(graph.stops <= 21, "the search over subsets takes at most 21 stops")
    unit = Fraction(2) ** item(range(-1000, 401), proof["subsets"]["exponent"] + 1000)
    # A required leg earns more than any tour costs, and a missing one costs more than all can earn.
    reward, missing = 2**104, 2**120

    def cost(source: int, target: int) -> int:
        ends = edge(graph.stops * graph.is_split + source, target)
        if source == target or math.isinf(graph.length(ends)):
            return missing
        units: int = min(Fraction(graph.length(ends)) // unit, 2**96)
        require(units >= -(2**96), "a length is too far below zero for its units")
        return units - reward * (ends in graph.required)

    home = graph.stops - 1
    into = [[cost(source, target) for source in range(graph.stops)] for target in range(graph.stops)]
    # For each set of so many stops, and each last stop, the cheapest path from home through it.
    paths = {0: [missing] * home + [0]}
    for _ in range(home):
        longer: dict[int, list[int]] = {}
        for visited, lengths in paths.items():
            for stop in range(home):
                if not visited >> stop & 1:
                    if (own := longer.get(visited | 1 << stop)) is None:
                        own = longer[visited | 1 << stop] = [missing] * graph.stops
                    own[stop] = min(map(operator.add, lengths, into[stop]))
        paths = longer
    required_legs = len(graph.required) - graph.stops * graph.is_split
    total = min(map(operator.add, paths[2**home - 1], into[home])) + reward * required_legs
    proved = math.ceil(total * unit) if graph.instance.is_whole else total * unit
    require(total >= reward // 4 or proved >= bound, "a tour is below the bound")


def check_claims(instance: Instance, graph: Graph, claims: Any, bound: float) -> dict[str, float | None]:
    """Checks the tour, its length and `optimal` against a bound. Returns the measured length and the tolerance."""
    if claims.get("tour") is None or claims.get("tour_length") is None:
        is_bare = claims.get("tour") is None and claims.get("tour_length") is None
        require(is_bare and not claims["optimal"], "it lacks the tour or its length")
        return {"tour_length": None, "tolerance": None}
    legs = [Fraction(leg) for leg in graph.legs(claims["tour"])]
    length, size = sum(legs), sum(map(abs, legs))
    is_exact = instance.is_whole and size < 9e15
    error = abs(Fraction(claims["tour_length"]) - length)
    require(error <= (0 if is_exact else size / 10**12), "the tour has another length")
    require(math.isfinite(bound), "it has a tour, yet claims that there is none")
    gap = length - (math.ceil(bound) if instance.is_whole else Fraction(bound))
    is_optimal = is_exact and gap <= 0 if instance.is_whole else gap <= size / 10**7
    require(is_optimal or not claims["optimal"], "the bound does not prove the tour optimal")
    return {"tour_length": float(length), "tolerance": float(max(gap, 0)) if claims["optimal"] else None}


def check(instance_text: str, file: Any) -> dict[str, Any]:
    is_bound = type(file) is dict and file.get("format") == "domino-bound/2"
    proof = file["certificate"] if is_bound else file
    expect(fits(proof, OneOf(PROOF, PROOF_2, BY_SUBSETS)), "it does not have the fields of a proof")
    instance = read_instance(instance_text, proof["cities"])
    bound = math.inf if proof.get("bound") is None else float(proof["bound"])
    if is_bound:
        expect(fits(file["bound"], float), "the bound is no number")
        expect("EDGE_DATA_SECTION" not in instance_text, "a bound ignores EDGE_DATA_SECTION; try domino verify")
        require(proof["route"] == "round-trip" and file["bound"] <= bound, "the certificate is for another bound")
        instance.fixed = []
        claims = {name: file.get(name) for name in ("tour", "tour_length")} | {"optimal": file.get("optimal", False)}
        expect(all(fits(value, PROOF[name]) for name, value in claims.items()), "its tour is not well formed")
        if claims["tour"] is not None and claims["tour_length"] is None:
            claims["tour_length"] = math.fsum(Graph(instance, "round-trip").legs(claims["tour"]))
        check_claims(instance, Graph(instance, "round-trip"), claims, file["bound"])
    require(proof["cities"] == instance.cities, "it is for another number of cities")
    graph = Graph(instance, proof["route"])
    measured = check_claims(instance, graph, proof, bound)
    (check_subsets if "subsets" in proof else check_bound)(graph, proof, bound)
    return {name: proof.get(name) for name in ("route", "bound", "optimal")} | measured


def main(arguments: list[str]) -> int:
    if len(arguments) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        with open(arguments[0], encoding="utf-8-sig") as instance, open(arguments[1], encoding="utf-8-sig") as proof:
            print(json.dumps({"valid": True, **check(instance.read(), parse(proof.read()))}))
    except Invalid as fault:
        print(json.dumps({"valid": False, "fault": str(fault)}))
        return 1
    except (OSError, ValueError, LookupError, ArithmeticError, RecursionError, MemoryError, csv.Error) as error:
        print(f"cannot check the proof: {error!r}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
