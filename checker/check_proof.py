#!/usr/bin/env python3
"""Checks a domino-proof/1 file against its instance, following docs/proofs.md and nothing else.

    check_proof.py INSTANCE PROOF

The instance is a TSPLIB file, or a CSV file: coordinates under the headings x,y or lat,lon, or a
bare square matrix. Of a domino-bound/2 file, it checks the bound and nothing else.
Exit status: 0 the proof holds, 1 it does not, 2 a file cannot be read.
It needs Python 3.10, and no package.
"""

import csv
import itertools
import json
import math
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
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


def whole_numbers(values: Any) -> list[int]:
    require(all(type(value) is int for value in values), "a number is not whole")
    return list(values)


def item(items: Sequence[Any], index: Any) -> Any:
    require(type(index) is int and 0 <= index < len(items), f"there is no entry {index}")
    return items[index]


# The instance


@dataclass
class Instance:
    cities: int
    distance: Callable[[int, int], float]
    is_whole: bool
    is_directed: bool = False
    fixed: list[Edge] = field(default_factory=list)


def euclidean(p: Place, q: Place) -> float:
    return math.sqrt(sum((a - b) * (a - b) for a, b in zip(p, q, strict=True)))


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
    "MAN": lambda p, q: int(sum(abs(a - b) for a, b in zip(p, q, strict=True)) + 0.5),
    "MAX": lambda p, q: int(max(abs(a - b) for a, b in zip(p, q, strict=True)) + 0.5),
    "ATT": lambda p, q: math.ceil(math.sqrt(sum((a - b) * (a - b) for a, b in zip(p, q, strict=True)) / 10.0)),
    "GEO": geo,
}


def from_matrix(rows: list[list[float]], is_directed: bool) -> Instance:
    pairs = [(rows[u][v], rows[v][u]) for u, v in itertools.permutations(range(len(rows)), 2)]
    # Fractions that differ only in their last digits count as the lesser of the two.
    differing = ((a, b) for a, b in pairs if a != b)
    is_directed |= any(a % 1 == b % 1 == 0 or abs(a - b) > 1e-12 * min(abs(a), abs(b)) for a, b in differing)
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


def read_tsplib(text: str) -> Instance:
    fields: dict[str, str] = {}
    sections: dict[str, list[list[float]]] = {}
    rows: list[list[float]] = []
    for line in re.split(r"\n\s*EOF", text)[0].splitlines():
        if match := re.match(r"\s*([A-Z_]{4,})\s*:?\s*(\S*)", line):
            fields[match[1]] = match[2]
            rows = sections.setdefault(match[1], [])
        elif line.strip():
            rows.append([float(word) for word in line.split()])
    if fields.get("TYPE", "TSP") not in ("TSP", "ATSP") and "VRP" not in fields["TYPE"]:
        raise ValueError(f"TYPE is {fields['TYPE']}")

    def numbers(section: str) -> list[float]:
        return [value for row in sections.get(section, []) for value in row]

    if fields["EDGE_WEIGHT_TYPE"] == "EXPLICIT":
        cities = int(fields["DIMENSION"])
        ids = [float(number) for number in range(1, cities + 1)]
        matrix = explicit_rows(fields["EDGE_WEIGHT_FORMAT"], cities, numbers("EDGE_WEIGHT_SECTION"))
        instance = from_matrix(matrix, fields.get("TYPE") == "ATSP")
    else:
        listed = sections["NODE_COORD_SECTION"]
        if max(listed)[0] - min(listed)[0] == len(listed) - 1:
            listed.sort()
        ids = [row[0] for row in listed]
        kind = fields["EDGE_WEIGHT_TYPE"].split("_")[0]
        rule = euclidean if kind == "EXACT" else RULES[kind]
        instance = Instance(len(listed), lambda u, v: rule(listed[u][1:], listed[v][1:]), kind != "EXACT")

    city = {number: index for index, number in enumerate(ids)}

    def pairs(section: str) -> list[Edge]:
        ends = [city[number] for number in numbers(section) if number != -1]
        return list(zip(ends[::2], ends[1::2], strict=True))

    instance.fixed = pairs("FIXED_EDGES_SECTION") + pairs("FIXED_EDGES")
    if "EDGE_DATA_SECTION" in sections:
        if fields["EDGE_DATA_FORMAT"] == "ADJ_LIST":
            lists = itertools.groupby(numbers("EDGE_DATA_SECTION"), lambda number: number == -1)
            cities_in = [[city[number] for number in group] for is_end, group in lists if not is_end]
            allowed = {(first, other) for first, *others in cities_in for other in others}
        else:
            allowed = set(pairs("EDGE_DATA_SECTION"))
        if not instance.is_directed:
            allowed |= {(v, u) for u, v in allowed}
        distance = instance.distance
        instance.distance = lambda u, v: distance(u, v) if (u, v) in allowed else math.inf
        instance.is_whole = all(math.isinf(distance(u, v)) or distance(u, v) % 1 == 0 for u, v in allowed)
    return instance


