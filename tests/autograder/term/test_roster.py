from datetime import datetime

import openpyxl
import pytest

from seqlab.errors import SeqlabError
from seqlab_autograder.term.students.roster import read_roster
from seqlab_autograder.term.tables import LARGEST_SHEET

CLEAN = "Name,ID,Email\nZoé One,007,zoe@example.org\nBo Two,8,bo@example.org\n"
PEOPLE = [
    ("Zoé One", {"id": "007", "email": "zoe@example.org"}),
    ("Bo Two", {"id": "8", "email": "bo@example.org"}),
]


def read(tmp_path, content):
    path = tmp_path / "roster.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_roster(path)


def people(roster):
    return [(row.person.name, row.person.keys) for row in roster.rows]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", ";").encode("cp1252"),
        "Class list,,\n\n" + CLEAN + ",,\nTotal,2,\n",
        CLEAN.replace("Name,ID,Email", " FULL NAME , student_id ,E-Mail").replace("bo@", "BO@"),
        CLEAN + CLEAN,
        CLEAN.replace("007", '"=""007"""').replace(",8,", ",8.0,"),
        "Name;Vorname;Matrikelnummer;Adresse\nOne;Zoé;007;zoe@example.org\nTwo;Bo;8;bo@example.org",
        "OrgDefinedId,Last Name,First Name,Email\n"
        "#007,One,Zoé,zoe@example.org\n#8,Two,Bo,bo@example.org",
    ],
)
def test_a_roster_reads_the_same_however_it_was_saved(tmp_path, content):
    assert people(read(tmp_path, content)) == PEOPLE


def test_a_workbook_reads_as_it_is_shown(tmp_path):
    book = openpyxl.Workbook()
    rows = [["Class list"], [], ["Name", "ID", "Email"]]
    for row in [*rows, ["Zoé One", 7, "zoe@example.org"], ["Bo Two", 8.0, "bo@example.org"]]:
        book.active.append(row)
    book.active["B4"].number_format = "000"
    book.save(tmp_path / "roster.xlsx")
    assert people(read_roster(tmp_path / "roster.xlsx")) == PEOPLE
    content = (tmp_path / "roster.xlsx").read_bytes()
    sheet = content.index(b"sheet1.xml") + 10
    with pytest.raises(SeqlabError, match="not an XLSX workbook"):
        read(tmp_path, content[:sheet] + b"\xff" * 20 + content[sheet + 20 :])


def test_canvas_gradebook_is_a_roster_without_its_rows_that_are_nobody(tmp_path):
    sheet = (
        "Student,ID,SIS User ID,SIS Login ID,Section,Lab (1)\n,,,,,Manual Posting\n"
        '    Points Possible,,,,,10\n"One, Ada",11,s1,ada,A,\n"Student, Test",99,,x,A,\n'
    )
    keys = {"canvas": "11", "sis": "s1", "login": "ada"}
    assert people(read(tmp_path, sheet)) == [("One, Ada", keys)]


def test_moodles_worksheet_gives_times_in_english_only(tmp_path):
    header = "Identifier,Full name,Email address,Grade,Last modified (submission)\n"
    times = ["Friday, 12 February 2027, 12:00 AM", "02/03/2027 17:00", "vendredi 12 mars 2027", "-"]
    rows = [f'Participant {n},A{n},a{n}@example.org,,"{time}"' for n, time in enumerate(times)]
    clocks = [row.clock for row in read(tmp_path, header + "\n".join(rows)).rows]
    assert clocks == [datetime(2027, 2, 12, 0, 0), None, None, None]


def test_a_worksheet_in_an_unknown_language_is_known_by_its_shape(tmp_path):
    sheet = "識別子,氏名,メール,状態,評点,最大評点,変更,更新 (提出),更新 (評点),コメント\n"
    roster = read(tmp_path, sheet + "参加者5,試 験,a@example.org,-,,10.00,Yes,-,-,\n")
    assert people(roster) == [("試 験", {"email": "a@example.org"})]
    assert (roster.rows[0].participant, roster.worksheet.grade, roster.worksheet.comments) == (
        "5",
        4,
        9,
    )


@pytest.mark.parametrize(
    "content, words",
    [
        (CLEAN + "Cy Three,8,cy@example.org\n", "line 4: '8' belongs to someone else on line 3"),
        (CLEAN.replace("007", "1.23E+11"), "line 2: a spreadsheet has rounded the id"),
        ("Zoé One,007\nBo Two,8\n", "no row of headings"),
        ("Name,ID\n", "lists no students"),
        (b"PK\5\6" + bytes(18), "not an XLSX workbook"),
        (b" " * (LARGEST_SHEET + 1), "larger than the limit"),
    ],
    ids=range(6),
)
def test_a_roster_that_could_mislead_is_refused(tmp_path, content, words):
    with pytest.raises(SeqlabError, match=words):
        read(tmp_path, content)
