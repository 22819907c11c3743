"""Hatchling's hooks, which give a distribution the command, its version and its licence notices.

The command is compiled here, for this machine, unless packaging/build has set these variables:

    MIS_SOLVE_STAGED    a folder that packaging/stage has filled, for any platform
    MIS_SOLVE_VERSION   the version of the command in it, which may not run here
"""

from __future__ import annotations

import atexit
import os
import re
import shutil
import struct
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface
from packaging.version import InvalidVersion, Version

ROOT = Path(__file__).resolve().parent.parent
NOTICES = "THIRD-PARTY-NOTICES.txt"

# A static program needs no C library, so one wheel serves both glibc and musl.
PLATFORM_TAGS = {
    "linux/amd64": "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_{macos}_0_x86_64",
    "darwin/arm64": "macosx_{macos}_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


class VersionHook(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = pep440(command_version())


class ContentsHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if self.target_name == "sdist":
            source = "cmd/command/version.go"
            build_data["force_include"][str(with_version(ROOT / source))] = source
            return
        command, prefix = staged_command(), f"mis_solve-{self.metadata.version}"
        build_data["force_include"][str(command)] = f"{prefix}.data/scripts/{command.name}"
        build_data["force_include"][str(command.with_name(NOTICES))] = f"{prefix}.dist-info/licenses/{NOTICES}"
        build_data["tag"] = f"py3-none-{platform_tag(command)}"
        build_data["pure_python"] = False


def staged_command() -> Path:
    # Hatchling loads this file anew for each hook, so it is the environment that remembers the folder.
    if "MIS_SOLVE_STAGED" not in os.environ:
        folder = scratch_folder()
        system, processor = go("env", "GOHOSTOS", "GOHOSTARCH").split()
        go("run", "./packaging/stage", f"{system}/{processor}", str(folder), GOOS=system, GOARCH=processor)
        os.environ["MIS_SOLVE_STAGED"] = str(folder)
    command = Path(os.environ["MIS_SOLVE_STAGED"], "mis-solve")
    return command if command.exists() else command.with_suffix(".exe")


def command_version() -> str:
    """The version that the command prints, without its v."""
    if "MIS_SOLVE_VERSION" in os.environ:
        return os.environ["MIS_SOLVE_VERSION"]
    return subprocess.check_output([str(staged_command()), "--version"], text=True).split()[-1].removeprefix("v")


def pep440(version: str) -> str:
    """Respells a version of the command, so that a commit still sorts between the tags around it.

    >>> pep440("1.2.3"), pep440("1.2.3+dirty"), pep440("1.2.3-rc.1")
    ('1.2.3', '1.2.3+dirty', '1.2.3rc1')

    Go names a commit with no tag before it, one after 1.2.3, and one after 1.2.3-rc.1:

    >>> pep440("0.0.0-20260102030405-0123456789ab+dirty")
    '0.0.0.dev20260102030405+g0123456789ab.dirty'
    >>> pep440("1.2.4-0.20260102030405-0123456789ab")
    '1.2.4.dev20260102030405+g0123456789ab'
    >>> pep440("1.2.3-rc.1.0.20260102030405-0123456789ab")
    '1.2.3rc1.post0.dev20260102030405+g0123456789ab'

    The rest come from git archive, or from files with no history:

    >>> pep440("1.2.3-5-g0123abc"), pep440("0.0.0-archive.0123abc"), pep440("0.0.0-unknown")
    ('1.2.3.post5+g0123abc', '0.0.0+archive.0123abc', '0.0.0+unknown')
    """
    spelt = version
    for pattern, replacement in (
        (r"-(?:0\.)?(\d{14})-([0-9a-f]{12})", r".dev\1+g\2"),
        (r"\.0\.(\d{14})-([0-9a-f]{12})", r".post0.dev\1+g\2"),
        (r"-(\d+)-(g[0-9a-f]+)$", r".post\1+\2"),
        (r"(\+.*)\+", r"\1."),
    ):
        spelt = re.sub(pattern, replacement, spelt)
    try:
        return str(Version(spelt))
    except InvalidVersion:
        release, *words = re.split(r"[-+]+", version)
        return str(Version(f"{release}+{'.'.join(words)}"))


def with_version(source: Path) -> Path:
    """A copy of a Go file with the version filled in, as by git archive, since an sdist has no history either."""
    copy = scratch_folder() / source.name
    copy.write_bytes(re.sub(rb"\$Format:%\(describe[^$]*\$", f"v{command_version()}".encode(), source.read_bytes()))
    return copy


def platform_tag(command: Path) -> str:
    settings = dict(re.findall(r"\tbuild\t(GOOS|GOARCH)=(\w+)", go("version", "-m", str(command))))
    tag = PLATFORM_TAGS.get("{GOOS}/{GOARCH}".format_map(settings))
    if tag is None:
        if "MIS_SOLVE_VERSION" in os.environ:
            raise SystemExit("mis-solve: no wheel tag is known for {GOOS}/{GOARCH}.".format_map(settings))
        return re.sub(r"[-.]", "_", sysconfig.get_platform())
    return tag.format(macos=oldest_macos(command)) if settings["GOOS"] == "darwin" else tag


def oldest_macos(command: Path) -> int:
    """The oldest macOS that Go supports, which its linker records in a load command of the Mach-O header."""
    header_size, lc_build_version = 32, 0x32
    image, offset = command.read_bytes(), header_size
    (load_commands,) = struct.unpack_from("<I", image, 16)
    for _ in range(load_commands):
        kind, size, _, version = struct.unpack_from("<4I", image, offset)
        if kind == lc_build_version:
            return int(version >> 16)
        offset += size
    raise SystemExit(f"mis-solve: {command} does not say which macOS it needs.")


def go(*arguments: str, **variables: str) -> str:
    """The output of the go command. A failure ends the build with a message, and no traceback."""
    program = shutil.which("go")
    if program is None:
        oldest = re.findall(r"^go (\d+\.\d+)", (ROOT / "go.mod").read_text(encoding="utf-8"), re.MULTILINE)[0]
        raise SystemExit(
            f"mis-solve: building from source needs Go {oldest} or later, and there is no `go` on the PATH. "
            "Install Go, or install a wheel of mis-solve, which needs none."
        )
    run = subprocess.run(
        [program, *arguments], cwd=ROOT, env={**os.environ, **variables}, stdout=subprocess.PIPE, encoding="utf-8"
    )
    if run.returncode:
        raise SystemExit("mis-solve: Go could not build the command, for the reason above.")
    return run.stdout


def scratch_folder() -> Path:
    folder = tempfile.mkdtemp(prefix="mis-solve-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)
