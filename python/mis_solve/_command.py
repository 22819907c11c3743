"""Where the command mis-solve is."""

from __future__ import annotations

import os
import shutil
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from ._errors import ProcessError

NAME = "mis-solve.exe" if os.name == "nt" else "mis-solve"


def find_command() -> str:
    """Prefers the one that was installed with this package, since the two share a private protocol."""
    for path in _candidates():
        if path.is_file():
            return os.path.abspath(path)
    raise ProcessError(f"the command {NAME} is neither beside this package nor on the PATH; install the package again")


def _candidates() -> Iterator[Path]:
    site = Path(__file__).parent.parent
    for distribution in metadata.distributions(name="mis-solve", path=[str(site)]):
        yield from (Path(str(file.locate())) for file in distribution.files or [] if file.name == NAME)
    yield site / "bin" / NAME  # after pip install --target
    if on_path := shutil.which(NAME):
        yield Path(on_path)
    yield Path(sysconfig.get_path("scripts")) / NAME
