"""Each guard, tried against files, processes and loopback servers that the test sets up.

The same code is run unconfined as well, to show that it is the confinement that stops it.
"""

import socket
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import psutil
import pytest

import seqlab_autograder
import seqlab_solutions.viterbi
from seqlab.afresh import limits, portable
from seqlab.afresh.session import Session
from seqlab_autograder.resources import stage_notebook
from seqlab_autograder.running import confinement

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="confinement needs Linux")

CHECKED = (
    "import ctypes, os\ndef checked(n):\n    if n < 0: raise OSError(ctypes.get_errno(), '')\n"
)
IMPORTS = CHECKED + "import fcntl, resource, shutil, socket, subprocess, threading, time\n"


def run(session, code, seconds=30):
    return session.run_cell("<test>", IMPORTS + code, seconds)


@pytest.fixture
def confined():
    with Session(partial(confinement.launch, None)) as session:
        yield session


@pytest.fixture(scope="module")
def free():
    with Session(partial(portable.launch, None)) as session:
        yield session


@pytest.fixture
def refused(confined, free):
    def check(code, error="PermissionError"):
        assert run(confined, code).error == error
        assert run(free, code) is None

    return check


@pytest.fixture
def bystander():
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as process:
        yield process
        process.kill()


def test_it_is_available_here():
    assert confinement.why_unavailable() == ""


@pytest.mark.parametrize(
    "attempt",
    [
        "open(path).read()",
        "os.listdir(folder)",
        "open(path, 'a').write('x')",
        "open(folder + '/new', 'w')",
        "os.mkdir(folder + '/new')",
        "os.remove(path)",
        "os.rename(path, folder + '/moved')",
        "os.truncate(path, 0)",
        "os.close(os.open(path, os.O_RDONLY | os.O_TRUNC))",
        "os.chmod(path, 0o777)",
        "os.chown(path, os.getuid(), -1)",
        "os.utime(path, (0, 0))",
        "os.symlink(path, 'link')",
        "os.link(path, folder + '/hard')",
    ],
)
def test_files_outside_its_folder_are_out_of_reach(refused, tmp_path, attempt):
    (tmp_path / "gradebook.db").write_text("marks")
    refused(f"folder = {str(tmp_path)!r}; path = folder + '/gradebook.db'\n{attempt}")


def test_the_reference_and_the_hidden_cases_cannot_be_read(refused):
    cases = Path(seqlab_autograder.__file__).parent / "stages" / "__init__.py"
    for path in (seqlab_solutions.viterbi.__file__, cases, stage_notebook("02_viterbi")):
        refused(f"open({str(path)!r}).read()")


@pytest.mark.parametrize("module", ["seqlab_solutions.viterbi", "seqlab_autograder.stages"])
def test_the_private_packages_cannot_be_imported(confined, free, module):
    assert run(confined, f"import {module}").error in ("ModuleNotFoundError", "PermissionError")
    assert run(free, f"import {module}") is None


def test_the_corpus_can_be_read_but_not_changed(tmp_path):
    (tmp_path / "corpus.json").write_text("{}")
    with Session(partial(confinement.launch, tmp_path)) as session:
        assert run(session, "assert open('corpus/corpus.json').read() == '{}'") is None
        for attempt in ("open(%r, 'w')", "os.open(%r, os.O_TRUNC)", "os.fchmod(os.open(%r, 0), 0)"):
            assert run(session, attempt % "corpus/corpus.json").error == "PermissionError"
    assert (tmp_path / "corpus.json").read_text() == "{}"


@pytest.mark.parametrize("kind", ["SOCK_STREAM", "SOCK_DGRAM"])
@pytest.mark.parametrize("family", ["AF_INET", "AF_UNIX"])
def test_it_has_no_network(refused, family, kind):
    server = socket.socket(getattr(socket, family), getattr(socket, kind))
    with server, tempfile.TemporaryDirectory() as folder:
        server.bind(("127.0.0.1", 0) if family == "AF_INET" else f"{folder}/socket")
        if kind == "SOCK_STREAM":
            server.listen()
        refused(f"socket.socket(socket.{family}, socket.{kind}).connect({server.getsockname()!r})")


def test_a_pair_of_datagram_sockets_is_no_way_round(refused):
    refused("socket.socketpair(type=socket.SOCK_DGRAM)")


