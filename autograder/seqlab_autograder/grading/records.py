"""What grading found, kept on disk so that finished work is not done again."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from seqlab.atomic import write_atomically
from seqlab.checks.verdict import Verdict
from seqlab.errors import SeqlabError
from seqlab_autograder.course.folders import Course
from seqlab_autograder.results import Mark, Result

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Record:
    key: str  # a digest of the submission and of the course's part in the result
    confined: bool
    result: Result
    answers: Mapping[str, str]  # what the student wrote, by cell id
    engine: str = ""  # apart from the key, so that an upgrade alone leaves marks standing


def read_result(course: Course, student: str, stage: str) -> Result | None:
    """What the last grading found; None if there has been none."""
    record = read_record(course, student, stage)
    return record.result if record else None


def read_record(course: Course, student: str, stage: str) -> Record | None:
    path = _path(course, student, stage)
    try:
        stored = json.loads(path.read_bytes())
        if stored["version"] > FORMAT_VERSION:
            raise SeqlabError(f"{path} was written by a later seqlab: upgrade seqlab.")
        result, answers = _result(stored["result"]), dict(stored["answers"])
        return Record(stored["key"], stored["confined"], result, answers, stored["engine"])
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return None  # a damaged record is made again by grading


def write_record(course: Course, student: str, record: Record) -> None:
    stored = {"version": FORMAT_VERSION, **asdict(record)}
    write_atomically(_path(course, student, record.result.stage), json.dumps(stored))


def move_record(course: Course, stage: str, old: str, new: str) -> None:
    if (path := _path(course, old, stage)).exists():
        path.replace(_path(course, new, stage))


def _path(course: Course, student: str, stage: str) -> Path:
    return course.private / "results" / stage / f"{student}.json"


def _result(stored: dict[str, Any]) -> Result:
    marks = [Mark(**m | {"verdict": Verdict.from_plain(m["verdict"])}) for m in stored["marks"]]
    stored.update(marks=tuple(marks), repairs=tuple(stored["repairs"]))
    return Result(**stored)
