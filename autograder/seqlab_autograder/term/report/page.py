"""The report as one HTML file, with no script and nothing to fetch."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import median

from seqlab.atomic import write_atomically
from seqlab.errors import SeqlabError
from seqlab.wording import counted
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.outline import read_outline, read_source
from seqlab_autograder.grading import markup
from seqlab_autograder.term.marks.standing import Status, stage_marks
from seqlab_autograder.term.report import findings
from seqlab_autograder.term.report.similarity import find_leads, without_docstrings
from seqlab_autograder.term.students.person import Person

_SOLUTION = re.compile(r"(?s)### BEGIN SOLUTION.*?### END SOLUTION")
_TEMPLATES = markup.templates_beside(__file__, counted=counted, brief=without_docstrings)


def write_report(
    course: Course, stage: str, *, anonymous: bool = False, output: Path | None = None
) -> Path:
    """The anonymous form has no names, no student's code and no leads: it is fit for a lecture."""
    marks = stage_marks(course, stage)
    scored = marks.having(Status.GRADED, Status.UNMARKED)
    if not scored and not marks.having(Status.ATTENTION):
        raise SeqlabError(f"Nothing of {stage} is graded yet: run `seqlab grade {stage}`.")
    results = {s.student.id: s.result.marks for s in scored if s.result and not s.result.attention}
    code = {
        id: {mark.verdict.name: mark.code for mark in own if mark.verdict.status != "not started"}
        for id, own in results.items()
    }
    totals = [standing.total or 0.0 for standing in scored]
    people = {standing.student.id: standing.student for standing in marks.standings}
    page = _TEMPLATES.get_template("report.html").render(
        title=read_outline(course, stage).title,
        anonymous=anonymous,
        conceal=_concealer(people.values()) if anonymous else str,
        marks=marks,
        Status=Status,
        people=people,
        scored=scored,
        median=median(totals) if totals else None,
        bands=findings.distribution(totals, marks.max_total),
        tallies=findings.tallies(results),
        mistakes=findings.named_mistakes(results),
        unexplained=findings.unexplained(results),
        leads=[] if anonymous else find_leads(code, _given_code(course, stage)),
        code=code,
    )
    path = output or course.reports / f"{stage}{'-anonymous' if anonymous else ''}.html"
    write_atomically(path, page.encode(errors="replace"))
    return path


def _given_code(course: Course, stage: str) -> list[str]:
    cells = read_source(course, stage)["cells"]
    return [_SOLUTION.sub("", cell["source"]) for cell in cells if cell["cell_type"] == "code"]


def _concealer(people: Iterable[Person]) -> Callable[[str], str]:
    """What a student's function returns or raises may hold their name."""
    names = {name for person in people for name in (person.id, person.name, person.email)}
    telling = sorted((name for name in names if len(name) > 3 and not name.isdigit()), key=len)
    pattern = re.compile(rf"\b(?:{'|'.join(map(re.escape, reversed(telling))) or '(?!)'})\b", re.I)
    return lambda text: pattern.sub("…", text)
