"""Time a factorisation by SciPy, once the matrix is in memory.

usage: scipy_rank.py superlu|qr N

superlu takes the matrix of `mis-solve gen stencil N`, and qr a random one of N rows and 2N columns.
"""
import json
import sys
import time
from collections.abc import Callable

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu


def superlu(n: int) -> Callable[[], object]:
    line = sparse.diags([-1.1, 2.1, -1.0], [-1, 0, 1], shape=(n, n))
    matrix = sparse.kronsum(line, line).tocsc()
    return lambda: splu(matrix)


def qr(n: int) -> Callable[[], object]:
    matrix = np.asfortranarray(np.random.default_rng(1).standard_normal((n, 2 * n)))
    return lambda: linalg.qr(matrix, mode="r", pivoting=True, overwrite_a=True)


def main() -> None:
    factor = {"superlu": superlu, "qr": qr}[sys.argv[1]](int(sys.argv[2]))
    began = time.perf_counter()
    factor()
    print(json.dumps({"solve": time.perf_counter() - began}))


if __name__ == "__main__":
    main()
