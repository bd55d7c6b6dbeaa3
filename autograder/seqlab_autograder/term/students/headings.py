"""What the columns of a roster or a platform's sheet are called, and where they are."""

import re
from dataclasses import dataclass

from seqlab.text_files import heading_key
from seqlab_autograder.term.headed_tables import Row, Table

# Each in order of preference.
_NAMES = {
    "full": "full name, student name, name, student, display name, sortable name, "
    "vollständiger name, nom complet, nombre completo, nome completo, volledige naam",
    "given": "first name, given name, given names, forename, first, vorname, prénom, nombre",
    "family": "last name, surname, family name, last, nachname, nom, apellidos, apellido",
    "email": "email, email address, mail, e-mail-adresse, adresse de courriel, courriel, correo",
    "login": "sis login id, username, login, login id, netid, user, anmeldename",
    "sis": "sis user id",
    "id": "student id, id, student number, student no, id number, sid, org defined id, user id, "
    "matrikelnummer, matriculation number, identifier",
    "section": "section, group",
}
HEADINGS = {role: names.split(", ") for role, names in _NAMES.items()}

PARTICIPANT = re.compile(r"([^\W\d][^\d,;\t\"]+?) ?(\d+)")
_PARTICIPANT_WORDS = re.compile("participant|teilnehm|deelnemer|partecipante", re.IGNORECASE)
_COMMENT_WORDS = re.compile("feedback|[ck]omm?ent|コメント", re.IGNORECASE)


@dataclass(frozen=True)
class Worksheet:
    """The columns of Moodle's grading worksheet."""

    identifier: int
    grade: int | None
    maximum: int | None
    handed_in: int | None
    comments: int | None


def find_columns(table: Table) -> dict[str, int]:
    """Where each thing that identifies a student stands, by its role."""
    found = {role: table.column(*names) for role, names in HEADINGS.items()}
    columns = {role: index for role, index in found.items() if index is not None}
    if "given" in columns and "family" not in columns and table.column("name") is not None:
        columns["family"] = columns.pop("full")
    if is_canvas(table):
        columns["canvas"] = table.header.index(
            next(h for h in table.header if heading_key(h) == "id")
        )
        columns.pop("id")
    if worksheet := find_worksheet(table):
        if columns.get("id") == worksheet.identifier:
            del columns["id"]
        if (number := table.column("id number", "matrikelnummer")) is not None:
            columns["id"] = number
        # Under anonymous marking there are no names, and the status comes second.
        if columns.get("email", _address_column(table)) not in (None, 1):
            columns.setdefault("full", 1)
    if "email" not in columns and (addresses := _address_column(table)) is not None:
        columns["email"] = addresses
    return columns


def is_points_row(row: Row) -> bool:
    return "pointspossible" in map(heading_key, row.cells)


def is_canvas(table: Table) -> bool:
    if table.column("id") is None:
        return False
    return (
        table.column("sis user id", "sis login id") is not None
        or any(map(is_points_row, table.rows[:3]))
        or [heading_key(cell) for cell in table.header[:3]] == ["student", "id", "section"]
    )


def find_worksheet(table: Table) -> Worksheet | None:
    """Headings follow the site's language, so a worksheet is known by its shape."""
    identifier = table.column("identifier") or 0
    cells = [row.cells[identifier] for row in table.rows]
    firsts = [PARTICIPANT.fullmatch(cell) for cell in cells if cell]
    words = [first[1] for first in firsts if first]
    if len(words) * 2 <= len(firsts):
        return None
    maximum = table.column("maximum grade")
    if maximum is None:
        maximum = max(
            filter(lambda index: _is_constant(table, index), range(2, len(table.header))),
            default=None,
        )
    shaped = maximum is not None and len(table.header) > 6
    if not (_PARTICIPANT_WORDS.match(words[0]) or (shaped and "(" in "".join(table.header))):
        return None
    grade = table.column("grade", "bewertung", "note", "calificación")
    if grade is None and maximum is not None:
        grade = maximum - 1
    after = list(enumerate(table.header))[(grade or 0) + 1 :]
    comments = [i for i, name in after if _COMMENT_WORDS.search(name) and "(" not in name]
    return Worksheet(
        identifier,
        grade,
        maximum,
        table.column("last modified (submission)"),
        comments[-1] if comments else None,
    )


def _is_constant(table: Table, index: int) -> bool:
    values = {row.cells[index] for row in table.rows}
    return len(values) == 1 and bool(re.fullmatch(r"\d+([.,]\d+)?", values.pop()))


def _address_column(table: Table) -> int | None:
    for index in range(len(table.header)):
        cells = [row.cells[index] for row in table.rows if row.cells[index]]
        if len(set(cells)) == len(cells) > 0 and all(re.fullmatch(r"\S+@\S+", c) for c in cells):
            return index
    return None
