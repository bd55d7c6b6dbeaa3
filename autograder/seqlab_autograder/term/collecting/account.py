"""The account of a download: what became of every file."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from pathlib import Path

from seqlab.atomic import write_if_changed
from seqlab.wording import counted, printable, table
from seqlab_autograder.course.folders import Course
from seqlab_autograder.term.tables import csv_text

_MOST_ALIKE = 4


class Fate(StrEnum):
    FILED = "filed"
    KEPT = "kept"  # an earlier attempt
    LEFT_OUT = "left out"


@dataclass(frozen=True)
class Line:
    file: str
    fate: Fate
    student: str = ""
    why: str = ""

    @property
    def reason(self) -> str:
        return "an earlier attempt, or a copy" if self.fate is Fate.KEPT else self.why


@dataclass(frozen=True)
class Account:
    stage: str
    platform: str
    lines: tuple[Line, ...]
    notes: tuple[str, ...]
    absent: tuple[str, ...]  # on the roster, with nothing handed in

    def summary(self) -> str:
        fates = Counter(line.fate for line in self.lines)
        return (
            f"{self.stage}, from {self.platform}: {counted(len(self.lines), 'file')}; "
            f"{fates[Fate.FILED]} filed, {fates[Fate.KEPT]} kept as earlier attempts, "
            f"{fates[Fate.LEFT_OUT]} left out."
        )

    def text(self) -> str:
        absent = [f"Nothing handed in: {', '.join(self.absent)}."] if self.absent else []
        notes = [printable(note) for note in (self.summary(), *self.notes, *absent)]
        return "\n".join([table(list(self._rows())), "", *notes])

    def csv(self) -> str:
        rows = [(line.file, line.fate, line.student, line.reason) for line in self._sorted()]
        return csv_text([("file", "fate", "student_id", "reason"), *rows])

    def _sorted(self) -> list[Line]:
        order = list(Fate).index
        return sorted(self.lines, key=lambda x: (order(x.fate), x.student, x.why, x.file))

    def _rows(self) -> Iterator[tuple[str, str, str]]:
        """A whole handout folder inside a student's zip takes one row, not fifty."""
        for _, group in groupby(self._sorted(), lambda line: (line.fate, line.student, line.why)):
            lines = list(group)
            many = len(lines) > _MOST_ALIKE and lines[0].student and lines[0].why
            for line in lines[:1] if many else lines:
                more = f" and {len(lines) - 1} more" if many else ""
                reason = f": {line.reason}" if line.reason else ""
                yield line.fate, line.student or "-", f"{line.file}{more}{reason}"


def save_account(course: Course, account: Account) -> Path:
    path = course.reports / f"{account.stage}-collected.csv"
    write_if_changed(path, account.csv().encode("utf-8-sig"))
    return path
