"""What was collected for a stage: every attempt of every student, and which one is graded."""

from dataclasses import asdict, dataclass
from datetime import UTC, datetime, tzinfo
from hashlib import sha256
from pathlib import Path
from typing import Any

from seqlab_autograder.course.folders import Course
from seqlab_autograder.term.stored import load_records, save_records


@dataclass(frozen=True)
class Attempt:
    digest: str
    file: str  # its path in the download
    order: int  # the platform's own order of uploads; 0 if it gives none
    clock: str = ""  # ISO, with no zone: platforms give none
    flagged_late: bool = False

    def handed_in(self, zone: tzinfo) -> datetime | None:
        return datetime.fromisoformat(self.clock).replace(tzinfo=zone) if self.clock else None


@dataclass(frozen=True)
class Entry:
    student: str
    platform: str
    return_prefix: str  # how the platform wants a file for this student to be named
    attempts: tuple[Attempt, ...] = ()  # the last is graded
    problem: str = ""  # why there is no attempt, though something was handed in


def digest_of(content: bytes) -> str:
    return sha256(content).hexdigest()


def read_ledger(course: Course, stage: str) -> dict[str, Entry]:
    return {entry.student: entry for entry in load_records(_path(course, stage), _entry)}


def save_ledger(course: Course, stage: str, entries: dict[str, Entry]) -> None:
    save_records(_path(course, stage), [asdict(entries[student]) for student in sorted(entries)])


def attempts_folder(course: Course, student: str, stage: str) -> Path:
    return course.root / "attempts" / student / stage


def attempt_file(course: Course, student: str, stage: str, digest: str) -> Path:
    return attempts_folder(course, student, stage) / f"{stage}-{digest[:12]}.ipynb"


def nbgrader_timestamp(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H:%M:%S.%f} UTC"


def _path(course: Course, stage: str) -> Path:
    return course.private / "collected" / f"{stage}.json"


def _entry(record: dict[str, Any]) -> Entry:
    return Entry(**{**record, "attempts": tuple(Attempt(**each) for each in record["attempts"])})
