"""`seqlab status`: where each stage stands, and what to run next."""

import shlex
from pathlib import Path

from seqlab.wording import counted, number, table
from seqlab_autograder.course.folders import Course
from seqlab_autograder.term.marks.standing import StageMarks, Status, stage_marks, stages_with_work
from seqlab_autograder.term.policy import read_policy
from seqlab_autograder.term.policy.times import show_time

_COLUMNS = {
    "graded": Status.GRADED,
    "to mark": Status.UNMARKED,
    "attention": Status.ATTENTION,
    "to grade": Status.UNGRADED,
    "missing": Status.MISSING,
}


def course_status(course: Course) -> str:
    policy = read_policy(course)
    marks = {stage: stage_marks(course, stage) for stage in stages_with_work(course)}
    rows = [["stage", "released", "due", *_COLUMNS]]
    for stage in course.stages():
        due, known = policy.due(stage), marks.get(stage)
        counts = [str(len(known.having(each))) if known else "-" for each in _COLUMNS.values()]
        released = "yes" if course.release(stage).is_dir() else "no"
        rows.append([stage, released, show_time(due) if due else "-", *counts])
    begun = [s for s in course.stages() if s in marks or course.release(s).is_dir()]
    ahead = [s for s in course.stages() if not begun or s > begun[-1]]
    steps = [step for s in begun + ahead[:1] for step in _next_steps(course, s, marks.get(s))]
    warnings = dict.fromkeys(warning for each in marks.values() for warning in each.warnings)
    return "\n".join([table(rows), *warnings, "", "Next:", *steps])


def stage_status(course: Course, stage: str) -> str:
    marks = stage_marks(course, stage)
    rows = [["student", "status", f"of {number(marks.max_total)}", "note"]]
    rows += [[s.student.label, s.status, number(s.total), s.note] for s in marks.standings]
    steps = _next_steps(course, stage, marks if stage in stages_with_work(course) else None)
    return "\n".join([table(rows), *marks.warnings, "", "Next:", *steps])


def _next_steps(course: Course, stage: str, marks: StageMarks | None) -> list[str]:
    here = course.root == Path.cwd().resolve()
    place = "" if here else f" --course {shlex.quote(str(course.root))}"

    def command(words: str, why: str = "") -> str:
        return f"  seqlab {words}{place}" + (f"  # {why}" if why else "")

    if not marks:
        if course.release(stage).is_dir():
            return [command(f"collect {stage} DOWNLOAD.zip")]
        return [command(f"release {stage} --due TIME")]
    if marks.having(Status.UNGRADED):
        return [command(f"grade {stage}")]
    steps = []
    if attention := marks.having(Status.ATTENTION):
        steps.append(command(f"status {stage}", f"look at {counted(len(attention), 'student')}"))
    if unmarked := marks.having(Status.UNMARKED):
        whose = counted(len(unmarked), "student")
        steps.append(f"  jupyter lab  # in the course; mark {stage} for {whose} in the Formgrader")
    return [*steps, command(f"export --stage {stage} --sheet SHEET.csv --output marks.csv")]
