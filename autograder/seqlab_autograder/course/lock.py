"""One writer at a time in a course."""

from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from seqlab.errors import SeqlabError
from seqlab_autograder.course.folders import Course


@contextmanager
def locked(course: Course) -> Iterator[None]:
    """Hold the course, or refuse. The system frees the lock if its holder is killed."""
    course.private.mkdir(parents=True, exist_ok=True)
    lock = FileLock(course.private / "lock", is_singleton=True)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise SeqlabError(
            f"Another command is at work in {course.root}: try again when it has finished."
        ) from None
    try:
        yield
    finally:
        lock.release()
