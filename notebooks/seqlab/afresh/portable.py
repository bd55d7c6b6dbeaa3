"""Start a notebook's process on any system. It has limits, but it is not confined."""

import os
import secrets
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import psutil

from seqlab.afresh import limits, scratch
from seqlab.afresh.process import Process
from seqlab.afresh.worker import Worker
from seqlab.errors import SeqlabError

INSIDE = "SEQLAB_AFRESH"  # set in the notebook's process
SETTINGS = {
    INSIDE: "1",
    "MPLBACKEND": "agg",
    "PYTHONHASHSEED": "0",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
}
_TOKEN_SIZE, _PID_SIZE = 32, 8
# A handout's copy of the package is not installed, so the new process is told where it lies.
_START = "import sys; sys.path.append(sys.argv[1]); from seqlab.afresh.{0} import {1}; {1}()"


def launch(corpus: Path | None) -> Process:
    token = secrets.token_hex(_TOKEN_SIZE // 2)
    folder = Path(tempfile.mkdtemp(prefix="seqlab-"))
    scratch.furnish(folder, corpus)
    environment = os.environ | SETTINGS | ({"SEQLAB_CORPUS": str(corpus)} if corpus else {})
    with socket.create_server(("127.0.0.1", 0)) as server:
        environment[INSIDE] = f"{server.getsockname()[1]} {token}"
        guardian = subprocess.Popen(
            [*_command("guardian", "guard"), str(folder), *_command("portable", "work")],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=environment,
            start_new_session=True,
        )
        try:
            connection, pid = _accept(server, token.encode(), guardian)
        except BaseException:
            guardian.communicate(b"\n")
            raise

    def end() -> None:
        guardian.communicate(b"\n")

    return Process(connection, pid, folder, end)


def _command(module: str, function: str) -> list[str]:
    start = _START.format(module, function)
    return [sys.executable, "-P", "-c", start, str(Path(__file__).parents[2])]


def _accept(
    server: socket.socket, token: bytes, guardian: subprocess.Popen
) -> tuple[socket.socket, int]:
    server.settimeout(0.2)
    while guardian.poll() is None:
        with suppress(TimeoutError):
            connection, _ = server.accept()
            with connection.makefile("rb") as stream:
                greeting = stream.read(_TOKEN_SIZE + _PID_SIZE)
            if secrets.compare_digest(greeting[:_TOKEN_SIZE], token):
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                return connection, int.from_bytes(greeting[_TOKEN_SIZE:])
            connection.close()
    raise SeqlabError(f"A new Python process with NumPy could not be started ({sys.executable}).")


def work() -> None:
    """The notebook's process, from its start."""
    port, token = os.environ[INSIDE].split()
    connection = socket.create_connection(("127.0.0.1", int(port)))
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    connection.sendall(token.encode() + os.getpid().to_bytes(_PID_SIZE))
    limit_resources()
    Worker(connection).serve()


def limit_resources() -> None:
    """The limits that the system itself can hold, where it has them."""
    try:
        import resource
    except ImportError:
        return
    wanted = {
        resource.RLIMIT_AS: psutil.Process().memory_info().vms + limits.MEMORY_BYTES,
        resource.RLIMIT_FSIZE: limits.FILE_BYTES,
        resource.RLIMIT_NOFILE: limits.OPEN_FILES,
        resource.RLIMIT_CORE: 0,
    }
    for kind, most in wanted.items():
        with suppress(ValueError, OSError):  # it is lower already
            resource.setrlimit(kind, (most, most))
