"""Grading a class.

A submission is finished once its record is written. The gradebook and the feedback are made
from the records on every run, so a run that was killed at any moment is mended by the next.
"""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from seqlab.atomic import write_if_changed
from seqlab.errors import SeqlabError
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.lock import locked
from seqlab_autograder.course.outline import read_outline
from seqlab_autograder.grading.cluster import grade_on_cluster
from seqlab_autograder.grading.feedback import Feedback
from seqlab_autograder.grading.job import Graded, Job, Task
from seqlab_autograder.grading.local import cores, grade_locally
from seqlab_autograder.grading.records import Record, read_record, write_record
from seqlab_autograder.grading.scores import read_scores
from seqlab_autograder.grading.submissions import copy_receipts, read_submission, read_timestamp
from seqlab_autograder.grading.writer import Entry, Writer

_BATCH_SIZE = 200
_BATCH_SECONDS = 0.5


@dataclass(frozen=True)
class Summary:
    graded: int
    unchanged: int
    attention: dict[str, str]  # the reason, by student
    repaired: dict[str, tuple[str, ...]]  # what was mended before grading, by student


def grade_stage(
    course: Course,
    stage: str,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    confined: bool = True,
    force: bool = False,
    students: Sequence[str] | None = None,
) -> Summary:
    """Grade what is new or changed, and write the gradebook, `autograded/` and the feedback."""
    job = Job.of(course, stage, confined)
    handed_in = course.students(stage)
    if unknown := sorted(set(students or ()) - set(handed_in)):
        raise SeqlabError(f"Nothing of {stage} was handed in by {', '.join(unknown)}.")
    misnamed = [name for name in handed_in if name != name.encode(errors="replace").decode()]
    chosen = sorted(set(handed_in if students is None else students) - set(misnamed))
    with locked(course), _progress(stage, len(chosen)) as bar:
        run = _Run(course, job, bar.update)
        tasks = run.tasks(chosen, force)
        outcomes = (
            grade_on_cluster(job, tasks, scheduler)
            if scheduler
            else grade_locally(job, tasks, jobs or cores())
        )
        with closing(outcomes):
            for task, graded in outcomes:
                run.keep(task, graded)
        run.publish()
    attention = {
        student: run.attention[student]
        for student, scores in read_scores(course, stage, run.attention).items()
        if any(grade.needs_marking for grade in scores.grades.values())  # or marked by hand since
    }
    attention |= dict.fromkeys(misnamed, "The folder's name is not UTF-8: rename it.")
    repaired = dict(sorted(run.repaired.items()))
    return Summary(run.graded, len(chosen) - run.graded, attention, repaired)


def awaiting(course: Course, stage: str) -> list[str]:
    """The students who have handed in, and whose work or stage has changed since any grading."""
    students = course.students(stage)
    digest = Job.of(course, stage).digest if students else ""

    def is_graded(student: str) -> bool:
        record = read_record(course, student, stage)
        folder = course.submitted(student, stage)
        return record is not None and record.key == read_submission(folder).key(digest)

    return [student for student in students if not is_graded(student)]


def _progress(stage: str, total: int) -> tqdm:
    on_screen = os.isatty(2)
    return tqdm(
        total=total,
        desc=f"Grading {stage}",
        bar_format="{desc}: {n}/{total} |{bar}| {remaining} left",
        leave=False,
        delay=0.5 if on_screen else 10,  # a log needs few lines
        mininterval=0.1 if on_screen else 10,
    )


class _Run:
    """Keeps each outcome as it arrives, and publishes them in batches."""

    def __init__(self, course: Course, job: Job, advance: Callable[[int], object]) -> None:
        self.course, self.job, self.advance = course, job, advance
        self.writer = _writer(course, job.stage)
        self.feedback = Feedback(course, job.stage)
        self.graded = 0
        self.attention: dict[str, str] = {}
        self.repaired: dict[str, tuple[str, ...]] = {}
        self._batch: list[Entry] = []
        self._published_at = time.monotonic()

    def tasks(self, students: Sequence[str], force: bool) -> Iterator[Task]:
        """Yield what must be graded. The rest only needs publishing."""
        for student in students:
            submission = read_submission(self.course.submitted(student, self.job.stage))
            task = Task(student, submission.key(self.job.digest), submission)
            record = None if force else read_record(self.course, student, self.job.stage)
            if record and self._stands(record, task):
                self._queue(student, record)
            else:
                yield task

    def _stands(self, record: Record, task: Task) -> bool:
        return (
            record.key == task.key
            and record.engine == self.job.engine
            and (record.confined or not self.job.confined)
            and not record.result.attention  # the cause may have been the machine's
            and self._notebook(task.student).is_file()
        )

    def _notebook(self, student: str) -> Path:
        return self.course.autograded(student, self.job.stage) / f"{self.job.stage}.ipynb"

    def keep(self, task: Task, graded: Graded) -> None:
        record = Record(task.key, self.job.confined, graded.result, graded.answers, self.job.engine)
        if graded.notebook:
            write_if_changed(self._notebook(task.student), graded.notebook)
        else:
            self._notebook(task.student).unlink(missing_ok=True)
        old = read_record(self.course, task.student, self.job.stage)
        if old != record:
            if old:
                self.writer.supersede(task.student, old, record)
            write_record(self.course, task.student, record)
        self.graded += 1
        self._queue(task.student, record)

    def _queue(self, student: str, record: Record) -> None:
        submitted = self.course.submitted(student, self.job.stage)
        copy_receipts(submitted, self._notebook(student).parent)
        self._batch.append(Entry(student, read_timestamp(submitted), record))
        if record.result.attention:
            self.attention[student] = record.result.attention
        elif record.result.repairs:
            self.repaired[student] = record.result.repairs
        self.advance(1)
        overdue = time.monotonic() - self._published_at > _BATCH_SECONDS
        if overdue or len(self._batch) >= _BATCH_SIZE:
            self.publish()

    def publish(self) -> None:
        self.writer.write(self._batch)
        self.feedback.write({entry.student: entry.record for entry in self._batch})
        self._batch = []
        self._published_at = time.monotonic()


def _writer(course: Course, stage: str) -> Writer:
    outline = read_outline(course, stage)
    if not outline.of_kind("test", "written", "task"):
        raise SeqlabError(f"{course.source(stage)} has no graded cell.")
    if not (writer := Writer(course, stage)).knows(outline):
        # Seldom needed, and slow to import.
        from seqlab_autograder.course.registration import register_stage

        register_stage(course, stage)
        writer = Writer(course, stage)
    return writer
