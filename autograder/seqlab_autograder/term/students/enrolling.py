"""Bringing a roster into the register, and moving work that it shows to be misfiled."""

import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from seqlab.errors import SeqlabError
from seqlab.wording import counted, table
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.lock import locked
from seqlab_autograder.grading.records import move_record
from seqlab_autograder.grading.scores import read_scores
from seqlab_autograder.term.collecting.ledger import attempts_folder, read_ledger, save_ledger
from seqlab_autograder.term.students.person import Person, participant_kind
from seqlab_autograder.term.students.register import Register
from seqlab_autograder.term.students.roster import read_roster


def take_roster(course: Course, path: Path, replacing: bool) -> str:
    """Read a class list into the course, and say whom the roster now holds."""
    people = [row.person for row in read_roster(path).rows]
    with locked(course):
        register = Register(course)
        if replacing:
            register.clear_roster()
        notes = enrol(course, register, people)
        register.save()
    students = [student for _, student in sorted(register.students.items()) if student.on_roster]
    rows = [("student", "name", "email"), *((s.id, s.name, s.email) for s in students)]
    return "\n".join([table(rows), *notes, f"{counted(len(students), 'student')} on the roster."])


def enrol(course: Course, register: Register, people: Sequence[Person]) -> list[str]:
    """Admit a roster's people. Returns what the instructor should know."""
    notes = []
    matches = register.admit(people)
    for match in matches:
        if match.student and match.rivals:
            notes.append(
                f"{match.student.label} of the roster may be "
                f"{' or '.join(rival.id for rival in match.rivals)}; they are kept apart."
            )
    for stage in course.stages():
        kind = participant_kind(stage)
        owners = {
            person.keys[kind]: match.student.id
            for person, match in zip(people, matches)
            if match.student and kind in person.keys
        }
        for holder in list(register.students.values()):
            owner = owners.get(holder.keys.get(kind, ""), holder.id)
            if owner != holder.id:
                _move_work(course, stage, holder.id, owner)
                register.release_key(holder.id, kind)
                register.save()
                notes.append(f"The worksheet shows that {holder.id} of {stage} is {owner}: moved.")
    return notes


def _move_work(course: Course, stage: str, old: str, new: str) -> None:
    ledger = read_ledger(course, stage)
    if course.submitted(new, stage).exists() and course.submitted(old, stage).exists():
        raise SeqlabError(
            f"The worksheet says that {course.submitted(old, stage)} is the work of {new}, "
            "who has that stage already: remove one of the two folders."
        )
    for folder in (course.submitted, course.autograded, lambda s, t: attempts_folder(course, s, t)):
        if (source := folder(old, stage)).exists():
            shutil.copytree(source, folder(new, stage), dirs_exist_ok=True)
            shutil.rmtree(source)
            with suppress(OSError):
                source.parent.rmdir()
    shutil.rmtree(course.feedback(old, stage).parent, ignore_errors=True)
    move_record(course, stage, old, new)
    if old in ledger:
        ledger[new] = replace(ledger.pop(old), student=new)
        save_ledger(course, stage, ledger)
    if old in read_scores(course, stage, [old]):
        # Importing nbgrader takes seconds, and this is rare.
        from seqlab_autograder.grading.gradebook import open_gradebook

        # Manual marks and comments hang from the submission, so they go with it.
        with open_gradebook(course) as gradebook:
            submission = gradebook.find_submission(stage, old)
            submission.student_id = gradebook.update_or_create_student(new).id
            gradebook.db.commit()
