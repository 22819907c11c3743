"""Runs SciPy's and NetworkX's own tests, as they are installed, on the stand-ins."""

import os
import subprocess
import sys
from pathlib import Path

MODULES = [
    "scipy.optimize.tests.test_linear_assignment",
    "scipy.sparse.csgraph.tests.test_matching",
    "scipy.sparse.csgraph.tests.test_reordering",
    "networkx.algorithms.tests.test_matching",
    "networkx.algorithms.tree.tests.test_branchings",
]

# These compare with one of several optima.
ONE_OF_SEVERAL = [
    "test_maximum_bipartite_matching_graph_with_more_rows_than_columns",
    "test_partition_spanning_arborescence",
]


def test_the_originals_own_tests_pass(tmp_path):
    here = Path(__file__).parent
    path = os.pathsep.join([str(here), *sys.path])
    command = [sys.executable, "-m", "pytest", "-q", "-p", "stand_ins", "-p", "no:cacheprovider", "--pyargs", *MODULES]
    command += ["-k", " and ".join(f"not {name}" for name in ONE_OF_SEVERAL)]
    run = subprocess.run(command, cwd=tmp_path, env={**os.environ, "PYTHONPATH": path}, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "stand-ins called: 8 of 8" in run.stdout
