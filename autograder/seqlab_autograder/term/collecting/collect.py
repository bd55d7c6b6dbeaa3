"""`seqlab collect`: whose each file of a download is, and what becomes of it."""

import tempfile
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from nbformat import from_dict

from seqlab.errors import SeqlabError
from seqlab.wording import listed
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.lock import locked
from seqlab_autograder.course.outline import read_source
from seqlab_autograder.term.collecting import remarks
from seqlab_autograder.term.collecting.account import Account, Fate, Line
from seqlab_autograder.term.collecting.download import NOT_A_NOTEBOOK, Download, File
from seqlab_autograder.term.collecting.filing import Upload, file_entry, in_order, with_uploads
from seqlab_autograder.term.collecting.ledger import Entry, read_ledger, save_ledger
from seqlab_autograder.term.collecting.platforms import FOLDERS, Origin, Origins, recognise
from seqlab_autograder.term.policy import read_policy
from seqlab_autograder.term.students.enrolling import enrol
from seqlab_autograder.term.students.person import Person
from seqlab_autograder.term.students.register import Register
from seqlab_autograder.term.students.roster import Roster, read_roster


def collect(course: Course, stage: str, download: Path, roster: Path | None = None) -> Account:
    """File a download. The course is not touched until all of it has been read."""
    course.source(stage)
    if download.suffix.casefold() == ".ipynb" and download.is_file():
        raise SeqlabError(
            f"{download} is one notebook, not a download: "
            f"copy it to {course.submitted('STUDENT', stage)} and run `seqlab grade {stage}`."
        )
    zone = read_policy(course).zone
    sheet = read_roster(roster) if roster else None
    sources = {name: from_dict(read_source(course, name)) for name in course.stages()}
    with tempfile.TemporaryDirectory() as scratch, locked(course):
        files = Download(stage, sources, Path(scratch)).read(download)
        platform, origins = recognise(files, course.stages(), stage)
        by_owner, lines = _by_owner(files, origins, platform)
        _refuse_if_useless(download, stage, files, by_owner)

        register = Register(course)
        people, clocks, notes = _roster_for(sheet, stage, platform, set(by_owner))
        notes += enrol(course, register, people)
        matches = register.admit([_person(uploads) for uploads in by_owner.values()])
        register.save()
        ledger = read_ledger(course, stage)
        for (owner, uploads), match in zip(by_owner.items(), matches):
            assert match.student
            before = ledger.get(match.student.id)
            entry = _entry(match.student, platform, before, uploads, clocks.get(owner))
            if entry.attempts:
                file_entry(course, stage, entry, before, Path(scratch), zone)
            ledger[entry.student] = entry
            lines += _lines(entry, uploads)
            if entry.attempts or not course.submitted(entry.student, stage).exists():
                notes += remarks.on_attempts(entry, uploads)
        save_ledger(course, stage, ledger)

    notes += remarks.on_identity(matches, register, platform)
    notes.append(remarks.on_time(platform, list(ledger.values()), str(zone)))
    present = {*ledger, *course.students(stage)}
    absent = [s.label for s in register.students.values() if s.on_roster and s.id not in present]
    return Account(stage, platform, tuple(lines), tuple(notes), tuple(sorted(absent)))


def _by_owner(
    files: Sequence[File], origins: Origins, platform: str
) -> tuple[dict[str, list[Upload]], list[Line]]:
    """Each owner's files, and the account of those that are nobody's."""
    by_owner: dict[str, list[Upload]] = defaultdict(list)
    nobodys = []
    for file in files:
        if origin := origins[file.path]:
            by_owner[origin.identifier].append((file, origin))
        else:
            nobodys.append(file)
    # A marks.csv or a handout.pdf beside the students' folders is not another student.
    named_files = any(f.digest and o.loose for each in by_owner.values() for f, o in each)
    for owner, uploads in list(by_owner.items()):
        if all(
            origin.loose and (file.refusal == NOT_A_NOTEBOOK or not named_files)
            for file, origin in uploads
        ):
            nobodys += [file for file, _ in by_owner.pop(owner)]
    return by_owner, [Line(f.name, Fate.LEFT_OUT, why=_unowned(f, platform)) for f in nobodys]


def _unowned(file: File, platform: str) -> str:
    if not file.digest:
        return file.refusal
    if platform == FOLDERS:
        return "nothing says whose it is: put it in a folder named for the student"
    return f"not named as {platform} names a student's file, so nothing says whose it is"


def _refuse_if_useless(
    download: Path, stage: str, files: Sequence[File], by_owner: Mapping[str, list[Upload]]
) -> None:
    if any(file.digest for uploads in by_owner.values() for file, _ in uploads):
        return
    found = [f"{file.name} ({file.refusal or _unowned(file, FOLDERS)})" for file in files]
    raise SeqlabError(
        f"{download} holds no student's notebook of {stage}, so nothing was collected. "
        f"It holds: {listed(found, most=3) or 'no files'}."
    )


def _roster_for(
    roster: Roster | None, stage: str, platform: str, owners: set[str]
) -> tuple[list[Person], dict[str, datetime], list[str]]:
    """A Moodle worksheet's numbers and times count only if it is this download's own."""
    if not roster:
        return [], {}, []
    rows = [row for row in roster.rows if row.participant]
    if platform == "Moodle" and any(row.participant in owners for row in rows):
        clocks = {row.participant: row.clock for row in rows if row.clock}
        return [row.in_stage(stage) for row in roster.rows], clocks, []
    other = f"{roster.path} is another assignment's worksheet: only its names were used."
    return [row.person for row in roster.rows], {}, [other] if rows else []


def _person(uploads: Sequence[Upload]) -> Person:
    return max((origin for _, origin in uploads), key=lambda origin: len(origin.name)).person


def _entry(
    student: Person,
    platform: str,
    before: Entry | None,
    uploads: Sequence[Upload],
    clock: datetime | None,
) -> Entry:
    entry = before or Entry(student.id, platform, uploads[-1][1].return_prefix)
    if notebooks := in_order([(file, origin) for file, origin in uploads if file.digest]):
        return with_uploads(replace(entry, platform=platform), notebooks, clock)
    if entry.attempts:
        return entry
    found = sorted({file.refusal for file, _ in uploads})
    problem = f"No notebook of this stage was handed in. What came is {'; '.join(found)}."
    return replace(entry, problem=problem)


def _lines(entry: Entry, uploads: Sequence[Upload]) -> list[Line]:
    def line(file: File, origin: Origin) -> Line:
        if not file.digest:
            receipt = (
                entry.platform == "Blackboard" and origin.name and origin.name in file.first_line
            )
            why = "Blackboard's receipt" if receipt else file.refusal
            return Line(file.name, Fate.LEFT_OUT, entry.student, why)
        last = entry.attempts[-1]
        is_last = (file.name, file.digest) == (last.file, last.digest)
        return Line(file.name, Fate.FILED if is_last else Fate.KEPT, entry.student)

    return [line(file, origin) for file, origin in uploads]
