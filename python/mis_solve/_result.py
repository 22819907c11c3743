"""The result of assign, intersect and solve."""

from __future__ import annotations

import io
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Union

from ._arrays import Array
from ._errors import InputError


@dataclass(frozen=True)
class Csv:
    """The table that the command's --csv writes."""

    text: bytes
    has_names: bool  # some name is no number


# Table is the chosen rows, as cheap to keep as the call allows: columns by name, a CSV text or a data frame.
Table = Union[Mapping[str, Any], Csv, Any]


@dataclass(frozen=True, eq=False)
class Result:
    """A feasible set, and what is proved about it.

    Attributes:
        elements: The chosen elements, from 0 and in ascending order.
        size: Their number.
        upper_bound: No feasible set is larger.
        weight: Their total weight or cost, or None if the objective is the size.
        weight_bound: A proved bound on that: an upper one on a weight, a lower one on a cost.
        optimal: Whether the bounds prove the set the best for the objective.
        stopped: Whether the time limit ended the run. The set and the bounds still hold.
        rows, columns: After `assign`, each chosen pair's place among the rows and among the columns; otherwise None.
        caveat: None, or "probabilistic" or "numerical" if a bound rests on the rank of a matrix.
        explanation: The sentences of the command's summary for `blocks` and `root`.
    """

    elements: Array
    size: int
    upper_bound: int
    weight: float | None
    weight_bound: float | None
    optimal: bool
    stopped: bool
    rows: Array | None = None
    columns: Array | None = None
    caveat: str | None = None
    explanation: tuple[str, ...] = ()
    _table: Table = field(default=None, repr=False)

    def to_frame(self) -> Any:
        """Returns a pandas data frame with a row for each chosen element."""
        import pandas

        if self._table is None:
            raise InputError("this run kept no table of its elements")
        if not isinstance(self._table, Csv):
            return pandas.DataFrame(self._table, copy=True)
        frame = pandas.read_csv(io.BytesIO(self._table.text), dtype=str, keep_default_na=False)
        for column in frame.columns:
            is_number = column == "element" or column in ("weight", "copy") and column in frame.columns[-2:]
            is_text = self._table.has_names and not is_number
            frame[column] = frame[column].map(_unmarked) if is_text else frame[column].map(_number)
        frame["element"] -= 1
        return frame.rename(columns=_unmarked)


_SPREADSHEET_MARK = re.compile(r"^'(?=[\t\r]|\s*[-=+@＝＋－＠])")


def _unmarked(name: str) -> str:
    """Takes off the apostrophe that keeps a name from being a spreadsheet's formula."""
    return _SPREADSHEET_MARK.sub("", name)


def _number(text: str) -> float:
    return int(text) if text.lstrip("-").isdigit() else float(text)


def make_result(outcome: Mapping[str, Any], elements: Array, table: Table, **places: Array) -> Result:
    """Takes the keys of the command's JSON."""
    return Result(
        elements, outcome["size"], outcome["upper_bound"], outcome.get("weight"), outcome.get("weight_bound"),
        outcome["optimal"], outcome["stopped"], places.get("rows"), places.get("columns"),
        outcome.get("bound_caveat"), tuple(outcome.get("explanation", ())), table,
    )