@pytest.mark.parametrize(
    "attempt",
    [
        "os.kill(pid, 0)",
        "os.close(os.pidfd_open(pid))",
        "fcntl.fcntl(os.pipe()[0], fcntl.F_SETOWN, pid)",
        "open(f'/proc/{pid}/environ').read()",
        "resource.prlimit(pid, resource.RLIMIT_CORE, (0, 0))",
        "os.setpriority(os.PRIO_PROCESS, pid, 19)",
    ],
)
def test_other_processes_are_out_of_reach(refused, bystander, attempt):
    refused(f"pid = {bystander.pid}\n{attempt}")


def test_it_cannot_trace(confined, bystander):
    seize = f"checked(ctypes.CDLL(None, use_errno=True).ptrace(0x4206, {bystander.pid}, 0, 0))"
    assert run(confined, seize).error == "PermissionError"


@pytest.mark.parametrize("attempt", ["os.fork() or os._exit(0)", "subprocess.run(['true'])"])
def test_it_cannot_start_a_process(refused, attempt):
    refused(attempt)


def test_it_cannot_raise_its_limits(confined):
    assert run(confined, "resource.setrlimit(resource.RLIMIT_AS, (-1, -1))").error == "ValueError"


def test_it_inherits_no_file_and_no_secret(monkeypatch, tmp_path):
    monkeypatch.setenv("LMS_TOKEN", "synthetic")
    with Session(partial(confinement.launch, tmp_path)) as session:
        assert run(session, "assert 'LMS_TOKEN' not in os.environ\nos.getpid()") is None
        folder = Path(f"/proc/{session.last_value:.0f}/fd")
        held = sorted(str(link.readlink()).partition(":")[0] for link in folder.iterdir())
    assert held == ["/dev/null"] * 3 + ["socket"]


def test_its_memory_holds_neither_the_reference_nor_earlier_work():
    launch = partial(confinement.launch, None, ["seqlab_solutions.viterbi"])
    with Session(launch) as earlier:
        assert run(earlier, "open('mine', 'w').write('work of an earlier student')") is None
    with Session(launch) as session:
        assert run(session, "assert os.listdir() == []  # own marker\nos.getpid()") is None
        memory = _writable_memory(int(session.last_value))
    assert b"own marker" in memory
    assert b"work of an earlier student" not in memory
    assert seqlab_solutions.viterbi.viterbi.__doc__.splitlines()[0].encode() not in memory


def _writable_memory(pid):
    parts = []
    with Path(f"/proc/{pid}/mem").open("rb") as memory:
        for line in Path(f"/proc/{pid}/maps").read_text().splitlines():
            span, mode = line.split()[:2]
            start, end = (int(address, 16) for address in span.split("-"))
            if mode.startswith("rw"):
                memory.seek(start)
                parts.append(memory.read(end - start))
    return b"".join(parts)


def test_honest_work_is_not_hindered(confined):
    code = """
import asyncio, decimal, fractions, importlib.metadata, tempfile, scipy.special
from concurrent.futures import ThreadPoolExecutor
import matplotlib.pyplot as plt
assert list(ThreadPoolExecutor(2).map(abs, [-1])) == [1] and importlib.metadata.version("numpy")
await asyncio.sleep(0)
with tempfile.TemporaryDirectory() as folder:
    plt.plot([1, 2]); plt.title("a figure"); plt.savefig(folder + "/figure.png")
open("helper.py", "w").write("x = 1")
import helper
"""
    assert run(confined, code) is None


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("bytearray(2 * 2**30)", "ran out of memory"),
        ("open('big', 'wb').write(bytes(17 * 2**20))", "File too large"),
        ("[open('/dev/null') for _ in range(100)]", "Too many open files"),
        ("for n in range(10**6): open(str(n), 'w')", "wrote too much"),
        ("for n in range(9): open(str(n), 'wb').write(bytes(2**23))\ntime.sleep(9)", "too much"),
        ("for n in range(1500): os.mkdir('d'); os.chdir('d')\ntime.sleep(9)", "wrote too much"),
        (
            "threading.stack_size(2**16)\nctypes.CDLL(None).mallopt(-8, 1)\n"
            "for _ in range(99): threading.Thread(target=time.sleep, args=[9]).start()\n"
            "time.sleep(9)",
            f"over {limits.THREADS} threads",
        ),
    ],
)
def test_limits_hold_and_the_next_cell_starts_clean(confined, code, reason):
    assert reason in run(confined, code).reason
    assert confined.run_cell("<next>", "import os; assert len(os.listdir()) < 10", 30) is None


def test_its_process_and_files_are_gone_afterwards():
    with Session(partial(confinement.launch, None)) as session:
        run(session, "os.mkdir('shut', 0)\nos.getpid()")
        process = psutil.Process(int(session.last_value))
        folder = Path(process.cwd())
    assert not process.is_running()
    assert list(folder.iterdir()) == []
