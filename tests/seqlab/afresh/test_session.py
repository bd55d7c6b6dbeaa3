"""Supervision, which is the same with and without confinement."""

import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

from seqlab.afresh import limits, portable
from seqlab.afresh.session import NotebookTooSlow, Session
from seqlab_autograder.running import confinement

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="confinement needs Linux")
LAUNCHERS = [portable, pytest.param(confinement, marks=linux_only)]
CONNECTION = (
    "import gc, socket, time\n"
    "(line,) = [s for s in gc.get_objects() if type(s) is socket.socket and s.fileno() > 0]\n"
)


@pytest.fixture
def session():
    launcher = confinement if sys.platform == "linux" else portable
    with Session(partial(launcher.launch, None)) as session:
        yield session


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_what_ran_before_a_crash_is_kept(launcher):
    with Session(partial(launcher.launch, None)) as session:
        assert session.run_cell("<1>", "a = 1", 30) is None
        stop = session.run_cell("<2>", "import os\nb = 2\nos._exit(0)\nb = 3", 30)
        assert (stop.statement, stop.reason) == (2, "made Python crash or exit")
        assert session.run_cell("<3>", "a + b", 30) is None
        assert session.last_value == 3


@pytest.mark.parametrize(
    "code",
    [
        "while True: pass",
        "10 ** 10 ** 8",
        "import time; time.sleep(1000)",
        "import threading; threading.Event().wait()",
        "while True: print('x' * 1000)",
        CONNECTION + "while True: line.sendall(b'\\4' + bytes(16)); time.sleep(0.03)",
        CONNECTION + "while True: line.sendall((b'\\4' + bytes(16)) * 1000)",
        CONNECTION + "line.sendall(b'\\10') or time.sleep(1000)",
    ],
)
def test_computing_sleeping_and_chatter_all_use_up_time(session, code):
    assert session.run_cell("<1>", code, 0.3).slow


@pytest.mark.parametrize("reply", ["b'\\77' * 17", "b'\\10' + bytes(8) + b'\\377' * 8"])
def test_a_garbled_or_huge_reply_is_refused(session, reply):
    assert "garbled" in session.run_cell("<1>", f"{CONNECTION}line.sendall({reply})", 30).reason


@linux_only
def test_waiting_for_a_busy_core_is_not_charged(session):
    session.run_cell("<1>", "import os, time; os.getpid()", 30)
    process = psutil.Process(int(session.last_value))
    spin = "import time\nend = time.time() + 2\nwhile time.time() < end: pass"
    with psutil.Popen([sys.executable, "-c", spin]) as rival:
        for each in (process, rival):
            each.cpu_affinity(psutil.Process().cpu_affinity()[:1])
        process.nice(19)
        work = "end = time.process_time() + 0.1\nwhile time.process_time() < end: pass"
        assert session.run_cell("<2>", work, 0.4) is None


def test_a_process_killed_from_outside_is_not_the_notebooks_fault(session):
    session.run_cell("<1>", "import os; os.getpid()", 30)
    process = psutil.Process(int(session.last_value))
    for each in (process, process.parent()):
        each.kill()
    assert session.run_cell("<2>", "os.getpid()", 30) is None
    assert session.last_value != process.pid


def test_a_notebook_cannot_crash_for_ever(session, monkeypatch):
    monkeypatch.setattr(limits, "NOTEBOOK_SECONDS", 1)
    with pytest.raises(NotebookTooSlow):
        for _ in range(10):
            session.run_cell("<1>", "import os; os._exit(0)", 30)


def test_chance_is_the_same_in_every_run(session):
    values = []
    for _ in range(2):
        session.forget()
        session.run_cell("<1>", "import random, numpy; random.random() + numpy.random.rand()", 30)
        values.append(session.last_value)
    assert values[0] == values[1]


def test_the_unconfined_mode_needs_nothing_that_windows_lacks(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(
        "import os, signal, socket, subprocess, sys, psutil\n"
        "del os.fork, os.killpg, signal.setitimer, socket.AF_UNIX\n"
        "sys.modules.update(resource=None, landlockpy=None, pyseccomp=None)"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with Session(partial(portable.launch, None)) as session:
        assert session.run_cell("<1>", "import os; assert not hasattr(os, 'fork')", 30) is None
        assert session.run_cell("<2>", "while True: pass", 0.2).slow


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_nothing_is_left_when_the_caller_is_killed(launcher, tmp_path):
    script = f"""
from functools import partial
from seqlab.afresh.session import Session
from {launcher.__name__} import launch
Session(partial(launch, None)).run_cell("<1>", "open('begun', 'w'); 10 ** 10 ** 8", 1000)
"""
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", script], env=environment) as caller:
        while not list(tmp_path.glob("*/begun")):
            assert caller.poll() is None
            time.sleep(0.05)
        family = psutil.Process(caller.pid).children(recursive=True)
        caller.kill()
    assert len(family) == 2
    deadline = time.monotonic() + 60
    while any(map(_is_alive, family)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not any(map(_is_alive, family))
    assert list(Path(tmp_path).iterdir()) == []


def _is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
