"""The feedback pages as one zip, named so that the platform hands each to its student."""

from pathlib import Path

from seqlab.atomic import write_atomically
from seqlab.errors import SeqlabError
from seqlab.wording import counted, listed
from seqlab_autograder.course.folders import Course
from seqlab_autograder.grading.feedback import refresh_feedback
from seqlab_autograder.term.collecting.ledger import read_ledger
from seqlab_autograder.term.marks.standing import StageMarks, Status
from seqlab_autograder.zips import zipped


def write_feedback_zip(course: Course, marks: StageMarks, output: Path) -> list[str]:
    """Pages are made afresh, so that they show today's policy, manual marks and comments."""
    stage = marks.stage
    refresh_feedback(course, stage)
    ledger = read_ledger(course, stage)
    ready = marks.having(Status.GRADED, Status.UNMARKED, Status.ATTENTION)
    students = [s.student.id for s in ready if course.feedback(s.student.id, stage).is_file()]
    if not students:
        raise SeqlabError(f"{stage} has no feedback yet: run `seqlab grade {stage}`.")
    prefixes = {id: entry.return_prefix for id, entry in ledger.items() if entry.return_prefix}
    pages = {
        f"{prefixes.get(id, f'{id}/')}feedback-{stage}.html": course.feedback(id, stage)
        for id in students
    }
    write_atomically(output, zipped({name: page.read_bytes() for name, page in pages.items()}))
    notes = [f"{output} holds {counted(len(students), 'feedback page')}."]
    if prefixes and (apart := [id for id in students if id not in prefixes]):
        notes.append(f"Not from the platform's download, so send these yourself: {listed(apart)}.")
    return notes
