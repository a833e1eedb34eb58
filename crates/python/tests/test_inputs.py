"""Every way to give an instance leads to the same optimum, in the caller's labels."""

import io
import itertools
import math
import warnings
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from domino_tsp import Instance, Point, bound, read, separate, solve, tighten, verify

NAMES = ["Elm", "Ash", "Cedar", "Birch", "Fir"]
XY = np.array([[0, 0], [8, 6], [8, 0], [0, 6], [4, 9]])
MATRIX = np.hypot(*(XY[:, None] - XY).T)
PAIRS = {(NAMES[u], NAMES[v]): MATRIX[u, v] for u, v in itertools.combinations(range(5), 2)}
TRIPLES = [(*pair, length) for pair, length in PAIRS.items()]
LABELLED = pd.DataFrame(MATRIX, NAMES, NAMES)


def legs(tour):
    return list(zip(tour, tour[1:] + tour[:1], strict=True))


def edges_of(tour):
    return {frozenset(leg) for leg in legs(tour)}


@pytest.mark.parametrize(
    "points",
    [
        *(XY.astype(kind) for kind in ["u1", "i2", ">i4", "u8", "f2", "f4", ">f8", np.longdouble, object]),
        np.asfortranarray(XY),
        XY[::-1].copy()[::-1],
        np.repeat(XY, 2, axis=1)[:, ::2],
        np.column_stack([XY, np.ones(5)]),
        np.rec.fromarrays(XY.T, names="x,y"),
        [(Decimal(x), Fraction(y)) for x, y in XY.tolist()],
        zip(*XY.T, strict=True),
        pd.DataFrame(XY),
    ],
)
def test_arrays_of_any_type_and_stride(points):
    found = solve(points=points)
    assert (found.tour_length, found.optimal, edges_of(found.tour)) == (30, True, edges_of([0, 2, 1, 4, 3]))


@pytest.mark.parametrize(
    "given",
    [
        {"points": dict(zip(NAMES, XY, strict=True))},
        {"points": XY, "labels": NAMES},
        {"instance": pd.DataFrame({"size": 7, "Y": XY[:, 1], "X": XY[:, 0]}, NAMES)},
        {"instance": pd.DataFrame({"a": XY[:, 0], "b": 1, "c": XY[:, 1]}, NAMES), "columns": ["a", "c"]},
        {"instance": LABELLED},
        {"distances": LABELLED[sorted(NAMES)]},
        {"instance": LABELLED.reset_index()},
        {"distances": pd.DataFrame(MATRIX, columns=NAMES)},
        {"distances": PAIRS},
        {"distances": LABELLED.to_dict()},
        {"distances": LABELLED.stack()},
        {"edges": TRIPLES},
        {"instance": pd.DataFrame(TRIPLES, columns=["From", "To", "km"])},
        {"instance": nx.from_pandas_adjacency(LABELLED)},
        {
            "instance": nx.MultiGraph([(u, v, {"km": km + extra}) for u, v, km in TRIPLES for extra in (2, 0)]),
            "weight": "km",
        },
    ],
)
def test_answers_are_in_the_callers_labels(given):
    found = solve(**given, start="Cedar")
    assert (found.tour[0], found.tour_length) == ("Cedar", 30)
    assert edges_of(found.tour) == edges_of(["Elm", "Cedar", "Ash", "Fir", "Birch"])
    others = {name: value for name, value in given.items() if name != "instance"}
    assert verify(given.get("instance"), found, **others).optimal


@pytest.mark.filterwarnings("ignore:.*the diagonal has")
@pytest.mark.parametrize("seed", range(40))
def test_any_small_matrix_agrees_with_enumeration(seed):
    random = np.random.default_rng(seed)
    size = 1 + seed % 7
    matrix = random.integers(-5, 30, (size, size)) / [1, 7][seed % 2]
    matrix[random.random((size, size)) < 0.2] = math.inf
    matrix = np.minimum(matrix, matrix.T) if seed % 3 == 0 else matrix
    is_path = seed % 5 == 0

    def length(tour):
        return sum(matrix[leg] for leg in legs(list(tour))[: size - is_path] if size > 1)

    best = min(map(length, itertools.permutations(range(size))))
    listed = [(u, v, matrix[u, v]) for u, v in np.argwhere(np.isfinite(matrix))]
    instances = [
        Instance(distances=np.ma.masked_invalid(matrix)),
        Instance(edges=listed, directed=True, labels=range(size)),
    ]
    for instance in instances:
        with warnings.catch_warnings():
            if best == math.inf:
                warnings.filterwarnings("ignore", ".*there is no round trip")
            found = solve(instance, path=is_path)
            assert verify(instance, found)
        if best == math.inf:
            assert (found.tour, found.stopped, found._repr_svg_()) == (None, "infeasible", None)
        else:
            assert found.optimal and found.tour_length == pytest.approx(best) == length(found.tour)


