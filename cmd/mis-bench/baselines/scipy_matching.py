"""Time SciPy's bipartite matching on a Matrix Market pattern from standard input.

Prints what peers.cpp prints. The solve time starts once the matrix is in memory, in CSR form.
"""
import json
import sys
import time

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import maximum_bipartite_matching


def read_pattern() -> sp.csr_matrix:
    line = sys.stdin.buffer.readline()
    while line.startswith(b"%"):
        line = sys.stdin.buffer.readline()
    rows, cols, _ = map(int, line.split())
    row, col = np.fromstring(sys.stdin.buffer.read(), np.int32, sep=" ").reshape(-1, 2).T - 1
    return sp.csr_matrix((np.ones(len(row), np.bool_), (row, col)), (rows, cols))


def main() -> None:
    matrix = read_pattern()
    began = time.perf_counter()
    size = int((maximum_bipartite_matching(matrix) >= 0).sum())
    print(json.dumps({"size": size, "solve": time.perf_counter() - began}))


if __name__ == "__main__":
    main()
