"""`seqlab export`: which stages, in which form, and what the instructor should know."""

from codecs import BOM_UTF8
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from seqlab.errors import SeqlabError
from seqlab.wording import listed
from seqlab_autograder.course.folders import Course
from seqlab_autograder.term.marks.filling import fill_sheet, participants
from seqlab_autograder.term.marks.formats import (
    as_canvas,
    as_csv,
    as_json,
    as_moodle,
    unknown_to_canvas,
)
from seqlab_autograder.term.marks.scoring import Score
from seqlab_autograder.term.marks.standing import StageMarks, Status, stage_marks, stages_with_work
from seqlab_autograder.term.students.headings import is_canvas
from seqlab_autograder.term.students.roster import Roster, read_roster

_CAVEATS = {
    Status.UNMARKED: "written answers are not marked, so the mark may rise",
    Status.ATTENTION: "no mark, needs attention (see `seqlab status {stage}`)",
    Status.UNGRADED: "no mark, not graded yet (run `seqlab grade {stage}`)",
    Status.MISSING: "nothing handed in",
}


@dataclass(frozen=True)
class Export:
    text: str
    stages: tuple[StageMarks, ...]
    notes: tuple[str, ...]
    byte_order_mark: bool  # kept if the platform's sheet had one

    def content(self) -> bytes:
        return self.text.encode("utf-8-sig" if self.byte_order_mark else "utf-8")


def export_marks(
    course: Course,
    form: str | None = None,
    *,
    stage: str | None = None,
    sheet: Path | None = None,
    column: str | None = None,
    missing_as_zero: bool = False,
) -> Export:
    names = [stage] if stage else stages_with_work(course)
    stages = [stage_marks(course, name) for name in names]
    if missing_as_zero:
        stages = [_with_zeros(marks) for marks in stages]
    if not stages and (sheet or form == "moodle"):
        raise SeqlabError("Nothing has been handed in yet: run `seqlab collect` first.")
    notes = [] if stages else ["Nothing has been handed in yet."]
    if column and (not sheet or len(stages) > 1):
        raise SeqlabError("--column names one column of a --sheet, for one --stage.")
    if sheet:
        roster = read_roster(sheet)
        _check_form(roster, form)
        stages = [_stage_of_worksheet(roster, stages)] if roster.worksheet else stages
        filled = fill_sheet(roster, stages, column)
        text, notes = filled.text, list(filled.notes)
    elif form == "moodle":
        if len(stages) > 1:
            notes.append(f"Moodle takes one stage at a time: this is {names[-1]} (see --stage).")
        stages = stages[-1:]
        text = as_moodle(stages[0])
        if not participants(stages[0]):
            notes.append("Moodle needs its participant numbers: give its worksheet with --sheet.")
    else:
        text = {"canvas": as_canvas, "json": as_json}.get(form or "csv", as_csv)(stages)
        if form == "canvas" and (unknown := unknown_to_canvas(stages)):
            notes.append(
                f"Canvas has no id here to know these by: {listed(unknown)}. "
                "Give its gradebook with --sheet."
            )
    notes += [note for marks in stages for note in _caveats(marks)]
    marked = bool(sheet and sheet.read_bytes().startswith(BOM_UTF8))
    return Export(text, tuple(stages), tuple(dict.fromkeys(notes)), marked)


def _check_form(sheet: Roster, form: str | None) -> None:
    if form == "json":
        raise SeqlabError("A --sheet is filled in as CSV: leave out --format json.")
    if form == "canvas" and not is_canvas(sheet.table):
        raise SeqlabError(f"{sheet.path} is not Canvas's gradebook: get it by Grades > Export.")
    if form == "moodle" and not sheet.worksheet:
        raise SeqlabError(f"{sheet.path} is not the grading worksheet of a Moodle assignment.")


def _stage_of_worksheet(sheet: Roster, stages: Sequence[StageMarks]) -> StageMarks:
    numbers = {row.participant for row in sheet.rows}
    fitting = [marks for marks in stages if numbers & participants(marks).keys()] or stages
    if len(fitting) > 1:
        choices = listed(marks.stage for marks in fitting)
        raise SeqlabError(f"Say with --stage whose worksheet {sheet.path} is: {choices}.")
    return fitting[0]


def _with_zeros(marks: StageMarks) -> StageMarks:
    zeroed = (
        replace(standing, score=Score({})) if standing.status is Status.MISSING else standing
        for standing in marks.standings
    )
    return replace(marks, standings=tuple(zeroed))


def _caveats(marks: StageMarks) -> list[str]:
    return [*marks.warnings] + [
        f"{marks.stage}: {caveat.format(stage=marks.stage)}: {listed(s.student.id for s in who)}."
        for status, caveat in _CAVEATS.items()
        if (who := marks.having(status))
    ]
