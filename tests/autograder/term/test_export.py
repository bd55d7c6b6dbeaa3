import json
import zipfile

import pytest
from courses import mark_by_hand
from term_courses import (
    NEXT_STAGE,
    STAGE,
    collect_files,
    record_grading,
    rows_of,
    seqlab,
    work,
    write_policy,
)

from seqlab.errors import SeqlabError
from seqlab_autograder.course.folders import Course
from seqlab_autograder.term.marks.export import export_marks

RIGHT, HALF, WRONG = ["right", "right"], ["right", "wrong"], ["wrong", "wrong"]
GRADEBOOK = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (1),Lab 1: Sums (2),Sums Current Score\r\n"
    "    Points Possible,,,,,5.00,{most},(read only)\r\n"
    '"One, Ada",1,001,a,"Late, room 2",=1+1,{a},80.00\r\n'
    '"Same, Sam",2,002,b,, 4.50,{b},\r\n'
    '"Same, Sam",3,003,c,,,{c},\r\n'
    '"Four, Di",4,004,d,,,3.00,\r\n'
    '"Five, Ed",5,005,e,,,,\r\n'
    '"Six, Fi",6,006,f,,,,\r\n'
    '"Seven, Gu",7,007,g,,,,\r\n'
)
EMPTY_GRADEBOOK = GRADEBOOK.format(most="10.00", a="", b="", c="")
WORKSHEETS = {
    "English": (
        "Identifier,Full name,Email address,Status,Grade,Maximum grade,Grade can be changed,"
        "Last modified (submission),Last modified (grade),Feedback comments\r\n"
        "Participant 6,Sam Same,b@example.org,Submitted,{b},5.00,Yes,-,-,Well done\r\n"
        "Participant 5,Sam Same,a@example.org,Submitted,{a},5.00,Yes,-,-,\r\n",
        ("4", "2.5"),
    ),
    "German": (
        "\ufeffID;Vollständiger Name;E-Mail-Adresse;Status;Bewertung;Bestwertung;Änderbar;"
        "Zuletzt geändert (Abgabe);Zuletzt geändert (Bewertung);Feedback als Kommentar\r\n"
        "Teilnehmer/in6;Sam Same;b@example.org;Abgegeben;{b};5,00;Ja;-;-;\r\n"
        "Teilnehmer/in5;Sam Same;a@example.org;Abgegeben;{a};5,00;Ja;-;-;\r\n",
        ("4", "2,5"),
    ),
}


@pytest.fixture
def canvas_class(course):
    files = {f"x_{n}_9{n}_x.ipynb": work() for n in (1, 2, 3, 4, 7)} | {"x_5_95_x.pdf": b"%PDF"}
    collect_files(course, files, roster=EMPTY_GRADEBOOK)
    record_grading(course, "a", RIGHT)
    record_grading(course, "b", WRONG)
    record_grading(course, "c", HALF, written="Because.")
    record_grading(course, "d", WRONG, attention="It could not be run.")
    return course


def marks(course, *columns, **options):
    rows = rows_of(export_marks(course, **options).text)
    return {row["student_id"]: tuple(row[column] for column in columns) for row in rows}


def filled(course, sheet, **options):
    (course.root / "sheet.csv").write_bytes(sheet.encode())
    return export_marks(course, sheet=course.root / "sheet.csv", **options)


def test_zero_is_told_apart_from_every_kind_of_no_mark(canvas_class):
    assert marks(canvas_class, "status", "score") == {
        "a": ("graded", "8"),
        "b": ("graded", "0"),
        "c": ("written answers not marked", "4"),
        "d": ("needs attention", ""),
        "e": ("needs attention", ""),
        "f": ("missing", ""),
        "g": ("not graded yet", ""),
    }
    zeroed = marks(canvas_class, "score", missing_as_zero=True)
    assert [zeroed[student] for student in "defg"] == [("",), ("",), ("0",), ("",)]


def test_manual_marks_count_and_settle_what_needed_attention(canvas_class):
    mark_by_hand(canvas_class, "c", "written_why", 1.5, stage=STAGE)
    for cell, points in (("test_add", 4), ("test_subtract", 2), ("written_why", 0)):
        mark_by_hand(canvas_class, "d", cell, points, stage=STAGE)
    now = marks(canvas_class, "status", "score")
    assert (now["c"], now["d"]) == (("graded", "5.5"), ("graded", "6"))


def test_the_mark_of_a_replaced_attempt_is_not_exported(canvas_class):
    collect_files(canvas_class, {"x_1_999_x.ipynb": work("return 2")})
    assert marks(canvas_class, "status", "score")["a"] == ("not graded yet", "")


def test_json_gives_each_exercise(canvas_class):
    record = json.loads(export_marks(canvas_class, "json").text)["marks"][2]
    scores = {cell: part["score"] for cell, part in record["exercises"].items()}
    assert scores == {"test_add": 4, "test_subtract": 0, "written_why": None}
    assert (record["name"], record["score"], record["max_score"]) == ("Same, Sam", 4, 10)


