"""What the tests of the tool and of the Python package share. ctest sets the variables."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest


class Tool:
    """Runs the tool in the current folder, under Vulkan's validation layer."""

    def __call__(self, *arguments, text="", status=0, **environment):
        """A lone argument is split at its spaces."""
        words = arguments[0].split() if len(arguments) == 1 else map(str, arguments)
        environment = {**os.environ, "SPHERMITE_VALIDATE": "1", **environment}
        done = subprocess.run(
            [os.environ["SPHERMITE_TOOL"], *words], input=text, capture_output=True, text=True, env=environment
        )
        assert done.returncode == status and "validation:" not in done.stderr, done.stderr
        return done

    def refuse(self, command, status, *words):
        """It must exit with `status`, mention each of `words`, print no result and leave no file."""
        files = set(Path().iterdir())
        done = self(command, status=status)
        assert not done.stdout and set(Path().iterdir()) == files
        assert all(word in done.stderr for word in words), done.stderr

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
def directions():
    vectors = np.random.default_rng(1).normal(size=(500, 3))
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def pytest_terminal_summary(terminalreporter):
    """`./run test` counts these lines."""
    for report in terminalreporter.stats.get("skipped", []):
        terminalreporter.line(f"SKIPPED: {report.nodeid}")