def read_instance(text: str) -> Instance:
    if "_SECTION" in text:
        return read_tsplib(text)
    rows = [row for row in csv.reader(text.splitlines()) if row]
    headings = [cell.strip().lower() for cell in rows[0]]
    for axes, rule in [(("lat", "lon"), great_circle), (("x", "y", "z"), euclidean), (("x", "y"), euclidean)]:
        if all(axis in headings for axis in axes):
            places = [[float(row[headings.index(axis)]) for axis in axes] for row in rows[1:]]
            return from_places(places, rule)
    if any(len(row) != len(rows) for row in rows):
        raise ValueError("it is not TSPLIB, coordinates under x,y or lat,lon, or a square matrix")
    return from_matrix([[float(cell) for cell in row] for row in rows], False)


def from_places(places: Sequence[Place], rule: Callable[[Place, Place], float]) -> Instance:
    return Instance(len(places), lambda u, v: rule(places[u], places[v]), False)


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
        self.start: int | None = None if route == "round-trip" else route["path"]["start"]
        self.end: int | None = None if route == "round-trip" else route["path"]["end"]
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
        require(sorted(whole_numbers(tour)) == list(range(self.instance.cities)), "the tour is no order of the cities")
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
    dominoes = list(zip(sets[1::2], sets[2::2], strict=True))
    require(all(a and b and not a & b and len(a | b) < count for a, b in dominoes), "a domino is not one")
    return Row(3 * len(dominoes) + 1, handle=sets[0], dominoes=dominoes)


def star(handles: list[frozenset[int]], teeth: list[frozenset[int]], count: int) -> Row:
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


def shortest_walk(links: list[list[int]]) -> int:
    """Uses each link 0, 1 or 2 times. A state is the groups of joined open atoms, and the odd ones."""
    best: dict[tuple[frozenset[frozenset[int]], frozenset[int]], int] = {(frozenset(), frozenset()): 0}
    for index, (a, b, length) in enumerate(links):
        ends = frozenset((a, b))
        finished = ends - {atom for link in links[index + 1 :] for atom in link[:2]}
        before, best = best, {}
        for (groups, odd), total in before.items():
            touched = {next((group for group in groups if end in group), frozenset([end])) for end in ends}
            for uses in range(3):
                parts = [part - finished for part in ([frozenset().union(*touched)] if uses else touched)]
                state = (groups - touched | set(parts), odd ^ ends if uses == 1 else odd)
                is_joined = all(parts) or (index == len(links) - 1 and len(parts) == 1)
                if is_joined and not state[1] & finished and total + uses * length < best.get(state, math.inf):
                    best[state] = total + uses * length
    return min(best.values())


def local(atoms: list[frozenset[int]], links: list[list[int]], count: int) -> Row:
    atom_of = {node: number for number, atom in enumerate(atoms, 1) for node in atom}
    require(bool(atoms) and all(atoms) and len(atom_of) < count, "an atom is empty")
    require(len(atom_of) == sum(map(len, atoms)), "the atoms overlap")
    numbers = range(len(atoms) + 1)
    distances = [[0 if a == b else math.inf for b in numbers] for a in numbers]
    for a, b, length in map(whole_numbers, links):
        require(item(numbers, a) != item(numbers, b) and length >= 0, "a link is a loop, or negative")
        distances[a][b] = distances[b][a] = min(length, distances[a][b])
    for via, a, b in itertools.product(numbers, repeat=3):
        distances[a][b] = min(distances[a][b], distances[a][via] + distances[via][b])
    require(math.inf not in distances[0], "the links do not join all atoms")
    boundaries = [(atom, int(distances[0][number])) for number, atom in enumerate(atoms, 1)]
    return LocalRow(shortest_walk(links), boundaries, atom_of=atom_of, distances=distances)


