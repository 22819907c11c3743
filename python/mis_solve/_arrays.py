"""The caller's numbers as the flat arrays that go to the child. Nothing is rounded or reinterpreted on the way."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Array = NDArray[Any]

# UNLIMITED is the greatest capacity, and the most elements, that the solver takes.
UNLIMITED = 2**31 - 1


def is_sparse(value: object) -> bool:
    """Never imports SciPy: whoever has a sparse matrix has done that."""
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def is_frame(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def _flat(values: ArrayLike, name: str) -> Array:
    if isinstance(values, (set, frozenset)):
        values = sorted(values)
    array = np.asarray(values)
    if array.ndim != 1:
        raise InputError(f"{name} must have one dimension, not {array.ndim}")
    return array


def wholes(values: ArrayLike, name: str) -> Array:
    """Whole numbers of either sign, as int64."""
    array = _flat(values, name)
    if array.size and array.dtype.kind not in "iu":
        raise InputError(f"{name} must be whole numbers, not {array.dtype}")
    return numbers(array, name).astype(np.int64, copy=False)


def vertices(values: ArrayLike, name: str) -> Array:
    """Numbers of vertices or classes, as uint32."""
    array = _flat(values, name)
    if array.size and (array.dtype.kind not in "iu" or array.min() < 0 or array.max() >= 2**32):
        raise InputError(f"{name} must be whole numbers from 0 to 2**32 - 1")
    if array.dtype == np.int32:
        array = array.view(np.uint32)
    return np.ascontiguousarray(array, np.uint32)


def counts(values: ArrayLike, name: str) -> Array:
    """Capacities or minimums, as int64. Infinity is no limit."""
    array = numbers(_flat(values, name), name)
    if not np.all((array >= 0) & (array == np.floor(array))):
        raise InputError(f"{name} must be whole numbers from 0 on, or infinity")
    return np.asarray(np.minimum(array, UNLIMITED), np.int64)


def numbers(values: ArrayLike, name: str) -> Array:
    """Weights in their own shape: as int64 if their type is whole, and otherwise as float64."""
    array = np.asarray(values)
    if array.dtype == object:
        array = _from_objects(array, name)
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must be real numbers, not {array.dtype}")
    if array.dtype == np.uint64 and array.size and array.max() >= 2**63:
        raise InputError(f"{name} must be below 2**63 if they are whole; pass them as floats")
    return np.asarray(array, np.float64 if array.dtype.kind == "f" else np.int64, order="C")


def _from_objects(array: Array, name: str) -> Array:
    """None is NaN. Text is refused, though NumPy would read it."""
    items = array.ravel().tolist()
    if any(isinstance(item, (str, bytes)) for item in items):
        raise InputError(f"{name} must be real numbers, not text")
    are_whole = all(isinstance(item, (int, np.integer)) and abs(int(item)) < 2**63 for item in items)
    try:
        return array.astype(np.int64 if are_whole else np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be real numbers: {error}") from None


def entries(matrix: Any) -> tuple[Array, Array, Array]:
    """The rows, columns and values of an array's entries that are not 0, or of a sparse matrix's stored ones.

    Those stored at one place add up.
    """
    if not is_sparse(matrix):
        rows, columns = np.nonzero(matrix)
        return vertices(rows, "the rows"), vertices(columns, "the columns"), matrix[rows, columns]
    if not getattr(matrix, "has_canonical_format", True):
        matrix = matrix.copy()
        matrix.sum_duplicates()
    stored = matrix.tocoo(copy=False)
    return vertices(stored.row, "the rows"), vertices(stored.col, "the columns"), stored.data


def number_labels(labels: Any) -> tuple[Array, list[Any]]:
    """Each label's number, and the distinct labels in the order of their first use."""
    known: dict[Any, int] = {}
    items = labels.tolist() if hasattr(labels, "tolist") else labels
    numbered = [known.setdefault(label, len(known)) for label in items]
    return np.array(numbered, np.uint32), list(known)
