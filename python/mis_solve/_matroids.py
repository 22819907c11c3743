"""The kinds of matroid. Element e of one is element e of every other in the same call of `intersect`."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays
from ._arrays import Array
from ._errors import InputError
from ._side import Side

# EXACT_FLOATS is the magnitude up to which a float64 holds every whole number.
EXACT_FLOATS = 2**53


class Matroid:
    """The base of the kinds below. It only holds their numbers, so a subclass of your own has no effect."""

    def __init__(self, header: Mapping[str, Any], **arrays: Array) -> None:
        self._header = header
        self._arrays = arrays


class Partition(Matroid):
    """At most so many elements of each class.

    Args:
        classes: Each element's class: numbers from 0, or any labels.
        capacity: One for all classes; a list by their numbers; or a mapping from labels, where a missing one has 1.
    """

    def __init__(self, classes: ArrayLike, capacity: Any = 1) -> None:
        is_mapping = hasattr(capacity, "keys")
        if not is_mapping and np.ndim(capacity) > 0:
            numbers, capacities = _arrays.vertices(classes, "classes"), _arrays.counts(capacity, "capacity")
        elif not is_mapping and _are_small_numbers(np.asarray(classes)):
            numbers = _arrays.vertices(classes, "classes")
            capacities = Side("class", int(numbers.max()) + 1).capacities(capacity)
        else:
            numbers, labels = _arrays.number_labels(classes)
            capacities = Side("class", len(labels), labels).capacities(capacity)
        super().__init__({"kind": "partition"}, classes=numbers, capacity=capacities)


def _are_small_numbers(classes: Array) -> bool:
    """Such classes need not be numbered anew."""
    if classes.dtype.kind not in "iu" or classes.size == 0:
        return False
    return bool(0 <= classes.min() and classes.max() < 2 * classes.size)


class Uniform(Matroid):
    """Any `rank` or fewer of `size` elements."""

    def __init__(self, size: int, rank: int) -> None:
        size, rank = (int(_arrays.counts([n], "a uniform matroid's numbers")[0]) for n in (size, rank))
        super().__init__({"kind": "uniform", "columns": size, "rows": rank})


class Laminar(Matroid):
    """Quotas on nested groups.

    Args:
        groups: The smallest group of each element, by its number from 0.
        parents: For each group, the lower-numbered one that it lies in, or -1.
        capacities: The most elements of each group.
    """

    def __init__(self, groups: ArrayLike, parents: ArrayLike, capacities: ArrayLike) -> None:
        super().__init__(
            {"kind": "laminar"},
            groups=_arrays.vertices(groups, "groups"),
            parents=_arrays.wholes(parents, "parents"),
            capacity=_arrays.counts(capacities, "capacities"),
        )


class Graphic(Matroid):
    """Edges that form no cycle. Element e joins the vertices u[e] and v[e], which are numbers from 0."""

    def __init__(self, u: ArrayLike, v: ArrayLike) -> None:
        super().__init__({"kind": "graphic"}, u=_arrays.vertices(u, "u"), v=_arrays.vertices(v, "v"))


class Transversal(Matroid):
    """Columns that can each have a row of their own, through an entry that is stored, or in an array is not 0."""

    def __init__(self, matrix: Any) -> None:
        matrix = _two_dimensional(matrix)
        rows, columns, _ = _arrays.entries(matrix)
        super().__init__({"kind": "transversal", **_shape(matrix)}, u=rows, v=columns)


class Linear(Matroid):
    """Columns that are linearly independent.

    Args:
        matrix: An array or a SciPy sparse matrix.
        field: "real", "rational" or a prime. By default it is "real" for floats or with a tolerance, and otherwise
            "rational", which is exact.
        tolerance: For "real", the singular value up to which scaled columns count as dependent.
    """

    def __init__(self, matrix: Any, field: str | int | None = None, tolerance: float | None = None) -> None:
        matrix = _two_dimensional(matrix)
        if field is None:
            field = "real" if matrix.dtype.kind == "f" or tolerance is not None else "rational"
        super().__init__({"kind": "linear", **_shape(matrix), **_arithmetic(field, tolerance)}, **_values(matrix))


def _arithmetic(field: str | int, tolerance: float | None) -> dict[str, Any]:
    if tolerance is not None and (field != "real" or not 0 < tolerance < 1):
        raise InputError('a tolerance must be between 0 and 1, and is only for the field "real"')
    if field in ("real", "rational"):
        return {"field": field, "tolerance": float(tolerance or 0)}
    if isinstance(field, str) or not 2 <= field < 2**62:
        raise InputError(f'the field must be "real", "rational" or a prime below 2**62, not {field!r}')
    return {"field": "prime", "prime": operator.index(field)}


def _values(matrix: Any) -> dict[str, Array]:
    if not _arrays.is_sparse(matrix) and (matrix.dtype.kind == "f" or np.abs(matrix).max(initial=0) <= EXACT_FLOATS):
        return {"dense": matrix.astype(np.float64, copy=False).ravel()}
    rows, columns, values = _arrays.entries(matrix)
    return {"u": rows, "v": columns, "values": _arrays.numbers(values, "the entries")}


def _two_dimensional(matrix: Any) -> Any:
    if not _arrays.is_sparse(matrix):
        matrix = _arrays.numbers(matrix, "the entries")
    if matrix.ndim != 2:
        raise InputError(f"a matrix must have two dimensions, not {matrix.ndim}")
    return matrix


def _shape(matrix: Any) -> dict[str, int]:
    return {"rows": int(matrix.shape[0]), "columns": int(matrix.shape[1])}


class Gammoid(Matroid):
    """Orders that a network can serve at once. Element e is an order for one unit at the node terminals[e].

    Args:
        tails, heads: Arc a leads from the node tails[a] to heads[a]. Nodes are numbers from 0.
        source: The node where all units start.
        terminals: Each element's node.
        capacities: The units that each arc can carry; one by default.
        disjoint: Whether at most one path may touch each node but the source.
    """

    def __init__(
        self, tails: ArrayLike, heads: ArrayLike, source: int, terminals: ArrayLike,
        capacities: ArrayLike | None = None, *, disjoint: bool = False,
    ) -> None:
        arrays = {
            "u": _arrays.vertices(tails, "tails"),
            "v": _arrays.vertices(heads, "heads"),
            "terminals": _arrays.vertices(terminals, "terminals"),
        }
        if capacities is not None:
            arrays["capacity"] = _arrays.counts(capacities, "capacities")
        source = int(_arrays.vertices([source], "the source")[0])
        super().__init__({"kind": "gammoid", "source": source, "disjoint": bool(disjoint)}, **arrays)


def encode(matroids: tuple[Matroid, ...]) -> tuple[dict[str, Any], dict[str, Array]]:
    """The header's keys and the arrays of an intersection."""
    for matroid in matroids:
        if not isinstance(matroid, Matroid):
            raise TypeError(f"a matroid must be a Partition, a Graphic or the like, not {type(matroid).__name__}")
    arrays = {f"{i}.{name}": array for i, m in enumerate(matroids) for name, array in m._arrays.items()}
    return {"kind": "matroids", "matroids": [m._header for m in matroids]}, arrays
