"""Times the stand-ins beside their originals, and prints the table of docs/python.md."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable, Sequence
from typing import Any

import networkx
import numpy as np
import scipy.optimize
import scipy.sparse.csgraph

import mis_solve


def median_seconds(function: Callable[[Any], Any], inputs: Sequence[Any]) -> float:
    times = []
    for given in inputs:
        start = time.perf_counter()
        function(given)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def compare(original: Callable[[Any], Any], described: str, inputs: Sequence[Any]) -> None:
    name = original.__name__
    ours, theirs = (median_seconds(function, inputs) for function in (getattr(mis_solve, name), original))
    print(f"| `{name}` | {described} | {1000 * ours:.2f} | {1000 * theirs:.2f} | {ours / theirs:.2g} |", flush=True)


def main() -> None:
    rng = np.random.default_rng(1)
    mis_solve.linear_sum_assignment([[0]])  # starts the child
    print("| function | input | ms | the original's | ratio |\n|---|---|--:|--:|--:|")
    assignment = scipy.optimize.linear_sum_assignment
    compare(assignment, "100 by 100", [rng.random((100, 100)) for _ in range(500)])
    compare(assignment, "100 by 100, the same one again and again", [rng.random((100, 100))] * 500)
    compare(assignment, "2000 by 2000", [rng.random((2000, 2000)) for _ in range(5)])

    rows, entries = 2_000_000, 10_000_000
    pattern = scipy.sparse.csr_matrix((np.ones(entries), tuple(rng.integers(rows, size=(2, entries)))), (rows, rows))
    compare(scipy.sparse.csgraph.structural_rank, "10 million entries", [pattern])

    graph = networkx.gnm_random_graph(2000, 10_000, seed=1)
    for _, _, attributes in graph.edges(data=True):
        attributes["weight"] = int(rng.integers(1, 10**6))
    compare(networkx.max_weight_matching, "2000 vertices, 10,000 edges", [graph])


if __name__ == "__main__":
    main()
