"""What the tests of the tool and of the Python package share. ctest sets the variables."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest


class Tool:
    """Runs the tool in the current folder."""

    def __call__(self, *arguments, text="", status=0, **environment):
        command = [os.environ["SPHERMITE_TOOL"], *map(str, arguments)]
        done = subprocess.run(command, input=text, capture_output=True, text=True, env={**os.environ, **environment})
        assert done.returncode == status, done.stderr
        return done

    def sample(self, path, points, *flags, by="--directions"):
        text = "".join(" ".join(map(repr, point)) + "\n" for point in np.asarray(points, float).tolist())
        return np.loadtxt(self("sample", path, by, "-", *flags, text=text).stdout.splitlines(), ndmin=2)


@pytest.fixture
def tool():
    return Tool()


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def data():
    folder = os.environ.get("SPHERMITE_DATA_DIR")
    if not folder:
        pytest.skip("there is no real data")
    return Path(folder)


@pytest.fixture
def cases(data):
    if not (data.parent / "cases").is_dir():
        pytest.skip("there is no folder of cases beside the data")
    return data.parent / "cases"


@pytest.fixture
def directions():
    vectors = np.random.default_rng(1).normal(size=(500, 3))
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
