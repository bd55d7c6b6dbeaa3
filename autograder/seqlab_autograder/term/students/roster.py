"""The people in a spreadsheet: a class list, Canvas's gradebook or Moodle's worksheet."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from seqlab.errors import SeqlabError
from seqlab.text_files import error_at, heading_key
from seqlab_autograder.term.headed_tables import Row, Table, read_table
from seqlab_autograder.term.policy.times import platform_clock
from seqlab_autograder.term.students.headings import (
    HEADINGS,
    PARTICIPANT,
    Worksheet,
    find_columns,
    find_worksheet,
    is_points_row,
)
from seqlab_autograder.term.students.person import KINDS, Person, participant_kind, squashed
from seqlab_autograder.term.tables import MOST_ROWS, read_sheet

_NOBODY = re.compile(r"studenttest|teststudent|(grand)?total\d*|sum|count|average")
_NO_VALUE = re.compile(r"n/?a|#n/a|none|null|-+|\?", re.IGNORECASE)


@dataclass(frozen=True)
class RosterRow:
    line: int
    person: Person
    participant: str = ""  # in a Moodle worksheet
    clock: datetime | None = None  # when they handed in, if a worksheet says

    def in_stage(self, stage: str) -> Person:
        number = {participant_kind(stage): self.participant} if self.participant else {}
        return replace(self.person, keys={**self.person.keys, **number})


@dataclass(frozen=True)
class Roster:
    path: Path
    table: Table
    worksheet: Worksheet | None
    rows: tuple[RosterRow, ...]  # one for each person
    repeats: Mapping[int, int]  # for a line that lists someone again, their first line


def read_roster(path: Path) -> Roster:
    table = _table(path, read_sheet(path))
    if len(table.rows) > MOST_ROWS:
        raise SeqlabError(f"{path} has more than the limit of {MOST_ROWS:,} rows.")
    columns, worksheet = find_columns(table), find_worksheet(table)
    rows = list(_rows(path, table, columns, worksheet))
    if not rows:
        raise SeqlabError(f"{path} lists no students under its headings.")
    repeats = _repeats(path, rows)
    people = tuple(row for row in rows if row.line not in repeats)
    return Roster(path, table, worksheet, people, repeats)


def _table(path: Path, lines: Sequence[str]) -> Table:
    stream = io.BytesIO("\n".join(lines).encode())
    stream.name = str(path)
    headings = [name for role in HEADINGS if role != "section" for name in HEADINGS[role]]
    filled = [line for line in lines[:50] if line.strip()]
    if len(filled) > 1 and "(" in filled[0] and PARTICIPANT.match(filled[1].lstrip('"')):
        # Perhaps a worksheet in a language whose headings we do not know.
        headings += filter(heading_key, re.split(r"[,;\t]", filled[0])[:2])
    try:
        return read_table(stream, headings)
    except SeqlabError as error:
        if "no header row" not in str(error):
            raise
        raise SeqlabError(
            f"{path} has no row of headings: give it one with Name, ID, Username or Email."
        ) from None


def _rows(
    path: Path, table: Table, columns: Mapping[str, int], worksheet: Worksheet | None
) -> Iterator[RosterRow]:
    for row in table.rows:
        cells = {role: " ".join(row.cells[index].split()) for role, index in columns.items()}
        keys = {kind: key for kind in KINDS if (key := _key(path, row, kind, cells.get(kind, "")))}
        parts = " ".join(filter(None, [cells.get("given"), cells.get("family")]))
        name = (parts if "given" in cells else "") or cells.get("full") or parts
        found = PARTICIPANT.fullmatch(row.cells[worksheet.identifier]) if worksheet else None
        is_heading = list(map(heading_key, row.cells)) == list(map(heading_key, table.header))
        if is_heading or _is_nobody(row, name, keys) or ("canvas" in columns and not keys):
            continue
        if found or (not worksheet and (squashed(name) or keys)):
            when = worksheet.handed_in if worksheet else None
            yield RosterRow(
                row.line,
                Person(name, keys, cells.get("section", ""), on_roster=True),
                found[2] if found else "",
                None if when is None else platform_clock(row.cells[when]),
            )


def _is_nobody(row: Row, name: str, keys: Mapping[str, str]) -> bool:
    """A line of totals, a comment, or Canvas's points and its test student."""
    first = next(cell for cell in row.cells if cell)
    if first.startswith("# ") or name == "Student, Test" or is_points_row(row):
        return True
    return bool(_NOBODY.fullmatch(heading_key(first))) and "email" not in keys


def _key(path: Path, row: Row, kind: str, cell: str) -> str:
    # Brightspace puts # before an id; ="007" and '007 keep a spreadsheet from dropping zeros.
    key = re.sub(r"""^[#']|^="(.*)"$""", r"\1", cell).casefold()
    if re.fullmatch(r"\d[.,]\d+e\+\d+", key):
        cause = f"a spreadsheet has rounded the id to {cell}: format that column as text"
        raise error_at(str(path), row.line, cause)
    key = re.sub(r"^(\d+)[.,]00?$", r"\1", key)
    if kind == "email":
        key = address[0] if (address := re.search(r"[^\s<>:]+@[^\s<>]+", key)) else ""
    return "" if _NO_VALUE.fullmatch(key) else key


def _repeats(path: Path, rows: Sequence[RosterRow]) -> dict[int, int]:
    """One person may be listed twice, as in two sections; two people may not share an id."""
    first: dict[tuple[str, str], RosterRow] = {}
    repeats = {}
    for row in rows:
        for kind, key in row.in_stage("").keys.items():
            other = first.setdefault((kind, key), row)
            if other is row:
                continue
            same_name = squashed(other.person.name) == squashed(row.person.name)
            if not same_name or row.in_stage("").contradicts(other.in_stage("")):
                cause = f"{key!r} belongs to someone else on line {other.line}"
                raise error_at(str(path), row.line, cause)
            repeats[row.line] = other.line
    return repeats
