"""Filling marks into the sheet that the instructor downloaded, and leaving the rest alone."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from seqlab.errors import SeqlabError
from seqlab.text_files import error_at, heading_key
from seqlab_autograder.term.marks.formats import moodle_comment
from seqlab_autograder.term.marks.standing import StageMarks, Standing
from seqlab_autograder.term.students.headings import find_columns
from seqlab_autograder.term.students.matching import match_people
from seqlab_autograder.term.students.person import participant_kind
from seqlab_autograder.term.students.roster import Roster
from seqlab_autograder.term.tables import rows_by_line, unchanged_csv_text
from seqlab_autograder.term.wording import counted, listed, number

# Blackboard and Brightspace state a column's points in its heading.
_POINTS_IN_HEADING = re.compile(r"(?:Total Pts:(?: up to)?|MaxPoints:) ?(\d+(?:[.,]\d+)?)")
_COMPUTED = re.compile(r"(current|final|override) (score|points|grade)|calculated", re.IGNORECASE)
_EXCUSED = ("ex", "excused", "exempt")


@dataclass(frozen=True)
class Filled:
    text: str
    notes: tuple[str, ...]


def fill_sheet(sheet: Roster, stages: Sequence[StageMarks], column: str | None = None) -> Filled:
    cells = rows_by_line(sheet.lines, sheet.table.separator)
    notes, used = [], set()
    for marks in stages:
        index = _column(sheet, marks.stage, column)
        if index is None or index in used:
            notes.append(f"{sheet.path} has no column for {marks.stage}, which is left out.")
        else:
            used.add(index)
            notes += _fill_column(sheet, cells, index, marks)
    if not used:
        raise SeqlabError(
            f"{sheet.path} has no column for {column or listed(m.stage for m in stages)}: "
            f"choose with --stage and --column among {listed(_open_columns(sheet).values())}."
        )
    return Filled(unchanged_csv_text(cells.values(), sheet.table.separator), tuple(notes))


def _open_columns(sheet: Roster) -> dict[int, str]:
    identifying = find_columns(sheet.table).values()
    headings = enumerate(sheet.table.header)
    return {i: name for i, name in headings if i not in identifying and not _COMPUTED.search(name)}


def _column(sheet: Roster, stage: str, typed: str | None) -> int | None:
    if sheet.worksheet and not typed:
        return sheet.worksheet.grade
    titles = {
        index: (heading_key(name), heading_key(re.sub(r"\(\d+\)$|[\[<].*", "", name)))
        for index, name in _open_columns(sheet).items()
    }
    wanted = heading_key(typed or stage)
    topic = wanted if typed else wanted.lstrip("0123456789")
    for found in (
        [index for index, title in titles.items() if wanted in title],
        [index for index, (_, title) in titles.items() if wanted in title],
        [index for index, (_, title) in titles.items() if topic and topic in title],
    ):
        if len(found) > 1:
            names = " or ".join(repr(sheet.table.header[index]) for index in found)
            raise SeqlabError(
                f"{sheet.path}: {stage} could go in {names}; choose with --stage and --column."
            )
        if found:
            return found[0]
    return None


def _fill_column(
    sheet: Roster, cells: dict[int, list[str]], index: int, marks: StageMarks
) -> list[str]:
    by_line = _standings_by_line(sheet, marks)
    most = _maximum(sheet, index)
    scale = most / marks.max_total if most and marks.max_total else 1.0
    mark_for_comma = "," if _has_decimal_commas(sheet) else "."
    comments = sheet.worksheet.comments if sheet.worksheet else None
    filled, replaced, excused = set(), [], []
    for line, standing in by_line.items():
        row = _row(sheet, cells, line)
        if comments is not None and not row[comments].strip():
            row[comments] = moodle_comment(standing)
        if standing.total is None:
            continue
        if row[index].strip().casefold() in _EXCUSED:
            excused.append(standing.student.id)
            continue
        before = _number(row[index])
        row[index] = number(standing.total * scale).replace(".", mark_for_comma)
        filled.add(standing.student.id)
        if before is not None and before != _number(row[index]):
            replaced.append(standing.student.id)

    placed = {standing.student.id for standing in by_line.values()}
    lost = [s.student.label for s in marks.standings if s.score and s.student.id not in placed]
    notes = [f"{marks.stage}: {counted(len(filled), 'mark')} put in {sheet.table.header[index]!r}."]
    if scale != 1:
        notes.append(f"They are scaled from {number(marks.max_total)} points to {number(most)}.")
    for what, who in (
        ("An earlier mark was replaced for", replaced),
        ("Excused, and left so", excused),
        ("No row could be told to be theirs, so their marks are NOT in the sheet", lost),
    ):
        notes += [f"{what}: {listed(who)}."] if who else []
    return notes


def _row(sheet: Roster, cells: dict[int, list[str]], line: int) -> list[str]:
    width = len(sheet.table.header)
    if line not in cells or any(cell.strip() for cell in cells[line][width:]):
        raise error_at(str(sheet.path), line, "stray quotes or spaces: download the sheet again")
    cells[line] += [""] * (width - len(cells[line]))
    return cells[line]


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


def _maximum(sheet: Roster, index: int) -> float | None:
    table = sheet.table
    if sheet.worksheet and sheet.worksheet.maximum is not None:
        return _number(table.rows[0].cells[sheet.worksheet.maximum])
    if stated := _POINTS_IN_HEADING.search(table.header[index]):
        return _number(stated[1])
    points = [row for row in table.rows if heading_key(row.cells[0]) == "pointspossible"]
    return _number(points[0].cells[index]) if points else None


def _has_decimal_commas(sheet: Roster) -> bool:
    cells = [cell for row in sheet.table.rows[:50] for cell in row.cells]
    commas, points = (sum(bool(re.fullmatch(rf"\d+[{m}]\d\d?", c)) for c in cells) for m in ",.")
    return commas > points or (not points and sheet.table.separator == ";")


def _number(cell: str) -> float | None:
    plain = cell.strip().replace(",", ".")
    return float(plain) if re.fullmatch(r"-?\d+(\.\d+)?", plain) else None
