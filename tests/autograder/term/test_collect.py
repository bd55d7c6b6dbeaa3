import json
import zipfile

import pytest
from term_courses import (
    NEXT_STAGE,
    STAGE,
    collect_files,
    filed,
    rows_of,
    seqlab,
    work,
    write_policy,
)

from seqlab.errors import SeqlabError
from seqlab_autograder.term.collecting import download
from seqlab_autograder.term.collecting.collect import collect
from seqlab_autograder.zips import zipped

ONE, TWO, THREE = (work(f"return {n}") for n in (1, 2, 3))
UNTOUCHED = work("raise NotImplementedError()")

LAYOUTS = {
    "Canvas": (
        ["oneada_11_901_01_sums.ipynb", "o_twobo_LATE_12_902_my_12_34_copy.ipynb"],
        ["oneada-11", "o-twobo-12"],
    ),
    "Canvas, anonymous": (
        ["anon_Ab3dE_901_x.ipynb", "LATE_anon_12345_902_x.ipynb"],
        ["anon-ab3de", "anon-12345"],
    ),
    "Moodle": (
        ["Ada One_5_assignsubmission_file/a.ipynb", "Bó O'Two_6_assignsubmission_file/b.ipynb"],
        ["ada-one", "bo-otwo"],
    ),
    "Moodle, older": (
        ["Ada One_5_assignsubmission_file_/a.ipynb", "Bo_Two_6_assignsubmission_file_b.ipynb"],
        ["ada-one", "bo-two"],
    ),
    "Blackboard": (
        [
            "Lab_1_a_one_attempt_2027-02-12-16-59-00_a.ipynb",
            "Lab_1_btwo_attempt_2027-02-12-17-00-00_my_attempt_2.ipynb",
        ],
        ["a_one", "btwo"],
    ),
    "Brightspace": (
        [
            "11-70 - Ada One - Feb 12, 2027 459 PM/a.ipynb",
            "12-70 - Bo Two - Three - Feb 12, 2027 1201 AM - b - 2027.ipynb",
        ],
        ["ada-one-11", "bo-two-three-12"],
    ),
    "plain folders": (["ada/01_sums/a.ipynb", "Bo Two/hw_1_2_b.ipynb"], ["ada", "bo-two"]),
    "plain folders, as files": (["ada_01_sums.ipynb", "01_sums-bo (1).ipynb"], ["ada", "bo"]),
}


def snapshot(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != "lock")
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in files}


