"""A pytest plugin that puts this package's functions in the place of SciPy's and NetworkX's, for their own tests."""

import networkx
import scipy.optimize
import scipy.sparse.csgraph

import mis_solve

HOMES = {
    "linear_sum_assignment": [scipy.optimize],
    "maximum_bipartite_matching": [scipy.sparse.csgraph],
    "min_weight_full_bipartite_matching": [scipy.sparse.csgraph],
    "structural_rank": [scipy.sparse.csgraph],
    "max_weight_matching": [networkx, networkx.algorithms.matching],
    "min_weight_matching": [networkx, networkx.algorithms.matching],
    "maximum_branching": [networkx, networkx.algorithms.tree.branchings],
    "minimum_spanning_arborescence": [networkx, networkx.algorithms.tree.branchings],
}

called = set()


def recorded(name):
    def stand_in(*args, **keywords):
        called.add(name)
        return getattr(mis_solve, name)(*args, **keywords)

    return stand_in


for name, modules in HOMES.items():
    for module in modules:
        setattr(module, name, recorded(name))


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"stand-ins called: {len(called)} of {len(HOMES)}")
