"""The largest or heaviest set that is independent in several matroids."""

from __future__ import annotations

from numpy.typing import ArrayLike

from . import _arrays
from ._errors import InputError
from ._matroids import Matroid, encode
from ._request import call, choose_objective, options
from ._result import Result, make_result


def intersect(
    *matroids: Matroid,
    weights: ArrayLike | None = None,
    objective: str | None = None,
    cost_limit: float | None = None,
    gap: float | None = None,
    exact: bool = False,
    start: ArrayLike | None = None,
    require: ArrayLike | None = None,
    exclude: ArrayLike | None = None,
    time_limit: float | None = None,
    seed: int = 1,
) -> Result:
    """Finds a set of elements that is independent in every matroid.

    By default it ends near the optimum, and the result's bounds say how near.

    Args:
        *matroids: One or more, on the same number of elements.
        weights: A weight or a cost for each element.
        objective: "size"; "weight", which is the default with weights; or among the largest sets "size,weight" or
            "size,cost". The last two are always exact.
        cost_limit: In place of an objective: the least total of cost - cost_limit, at any size.
        gap: Go on until the size or the weight is at least (1 - gap) times its bound.
        exact: Go on until it is optimal. That takes at most two matroids.
        start: A feasible set of elements to go on from.
        require, exclude: Elements that must be chosen, and that must not.
        time_limit: Seconds after which to return the best set so far.
        seed: The same seed and input give the same result.

    Example:
        >>> from mis_solve import Graphic, Partition
        >>> triangle = Graphic([0, 1, 2], [1, 2, 0])
        >>> intersect(triangle, Partition(["red", "red", "blue"]), weights=[5, 7, 1], exact=True).elements
        array([1, 2])
    """
    if exact and gap:
        raise InputError("exact is a gap of 0; give one of them")
    header, arrays = encode(matroids)
    objective = choose_objective(objective, cost_limit, "size" if weights is None else "weight")
    header.update(options(objective, cost_limit=cost_limit, gap=0 if exact else gap, time_limit=time_limit, seed=seed))
    if weights is not None:
        arrays["weights"] = _arrays.numbers(weights, "weights")
        if arrays["weights"].ndim != 1:
            raise InputError(f"weights must have one dimension, not {arrays['weights'].ndim}")
    for name, listed in (("start", start), ("require", require), ("exclude", exclude)):
        if listed is not None:
            arrays[name] = _arrays.wholes(listed, name)
    outcome, answer = call(header, arrays)
    elements = answer["elements"]
    table = {"element": elements} if weights is None else {"element": elements, "weight": arrays["weights"][elements]}
    return make_result(outcome, elements, table)