def spell_out(runs: list[int], order: list[int]) -> frozenset[int]:
    require(len(runs) % 2 == 0 and min(whole_numbers(runs), default=0) >= 0, "a set is not runs")
    ends = list(itertools.accumulate(runs))
    require(sum(runs) <= len(order), "a set runs beyond the order")
    return frozenset(node for start, end in zip(ends[::2], ends[1::2], strict=True) for node in order[start:end])


# Bounds


class Duals:
    """Dual values, and all lengths, as whole multiples of one power of two."""

    def __init__(self, graph: Graph, stored: Any, cuts: list[Row], branches: list[Row]) -> None:
        self.graph = graph
        self.is_ray = stored["ray"] is True
        self.exponent: int = item(range(-1000, 401), stored["exponent"] + 1000)
        self.at_node = whole_numbers(stored["nodes"])
        require(len(self.at_node) == graph.nodes, "the node duals do not fit the graph")
        self.rows: list[tuple[Row, int]] = [(item(cuts, index), dual) for index, dual in stored["cuts"]]
        require(all(dual >= 0 for _, dual in self.rows), "a cut has a negative dual")
        for depth, dual in enumerate(stored["branches"]):
            branch = item(branches, depth)
            require(dual >= 0 or branch.right_side == 2, "a branch's inequality has a negative dual")
            self.rows.append((branch, dual))
        whole_numbers([dual for _, dual in self.rows])

        # An edge gets something from a row only through sets that hold just one of its ends.
        self.sets_at: list[set[tuple[int, int]]] = [set() for _ in self.at_node]
        self.reach = list(self.at_node)
        for index, (row, dual) in enumerate(self.rows):
            for place, (nodes, weight) in enumerate(row.weighted_sets()):
                for node in nodes:
                    self.sets_at[node].add((index, place))
                    self.reach[node] += weight * max(dual, 0)

    def units(self, length: float) -> int:
        numerator, denominator = length.as_integer_ratio()
        return (numerator << max(-self.exponent, 0)) // (denominator << max(self.exponent, 0))

    def reduced_cost(self, ends: Edge, limit: float) -> float:
        """Exact, and a whole number, if it is below the limit."""
        u, v = ends
        length = self.graph.length(ends)
        if math.isinf(length):
            return math.inf
        cost = 0 if self.is_ray else self.units(length)
        if cost - self.reach[u] - self.reach[v] >= limit:
            return math.inf
        touched = [self.rows[index] for index in {index for index, _ in self.sets_at[u] ^ self.sets_at[v]}]
        return cost - self.at_node[u] - self.at_node[v] - sum(dual * row.coefficient(u, v) for row, dual in touched)

    def total(self, edges: Iterator[Edge]) -> float:
        if any(math.isinf(self.graph.length(ends)) for ends in self.graph.required):
            return math.inf
        constant = 2 * sum(self.at_node) + sum(dual * row.right_side for row, dual in self.rows)
        required = sum(self.reduced_cost(ends, math.inf) for ends in self.graph.required)
        others = sum(min(0, self.reduced_cost(ends, 0)) for ends in edges if ends not in self.graph.required)
        return constant + required + others

    def needed_total(self, bound: float) -> float:
        """The least total that shows that no tour is shorter than the bound."""
        if self.is_ray:
            return 1
        if math.isinf(bound):
            return math.inf
        if self.graph.instance.is_whole:
            return self.units(math.ceil(bound) - 1) + 1
        return -self.units(-bound)


