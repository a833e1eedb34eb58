"""The same answers as the command, and what can be done with them."""

import dataclasses
import itertools
import json
import pickle
import xml.etree.ElementTree as xml

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from domino_tsp import bound, read, separate, solve, tighten, verify


def as_json(cuts):
    return json.loads(cuts.to_json())["cuts"]


def test_solve_gives_the_commands_tour_and_proof(branching, command, tmp_path):
    expected = command("solve", branching, "--seed", 4, "--proof", tmp_path / "expected")
    found = solve(branching, seed=4, threads=1, proof=tmp_path / "proof", output=tmp_path / "best.tour")
    assert all(getattr(found, name) == expected[name] for name in ("tour", "tour_length", "bound", "subproblems"))
    assert (tmp_path / "proof").read_text() == (tmp_path / "expected").read_text()
    assert read(tmp_path / "best.tour") == found.tour
    assert verify(branching, tmp_path / "expected").optimal


def test_verify_can_require_a_proof_of_optimality_for_the_wanted_route(branching):
    points = [(0, 0), (3, 0), (3, 4), (0, 4.5)]
    tour, path = solve(points=points), solve(points=points, path=True, start=1)
    assert verify(points=points, result=tour, optimal=True) and 0 < tour.tolerance < 1e-5
    assert verify(points=points, result=path) and not verify(points=points, result=path, optimal=True)
    assert verify(points=points, result=path, optimal=True, path=True, start=1)
    assert not verify(points=points, result=path, optimal=True, path=True, start=2)
    stopped = solve(branching, time_limit=0)
    assert verify(branching, stopped) and not verify(branching, stopped, optimal=True)


def test_paths_take_a_files_own_names(examples, command):
    found = solve(examples / "capitals.csv", path=True, start="Oslo", end="Rome")
    assert (
        found.tour == command("solve", examples / "capitals.csv", "--path", "--start", "Oslo", "--end", "Rome")["tour"]
    )
    assert (found.names[0], found.names[-1]) == ("Oslo", "Rome")


@pytest.mark.parametrize("cuts", ["domino", "all"])
def test_bound_gives_the_commands_certificate(examples, command, cuts):
    found = bound(examples / "lesson.tsp", cuts=cuts)
    assert json.loads(found.certificate) == command("bound", examples / "lesson.tsp", "--cuts", cuts)
    assert found.subtour_bound < verify(examples / "lesson.tsp", found).bound <= found.tour_length
    assert not verify(examples / "lesson.tsp", dataclasses.replace(found, bound=found.tour_length + 1))


def test_cuts_are_the_commands_however_the_point_is_given(examples, command, tmp_path):
    point = bound(examples / "towns.tsp", subtour_only=True, write_point=tmp_path / "x").point
    expected = command("separate", tmp_path / "x")["cuts"]
    triples = [(*edge, value) for edge, value in zip(point.edges, point.values, strict=True)]
    graph = nx.Graph((u, v, {"weight": value}) for u, v, value in reversed(triples))
    matrix = nx.to_numpy_array(graph, range(150))
    forms = [
        tmp_path / "x",
        point,
        triples,
        np.array(triples),
        pd.DataFrame(triples),
        graph,
        matrix,
        np.triu(matrix),
        matrix / 2,
    ]
    assert expected
    for form in forms:
        cuts = separate(form)
        assert as_json(cuts) == expected and cuts.exact and verify(form, cuts)
    (tmp_path / "cuts").write_text(cuts.to_json())
    assert as_json(tighten(point, cuts)) == command("tighten", tmp_path / "x", tmp_path / "cuts")["cuts"]


@pytest.mark.parametrize("name", ["subtour", "blossom", "domino-parity"])
@pytest.mark.parametrize("sparse", [False, True])
def test_rows_cut_the_point_off_and_no_tour(examples, name, sparse):
    point = read(examples / f"{name}.x")
    listed = [(f"n{v}", f"n{u}") for u, v in point.edges]
    cuts = separate(listed, point.values)
    nodes = sorted(set(itertools.chain(*listed)))
    edges = list(itertools.combinations(nodes, 2))
    tours = [[nodes[0], *others, nodes[0]] for others in itertools.permutations(nodes[1:])]
    used = np.array(
        [[edge in set(map(tuple, map(sorted, itertools.pairwise(tour)))) for edge in edges] for tour in tours]
    )
    assert cuts
    for cut, whole in zip(cuts, cuts.rows(edges, sparse=sparse), strict=True):
        row = cut.row(sparse=sparse)
        assert row.rhs - row.coefficients @ point.values[row.indices] == pytest.approx(cut.violation)
        assert (used[:, whole.indices] @ whole.coefficients).min() == whole.rhs


def test_an_edge_that_is_listed_both_ways_counts_once(examples):
    point = read(examples / "blossom.x")
    values = np.tile(point.values, 2)
    (cut,) = separate(point.edges + [(v, u) for u, v in point.edges], values)
    row = cut.row()
    assert (cut.violation, row.coefficients @ values[row.indices], row.rhs) == (1, 9, 10)


def test_false_claims_fail(branching, examples):
    found = solve(branching)
    swapped = [found.tour[5], *found.tour[:5], *found.tour[6:]]
    for forged in (dataclasses.replace(found, tour=swapped), dataclasses.replace(found, bound=found.bound + 1)):
        verdict = verify(branching, forged)
        assert not verdict and verdict.faults and not verdict.optimal and verdict.bound is None
    cut = separate(examples / "comb.x")[0]
    assert not verify(examples / "comb.x", dataclasses.replace(cut, violation=5))


def test_results_draw_link_and_pickle_and_labels_stay_text(examples, command):
    hostile = "<script>&"
    found = pickle.loads(pickle.dumps(solve(points={hostile: (0, 0), "b": (3, 0), "c": (3, 4)})))
    point = read(examples / "blossom.x")
    cuts = pickle.loads(
        pickle.dumps(separate([(f"{hostile}{u}", f"{hostile}{v}") for u, v in point.edges], point.values))
    )
    for result in (found, cuts, cuts[0]):
        assert hostile in "".join(xml.fromstring(result._repr_svg_()).itertext())
    assert found.link("https://example.org/").startswith("https://example.org/#t1.")
    assert solve(found.link()).names == found.tour
    assert command("link", "--open", cuts[0].link())["cuts"] == as_json(cuts)
