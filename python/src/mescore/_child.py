"""This process's one Java child, and the requests to it."""

import atexit
import json
import os
import struct
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mescore import _java
from mescore._columns import Table
from mescore._errors import InputError, JavaError, MescoreError, warn

GREETING = 0x3143534D
SHOWN_BYTES = 4000
PIPE_BYTES = 1 << 18

Reply = dict[str, Any]


class Child:
    """A running bridge. Its streams have no buffers, which a fork would copy."""

    def __init__(self, options: str) -> None:
        self.options = options
        self.java = _java.executable()
        command = _java.command(self.java, options)
        self.errors = tempfile.TemporaryFile()  # noqa: SIM115
        # In a session of its own, it does not get the terminal's Ctrl-C.
        self.process = subprocess.Popen(
            command,
            bufsize=0,
            pipesize=PIPE_BYTES,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.errors,
            env=_java.environment(),
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.requests = 0
        self.greeted = False

    def exchange(self, words: Sequence[str], table: Table | None) -> Reply:
        """Raises OSError or EOFError if the child has gone."""
        if not self.greeted and struct.unpack("<ii", self._read(8))[0] != GREETING:
            raise EOFError
        self.greeted = True
        self.requests += 1
        columns = [] if table is None else table.columns
        shape = (-1, 0) if table is None else (len(columns), table.rows)
        self._write(
            struct.pack("<4i", self.requests, len(words), *shape)
            + _texts([*words, *(column.name for column in columns)])
            + struct.pack(f"<{len(columns)}i", *(column.kind for column in columns))
        )
        for column in columns:
            if column.levels is not None:
                self._write(struct.pack("<i", len(column.levels)) + _texts(column.levels))
            self._write(np.ascontiguousarray(column.values).data.cast("B"))
        number = 0
        while number == 0:
            number, length = struct.unpack("<ii", self._read(8))
        if number != self.requests:
            raise EOFError
        reply: Reply = json.loads(self._read(length))
        reply["arrays"] = {name: np.frombuffer(self._read(8 * size), "<f8") for name, size in reply["arrays"].items()}
        return reply

    def _write(self, data: bytes | memoryview) -> None:
        assert self.process.stdin is not None
        rest = memoryview(data)
        while rest:
            rest = rest[self.process.stdin.write(rest) :]

    def _read(self, size: int) -> bytearray:
        assert self.process.stdout is not None
        data = bytearray()
        while len(data) < size:
            piece = self.process.stdout.read(min(size - len(data), PIPE_BYTES))
            if not piece:
                raise EOFError
            data += piece
        return data

    def stop(self) -> str:
        """Ends the process, and returns the last of its error output."""
        self.process.terminate()
        try:
            self.process.wait(0.5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.errors.seek(max(0, self.errors.seek(0, os.SEEK_END) - SHOWN_BYTES))
        output = self.errors.read().decode(errors="replace").strip()
        self.close()
        return output

    def close(self) -> None:
        for stream in (self.process.stdin, self.process.stdout, self.errors):
            if stream is not None:
                stream.close()


def _texts(texts: Sequence[str]) -> bytes:
    if any("\0" in text for text in texts):
        raise InputError("A name, a level or an argument holds the character NUL.")
    return "".join(text + "\0" for text in texts).encode(errors="replace")


class Session:
    """Lends the child to one thread at a time, and replaces it when it is lost."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.child: Child | None = None

    def exchange(self, words: Sequence[str], table: Table | None) -> Reply:
        with self.lock:
            options = os.environ.get("JAVA_OPTS", "")
            if self.child is not None and self.child.options != options:
                self.stop()
            child = self.child = self.child or Child(options)
            try:
                return child.exchange(words, table)
            except (OSError, EOFError):
                output = self.stop()
                if not child.greeted:
                    raise _java.failure_to_start(child.java, output) from None
                said = f" It said:\n{output}" if output else ""
                raise JavaError(f"mescore's Java process ended, and the next call starts another.{said}") from None
            except BaseException:
                # Ctrl-C may have come anywhere in a message, and ending the child also cancels its work.
                self.stop()
                raise

    def stop(self) -> str:
        child, self.child = self.child, None
        return "" if child is None else child.stop()

    def leave_to_parent(self) -> None:
        """After a fork, the streams are still the parent's."""
        self.lock = threading.Lock()
        child, self.child = self.child, None
        if child is not None:
            child.close()
            child.process.returncode = 0


SESSION = Session()
atexit.register(SESSION.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=SESSION.leave_to_parent)


def _words(value: object) -> list[str]:
    if value is None:
        return []
    if isinstance(value, bool | np.bool_):
        return [str(value).lower()]
    if isinstance(value, Mapping):
        return [f"{key}={word}" for key, item in value.items() for word in _words(item)]
    if isinstance(value, os.PathLike):
        return [os.fsdecode(value)]
    if np.iterable(value) and not isinstance(value, str):
        return [word for item in value for word in _words(item)]
    return [str(value)]


def call(command: str, arguments: Mapping[str, object], table: Table | None, *, quiet: bool = False) -> Reply:
    """Runs a command, and raises its error or passes on its warnings."""
    words = [command, os.getcwd()]
    for name, value in arguments.items():
        for word in _words(value):
            words += [name, word]
    reply = SESSION.exchange(words, table)
    if "error" in reply:
        raise (InputError if reply["kind"] == "input" else MescoreError)(reply["error"])
    if not quiet:
        for line in reply["log"]:
            print(line, file=sys.stderr)
        for warning in reply["warnings"]:
            warn(warning)
    return reply
