"""The build back end of this folder: hatchling, run at the root of the clone."""

import os
from pathlib import Path

from hatchling.build import *  # noqa: F401, F403

ROOT = Path(__file__).resolve().parent.parent
if not (ROOT / "go.mod").is_file():
    raise SystemExit("mis-solve: the folder python builds only inside its clone. Install the clone's root instead.")
os.chdir(ROOT)