def leaves(tree: list[Any], sets: list[frozenset[int]], count: int) -> Iterator[tuple[Any, list[Row]]]:
    """Each leaf's duals, and the branches above it."""
    waiting: list[list[Row]] = [[]]
    for node in tree:
        require(bool(waiting), "the tree goes on after its last leaf")
        above = waiting.pop()
        if "branch" in node:
            waiting += [[*above, subtour(item(sets, node["branch"]), count, crossings)] for crossings in (4, 2)]
        else:
            yield node["leaf"], above
    require(not waiting, "a leaf of the tree is missing")


def check_bound(graph: Graph, proof: Any, bound: float) -> None:
    order = whole_numbers(proof["order"])
    require(sorted(order) == list(range(graph.nodes)), "the order does not list each node once")
    sets = [spell_out(runs, order) for runs in proof["sets"]]

    def chosen(indices: list[int]) -> list[frozenset[int]]:
        return [item(sets, index) for index in indices]

    def row(cut: Any) -> Row:
        if "local" in cut:
            return local(chosen(cut["local"]["atoms"]), cut["local"]["links"], graph.nodes)
        if "star" in cut:
            return star(chosen(cut["star"]["handles"]), chosen(cut["star"]["teeth"]), graph.nodes)
        return parity(chosen(cut["parity"]), graph.nodes)

    cuts = [row(cut) for cut in proof["cuts"]]

    def all_edges() -> Iterator[Edge]:
        return itertools.combinations(range(graph.nodes), 2)

    kept = None
    if elimination := proof["elimination"]:
        kept = {edge(item(range(graph.nodes), u), item(range(graph.nodes), v)) for u, v in elimination["edges"]}
        duals = Duals(graph, elimination["duals"], cuts, [])
        missing = duals.needed_total(bound) - duals.total(all_edges())
        for ends in all_edges():
            is_ruled_out = ends in kept or ends in graph.required or missing <= 0
            require(is_ruled_out or duals.reduced_cost(ends, missing) >= missing, f"the edge {ends} is not ruled out")
    for number, (stored, branches) in enumerate(leaves(proof["tree"], sets, graph.nodes)):
        duals = Duals(graph, stored, cuts, branches)
        total = duals.total(all_edges() if kept is None else iter(kept))
        require(total >= duals.needed_total(bound), f"leaf {number} does not reach the bound")


def check(instance: Instance, proof: Any) -> dict[str, Any]:
    if proof["format"] == "domino-bound/2":
        stated, proof = proof["bound"], proof["certificate"]
        require(proof["route"] == "round-trip" and stated <= proof["bound"], "the certificate is for another bound")
        instance.fixed = []
    require(proof["format"] == "domino-proof/1", "the format is not domino-proof/1")
    require(proof["cities"] == instance.cities, "it is for another number of cities")
    graph = Graph(instance, proof["route"])
    bound = math.inf if proof["bound"] is None else float(proof["bound"])
    if proof["tour"] is None:
        require(proof["tour_length"] is None and not proof["optimal"], "there is no tour")
    else:
        legs = [Fraction(leg) for leg in graph.legs(proof["tour"])]
        length, size = sum(legs), sum(map(abs, legs))
        error = abs(Fraction(proof["tour_length"]) - length)
        require(error <= (0 if instance.is_whole and size < 9e15 else size / 10**9), "the tour has another length")
        require(math.isfinite(bound), "it has a tour, yet claims that there is none")
        is_optimal = math.ceil(bound) >= length if instance.is_whole else length - Fraction(bound) <= size / 10**7
        require(is_optimal or not proof["optimal"], "the bound does not prove the tour optimal")
    check_bound(graph, proof, bound)
    return {name: proof[name] for name in ("route", "tour_length", "bound", "optimal")}


def main(arguments: list[str]) -> int:
    if len(arguments) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        with open(arguments[0], encoding="utf-8-sig") as file:
            instance = read_instance(file.read())
        with open(arguments[1], encoding="utf-8-sig") as file:
            proof = json.load(file)
        print(json.dumps({"valid": True, **check(instance, proof)}))
    except Invalid as fault:
        print(json.dumps({"valid": False, "fault": str(fault)}))
        return 1
    except (OSError, ValueError, LookupError, TypeError, ArithmeticError) as error:
        print(f"cannot read the files: {error!r}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
