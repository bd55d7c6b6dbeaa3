"""What an instructor should know about a download, beyond the fate of each file."""

from collections.abc import Sequence

from seqlab.wording import counted, listed
from seqlab_autograder.term.collecting.filing import Upload
from seqlab_autograder.term.collecting.ledger import Entry
from seqlab_autograder.term.students.matching import Match
from seqlab_autograder.term.students.register import Register


def on_attempts(entry: Entry, uploads: Sequence[Upload]) -> list[str]:
    if entry.problem:
        return [f"{entry.student} needs attention. {entry.problem}"]
    last = entry.attempts[-1]
    if last.digest not in {file.digest for file, _ in uploads}:
        return [
            f"{entry.student}: this download holds nothing that is known to be newer than "
            f"{last.file}, which stays the one graded."
        ]
    doubts = []
    if len({f.digest for f, origin in uploads if f.digest and origin.order == last.order}) > 1:
        doubts.append(
            f"{entry.student} handed in different notebooks with nothing to say which is the "
            f"last: {last.file} is the one graded."
        )
    notebooks = {file.digest: file for file, _ in uploads if file.digest}
    worked = [file.name for file in notebooks.values() if file.started]
    if worked and not notebooks[last.digest].started:
        doubts.append(
            f"{entry.student}: the last attempt, which is graded, looks like the untouched "
            f"handout. {worked[-1]} has answers, and is kept in attempts/{entry.student}/."
        )
    later = [
        file
        for file, origin in uploads
        if origin.order > last.order and not file.first_line
        if origin.clock or file.refusal.startswith("damaged") or ".ipynb" in file.path[-1]
    ]
    if later:
        doubts.append(
            f"{entry.student} later handed in {later[-1].name} ({later[-1].refusal}): "
            "the earlier notebook is the one graded."
        )
    return doubts


def on_identity(matches: Sequence[Match], register: Register, platform: str) -> list[str]:
    students = [match.student for match in matches if match.student]
    cure = (
        "Collect again with --roster and this assignment's grading worksheet to settle it."
        if platform == "Moodle"
        else "A roster with the platform's ids or logins would settle it."
    )
    notes = [
        f"{match.student.id} may be {' or '.join(rival.id for rival in match.rivals)}, "
        f"and is filed apart. {cure}"
        for match in matches
        if match.student and match.rivals
    ]
    if named := [match.student.id for match in matches if match.student and match.by_name]:
        notes.append(f"Recognised by name alone: {listed(named)}.")
    strangers = [student.id for student in students if not student.on_roster]
    if strangers and any(student.on_roster for student in register.students.values()):
        notes.append(f"Not on the roster: {listed(strangers)}.")
    return notes


def on_time(platform: str, entries: Sequence[Entry], zone: str) -> str:
    last = {entry.student: entry.attempts[-1] for entry in entries if entry.attempts}
    untimed = [student for student, attempt in last.items() if not attempt.clock]
    if not untimed:
        return f"{platform} names no time zone: its times are read in the policy's, {zone}."
    source = " (its grading worksheet does: give it with --roster)" if platform == "Moodle" else ""
    flagged = [student for student in untimed if last[student].flagged_late]
    return (
        f"The download gives no time of handing in{source}, "
        f"so no late penalty falls on {counted(len(untimed), 'student')}."
        + (f" {platform} marks as late: {listed(flagged)}." if flagged else "")
    )
