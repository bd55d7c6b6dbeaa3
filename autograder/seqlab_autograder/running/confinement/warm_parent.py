"""The process that students' processes are forked from, one at a time.

It is started afresh, and is sent only the names of what to load and a socket to pass on. So
its memory never holds the reference, the secret, a hidden case or anybody's work.
"""

import ctypes
import gc
import importlib
import json
import os
import signal
import socket
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NoReturn

from seqlab.afresh import scratch
from seqlab.afresh.portable import limit_resources
from seqlab.afresh.worker import Worker
from seqlab.checks.suite import visible_suites
from seqlab.errors import SeqlabError
from seqlab_autograder.running import PRIVATE_PACKAGES

_USUAL_IMPORTS = "numpy.random collections copy functools heapq itertools operator string typing"
_SET_PARENT_DEATH_SIGNAL = 1


def main() -> None:
    control, folder = socket.socket(fileno=int(sys.argv[1])), Path(sys.argv[2])
    corpus = os.environ.get("SEQLAB_CORPUS")
    try:
        try:
            from seqlab_autograder.running.confinement import files, system_calls

            ruleset = files.build_ruleset(folder, Path(corpus) if corpus else None)
            calls = system_calls.build_filter()
            system_calls.drop_privileges()
        except (ImportError, OSError, RuntimeError) as error:
            control.send(f"{type(error).__name__}: {error}".encode())
            return
        control.send(b"ready")
        with suppress(ConnectionError):
            _serve(control, folder, ruleset, calls)
    finally:
        scratch.remove(folder)


def _serve(control: socket.socket, folder: Path, ruleset: Any, calls: Any) -> None:
    libc, parent = ctypes.CDLL(None), os.getpid()
    while True:
        request, descriptors, _, _ = socket.recv_fds(control, 1 << 16, 1)
        if not descriptors:
            return
        _load(request)
        if (child := os.fork()) == 0:
            try:
                control.close()
                libc.prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
                if os.getppid() == parent:
                    _confine_and_work(descriptors[0], folder, ruleset, calls)
            finally:
                os._exit(1)
        os.close(descriptors[0])
        try:
            control.send(str(child).encode())
            control.recv(16)  # the word to end it, or nothing if the grader has died
        finally:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
        control.send(b"ended")


@cache
def _load(request: bytes) -> None:
    imports, stages = json.loads(request)
    # What fails here fails again in the notebook, which reports it.
    for name in [*_USUAL_IMPORTS.split(), *imports]:
        if not name.startswith(PRIVATE_PACKAGES):
            with suppress(Exception):
                importlib.import_module(name)
    for stage in stages:
        with suppress(SeqlabError):
            visible_suites(stage)
    # Otherwise a child's first collection would touch, and so copy, every page of ours.
    gc.freeze()


def _confine_and_work(descriptor: int, folder: Path, ruleset: Any, calls: Any) -> NoReturn:
    os.chdir(folder)
    os.environ.update(HOME=str(folder), TMPDIR=str(folder))
    sys.dont_write_bytecode = True
    gc.set_threshold(20_000)  # cases and replies are many small lists, and no garbage
    limit_resources()
    ruleset.restrict()
    ruleset.close()
    calls.load()
    connection = socket.socket(socket.AF_UNIX, socket.SOCK_STREAM, 0, descriptor)
    connection.sendall(b"confined")
    Worker(connection).serve()
