"""Files that could be taken for another problem, and the options that settle them."""

import io
import json
import warnings
from pathlib import Path

import numpy as np
import pytest

from domino_tsp import Instance, solve

SHARED = Path(__file__).parents[4] / "shared" / "data"
OPTIONS = {"--columns": "columns=", "--edges": "one_way=", "--as": "layout=", "--part": "part="}


def cases(folder):
    if not SHARED.is_dir():
        return [pytest.param(None, None, marks=pytest.mark.skip(reason="../shared is absent"))]
    answers = json.loads((SHARED / f"{folder}.json").read_text())
    about_instances = [name for name, right in answers.items() if "optimum" in right or "message" in right]
    return [pytest.param(SHARED / folder / name, answers[name], id=name) for name in about_instances]


@pytest.mark.parametrize(("path", "right"), cases("tables") + cases("field"))
def test_no_table_is_proved_as_the_wrong_problem_without_a_word(path, right):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found, said = solve(path), ""
        except ValueError as error:
            found, said = None, str(error)
    said = " ".join([said, *(str(warning.message) for warning in caught)]).replace(str(path), "")
    words = right.get("message", right.get("or_message"))
    if words is None or OPTIONS.get(words, words) not in said:
        assert found is not None, said
        assert (len(found.tour), found.optimal) == (right["nodes"], True)
        assert found.tour_length == pytest.approx(right["optimum"], abs=1e-4)


def test_a_warning_names_the_option_that_ends_it():
    gaps = b"0 3 -1 9\n3 0 5 8\n-1 5 0 6\n9 8 6 0"
    with pytest.warns(UserWarning, match="use missing=-1.0 for: -1 means no way"):
        assert solve(gaps).tour_length == 16
    days = b"day,code,x,y\nMon,a,0,0\nMon,b,3,0\nMon,c,0,4\nTue,d,50,50\nTue,e,56,50\nTue,f,50,58"
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert [solve(gaps, missing=mark).tour_length for mark in (-1, False)] == [23, 16]
        assert solve(days, part="Tue", name_column="code").tour_length == 24


def test_arrays_that_numpy_saves_are_read(tmp_path):
    line = np.abs(np.subtract.outer(np.arange(1700), np.arange(1700))).astype(float)
    np.savetxt(tmp_path / "large.txt", line)
    assert (tmp_path / "large.txt").stat().st_size > 64 << 20
    assert len(Instance(tmp_path / "large.txt")) == 1700
    saved = io.BytesIO()
    np.save(saved, np.asfortranarray(line[:6, :6].astype(np.int32)))
    assert solve(saved.getvalue()).tour_length == 10
