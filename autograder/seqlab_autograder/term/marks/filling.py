"""Filling marks into the sheet that the instructor downloaded, and leaving the rest alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from seqlab.errors import SeqlabError
from seqlab.wording import counted, listed, number
from seqlab_autograder.term.marks.formats import moodle_comment
from seqlab_autograder.term.marks.sheet_columns import (
    find_column,
    has_decimal_commas,
    maximum_of,
    open_columns,
    read_number,
)
from seqlab_autograder.term.marks.standing import StageMarks, Standing
from seqlab_autograder.term.students.matching import match_people
from seqlab_autograder.term.students.person import participant_kind
from seqlab_autograder.term.students.roster import Roster
from seqlab_autograder.term.tables import verbatim_csv

_EXCUSED = ("ex", "excused", "exempt")


@dataclass(frozen=True)
class Filled:
    text: str
    notes: tuple[str, ...]


def fill_sheet(sheet: Roster, stages: Sequence[StageMarks], column: str | None = None) -> Filled:
    table = sheet.table
    cells = {row.line: row.raw + [""] * (len(table.header) - len(row.raw)) for row in table.rows}
    notes, used = [], set()
    for marks in stages:
        index = find_column(sheet, marks.stage, column)
        if index is None or index in used:
            notes.append(f"{sheet.path} has no column for {marks.stage}, which is left out.")
        else:
            used.add(index)
            notes += _fill_column(sheet, cells, index, marks)
    if not used:
        raise SeqlabError(
            f"{sheet.path} has no column for {column or listed(m.stage for m in stages)}: "
            f"choose with --stage and --column among {listed(open_columns(sheet).values())}."
        )
    return Filled(verbatim_csv([table.raw_header, *cells.values()], table.separator), tuple(notes))


def _fill_column(
    sheet: Roster, cells: dict[int, list[str]], index: int, marks: StageMarks
) -> list[str]:
    by_line = _standings_by_line(sheet, marks)
    most = maximum_of(sheet, index)
    scale = most / marks.max_total if most and marks.max_total else 1.0
    mark_for_comma = "," if has_decimal_commas(sheet) else "."
    comments = sheet.worksheet.comments if sheet.worksheet else None
    filled, replaced, excused = set(), [], []
    for line, standing in by_line.items():
        row = cells[line]
        if comments is not None:
            row[comments] = moodle_comment(standing, row[comments])
        if standing.total is None:
            continue
        if row[index].strip().casefold() in _EXCUSED:
            excused.append(standing.student.id)
            continue
        before = read_number(row[index])
        row[index] = number(standing.total * scale).replace(".", mark_for_comma)
        filled.add(standing.student.id)
        if before is not None and before != read_number(row[index]):
            replaced.append(standing.student.id)

    placed = {standing.student.id for standing in by_line.values()}
    lost = [s.student.label for s in marks.standings if s.score and s.student.id not in placed]
    notes = [f"{marks.stage}: {counted(len(filled), 'mark')} put in {sheet.table.header[index]!r}."]
    if not most:
        notes.append(f"The sheet states no maximum, so they are out of {number(marks.max_total)}.")
    elif scale != 1:
        notes.append(f"They are scaled from {number(marks.max_total)} points to {number(most)}.")
    for what, who in (
        ("An earlier mark was replaced for", replaced),
        ("Excused, and left so", excused),
        ("No row could be told to be theirs, so their marks are NOT in the sheet", lost),
    ):
        notes += [f"{what}: {listed(who)}."] if who else []
    return notes


def participants(marks: StageMarks) -> dict[str, Standing]:
    kind = participant_kind(marks.stage)
    return {s.student.keys[kind]: s for s in marks.standings if kind in s.student.keys}


def _standings_by_line(sheet: Roster, marks: StageMarks) -> Mapping[int, Standing]:
    numbered = participants(marks) if sheet.worksheet else {}
    found = {
        row.line: numbered[row.participant] for row in sheet.rows if row.participant in numbered
    }
    if numbered and not found:
        raise SeqlabError(
            f"{sheet.path} is not the worksheet of {marks.stage}: "
            "none of its participant numbers were in that download."
        )
    taken = {standing.student.id for standing in found.values()}
    rows = [row for row in sheet.rows if row.line not in found]
    others = {s.student.id: s for s in marks.standings if s.student.id not in taken}
    students = [standing.student for standing in others.values()]
    matches = match_people([row.in_stage(marks.stage) for row in rows], students)
    found |= {row.line: others[m.student.id] for row, m in zip(rows, matches) if m.student}
    return found | {line: found[first] for line, first in sheet.repeats.items() if first in found}
