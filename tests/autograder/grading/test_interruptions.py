"""Real grader processes, killed while they work."""

import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import psutil
import pytest
from courses import STAGE, automatic_marks, hand_in_class, make_course
from distributed import Client

from seqlab.errors import SeqlabError
from seqlab_autograder.grading import cluster
from seqlab_autograder.grading.batch import awaiting, grade_stage
from seqlab_autograder.grading.records import read_result

KINDS = ["right", "mixed", "blank", "right"] * 3
SEQLAB = "import sys; from seqlab_autograder.cli.main import main; sys.exit(main())"
LOOPBACK_ONLY = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def new_class(folder):
    course = make_course(folder)
    return course, hand_in_class(course, KINDS)


def outcome(course):
    results = {name: read_result(course, name, STAGE) for name in course.students(STAGE)}
    pages = {name: course.feedback(name, STAGE).read_bytes() for name in results}
    return automatic_marks(course), results, pages


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    course, _ = new_class(tmp_path_factory.mktemp("course"))
    grade_stage(course, STAGE, jobs=1)
    return outcome(course)


def until(condition):
    deadline = time.monotonic() + 180
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return value


@contextmanager
def started(*arguments, **options):
    with psutil.Popen([sys.executable, *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                process.kill()


def grading(course, *options):
    command = ["-c", SEQLAB, "grade", STAGE, "--course", course.root, *options]
    return started(*command, stdout=subprocess.DEVNULL)


def records(course):
    return list(course.private.glob(f"results/{STAGE}/*.json"))


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_killed_grader_leaves_nothing_running_and_the_next_one_finishes(tmp_path, undisturbed):
    course, students = new_class(tmp_path)
    with grading(course, "--jobs", 2) as grader:
        until(lambda: records(course))
        grader.suspend()
        with pytest.raises(SeqlabError, match="Another command"):
            grade_stage(course, STAGE)
        helpers = grader.children(recursive=True)
    assert len(helpers) >= 2
    until(lambda: all(map(is_gone, helpers)))

    left = len(awaiting(course, STAGE))
    assert 0 < left < len(students)
    assert grade_stage(course, STAGE, jobs=1).graded == left
    assert outcome(course) == undisturbed


def test_a_killed_worker_costs_no_one_a_mark(tmp_path, undisturbed):
    course = make_course(tmp_path)
    students = hand_in_class(course, KINDS[:8])
    with grading(course, "--jobs", 2) as grader:
        until(lambda: records(course))
        next(p for p in grader.children() if "spawn_main" in " ".join(p.cmdline())).kill()
        assert grader.wait() == 0
    assert automatic_marks(course) == {name: undisturbed[0][name] for name in students}


def test_a_cluster_that_loses_a_worker_gives_the_marks_of_a_local_run(tmp_path, undisturbed):
    course, students = new_class(tmp_path / "course")
    contact = tmp_path / "scheduler.json"
    dask = ["-m", "dask"]
    options = [*LOOPBACK_ONLY, "--scheduler-file", contact]
    quiet = {"stderr": subprocess.DEVNULL, "cwd": tmp_path}
    with ExitStack() as stack:
        scheduler = stack.enter_context(started(*dask, "scheduler", "--port", 0, *options, **quiet))
        worker = [*dask, "worker", "--no-nanny", "--nthreads", 1, "--local-directory", tmp_path]
        doomed, _ = (stack.enter_context(started(*worker, *options, **quiet)) for _ in range(2))
        until(contact.exists)
        with Client(scheduler_file=str(contact), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=180)
            address = client.scheduler.address
        sockets = [*scheduler.net_connections(), *doomed.net_connections()]
        assert {each.laddr.ip for each in sockets} == {"127.0.0.1"}
        grader = stack.enter_context(grading(course, "--scheduler", address))
        until(lambda: records(course) and doomed.children())
        doomed.kill()
        assert len(records(course)) < len(students)
        assert grader.wait() == 0
    assert outcome(course) == undisturbed


def test_a_scheduler_that_is_not_there_is_one_line(tmp_path, monkeypatch):
    course = make_course(tmp_path)
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(SeqlabError, match="Cannot reach a Dask scheduler"):
            grade_stage(course, STAGE, scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
