"""The command on a file, with its flags as keywords."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any

from ._errors import InputError
from ._request import call
from ._result import Csv, Result, make_result


def solve(path: str | os.PathLike[str] | None = None, **flags: Any) -> Result:
    """Solves the instance in a file or a folder, as the command does.

    Args:
        path: The instance. Leave it out to put one together from `matroid`.
        **flags: The command's flags, with _ for -. True sets a flag that has no value, and None or False leaves a flag
            out. A list or a tuple is joined by commas, where None is an empty side. `matroid` takes a list of specs.

    Returns:
        The result, whose elements count from 0. Files, such as those for `start` and `output`, count from 1.

    Example:
        >>> solve("ranks.csv", objective="size,cost", capacity=(None, 2)).to_frame()  # doctest: +SKIP
    """
    arguments = [argument for name, value in flags.items() for argument in _arguments(name, value)]
    if path is not None:
        arguments += ["--", _text(path)]
    outcome, arrays = call({"kind": "command", "folder": os.getcwd(), "arguments": ["--quiet", *arguments]}, {})
    table = Csv(arrays["table"].tobytes(), outcome["has_text"]) if "table" in arrays else None
    return make_result(outcome, arrays["elements"], table)


def _arguments(name: str, value: Any) -> Iterator[str]:
    flag = "--" + name.replace("_", "-")
    if isinstance(value, bool) and name == "header":
        yield f"{flag}={'yes' if value else 'no'}"
    elif value is True:
        yield flag
    elif value is None or value is False:
        return
    elif not isinstance(value, (list, tuple)):
        yield f"{flag}={_text(value)}"
    elif name == "matroid":
        yield from (f"{flag}={_text(spec)}" for spec in value)
    else:
        items = ["" if item is None else _text(item) for item in value]
        if any("," in item for item in items):
            raise InputError(f"the items of {name} are joined by commas, and so cannot have one")
        yield f"{flag}={','.join(items)}"


def _text(value: Any) -> str:
    return os.fsdecode(value) if isinstance(value, (os.PathLike, bytes)) else str(value)