def test_canvas_sheet_is_filled_and_otherwise_the_same(canvas_class):
    expected = GRADEBOOK.format(most="10.00", a="8", b="0", c="4")
    assert filled(canvas_class, EMPTY_GRADEBOOK).text == expected


def test_marks_are_scaled_to_the_column_and_an_excused_student_stays_so(canvas_class):
    export = filled(canvas_class, GRADEBOOK.format(most="100", a="75", b="EX", c=""))
    assert export.text == GRADEBOOK.format(most="100", a="80", b="EX", c="40")
    assert "They are scaled from 10 points to 100." in export.notes
    assert "An earlier mark was replaced for: a." in export.notes


def test_marks_are_never_left_unscaled_in_silence(canvas_class):
    with pytest.raises(SeqlabError, match="line 2: 'ten' is not the column's number of points"):
        filled(canvas_class, GRADEBOOK.format(most="ten", a="", b="", c=""))
    notes = filled(canvas_class, GRADEBOOK.format(most="", a="", b="", c="")).notes
    assert "The sheet states no maximum, so they are out of 10." in notes


def test_a_mark_with_no_row_in_the_sheet_is_reported(canvas_class):
    sheet = "".join(row for row in EMPTY_GRADEBOOK.splitlines(True) if ",002," not in row)
    assert any("NOT in the sheet: b" in note for note in filled(canvas_class, sheet).notes)


@pytest.mark.parametrize("heading, words", [("Sums again", "could go in"), ("Quiz", "no column")])
def test_an_uncertain_column_is_asked_for(canvas_class, heading, words):
    sheet = EMPTY_GRADEBOOK.replace("Quiz", heading)
    sheet = sheet.replace("Lab 1: Sums", "Lab 1") if words == "no column" else sheet
    with pytest.raises(SeqlabError, match=words):
        filled(canvas_class, sheet)
    assert ",=1+1,8," in filled(canvas_class, sheet, column="lab 1").text


def test_blackboards_sheet_is_filled_by_username(canvas_class):
    header = "Last Name,First Name,Username,01_sums [Total Pts: 20 Score] |77\r\n"
    assert filled(canvas_class, f"{header}Same,Sam,c,\r\n").text == f"{header}Same,Sam,c,8\r\n"


def test_canvas_format_without_a_sheet_has_the_columns_that_canvas_wants(canvas_class):
    assert export_marks(canvas_class, "canvas").text.splitlines()[:3] == [
        f"Student,ID,SIS User ID,SIS Login ID,Section,{STAGE}",
        "    Points Possible,,,,,10",
        '"One, Ada",1,001,a,"Late, room 2",8',
    ]


@pytest.fixture
def moodle_class(course):
    for stage, numbers in ((STAGE, (5, 6)), (NEXT_STAGE, (15, 16))):
        files = {f"Sam Same_{n}_assignsubmission_file/x.ipynb": work(stage=stage) for n in numbers}
        collect_files(course, files, stage)
    record_grading(course, "sam-same-5", RIGHT)
    record_grading(course, "sam-same-6", HALF, written="Because.")
    mark_by_hand(course, "sam-same-6", "written_why", 1, stage=STAGE)
    return course


@pytest.mark.parametrize("language", WORKSHEETS)
def test_moodles_worksheet_is_filled_by_participant_in_its_own_language(moodle_class, language):
    sheet, (a, b) = WORKSHEETS[language]
    export = filled(moodle_class, sheet.format(a="", b=""), form="moodle")
    assert export.content() == sheet.format(a=a, b=b).encode()


def test_our_old_comment_goes_and_the_instructors_words_stay(moodle_class):
    sheet = WORKSHEETS["English"][0].format(a="", b="")
    old = sheet.replace("Well done", "[seqlab: Still to be marked: 1 answer.] Well done")
    assert rows_of(filled(moodle_class, old).text)[0]["Feedback comments"] == " Well done"


def test_the_worksheet_of_another_stage_is_refused(moodle_class):
    with pytest.raises(SeqlabError, match=f"not the worksheet of {NEXT_STAGE}"):
        filled(moodle_class, WORKSHEETS["English"][0].format(a="", b=""), stage=NEXT_STAGE)


def test_moodle_format_without_a_sheet_names_participants(moodle_class):
    rows = rows_of(export_marks(moodle_class, "moodle", stage=STAGE).text)
    grades = {row["Identifier"]: row["Grade"] for row in rows}
    assert grades == {"Participant 5": "8", "Participant 6": "5"}
    assert {row["Last modified (grade)"] for row in rows} == {"-"}


def test_canvas_format_says_when_canvas_could_not_match_a_row(moodle_class):
    assert "Canvas has no id" in export_marks(moodle_class, "canvas", stage=STAGE).notes[0]


