"""The forms in which `assign` takes its costs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _arrays
from ._arrays import Array
from ._errors import InputError
from ._side import Side


@dataclass(frozen=True)
class Costs:
    """A dense table, or a list of pairs with their `ends`."""

    sides: tuple[Side, Side]
    values: Array
    ends: tuple[Array, Array] | None = None
    frame: Any = None  # the caller's, if it has a pair in each row


def read_costs(costs: Any, pairs: Sequence[Any] | None) -> Costs:
    if pairs is not None:
        return _from_pairs(costs, pairs)
    if _arrays.is_sparse(costs):
        rows, columns, values = _arrays.entries(costs)
        return Costs(_numbered(costs.shape), _arrays.numbers(values, "the costs"), (rows, columns))
    if _arrays.is_frame(costs):
        sides = _labelled("row", costs.index.name, costs.index), _labelled("column", costs.columns.name, costs.columns)
        return Costs(sides, _frame_numbers(costs, "; for a pair in each row, pass pairs=(row, column, cost)"))
    if isinstance(costs, np.ma.MaskedArray) and np.any(costs.mask):
        costs = np.where(costs.mask, np.nan, _arrays.numbers(costs.data, "the costs"))
    values = _arrays.numbers(costs, "the costs")
    if values.ndim != 2:
        raise InputError(f"the costs must have two dimensions, not {values.ndim}")
    return Costs(_numbered(values.shape), values)


def _numbered(shape: Sequence[int]) -> tuple[Side, Side]:
    return Side("row", int(shape[0])), Side("column", int(shape[1]))


def _labelled(otherwise: str, name: Any, labels: Any) -> Side:
    return Side(name if isinstance(name, str) else otherwise, len(labels), labels.tolist())


def _frame_numbers(frame: Any, advice: str = "") -> Array:
    """A missing value of any of pandas' kinds is NaN."""
    array = frame.to_numpy()
    if array.dtype == object:
        array = array.copy()
        array[frame.isna().to_numpy()] = None
    try:
        return _arrays.numbers(array, "the costs")
    except InputError as error:
        raise InputError(f"{error}{advice}") from None


def _from_pairs(frame: Any, pairs: Sequence[Any]) -> Costs:
    if not _arrays.is_frame(frame) or isinstance(pairs, str) or len(pairs) not in (2, 3):
        raise InputError("pairs takes the names of a data frame's columns: (row, column) or (row, column, cost)")
    for name in pairs:
        if list(frame.columns).count(name) != 1:
            raise InputError(f"the data frame must have one column {name!r}; it has {list(frame.columns)}")
    (rows, row_side), (columns, column_side) = _ends(frame, pairs[0], "row"), _ends(frame, pairs[1], "column")
    values = _frame_numbers(frame[pairs[2]]) if len(pairs) == 3 else np.zeros(len(frame), np.int64)
    return Costs((row_side, column_side), values, (rows, columns), frame)


def _ends(frame: Any, name: Any, otherwise: str) -> tuple[Array, Side]:
    places, labels = frame[name].factorize()
    if places.min(initial=0) < 0:
        raise InputError(f"the column {name!r} has no value in the row {frame.index[places.argmin()]!r}")
    return _arrays.vertices(places, "the ends"), _labelled(otherwise, name, labels)
