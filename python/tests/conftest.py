"""The tests run the command that is on the PATH, unless the package is installed with its own."""

from pathlib import Path

import pytest


@pytest.fixture
def samples():
    return Path(__file__).parents[2] / "testdata"
