"""The vertices of one side of an assignment, or the classes of a partition, by their labels."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from . import _arrays
from ._arrays import Array
from ._errors import InputError, SolverWarning

MOST_NAMED = 8


@dataclass(frozen=True)
class Side:
    """Without labels, each vertex goes by its place, from 0."""

    word: str  # for one of them
    count: int
    labels: Sequence[Any] | None = None

    @cached_property
    def _places(self) -> dict[Any, int]:
        places = {label: place for place, label in enumerate(self.labels or [])}
        if len(places) < self.count:
            raise InputError(f"some {self.word}s have the same label, so none can be given by its label")
        return places

    def find(self, label: Any) -> int | None:
        if self.labels is not None:
            return self._places.get(label)
        return int(label) if isinstance(label, (int, np.integer)) and 0 <= label < self.count else None

    def place(self, label: Any) -> int:
        place = self.find(label)
        if place is None:
            raise InputError(f"there is no {self.word} {label!r}")
        return place

    def capacities(self, value: Any) -> Array:
        capacities, unknown = self._by_vertex(value, "capacity", otherwise=1)
        if unknown:
            warning = f"{len(unknown)} capacities name no {self.word}, such as {next(iter(unknown))!r}"
            warnings.warn(warning, SolverWarning, stacklevel=3)
        return capacities

    def minimums(self, value: Any) -> Array:
        minimums, unknown = self._by_vertex(value, "minimum", otherwise=0)
        for label, least in unknown.items():
            if least > 0:
                raise InputError(f"the minimums cannot be met: there is no {self.word} {label!r}, which needs {least}")
        return minimums

    def _by_vertex(self, value: Any, name: str, otherwise: int) -> tuple[Array, dict[Any, int]]:
        """Takes one number for all, a list in order, or a mapping. Also returns the numbers of unknown labels."""
        if hasattr(value, "keys"):
            own = dict(value.items())
            numbers, unknown = np.full(self.count, otherwise, np.int64), {}
            for label, number in zip(own, _arrays.counts(list(own.values()), name)):
                if (place := self.find(label)) is None:
                    unknown[label] = int(number)
                else:
                    numbers[place] = number
            return numbers, unknown
        if np.ndim(value) == 0:
            return np.repeat(_arrays.counts([otherwise if value is None else value], name), self.count), {}
        if len(value) != self.count:
            raise InputError(f"{name} has {len(value)} numbers for {self.count} {self.word}s")
        return _arrays.counts(value, name), {}

    def describe(self, vertices: Sequence[int]) -> str:
        """As in: 2 projects (Bridge, Dam)."""
        vertices = list(dict.fromkeys(vertices))
        names = ", ".join(str(v if self.labels is None else self.labels[v]) for v in vertices[:MOST_NAMED])
        if len(vertices) > MOST_NAMED:
            names += f" and {len(vertices) - MOST_NAMED} more"
        plural = "" if len(vertices) == 1 or self.word.endswith("s") else "s"
        return f"{len(vertices)} {self.word}{plural} ({names})"

    def labels_at(self, places: Array) -> Any:
        return places if self.labels is None else [self.labels[place] for place in places.tolist()]
