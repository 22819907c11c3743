"""The child processes, and the messages on their pipes.

A call takes an idle child, or starts one, so threads never share a pipe. A child ends as soon as its input closes.
That is how a solve is stopped, and why no child outlives the interpreter, however that ends.
"""

from __future__ import annotations

import atexit
import contextlib
import io
import json
import os
import subprocess
import sys
import threading
from collections.abc import Mapping
from typing import Any, cast

import numpy as np

from ._arrays import Array
from ._command import find_command
from ._errors import ProcessError

WORKER_FLAG = "--python-worker=1"
PREFIX_SIZE = 4  # of the length of a header
PIPE_SIZE = 1 << 20
GRACE_SECONDS = 1.0  # for a child to remove its temporary files

Message = tuple[dict[str, Any], dict[str, Array]]


class Child:
    """One process of the command."""

    def __init__(self) -> None:
        command = find_command()
        try:
            self.process = subprocess.Popen(
                [command, WORKER_FLAG],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env={**os.environ, "GOTRACEBACK": "none"},  # so that its last words fit the pipe
                # Ctrl-C is for Python alone. Windows ignores this, and needs the child to end to interrupt a read.
                start_new_session=True,
            )
        except OSError as error:
            raise ProcessError(f"{command} cannot be started: {error}") from error
        self.requests = cast(io.FileIO, self.process.stdin)
        self.replies = cast(io.FileIO, self.process.stdout)
        self.buffered_replies = io.BufferedReader(self.replies)
        self.errors = cast(io.FileIO, self.process.stderr)
        _widen(self.requests)

    def exchange(self, header: Mapping[str, Any], arrays: Mapping[str, Array]) -> Message:
        """Takes arrays that are flat and contiguous. Raises EOFError or OSError if the child has ended."""
        listings = [{"name": name, "type": TYPE_NAMES[a.dtype], "length": a.size} for name, a in arrays.items()]
        text = json.dumps({**header, "arrays": listings}).encode()
        parts = [memoryview(len(text).to_bytes(PREFIX_SIZE, "little") + text), *(a.data for a in arrays.values())]
        if sum(part.nbytes for part in parts) <= PIPE_SIZE:  # one write wakes the child only once
            parts = [memoryview(b"".join(parts))]
        for part in parts:
            self._write(part.cast("B"))
        length = int.from_bytes(self._read(PREFIX_SIZE, "uint8").tobytes(), "little")
        reply = json.loads(self._read(length, "uint8").tobytes())
        return reply, {listed["name"]: self._read(listed["length"], listed["type"]) for listed in reply["arrays"] or []}

    def _write(self, data: memoryview) -> None:
        while data:
            data = data[self.requests.write(data):]

    def _read(self, length: int, dtype: str) -> Array:
        array = np.empty(length, dtype)
        if self.buffered_replies.readinto(array.data) < array.nbytes:
            raise EOFError
        return array

    def stop(self) -> str:
        """Ends the process, and says how it ended."""
        self.requests.close()
        self.replies.close()
        try:
            self.process.wait(GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            pass
        finally:  # also after a second Ctrl-C
            self.process.kill()
        status = self.process.wait()
        with self.errors:
            last_words = "" if self.errors.closed else self.errors.readall().decode(errors="replace").strip()
        cause = f"by signal {-status}" if status < 0 else f"with status {status}"
        return last_words or f"mis-solve ended {cause} before it had answered"

    def disown(self) -> None:
        """Leaves the process to the interpreter that started it, which this one is a fork of."""
        for pipe in (self.requests, self.replies, self.errors):
            pipe.close()
        self.process.returncode = 0


TYPE_NAMES = {np.dtype(name): name for name in ("uint32", "int64", "float64")}


def _widen(pipe: io.FileIO) -> None:
    """A larger pipe takes an array with fewer switches between the processes."""
    if sys.platform == "linux":
        import fcntl

        set_pipe_size = 1031  # F_SETPIPE_SZ, which has a name from Python 3.10 on
        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, set_pipe_size, PIPE_SIZE)


class Pool:
    """All the children of this interpreter."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.children: set[Child] = set()
        self.idle: list[Child] = []

    def call(self, header: Mapping[str, Any], arrays: Mapping[str, Array]) -> Message:
        child = self._take()
        try:
            message = child.exchange(header, arrays)
        except BaseException as error:  # even Ctrl-C leaves the pipes in the middle of a message
            ending = self._discard(child)
            # A TimeoutError is an OSError, but comes from the caller's alarm.
            if isinstance(error, (EOFError, OSError)) and not isinstance(error, TimeoutError):
                raise ProcessError(ending) from None
            raise
        self.idle.append(child)
        return message

    def _take(self) -> Child:
        with self.lock:
            while self.idle:
                child = self.idle.pop()
                if child.process.poll() is None:
                    return child
                self._discard(child)
            child = Child()
            self.children.add(child)
            return child

    def _discard(self, child: Child) -> str:
        try:
            return child.stop()
        finally:
            self.children.discard(child)

    def close(self) -> None:
        with self.lock:
            self.idle.clear()
            for child in list(self.children):
                self._discard(child)

    def after_fork(self) -> None:
        """A fork must not hold the parent's pipes open, nor write to them."""
        for child in self.children:
            child.disown()
        self.children, self.idle = set(), []
        self.lock = threading.RLock()


POOL = Pool()
atexit.register(POOL.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: POOL.lock.acquire(),  # so that no child is half started
        after_in_parent=lambda: POOL.lock.release(),
        after_in_child=POOL.after_fork,
    )
