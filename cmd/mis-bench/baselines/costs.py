"""Write an assignment problem with the costs of a real one: distances, ranks or affinities.

usage: costs.py FAMILY N FILE

A table goes to a .npy file, and a graph to DIMACS. All costs are whole and at least 1, as the
reader of the C++ baselines needs.
"""
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.spatial import Delaunay, cKDTree
from scipy.spatial.distance import cdist

Integers = NDArray[np.int64]
Edges = tuple[Integers, Integers, Integers]  # two ends, counted from 0, and a cost


def whole(values: NDArray[np.float64], scale: int = 10**6) -> Integers:
    return np.rint(values * scale).astype(np.int64) + 1


def scores(rng: Generator, n: int) -> Integers:
    """Uniform costs below a million."""
    return rng.integers(1, 10**6, size=(n, n))


def tracks(rng: Generator, n: int) -> Integers:
    """Distances between two sets of n points in a square."""
    return whole(cdist(rng.random((n, 2)), rng.random((n, 2))))


def clouds(rng: Generator, n: int) -> Integers:
    """Squared distances between two clouds of n points that lie apart, as in optimal transport."""
    return whole(cdist(rng.normal(size=(n, 3)), rng.normal(1, 0.5, (n, 3)), "sqeuclidean"), 10**4)


def cosines(rng: Generator, n: int) -> Integers:
    """Cosine distances from n random vectors to 4n others."""
    return whole(cdist(rng.normal(size=(n, 64)), rng.normal(size=(4 * n, 64)), "cosine"))


def grades(rng: Generator, n: int) -> Integers:
    """Five distinct costs."""
    return rng.integers(1, 6, size=(n, n))


def clusters(rng: Generator, n: int) -> Integers:
    """Distances between two sets of n points, each near a random one of the same 20 centres."""
    centres = rng.random((20, 2))
    left, right = centres[rng.integers(len(centres), size=(2, n))] + rng.normal(0, 0.02, (2, n, 2))
    return whole(cdist(left, right))


def bipartite(left: Integers, right: Integers, cost: Integers) -> Edges:
    return left, right + left.max() + 1, cost


def nearest(right: NDArray[np.float64], left: NDArray[np.float64], count: int, scale: int = 10**6) -> Edges:
    """Join each left point to its nearest right ones, at the cost of the distance."""
    count = min(count, len(right))
    distance, near = cKDTree(right).query(left, count)
    return bipartite(np.repeat(np.arange(len(left)), count), near.ravel(), whole(distance.ravel(), scale))


def schools(rng: Generator, n: int) -> Edges:
    """n pupils list up to 6 of n/200 schools, some popular. The cost is the rank."""
    pupil = np.repeat(np.arange(n), 6)
    school = (n // 200 * rng.random(6 * n) ** 3).astype(np.int64)
    first = np.sort(np.unique(pupil * n + school, return_index=True)[1])
    return bipartite(pupil[first], school[first], first % 6 + 1)


def deliveries(rng: Generator, n: int, load: int = 20) -> Edges:
    """n customers, each with its 8 nearest of n/load sites."""
    return nearest(rng.random((max(1, n // load), 2)), rng.random((n, 2)), 8)


def depots(rng: Generator, n: int) -> Edges:
    """Deliveries from a few large sites."""
    return deliveries(rng, n, 2000)


def reviewers(rng: Generator, n: int) -> Edges:
    """n papers, each with its 100 nearest of n/2 reviewers by topic."""
    return nearest(rng.dirichlet([0.3] * 8, n // 2), rng.dirichlet(np.linspace(0.1, 0.6, 8), n), 100, 10**4)


def couriers(rng: Generator, n: int) -> Edges:
    """n orders, each with its 12 nearest of n couriers."""
    return nearest(rng.random((n, 2)), rng.random((n, 2)), 12)


def pivots(rng: Generator, n: int) -> Edges:
    """The diagonal of greatest product in an n-by-n grid's matrix, with badly scaled rows and columns."""
    at = np.arange(n * n).reshape(n, n)
    u, v = np.r_[at[:, :-1].ravel(), at[:-1].ravel()], np.r_[at[:, 1:].ravel(), at[1:].ravel()]
    row, col = np.r_[u, v, at.ravel()], np.r_[v, u, at.ravel()]
    size = rng.normal(size=len(row)) + 3 * rng.normal(size=n * n)[row] + 3 * rng.normal(size=n * n)[col]
    return bipartite(row, col, whole(size.max() - size, 10**4))


def pairs(rng: Generator, n: int) -> Edges:
    """The triangulation of n points, rounded up to an even number so that it has a perfect matching."""
    points = rng.random((n + n % 2, 2))
    corners = np.sort(Delaunay(points).simplices).astype(np.int64)
    u, v = np.divmod(np.unique(corners[:, [0, 0, 1]] * len(points) + corners[:, [1, 2, 2]]), len(points))
    return u, v, whole(np.linalg.norm(points[u] - points[v], axis=1))


TABLES: dict[str, Callable[[Generator, int], Integers]] = {
    f.__name__: f for f in (scores, tracks, clouds, cosines, grades, clusters)
}
GRAPHS: dict[str, Callable[[Generator, int], Edges]] = {
    f.__name__: f for f in (schools, deliveries, depots, reviewers, couriers, pivots, pairs)
}


def write_graph(path: Path, edges: Edges) -> None:
    u, v, cost = edges
    numbers = tuple(np.column_stack((u + 1, v + 1, cost)).ravel().tolist())
    path.write_text(f"p edge {max(u.max(), v.max()) + 1} {len(u)}\n" + "e %d %d %d\n" * len(u) % numbers)


def main() -> None:
    family, n, path = sys.argv[1], int(sys.argv[2]), Path(sys.argv[3])
    rng = np.random.default_rng(1)
    if family in GRAPHS:
        write_graph(path, GRAPHS[family](rng, n))
    else:
        np.save(path, TABLES[family](rng, n))


if __name__ == "__main__":
    main()
