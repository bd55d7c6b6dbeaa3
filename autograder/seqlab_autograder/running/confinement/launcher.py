"""The grader's end of the warm parents: start one when needed, and ask it for a process."""

import atexit
import json
import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from seqlab.afresh import scratch
from seqlab.afresh.portable import SETTINGS
from seqlab.afresh.process import Process
from seqlab.errors import SeqlabError

# What Python and matplotlib need to find themselves. Tokens and passwords stay behind.
_INHERITED = """
    PATH HOME LANG LC_ALL LC_CTYPE LD_LIBRARY_PATH PYTHONHOME PYTHONPATH PYTHONUSERBASE
    PYTHONNOUSERSITE MPLCONFIGDIR XDG_CACHE_HOME
"""
_REFUSAL = "Students' code cannot be confined here: "
_START = "from seqlab_autograder.running.confinement.warm_parent import main; main()"


class _WarmParent:
    def __init__(self, corpus: Path | None) -> None:
        self.corpus = corpus
        self._folder = Path(tempfile.mkdtemp(prefix="seqlab-"))
        self.control, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        environment = {name: os.environ[name] for name in _INHERITED.split() if name in os.environ}
        with theirs:
            # In a session of its own it has no terminal, and outlives Ctrl-C to clear up.
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, str(theirs.fileno()), str(self._folder)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=environment | SETTINGS | ({"SEQLAB_CORPUS": str(corpus)} if corpus else {}),
                start_new_session=True,
            )
        _started.append(self)
        if (greeting := self.control.recv(4096)) != b"ready":
            self.close()
            raise _unavailable(greeting.decode() or "its first process did not start")

    def fork(self, imports: Sequence[str], stages: Sequence[str]) -> Process:
        ours, theirs = socket.socketpair()
        try:
            scratch.furnish(self._folder, self.corpus)
            with theirs:
                request = json.dumps([imports, stages]).encode()
                socket.send_fds(self.control, [request], [theirs.fileno()])
            pid = self.control.recv(16)
            if ours.recv(16) != b"confined":
                raise _unavailable("the system refused the Landlock rules or the seccomp filter")
            return Process(ours, int(pid), self._folder, self._end_child)
        except BaseException:
            ours.close()
            self.close()
            raise

    def _end_child(self) -> None:
        try:
            self.control.send(b"end")
            if self.control.recv(16) != b"ended":
                raise ConnectionError
            scratch.empty(self._folder)
        except OSError:
            self.close()
        else:
            _idle.append(self)

    def close(self) -> None:
        _started.remove(self)
        self.control.close()
        self.process.wait()
        scratch.remove(self._folder)


_started: list[_WarmParent] = []
_idle: list[_WarmParent] = []


def launch(corpus: Path | None, imports: Sequence[str] = (), stages: Sequence[str] = ()) -> Process:
    """A new confined process, with `imports` and the visible checks of `stages` already loaded.

    Raises `SeqlabError` if there can be none.
    """
    if sys.platform != "linux":
        raise _unavailable("it needs Linux")
    while True:
        try:
            parent = _idle.pop()
        except IndexError:
            return _WarmParent(corpus).fork(imports, stages)
        if parent.corpus == corpus and parent.process.poll() is None:
            return parent.fork(imports, stages)
        parent.close()


@cache
def why_unavailable() -> str:
    """Why students' code cannot be confined on this machine, or "" if it can."""
    try:
        launch(None).close()
    except SeqlabError as error:
        return str(error.args[0]).removeprefix(_REFUSAL)
    return ""


def _unavailable(reason: str) -> SeqlabError:
    return SeqlabError(_REFUSAL + reason)


@atexit.register
def _close_all() -> None:
    for parent in list(_started):
        parent.close()


def _disown_all() -> None:
    """In a fork of the grader: its copy of a socket would keep a warm parent alive."""
    for parent in _started:
        parent.control.close()
    _started.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
