import itertools

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from scipy.sparse.csgraph import structural_rank

import mis_solve as ms

N = 7


def draw_matroid(kind, rng):
    """Returns a matroid, and an independent test of its sets."""
    u, v = rng.integers(4, size=(2, N))
    matrix = rng.integers(-1, 2, (3, N))
    if kind == "partition":
        labels, capacity = np.array(list("abcd"))[u], {label: 2 for label in np.array(list("abcd"))[u[:1]]}
        return ms.Partition(labels, capacity), lambda s: all(
            np.sum(labels[s] == label) <= capacity.get(label, 1) for label in labels
        )
    if kind == "uniform":
        return ms.Uniform(N, 2), lambda s: len(s) <= 2
    if kind == "laminar":
        return ms.Laminar(u % 3, [-1, 0, 0], [3, 1, 2]), lambda s: (
            len(s) <= 3 and np.sum(u[s] % 3 == 1) <= 1 and np.sum(u[s] % 3 == 2) <= 2
        )
    if kind == "graphic":
        return ms.Graphic(u, v), lambda s: not s or nx.is_forest(nx.MultiGraph(list(zip(u[s], v[s]))))
    if kind == "transversal":
        return ms.Transversal(matrix), lambda s: structural_rank(scipy.sparse.csr_matrix(matrix[:, s])) == len(s)
    if kind == "gammoid":  # the source feeds node 1 with three units, and that feeds 2 and 3 with one each
        return ms.Gammoid([0, 1, 1], [1, 2, 3], 0, 1 + u % 3, [3, 1, 1]), lambda s: (
            len(s) <= 3 and np.sum(u[s] % 3 == 1) <= 1 and np.sum(u[s] % 3 == 2) <= 1
        )
    given = [matrix, matrix.astype(float), scipy.sparse.csc_matrix(matrix), matrix * (2**60 + 1)][rng.integers(4)]
    return ms.Linear(given), lambda s: not s or np.linalg.matrix_rank(matrix[:, s]) == len(s)


KINDS = ["partition", "uniform", "laminar", "graphic", "transversal", "gammoid", "linear"]


@pytest.mark.parametrize("seed, kinds", list(enumerate(itertools.combinations_with_replacement(KINDS, 2))))
def test_every_pair_against_brute_force(seed, kinds):
    rng = np.random.default_rng(seed)
    matroids, tests = zip(*(draw_matroid(kind, rng) for kind in kinds))
    subsets = (list(s) for size in range(N + 1) for s in itertools.combinations(range(N), size))
    feasible = [s for s in subsets if all(test(s) for test in tests)]
    weights = rng.integers(-4, 30, N) / 4
    largest = ms.intersect(*matroids, exact=True)
    assert largest.elements.tolist() in feasible and largest.size == largest.upper_bound == max(map(len, feasible))
    assert largest.weight is None
    heaviest = ms.intersect(*matroids, weights=weights, exact=True, start=feasible[-1])
    assert heaviest.elements.tolist() in feasible and heaviest.optimal
    assert heaviest.weight == heaviest.to_frame()["weight"].sum() == max(weights[s].sum() for s in feasible)


def test_fields():
    matrix = [[1, 1, 0], [1, 0, 1], [0, 1, 1]]
    assert [ms.intersect(ms.Linear(matrix, field), exact=True).size for field in ("real", "rational", 2)] == [3, 3, 2]
    assert ms.intersect(ms.Linear([[2**60, 2**60 + 1], [1, 1]]), exact=True).size == 2


def test_conditions():
    result = ms.intersect(ms.Uniform(4, 2), weights=[1, 2, 3, 4], require={0}, exclude=[3])
    assert result.elements.tolist() == [0, 2]


def test_a_gap_that_is_not_proved_is_a_warning():
    triples = np.array([[0, 0, 0], [0, 1, 1], [1, 0, 1], [1, 1, 0]])
    with pytest.warns(ms.SolverWarning, match="the gap 0.01 is not proved") as caught:
        result = ms.intersect(*map(ms.Partition, triples.T), gap=0.01)
    assert (result.size, result.upper_bound, result.optimal) == (1, 2, False)
    assert caught[0].filename == __file__


def test_a_time_limit_leaves_a_true_answer():
    u, v, colours = np.random.default_rng(0).integers(100_000, size=(3, 300_000))
    result = ms.intersect(ms.Graphic(u, v), ms.Partition(colours), exact=True, time_limit=1e-6)
    assert result.stopped and result.size <= result.upper_bound
    assert len(set(colours[result.elements])) == result.size


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: ms.intersect(), "one or more matroids"),
        (lambda: ms.intersect(ms.Uniform(2, 1), ms.Uniform(3, 1)), "has 2 elements"),
        (lambda: ms.intersect(*[ms.Uniform(2, 1)] * 3, exact=True), "NP-hard"),
        (lambda: ms.intersect(ms.Uniform(2, 1), weights=[1]), "1 weights for 2"),
        (lambda: ms.intersect(ms.Uniform(2, 1), weights=[1, np.nan]), "element 1 is NaN"),
        (lambda: ms.intersect(ms.Uniform(2, 1), objective="size,cost"), "needs weights"),
        (lambda: ms.intersect(ms.Uniform(2, 1), start=[0, 1]), "start is infeasible"),
        (lambda: ms.intersect(ms.Uniform(2, 1), require=[2]), "cannot be met"),
        (lambda: ms.intersect(ms.Uniform(2, 1), require=[True, False]), "whole numbers"),
        (lambda: ms.intersect(ms.Linear([[1]], 4)), "prime"),
        (lambda: ms.Graphic([-1], [0]), "from 0"),
        (lambda: ms.Graphic([0.5], [0]), "whole numbers"),
        (lambda: ms.Linear([[1.0]], "rational", 1e-3), "tolerance"),
    ],
)
def test_errors(call, message):
    with pytest.raises(ms.InputError, match=message):
        call()
