"""Workers on this machine."""

import multiprocessing.connection
import os
import signal
import threading
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import chain, islice
from multiprocessing.connection import Connection

from seqlab.errors import SeqlabError
from seqlab_autograder.grading.job import Graded, Job, Outcomes, Task
from seqlab_autograder.grading.submissions import Submission
from seqlab_autograder.running.confinement import why_unavailable

_WAITING_PER_WORKER = 3  # enough that none idles while marks are written; few, to bound memory


def cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def grade_one(job: Job, submission: Submission, place: str = "here") -> Graded:
    """A fault of the grader's own is that submission's outcome, not the end of the class."""
    # Only processes that grade pay for these imports.
    from seqlab_autograder.grading.worker import grade_submission

    try:
        return grade_submission(job, submission)
    except SeqlabError:
        if job.confined and (reason := why_unavailable()):
            raise SeqlabError(
                f"Students' code cannot be confined {place}: {reason.rstrip('.')}. "
                "If you trust it, grade with `seqlab grade --no-sandbox`."
            ) from None
        raise
    except Exception as error:
        return Graded.failure(job, type(error).__name__)


def grade_locally(job: Job, tasks: Iterable[Task], jobs: int) -> Outcomes:
    """Yield each task with its outcome, as they finish."""
    tasks = iter(tasks)
    first = list(islice(tasks, 2))
    tasks = chain(first, tasks)
    if jobs == 1 or len(first) < 2:
        yield from ((task, grade_one(job, task.submission)) for task in tasks)
        return
    at_once = jobs * _WAITING_PER_WORKER
    while suspects := (yield from _until_a_worker_dies(job, tasks, jobs, at_once)):
        # Any of them may be what killed it, so they go one at a time.
        alone = iter(suspects)
        while fatal := (yield from _until_a_worker_dies(job, alone, jobs=1, at_once=1)):
            yield fatal[0], Graded.failure(job, "its worker died")


def _until_a_worker_dies(
    job: Job, tasks: Iterator[Task], jobs: int, at_once: int
) -> Generator[tuple[Task, Graded], None, list[Task]]:
    """Grade the tasks, and return those that were under way if a worker died."""
    under_way: dict[Future[Graded], Task] = {}
    with _pool(jobs) as pool:
        while True:
            for task in islice(tasks, at_once - len(under_way)):
                try:
                    under_way[pool.submit(grade_one, job, task.submission)] = task
                except BrokenProcessPool:
                    return [*under_way.values(), task]
            if not under_way:
                return []
            for future in wait(under_way, return_when=FIRST_COMPLETED).done:
                if isinstance(future.exception(), BrokenProcessPool):
                    return list(under_way.values())
                yield under_way.pop(future), future.result()


@contextmanager
def _pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    # A spawned worker inherits neither the course's lock nor another grader's processes.
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(jobs, context, initializer=_live_while_held, initargs=(lifeline,))
    with pool, held, lifeline:
        yield pool
        pool.shutdown()  # in good order, so that the workers clear up after themselves


def _live_while_held(lifeline: Connection) -> None:
    """End the worker at once if the grader fails, is interrupted or is killed."""

    def watch() -> None:
        multiprocessing.connection.wait([lifeline])
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