@pytest.mark.parametrize("wrapping", ["none", "folder", "zip"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_platform_is_recognised(course, layout, wrapping):
    names, students = LAYOUTS[layout]
    files = dict(zip(names, (ONE, TWO)))
    if wrapping == "folder":
        files = {f"Spring term/{name}": content for name, content in files.items()}
    elif wrapping == "zip":
        files = {"Spring term.zip": zipped(files), "__MACOSX/._Spring term.zip": b"\0"}
    account = collect_files(course, files)
    assert account.platform == layout.partition(",")[0]
    assert filed(course) == dict(zip(students, (ONE, TWO)))


@pytest.mark.parametrize(
    "name", ["ada/x.ipynb", "ada/01_sums/x.ipynb", "submitted/ada/01_sums/x.ipynb", "ada.ipynb"]
)
def test_a_class_of_one_is_not_mistaken_for_a_wrapping_folder(course, name):
    collect_files(course, {name: ONE})
    assert filed(course) == {"ada": ONE}


def test_every_file_of_a_messy_download_is_accounted_for(course, capsys):
    inner = {"w/x.json": TWO, "w/.ipynb_checkpoints/x.ipynb": ONE, "w/notes.txt": b"notes"}
    files = {
        "a_1_10_Copy of 01_sums (1).ipynb.txt": b"\xef\xbb\xbf" + ONE,
        "b_2_20_work.zip": zipped(inner),
        "c_3_30_01_sums.ipynb": b"%PDF-1.4",
        "d_4_40_01_sums.html": b"<!DOCTYPE html><html>",
        "e_5_50_01_sums.ipynb": work(stage=NEXT_STAGE),
        "f_6_60_01_sums.ipynb": b"",
        "g_7_text.html": b"<html>",
        "__MACOSX/._a_1_10_x.ipynb": b"\0",
        "stray.ipynb": THREE,
    }
    (course.root / "in.zip").write_bytes(zipped(files))
    assert seqlab(course, "collect", STAGE, course.root / "in.zip") == 0
    account = (course.root / "reports" / f"{STAGE}-collected.csv").read_text(encoding="utf-8-sig")
    assert [(row["fate"], row["student_id"], row["reason"][:28]) for row in rows_of(account)] == [
        ("filed", "a-1", ""),
        ("filed", "b-2", ""),
        ("left out", "", "left by the system or by Jup"),
        ("left out", "", "left by the system or by Jup"),
        ("left out", "", "not named as Canvas names a "),
        ("left out", "b-2", "not a notebook"),
        ("left out", "c-3", "a PDF, not a notebook"),
        ("left out", "d-4", "a web page, not a notebook"),
        ("left out", "e-5", "the notebook of 02_products"),
        ("left out", "f-6", "an empty file"),
        ("left out", "g-7", "a web page, not a notebook"),
    ]
    printed = capsys.readouterr().out
    assert all(name in printed for name in files)
    assert "c-3 needs attention" in printed
    assert filed(course)["b-2"] == TWO


def test_a_later_stage_without_metadata_is_not_taken_for_the_one_it_builds_on(course):
    cells = [*json.loads(ONE)["cells"], *json.loads(work(stage=NEXT_STAGE))["cells"]]
    pasted = json.loads(ONE) | {"cells": [cell | {"metadata": {}} for cell in cells]}
    account = collect_files(course, {"a/x.ipynb": json.dumps(pasted).encode(), "b/x.ipynb": ONE})
    assert list(filed(course)) == ["b"]
    assert f"the notebook of {NEXT_STAGE}" in account.text()


@pytest.mark.parametrize(
    "first, last",
    [
        ("a_1_99_z.ipynb", "a_1_100_a.ipynb"),
        ("L_a_attempt_2027-01-31-09-00-00_z.ipynb", "L_a_attempt_2027-02-01-08-00-00_a.ipynb"),
        ("1-7 - A - Jan 31, 2027 1130 AM/z.ipynb", "1-7 - A - Jan 31, 2027 105 PM/a.ipynb"),
        ("A_1_assignsubmission_file/x.ipynb", "A_1_assignsubmission_file/x (1).ipynb"),
        ("a/attempt9/x.ipynb", "a/attempt10/x.ipynb"),
    ],
)
def test_the_last_attempt_is_graded_and_all_are_kept(course, first, last):
    collect_files(course, {last: TWO, first: ONE})
    assert list(filed(course).values()) == [TWO]
    assert {path.read_bytes() for path in course.root.glob("attempts/*/*/*")} == {ONE, TWO}


def test_an_untouched_handout_sent_after_the_work_is_pointed_out(course):
    account = collect_files(course, {"a_1_901_x.ipynb": ONE, "a_1_902_x-1.ipynb": UNTOUCHED})
    assert "untouched handout. a_1_901_x.ipynb has answers" in account.text()


def test_a_loose_files_label_is_no_part_of_the_students_name(course):
    collect_files(course, {"ada_lab1.ipynb": ONE, "HW1-bo_v2.ipynb": TWO, "lab1.ipynb": THREE})
    collect_files(course, {"ada_lab2_final.ipynb": work(stage=NEXT_STAGE)}, NEXT_STAGE)
    assert (filed(course), course.students(NEXT_STAGE)) == ({"ada": ONE, "bo": TWO}, ["ada"])


def test_a_single_notebook_is_told_where_to_go(course, tmp_path):
    (tmp_path / "late.ipynb").write_bytes(ONE)
    with pytest.raises(SeqlabError, match=r"copy it to .*STUDENT"):
        collect(course, STAGE, tmp_path / "late.ipynb")


def test_an_untouched_handout_does_not_displace_the_work_beside_it(course):
    account = collect_files(course, {"a_1_9_w.zip": zipped({"a.ipynb": ONE, "z.ipynb": UNTOUCHED})})
    assert filed(course) == {"a-1": ONE}
    assert "nothing to say which is the last" in account.text()


@pytest.mark.parametrize("notebook, students", [("a/x.ipynb", {"a", ""}), ("a.ipynb", {"a", "b"})])
def test_a_loose_pdf_is_a_students_only_where_files_are_named_for_students(
    course, notebook, students
):
    account = collect_files(course, {notebook: ONE, "b.pdf": b"%PDF"})
    assert {line.student for line in account.lines} == students


def test_a_later_worksheet_does_not_make_the_same_work_late(course):
    header = "Identifier,Full name,Email address,Last modified (submission)\n"
    for day in (12, 14):
        sheet = f'{header}Participant 1,A,a@example.org,"{day} February 2027, 5:00 PM"'
        collect_files(course, {"A_1_assignsubmission_file/x.ipynb": ONE}, roster=sheet)
    assert (course.submitted("a", STAGE) / "timestamp.txt").read_text().startswith("2027-02-12")


def test_an_unusable_later_attempt_is_pointed_out(course):
    account = collect_files(course, {"a_1_8_x.ipynb": ONE, "a_1_9_x.ipynb": b"not JSON"})
    assert filed(course) == {"a-1": ONE}
    assert "later handed in a_1_9_x.ipynb" in account.text()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_collecting_twice_changes_nothing(course, layout):
    files = dict(zip(LAYOUTS[layout][0], (ONE, TWO)))
    collect_files(course, files, roster="Name,Email\nAda One,ada@example.org\n")
    before = snapshot(course.root)
    collect_files(course, files, roster="Name,Email\nAda One,ada@example.org\n")
    assert snapshot(course.root) == before


@pytest.mark.parametrize("names", [("a_1_8_x", "a_1_9_x"), ("A_1_assignsubmission_file/x",) * 2])
def test_an_old_download_does_not_undo_a_newer_one(course, names):
    for name, content in ((names[0], ONE), (names[1], TWO), (names[0], ONE)):
        account = collect_files(course, {f"{name}.ipynb": content})
    assert "stays the one graded" in account.text()
    assert list(filed(course).values()) == [TWO]


def test_the_instructors_mended_copy_stays_until_a_new_attempt_and_is_kept_then(course):
    collect_files(course, {"a_1_8_x.ipynb": ONE})
    (course.submitted("a-1", STAGE) / f"{STAGE}.ipynb").write_bytes(THREE)
    collect_files(course, {"a_1_8_x.ipynb": ONE})
    assert filed(course) == {"a-1": THREE}
    collect_files(course, {"a_1_9_x.ipynb": TWO})
    assert filed(course) == {"a-1": TWO}
    assert THREE in {path.read_bytes() for path in course.root.glob("attempts/*/*/*")}


def test_a_time_is_written_for_nbgrader_only_when_the_platform_gives_one(course):
    write_policy(course, "[course]\ntime zone = America/New_York\n")
    collect_files(course, {"L_a_attempt_2027-02-12-17-00-00_x.ipynb": ONE})
    stamp = (course.submitted("a", STAGE) / "timestamp.txt").read_text()
    assert stamp == "2027-02-12 22:00:00.000000 UTC"
    account = collect_files(course, {"b_LATE_2_9_x.ipynb": ONE})
    assert not (course.submitted("b-2", STAGE) / "timestamp.txt").exists()
    assert "no late penalty falls on 1 student. Canvas marks as late: b-2." in account.text()


def test_blackboards_receipt_gives_the_name_and_settles_the_login(course):
    stem = "Lab 1_a_one_attempt_2027-02-12-17-00-00"
    receipt = b"Name: Ada One (a_one)\nAssignment: Lab 1\n"
    account = collect_files(course, {f"{stem}_x.ipynb": ONE, f"{stem}.txt": receipt})
    assert list(filed(course)) == ["a_one"]
    assert "Blackboard's receipt" in account.text()


@pytest.mark.parametrize("encoding", ["utf-8", "cp437", "cp1252"])
def test_names_in_old_encodings_are_read(course, tmp_path, encoding):
    name = "Zoé Müller".encode(encoding)
    archive = zipped({f"{'Q' * len(name)}_5_assignsubmission_file/x.ipynb": ONE})
    (tmp_path / "in.zip").write_bytes(archive.replace(b"Q" * len(name), name))
    collect(course, STAGE, tmp_path / "in.zip")
    assert list(filed(course)) == ["zoe-muller"]


def test_a_folder_is_collected_without_following_links(course, tmp_path):
    (tmp_path / "elsewhere.ipynb").write_bytes(TWO)
    for student in ("a", "b"):
        (tmp_path / "in" / student).mkdir(parents=True)
    (tmp_path / "in" / "a" / "x.ipynb").write_bytes(ONE)
    (tmp_path / "in" / "marks.csv").write_text("a,b\n")
    (tmp_path / "in" / "b" / "x.ipynb").symlink_to(tmp_path / "elsewhere.ipynb")
    account = collect(course, STAGE, tmp_path / "in")
    assert filed(course) == {"a": ONE}
    assert {line.student: line.why for line in account.lines} == {
        "a": "", "b": "a link, not a file", "": "not a notebook",
    }  # fmt: skip


def test_no_member_lands_outside_the_course(course, tmp_path):
    outside = ["../x/a.ipynb", f"{tmp_path}/y/a.ipynb", "a\\..\\..\\z.ipynb", "C:\\x\\a.ipynb"]
    account = collect_files(
        course, {"ok/a.ipynb": ONE, "*?/a.ipynb": TWO} | dict.fromkeys(outside, ONE)
    )
    assert sorted(path.name for path in tmp_path.iterdir()) == ["course", "download.zip"]
    assert list(filed(course)) == ["ok", "student"]
    assert sum("leads outside" in line.why for line in account.lines) == len(outside)


def test_a_download_past_the_limits_is_refused_before_it_is_read(course, tmp_path):
    with zipfile.ZipFile(tmp_path / "large.zip", "w") as archive:
        archive.writestr("a/x.ipynb", ONE)
        archive.filelist[0].file_size = download.DOWNLOAD_LIMITS.size + 1
    with pytest.raises(SeqlabError, match="more than the limit of 2,000 MB"):
        collect(course, STAGE, tmp_path / "large.zip")
    with pytest.raises(SeqlabError, match="more than the limit of 50,000 files"):
        collect_files(course, {str(n): b"" for n in range(50_001)})
    assert filed(course) == {}


def test_one_students_bad_zip_does_not_stop_the_class(course):
    deep = ONE
    for _ in range(5):
        deep = zipped({"deeper.zip": deep})
    files = {
        "a_1_1_x.ipynb": ONE,
        "b_2_2_x.zip": deep,
        "c_3_3_x.zip": zipped({str(n): b"" for n in range(2_001)}),
        "d_4_4_x.zip": zipped({"x.ipynb": ONE})[:-30],
        "e_5_5_x.ipynb": b"{" + b" " * download.NOTEBOOK_BYTES,
    }
    reasons = [line.why for line in collect_files(course, files).lines]
    for reason, words in zip(reasons, ["", "zips deep", "2,000 files", "cut off", "of 32 MB"]):
        assert words in reason
    assert filed(course) == {"a-1": ONE}


@pytest.mark.parametrize(
    "content, words",
    [
        (b"Name,Email\n", "not a zip"),
        (zipped({}), "no files"),
        (zipped({"a/x.ipynb": work(stage=NEXT_STAGE)}), f"the notebook of {NEXT_STAGE}"),
    ],
)
def test_the_wrong_download_is_refused_in_a_line(course, tmp_path, capsys, content, words):
    (tmp_path / "in.zip").write_bytes(content)
    assert seqlab(course, "collect", STAGE, tmp_path / "in.zip") == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line
    assert not (course.private / "students.json").exists()


def test_records_from_a_newer_seqlab_are_refused(course):
    (course.private / "students.json").write_text('{"version": 2}')
    with pytest.raises(SeqlabError, match="newer seqlab"):
        collect_files(course, {"a/x.ipynb": ONE})
