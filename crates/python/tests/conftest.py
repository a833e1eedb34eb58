import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture
def examples():
    return ROOT / "www/examples"


@pytest.fixture
def branching():
    return ROOT / "crates/cli/tests/branching.tsp"


@pytest.fixture
def command():
    """The JSON of the command that cargo built."""

    def run(*words):
        program = os.environ.get("DOMINO", "domino")
        return json.loads(subprocess.run([program, *map(str, words), "--json"], check=True, capture_output=True).stdout)

    return run


@pytest.fixture
def crowd():
    """Far too many to prove within a test."""
    return np.random.default_rng(1).uniform(0, 1000, (4000, 2))