def test_degrees_in_a_frame_are_those_of_the_file(examples):
    frame = pd.read_csv(examples / "capitals.csv", index_col=0)
    own, from_file = solve(frame), solve(examples / "capitals.csv")
    assert (own.tour, own.tour_length) == (from_file.names, from_file.tour_length)


def test_graphs_keep_their_direction_and_their_gaps():
    ring = nx.DiGraph(legs([(0, "a"), 5, "c", 2.5]))
    assert solve(ring, weight=None, start=5).tour == [5, "c", 2.5, (0, "a")]
    assert solve(nx.petersen_graph(), weight=None).stopped == "infeasible"


def test_files_are_read_as_the_command_reads_them(examples):
    text = (examples / "towns.tsp").read_text()
    for source in (examples / "towns.tsp", text.encode(), io.StringIO(text)):
        assert read(source).names == list(range(1, 151))
    assert isinstance(read(examples / "comb.x"), Point)
    assert read(b"0 -> 2 -> 1 -> 3 -> 0") == [0, 2, 1, 3]
    assert read(b"48,11\n52,13\n53,10\n", layout="lat-lon").lengths([(0, 1)]) == pytest.approx([467.1], abs=0.1)


def test_doubts_are_warnings_at_the_callers_line():
    with pytest.warns(UserWarning, match="one half of the matrix is zero") as caught:
        solve(distances=np.triu(MATRIX))
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: solve(), "exactly one"),
        (lambda: solve(points=XY, distances=MATRIX), "exactly one"),
        (lambda: solve(points=[]), "no cities"),
        (lambda: solve(points=[(0, 0), (1,)]), "rows of one length"),
        (lambda: solve(points=[("1", "2")]), "real numbers"),
        (lambda: solve(points=XY * 1j), "real numbers"),
        (lambda: solve(points=[(10**400, 0)]), "real numbers"),
        (lambda: solve(points={"a": (0, 0), "b": (1, None)}), "city b has the coordinate NaN"),
        (lambda: solve(points=XY * 1e300), "city 1 has the coordinate"),
        (lambda: solve(points=XY * 20, metric="great-circle"), "no latitude"),
        (lambda: solve(points=XY, metric="crow"), "unknown"),
        (lambda: solve(points=XY, labels="aabcd"), "two cities have the label 'a'"),
        (lambda: solve(np.ones((5, 3))), "say what an array"),
        (lambda: solve(object()), "real numbers"),
        (lambda: solve(distances=XY), "square"),
        (lambda: solve(distances=LABELLED.replace(10, math.nan)), "from Elm to Ash is NaN"),
        (lambda: solve(distances=np.broadcast_to(1, (10**6, 10**6))), "limit"),
        (lambda: solve(distances=LABELLED.rename(columns=str.upper)), "different labels"),
        (lambda: solve(pd.DataFrame({"a": [1], "b": [2]})), "columns="),
        (lambda: solve(edges=[(0, 1, 2), (1, 0, 3)]), "two lengths"),
        (lambda: solve(nx.cycle_graph(4)), "has no 'weight'"),
        (lambda: solve("absent.tsp"), "cannot read absent.tsp"),
        (lambda: solve(b"x,y\n1,2\n3,oops\n4,5\n"), "line 3"),
        (lambda: solve(b"a,b,km\n1,2,5\n2,1,5\n2,3,4\n1,3,4\n"), "use one_way=True"),
        (lambda: solve(b"1,2\n3,4\n5,7\n", timelimit=1), 'no option "timelimit"'),
        (lambda: solve(XY, timelimit=1), "no option timelimit"),
        (lambda: solve(XY, time_limit=math.nan), "time_limit must be a number"),
        (lambda: solve(XY, seed=-1), "seed must be"),
        (lambda: solve(XY, threads=0), "threads must be"),
        (lambda: solve(XY, start=9), "no city 9"),
        (lambda: solve(XY, end=1), "ask for a path"),
        (lambda: solve(XY, tour=[0, 1, 1, 2, 3]), "each city once"),
        (lambda: solve(XY, proof="absent/proof"), "cannot write"),
        (lambda: solve(XY, output="tour.gpx"), "latitudes"),
        (lambda: bound(XY, tour=[0, 1]), "each city once"),
        (lambda: bound(distances=-MATRIX), "Only solve"),
        (lambda: separate([(0, 1)], [1, 2]), "1 edges"),
        (lambda: separate([("a", "b")], [-1]), "from a to b has the value -1"),
        (lambda: separate([], []), "no edges"),
        (lambda: separate([(0, [1])], [1]), "hashable"),
        (lambda: tighten(TRIPLES, [{"handle": NAMES}]), "holds every node"),
        (lambda: tighten(TRIPLES), "cuts must be a list"),
        (lambda: verify(XY, 7), "the result must be"),
    ],
)
def test_bad_input_is_a_value_error_with_the_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
