"""Stand-ins for SciPy's functions, with their arguments, results and kinds of exception."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays
from ._arrays import Array
from ._request import call, options


def _by_weight(maximize: bool) -> dict[str, Any]:
    return options("size,weight" if maximize else "size,cost", gap=0)


def linear_sum_assignment(cost_matrix: ArrayLike, maximize: bool = False) -> tuple[Array, Array]:
    """Solves the linear sum assignment problem, as scipy.optimize.linear_sum_assignment does.

    Returns:
        The rows in ascending order, and the column of each. Every line of the shorter side is among them.

    Raises:
        ValueError: If an entry is NaN or the wrong infinity, or the infinite ones leave no such assignment.
    """
    costs = np.asarray(cost_matrix, None if isinstance(cost_matrix, np.ndarray) else np.float64)
    costs = costs.astype(np.float64, order="C", casting="safe", copy=False)
    if costs.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {costs.ndim} array")
    best = -costs.max(initial=0) if maximize else costs.min(initial=0)
    if not best > -np.inf:
        raise ValueError("matrix contains invalid numeric entries")
    header = {"kind": "table", "rows": costs.shape[0], "columns": costs.shape[1], **_by_weight(maximize)}
    outcome, answer = call(header, {"weights": costs.ravel()}, warn=False)
    if outcome["size"] < min(costs.shape):
        raise ValueError("cost matrix is infeasible")
    return answer["rows"], answer["columns"]


def _largest_matching(graph: Any) -> tuple[Array, Array]:
    """The rows and columns of its pairs. Every stored entry is an edge, even a zero."""
    if not _arrays.is_sparse(graph):
        raise TypeError("the graph must be a sparse matrix")
    stored = graph.tocoo(copy=False)
    rows, columns = _arrays.vertices(stored.row, "the rows"), _arrays.vertices(stored.col, "the columns")
    _, answer = call({"kind": "bipartite", **options("size", gap=0)}, {"u": rows, "v": columns}, warn=False)
    return rows[answer["elements"]], columns[answer["elements"]]


def maximum_bipartite_matching(graph: Any, perm_type: str = "row") -> Array:
    """Finds a largest matching in a sparse matrix, as scipy.sparse.csgraph.maximum_bipartite_matching does.

    Returns:
        For perm_type "row", the row of each column; for "column", the column of each row. -1 is none.
    """
    rows, columns = _largest_matching(graph)
    own, others, count = (rows, columns, graph.shape[0]) if perm_type == "column" else (columns, rows, graph.shape[1])
    mates = np.full(count, -1, np.int32)
    mates[own] = others
    return mates


def structural_rank(graph: Any) -> int:
    """The greatest rank that a sparse matrix's pattern allows, as scipy.sparse.csgraph.structural_rank gives it."""
    return len(_largest_matching(graph)[0])


def min_weight_full_bipartite_matching(biadjacency_matrix: Any, maximize: bool = False) -> tuple[Array, Array]:
    """Matches the shorter side at the least weight, as the function of this name in scipy.sparse.csgraph does.

    Returns:
        The rows in ascending order, and the column of each.

    Raises:
        ValueError: If there is no such matching. A stored zero is no edge, and gets a warning.
    """
    if not _arrays.is_sparse(biadjacency_matrix):
        raise TypeError("the graph must be a sparse matrix")
    rows, columns, values = _arrays.entries(biadjacency_matrix)
    values = _arrays.numbers(values, "the weights").astype(np.float64, copy=False)
    if not values.all():
        warnings.warn("explicit zero weights are removed before matching", UserWarning, stacklevel=2)
    is_edge = (values != 0) & (values != (-np.inf if maximize else np.inf))
    if not is_edge.all():
        rows, columns, values = rows[is_edge], columns[is_edge], values[is_edge]
    arrays = {"u": rows, "v": columns, "weights": values}
    outcome, answer = call({"kind": "bipartite", **_by_weight(maximize)}, arrays, warn=False)
    if outcome["size"] < min(biadjacency_matrix.shape):
        raise ValueError("no full matching exists")
    chosen = answer["elements"][np.argsort(rows[answer["elements"]], kind="stable")]
    return rows[chosen].astype(np.int64), columns[chosen].astype(np.int64)
