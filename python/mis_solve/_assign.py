"""The assignment problem, with capacities and conditions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ._arrays import Array
from ._costs import Costs, read_costs
from ._errors import InputError
from ._request import call, choose_objective, options
from ._result import Result, Table, make_result
from ._side import Side


def assign(
    costs: Any,
    *,
    pairs: Sequence[Any] | None = None,
    objective: str | None = None,
    cost_limit: float | None = None,
    capacity: Sequence[Any] | None = None,
    minimum: Sequence[Any] | None = None,
    require: Iterable[tuple[Any, Any]] | None = None,
    exclude: Iterable[tuple[Any, Any]] | None = None,
    time_limit: float | None = None,
    seed: int = 1,
) -> Result:
    """Pairs rows with columns, exactly: by default as many pairs as possible, at the least total cost.

    Args:
        costs: An array, a SciPy sparse matrix or a data frame. NaN, a masked entry, an entry that is not stored, and
            the infinity that the objective would never choose are forbidden pairs.
        pairs: For a data frame with a pair in each row, the names of its columns: (row, column, cost). Without the
            third, all pairs cost the same.
        objective: "size,cost"; "size,weight" for the greatest total among the largest sets; "weight" for the greatest
            at any size; or "size".
        cost_limit: In place of an objective: make a pair only where that lowers the total of cost - cost_limit.
        capacity: The most pairs of each row, and of each column: (rows, columns). Each is one number, a list in
            order, or a mapping or Series by label. The default is 1, and infinity is no limit.
        minimum: The same for the fewest pairs. The default is 0.
        require, exclude: Pairs (row, column) that must be made, and that must not. A data frame's go by their labels.
        time_limit: Seconds after which to return the best set so far.
        seed: The same seed and input give the same result.

    Returns:
        The result, with the places of the pairs in `rows` and `columns`. Its `elements` are places in
        `costs.ravel()`, among a sparse matrix's stored entries, or among the rows of a data frame of pairs.

    Raises:
        InputError: Also if the minimums or the required pairs cannot be met. It says who is short of whom.

    Example:
        >>> result = assign([[4, 7, 1], [3, 8, 2]])
        >>> result.columns, result.weight
        (array([2, 0]), 4)
    """
    given = read_costs(costs, pairs)
    objective = choose_objective(objective, cost_limit, "size,cost")
    header = options(objective, cost_limit=cost_limit, gap=0, time_limit=time_limit, seed=seed)
    arrays: dict[str, Array] = {}
    for i, (side, value) in enumerate(_by_side(given, capacity, "capacity")):
        arrays[f"capacity{i}"] = side.capacities(value)
    for i, (side, value) in enumerate(_by_side(given, minimum, "minimum")):
        arrays[f"minimum{i}"] = side.minimums(value)
    for name, listed in (("require", require), ("exclude", exclude)):
        if listed is not None:
            arrays[name] = _places(given, listed)

    if given.ends is None:
        header.update(kind="table", rows=given.sides[0].count, columns=given.sides[1].count)
        outcome, answer = call(header, {**arrays, "weights": given.values.ravel()}, given.sides)
        rows, columns = answer["rows"], answer["columns"]
        elements = rows * given.sides[1].count + columns
    else:
        allowed = _allowed(given.values, objective)
        arrays.update(u=given.ends[0][allowed], v=given.ends[1][allowed], weights=given.values[allowed])
        outcome, answer = call({**header, "kind": "bipartite"}, arrays, given.sides)
        elements = answer["elements"] if isinstance(allowed, slice) else allowed[answer["elements"]]
        rows, columns = (ends[elements].astype(np.int64) for ends in given.ends)
    return make_result(outcome, elements, _table(given, elements, rows, columns), rows=rows, columns=columns)


def _by_side(costs: Costs, value: Sequence[Any] | None, name: str) -> Iterable[tuple[Side, Any]]:
    if value is None:
        return []
    if not isinstance(value, (tuple, list)) or len(value) != 2:
        raise InputError(f"{name} takes a value for each side, such as (1, 3)")
    return zip(costs.sides, value)


def _places(costs: Costs, listed: Iterable[tuple[Any, Any]]) -> Array:
    rows, columns = costs.sides
    return np.array([(rows.place(row), columns.place(column)) for row, column in listed], np.int64).ravel()


def _allowed(values: Array, objective: str) -> Array | slice:
    """The places of the pairs that are not forbidden. The other infinity is left for the solver to refuse."""
    if values.dtype.kind != "f" or np.isfinite(values).all():
        return slice(None)
    if objective == "size":
        return np.flatnonzero(np.isfinite(values))
    return np.flatnonzero(values < np.inf if objective.endswith("cost") else values > -np.inf)


def _table(costs: Costs, elements: Array, rows: Array, columns: Array) -> Table:
    if costs.frame is not None:
        return costs.frame.iloc[elements]
    titles = [side.word for side in costs.sides]
    if len({*titles, "weight"}) < 3:
        titles = ["row", "column"]
    return {
        titles[0]: costs.sides[0].labels_at(rows),
        titles[1]: costs.sides[1].labels_at(columns),
        "weight": costs.values.ravel()[elements],
    }
