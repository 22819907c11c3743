"""One call of the solver: its options, and its errors and warnings as Python's."""

from __future__ import annotations

import math
import operator
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from ._arrays import Array
from ._errors import InputError, SolverWarning
from ._process import POOL, Message
from ._side import Side


def options(
    objective: str, *, cost_limit: float | None = None, gap: float | None = None, time_limit: float | None = None,
    seed: int = 1,
) -> dict[str, Any]:
    """The keys of a request's header that every kind of problem has."""
    header: dict[str, Any] = {"objective": objective, "seed": operator.index(seed)}
    if not 0 <= seed < 2**64:
        raise InputError("the seed must be from 0 to 2**64 - 1")
    for key, value in (("cost_limit", cost_limit), ("gap", gap), ("time_limit", time_limit)):
        if value is not None and not math.isfinite(value):
            raise InputError(f"{key} must be a finite number, or None")
        if value is not None:
            header[key] = float(value)
    if time_limit is not None and time_limit <= 0:
        raise InputError("time_limit must be a number of seconds above 0")
    return header


def choose_objective(objective: str | None, cost_limit: float | None, otherwise: str) -> str:
    if cost_limit is None:
        return otherwise if objective is None else str(objective)
    if objective is not None:
        raise InputError("cost_limit stands in place of the objective; give one of them")
    return "cost"


def call(
    header: Mapping[str, Any], arrays: Mapping[str, Array], sides: Sequence[Side] = (), *, warn: bool = True
) -> Message:
    """Returns the keys of the command's JSON, and the reply's arrays. Only a public function may ask for warnings."""
    reply, answer = POOL.call(header, arrays)
    if "error" in reply:
        message = reply["error"]
        if any(reply["named"]):
            message = message.format(*(side.describe(vertices or []) for side, vertices in zip(sides, reply["named"])))
        raise InputError(message)
    outcome = {**reply["outcome"], "has_text": reply.get("has_text", False)}
    for warning in outcome.get("warnings", []) if warn else []:
        warnings.warn(warning, SolverWarning, stacklevel=3)
    return outcome, answer
