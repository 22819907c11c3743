"""Time SciPy's linear_sum_assignment or lap's lapjv on a table of whole costs.

usage: dense_assignment.py scipy|lapjv FILE.npy

Prints what the C++ baselines print. The solve time starts once the table is in memory as float64, which both work in.
"""
import json
import sys
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Solver = Callable[[NDArray[np.float64]], tuple[NDArray[np.intp], NDArray[np.intp]]]


def load_scipy() -> Solver:
    from scipy.optimize import linear_sum_assignment

    return linear_sum_assignment


def load_lapjv() -> Solver:
    from lap import lapjv

    def solve(costs: NDArray[np.float64]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        mates, _ = lapjv(costs, extend_cost=costs.shape[0] != costs.shape[1], return_cost=False)
        rows = np.flatnonzero(mates >= 0)
        return rows, mates[rows]

    return solve


def main() -> None:
    solve = {"scipy": load_scipy, "lapjv": load_lapjv}[sys.argv[1]]()
    costs = np.load(sys.argv[2]).astype(np.float64)
    began = time.perf_counter()
    rows, cols = solve(costs)
    seconds = time.perf_counter() - began
    print(json.dumps({"size": len(rows), "weight": int(costs[rows, cols].sum()), "solve": seconds}))


if __name__ == "__main__":
    main()
