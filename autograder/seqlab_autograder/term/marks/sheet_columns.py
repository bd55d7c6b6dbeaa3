"""Which column of a downloaded sheet takes a stage's marks, and how it writes numbers."""

import re

from seqlab.errors import SeqlabError
from seqlab.text_files import error_at, heading_key
from seqlab_autograder.term.students.headings import find_columns, is_points_row
from seqlab_autograder.term.students.roster import Roster

# Blackboard and Brightspace state a column's points in its heading.
_POINTS_IN_HEADING = re.compile(r"(?:Total Pts:(?: up to)?|MaxPoints:) ?(\d+(?:[.,]\d+)?)")
_COMPUTED = re.compile(r"(current|final|override) (score|points|grade)|calculated", re.IGNORECASE)


def open_columns(sheet: Roster) -> dict[int, str]:
    identifying = find_columns(sheet.table).values()
    headings = enumerate(sheet.table.header)
    return {i: name for i, name in headings if i not in identifying and not _COMPUTED.search(name)}


def find_column(sheet: Roster, stage: str, typed: str | None) -> int | None:
    if sheet.worksheet and not typed:
        return sheet.worksheet.grade
    titles = {
        index: (heading_key(name), heading_key(re.sub(r"\(\d+\)$|[\[<].*", "", name)))
        for index, name in open_columns(sheet).items()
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


def maximum_of(sheet: Roster, index: int) -> float | None:
    """What the column is out of, if the sheet says."""
    table = sheet.table
    if sheet.worksheet and sheet.worksheet.maximum is not None:
        people = {row.line for row in sheet.rows}
        stated = {r.line: r.cells[sheet.worksheet.maximum] for r in table.rows if r.line in people}
    elif in_heading := _POINTS_IN_HEADING.search(table.header[index]):
        return read_number(in_heading[1])
    else:
        stated = {row.line: row.cells[index] for row in table.rows if is_points_row(row)}
    most = None
    for line, cell in stated.items():
        if cell and (read_number(cell) is None or most not in (None, read_number(cell))):
            cause = f"{cell[:40]!r} is not the column's number of points: download the sheet again"
            raise error_at(str(sheet.path), line, cause)
        most = read_number(cell) if cell else most
    return most


def has_decimal_commas(sheet: Roster) -> bool:
    cells = [cell for row in sheet.table.rows[:50] for cell in row.cells]
    commas, points = (sum(bool(re.fullmatch(rf"\d+[{m}]\d\d?", c)) for c in cells) for m in ",.")
    return commas > points or (not points and sheet.table.separator == ";")


def read_number(cell: str) -> float | None:
    plain = cell.strip().replace(",", ".")
    return float(plain) if re.fullmatch(r"-?\d+(\.\d+)?", plain) else None
