"""Workers on other machines, through Dask. They need seqlab, and no shared file system."""

import atexit
import shutil
import tempfile
import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any

from seqlab.errors import SeqlabError
from seqlab_autograder.grading.job import Graded, Job, Outcomes, Task, engine_version
from seqlab_autograder.grading.local import grade_one
from seqlab_autograder.grading.submissions import Submission

SECONDS_TO_CONNECT = 10
SECONDS_WITHOUT_WORKERS = 60
_WAITING_PER_THREAD = 3

_one_at_a_time = threading.Lock()  # a Dask worker may have many threads
_corpora: dict[str, Path] = {}


@dataclass(frozen=True)
class _Parcel:
    """A job with its corpus, sent once."""

    job: Job
    digest: str
    corpus: dict[str, bytes]


def grade_on_cluster(job: Job, tasks: Iterable[Task], address: str) -> Outcomes:
    """Yield each task with its outcome. Dask gives a dead worker's tasks to the others."""
    try:
        import distributed
    except ImportError:
        raise SeqlabError("--scheduler needs Dask: pip install 'seqlab[cluster]'.") from None
    try:
        client = distributed.Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise SeqlabError(f"Cannot reach a Dask scheduler at {address}: {error}") from None

    tasks = iter(tasks)
    under_way: dict[Any, Task] = {}
    with client:
        # A task's result can be made again after its worker dies; scattered data cannot.
        parcel = client.submit(_keep, _Parcel(job, job.digest, job.corpus_files()), pure=False)
        while True:
            room = _threads(client, address) * _WAITING_PER_THREAD - len(under_way)
            for task in islice(tasks, max(room, 0)):
                under_way[client.submit(_grade, parcel, task.submission, pure=False)] = task
            if not under_way:
                return
            for future in _finished(under_way):
                try:
                    graded = future.result(timeout=SECONDS_TO_CONNECT)
                except TimeoutError:
                    continue  # its worker died before handing it over, so it is being redone
                except distributed.KilledWorker:
                    graded = Graded.failure(job, "its workers died")
                except distributed.CancelledError:
                    raise _lost(address) from None
                except (ImportError, RuntimeError) as error:  # as a task fails to unpickle
                    raise SeqlabError(
                        f"The cluster cannot run the work ({str(error).splitlines()[0]}): "
                        "install this version of seqlab for the scheduler and every worker."
                    ) from None
                yield under_way.pop(future), graded


def _finished(futures: Iterable[Any]) -> list[Any]:
    """Those that are done, after a short wait for one."""
    for _ in range(100):
        if done := [future for future in futures if future.done()]:
            return done
        time.sleep(0.01)
    return []


def _threads(client: Any, address: str) -> int:
    deadline = time.monotonic() + SECONDS_WITHOUT_WORKERS
    while time.monotonic() < deadline:
        try:
            if threads := sum(client.nthreads().values()):
                return threads
        except (OSError, AttributeError, RuntimeError):  # as a closed client fails
            raise _lost(address) from None
        time.sleep(0.2)
    raise SeqlabError(
        f"The scheduler at {address} has had no workers for {SECONDS_WITHOUT_WORKERS} seconds. "
        "Start one and grade again: finished work is kept."
    )


def _lost(address: str) -> SeqlabError:
    return SeqlabError(f"Lost the scheduler at {address}. Grade again: finished work is kept.")


def _keep(parcel: _Parcel) -> _Parcel:
    return parcel


def _grade(parcel: _Parcel, submission: Submission) -> Graded:
    """This runs on a worker."""
    with _one_at_a_time:
        if engine_version(parcel.job.stage) != parcel.job.engine:
            raise SeqlabError(
                "A Dask worker has another version of seqlab: install this one there."
            )
        job = replace(parcel.job, corpus=_unpacked_corpus(parcel))
        return grade_one(job, submission, place="on a Dask worker")


def _unpacked_corpus(parcel: _Parcel) -> Path | None:
    if parcel.corpus and parcel.digest not in _corpora:
        folder = Path(tempfile.mkdtemp(prefix="seqlab-corpus-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        for name, content in parcel.corpus.items():
            (folder / name).write_bytes(content)
        _corpora[parcel.digest] = folder
    return _corpora.get(parcel.digest)
