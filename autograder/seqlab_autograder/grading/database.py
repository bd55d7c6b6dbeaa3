"""A plain connection to nbgrader's gradebook, for reading and writing a class at a time."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from seqlab.errors import SeqlabError
from seqlab_autograder.course.folders import Course

_PATIENCE = 30  # seconds; the formgrader may be saving a mark

# A stage's handed-in notebooks, each with its submission.
SUBMITTED = """submitted_notebook AS work
    JOIN submitted_assignment AS submission ON submission.id = work.assignment_id
    JOIN assignment ON assignment.id = submission.assignment_id AND assignment.name = :stage
    JOIN notebook ON notebook.id = work.notebook_id AND notebook.name = :stage"""


@contextmanager
def transaction(course: Course, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
    """All that is written inside is kept, or none of it."""
    try:
        with closing(sqlite3.connect(course.gradebook, timeout=_PATIENCE)) as database, database:
            database.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield database
    except sqlite3.DatabaseError as error:
        raise SeqlabError(f"{course.gradebook}: {error}.") from None


def has_tables(database: sqlite3.Connection) -> bool:
    query = "SELECT count(*) FROM sqlite_master WHERE name IN ('grade', 'comment')"
    return database.execute(query).fetchone() == (2,)
