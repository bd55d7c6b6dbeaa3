"""What is the same for a whole class, and what comes back for one student."""

import hashlib
import json
from collections.abc import Generator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from seqlab import __version__
from seqlab_autograder.checks.judge import checks_digest
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.outline import read_source
from seqlab_autograder.grading.submissions import Submission
from seqlab_autograder.results import Result


@dataclass(frozen=True)
class Job:
    """All that a worker needs, apart from a submission."""

    stage: str
    source: bytes
    secret: str
    confined: bool
    corpus: Path | None
    engine: str  # changes with the seqlab that grades

    @classmethod
    def of(cls, course: Course, stage: str, confined: bool = True) -> "Job":
        source = json.dumps(read_source(course, stage)).encode()
        corpus = course.corpus.resolve() if course.corpus.is_dir() else None
        return cls(stage, source, course.secret(), confined, corpus, engine_version(stage))

    def corpus_files(self) -> dict[str, bytes]:
        files = sorted(self.corpus.iterdir()) if self.corpus else []
        return {file.name: file.read_bytes() for file in files if file.is_file()}

    @cached_property
    def digest(self) -> str:
        """Changes when the course does, in a way that might change a mark."""
        notebook = json.loads(self.source)
        # Prose may be reworded without a regrading; a written question's points may not.
        cells = [
            (cell["source"], cell["metadata"].get("nbgrader"), cell["metadata"].get("tags"))
            for cell in notebook["cells"]
            if cell["cell_type"] == "code" or "nbgrader" in cell["metadata"]
        ]
        stated = json.dumps([self.secret, cells], sort_keys=True).encode()
        return hashlib.sha256(b"".join([stated, *self.corpus_files().values()])).hexdigest()


@dataclass(frozen=True)
class Task:
    student: str
    key: str
    submission: Submission


@dataclass(frozen=True)
class Graded:
    result: Result
    notebook: bytes  # for `autograded/`; empty if the grader failed
    answers: Mapping[str, str]  # what the student wrote, by cell id

    @classmethod
    def failure(cls, job: Job, reason: str) -> "Graded":
        """The grader itself failed on this submission."""
        attention = f"The grader failed on this submission ({reason}). Grade again to retry it."
        return cls(Result(job.stage, marks=(), attention=attention), b"", {})


Outcomes = Generator[tuple[Task, Graded], None, None]


def engine_version(stage: str) -> str:
    return f"{__version__} {checks_digest(stage)}"