@pytest.mark.parametrize(
    "path, status",
    [
        ("work.ipynb", "needs attention"),
        ("lab1/work.ipynb", "needs attention"),
        (f"{NEXT_STAGE}.ipynb", "missing"),
        (f"{NEXT_STAGE}/work.ipynb", "missing"),
    ],
)
def test_work_put_into_the_wrong_folder_is_not_called_missing(course, path, status):
    file = course.root / "submitted" / "ada" / path
    file.parent.mkdir(parents=True)
    file.write_bytes(work())
    assert marks(course, "status", stage=STAGE) == {"ada": (status,)}


def test_an_outputs_ending_picks_json_and_guards_the_gradebook(canvas_class):
    before, output = canvas_class.gradebook.read_bytes(), canvas_class.root / "marks.json"
    assert seqlab(canvas_class, "export", "--output", canvas_class.gradebook) == 1
    assert seqlab(canvas_class, "export", "--feedback", canvas_class.gradebook) == 1
    assert canvas_class.gradebook.read_bytes() == before
    assert seqlab(canvas_class, "export", "--stage", f"source/{STAGE}/", "--output", output) == 0
    assert json.loads(output.read_bytes())["marks"]


def test_a_folder_inside_the_course_is_told_where_the_course_is(course):
    with pytest.raises(SeqlabError, match="is inside the course"):
        Course.open(course.root / "source")


@pytest.mark.parametrize("form", ["csv", "canvas", "moodle"])
def test_a_name_stays_text_in_a_spreadsheet(course, form):
    collect_files(course, {"=SUM(1,2)_5_assignsubmission_file/x.ipynb": work()})
    assert '"\'=SUM(1,2)"' in export_marks(course, form).text


def test_a_change_of_policy_needs_no_regrading(course):
    days = {"a": 12, "b": 14, "c": 14, "d": 14}
    collect_files(
        course, {f"L_{s}_attempt_2027-02-{d}-16-00-00_x.ipynb": work() for s, d in days.items()}
    )
    collect_files(course, {"e_LATE_5_9_x.ipynb": work()})
    for student in [*days, "e-5"]:
        record_grading(course, student, RIGHT)
    policy = (
        "[course]\ntime zone = Europe/Berlin\nlate penalty = 10% per day\n"
        f"[due]\n{STAGE} = 12 Feb 2027 17:00\n[extensions {STAGE}]\nc = 1 day\nnobody = 1 day\n"
        f"[handed in {STAGE}]\nd = 2027-02-12 12:00\n"
    )
    write_policy(course, policy)
    scores = [score for (score,) in marks(course, "score").values()]
    assert scores == ["8", "6", "7", "8", "8"]
    assert "1 d 23 h late: 20%" in marks(course, "note")["b"][0]
    assert "line 8: no student is called 'nobody'" in " ".join(export_marks(course).notes)
    write_policy(course, f"{policy}[points {STAGE}]\nadd = 16\nwritten_why = 0\n")
    assert marks(course, "score", "max_score", "late_penalty")["b"] == ("16", "20", "4")


def test_an_extension_for_one_of_two_namesakes_is_refused(canvas_class):
    write_policy(canvas_class, "[extensions]\nSam Same = 1 day\n")
    with pytest.raises(SeqlabError, match="line 2: 'Sam Same' could be b or c"):
        export_marks(canvas_class)


@pytest.mark.parametrize(
    "download, returned",
    [
        ("oneada_LATE_1_91_x.ipynb", "oneada_LATE_1_91_"),
        ("Ada_One_5_assignsubmission_file/x.ipynb", "Ada One_5_assignsubmission_file_/"),
        ("1-7 - Ada - Feb 1, 2027 105 PM/x.ipynb", "1-7 - Ada - Feb 1, 2027 105 PM/"),
        ("L_ada_attempt_2027-02-12-17-00-00_x.ipynb", "ada/"),
    ],
)
def test_feedback_goes_back_in_the_platforms_layout_with_late_comments(course, download, returned):
    collect_files(course, {download: work()})
    (student,) = course.students(STAGE)
    record_grading(course, student, RIGHT, written="Because.")
    mark_by_hand(course, student, "written_why", 2, "Added after grading.", stage=STAGE)
    assert seqlab(course, "export", "--feedback", course.root / "back.zip") == 0
    with zipfile.ZipFile(course.root / "back.zip") as archive:
        assert b"Added after grading." in archive.read(f"{returned}feedback-{STAGE}.html")


def test_status_names_the_next_command_at_each_step(course, capsys):
    def status(*stage):
        assert seqlab(course, "status", *stage) == 0
        return capsys.readouterr().out

    assert f"seqlab release {STAGE}" in status()
    course.release(STAGE).mkdir(parents=True)
    assert f"seqlab collect {STAGE}" in status()
    collect_files(course, {"a/x.ipynb": work(), "b/x.pdf": b"%PDF"})
    assert f"seqlab grade {STAGE}" in status()
    record_grading(course, "a", RIGHT, written="Because.")
    assert status().splitlines()[1].split() == [STAGE, "yes", "-", "0", "1", "1", "0", "0"]
    assert f"seqlab export --stage {STAGE}" in status()
    assert "a PDF, not a notebook" in status(STAGE)
