"""The stand-ins beside their originals, on random inputs."""

import inspect

import networkx as nx
import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from scipy.sparse import csgraph

import mis_solve


def draw_costs(rng):
    shape = rng.integers(1, rng.choice([6, 60, 260]), 2)
    costs = rng.choice(
        [
            lambda: rng.random(shape),
            lambda: rng.integers(-3, 4, shape),
            lambda: rng.random(shape).astype(np.float32),
            lambda: rng.random(shape[::-1]).T * 10.0 ** rng.integers(-200, 200),
            lambda: np.where(rng.random(shape) < rng.random(), np.inf, rng.normal(size=shape)),
            lambda: np.where(rng.random(shape) < 0.3, 1e20, rng.random(shape)),
            lambda: np.outer(rng.random(shape[0]), rng.random(shape[1]))[::-1],
        ]
    )()
    return costs


def total(solver, costs, maximize):
    try:
        rows, columns = solver(costs, maximize)
    except ValueError:
        return None
    assert len(set(rows)) == len(set(columns)) == min(costs.shape) and list(rows) == sorted(rows)
    return float(np.asarray(costs[rows, columns], float).sum())


@pytest.mark.parametrize("seed", range(150))
def test_linear_sum_assignment(seed):
    rng = np.random.default_rng(seed)
    costs, maximize = draw_costs(rng), seed % 4 == 0
    costs = -costs if maximize else costs
    want = total(scipy.optimize.linear_sum_assignment, costs, maximize)
    assert total(mis_solve.linear_sum_assignment, costs, maximize) == pytest.approx(want, rel=1e-7, abs=0)


@pytest.mark.parametrize("seed", range(30))
def test_sparse_matrices(seed):
    rng = np.random.default_rng(seed)
    matrix = scipy.sparse.random(*rng.integers(1, 60, 2), density=0.1, format="csr", random_state=seed)
    matrix.data = np.ceil(matrix.data * 100)
    given = matrix.asformat(["csr", "csc", "coo"][seed % 3])
    assert mis_solve.structural_rank(given) == csgraph.structural_rank(matrix)
    mates = mis_solve.maximum_bipartite_matching(given, "column")
    assert mates.dtype == csgraph.maximum_bipartite_matching(matrix, "column").dtype
    assert all(matrix[row, column] for row, column in enumerate(mates) if column >= 0)

    def ours(_, maximize):
        return mis_solve.min_weight_full_bipartite_matching(given, maximize)

    maximize = seed % 2 == 0
    assert total(ours, matrix, maximize) == total(csgraph.min_weight_full_bipartite_matching, matrix, maximize)


def draw_graph(seed, directed):
    rng = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(int(rng.integers(1, 25)), 0.25, seed=seed, directed=directed)
    for _, _, data in graph.edges(data=True):
        data["weight"] = [int(rng.integers(-5, 20)), rng.normal(1), 2**70 * int(rng.integers(1, 9))][seed % 3]
    return nx.relabel_nodes(graph, {0: "zero", 1: (1, 2)})


@pytest.mark.parametrize("seed", range(30))
def test_matchings(seed):
    graph = draw_graph(seed, directed=False)
    for name, arguments in [("max_weight_matching", []), ("max_weight_matching", [True]), ("min_weight_matching", [])]:
        ours, theirs = (getattr(module, name)(graph, *arguments) for module in (mis_solve, nx))
        assert nx.is_matching(graph, ours)
        weights = [sum(graph.edges[edge]["weight"] for edge in matching) for matching in (ours, theirs)]
        assert weights[0] == pytest.approx(weights[1])


@pytest.mark.parametrize("seed", range(30))
def test_branchings(seed):
    graph = draw_graph(seed, directed=True)
    ours, theirs = mis_solve.maximum_branching(graph), nx.maximum_branching(graph)
    assert nx.is_branching(ours) and set(ours) == set(graph)
    assert ours.size("weight") == pytest.approx(theirs.size("weight"))
    if any(len(nx.descendants(graph, root)) + 1 == len(graph) for root in graph):
        assert nx.is_arborescence(mis_solve.minimum_spanning_arborescence(graph))
    else:
        with pytest.raises(nx.NetworkXException):
            mis_solve.minimum_spanning_arborescence(graph)


@pytest.mark.parametrize("name", ["max_weight_matching", "maximum_branching", "minimum_spanning_arborescence"])
def test_the_arguments_are_the_originals(name):
    def described(function):
        return [(p.name, p.default) for p in inspect.signature(function).parameters.values()]

    ours = described(getattr(mis_solve, name))
    assert ours == described(getattr(nx, name))[:len(ours)]
