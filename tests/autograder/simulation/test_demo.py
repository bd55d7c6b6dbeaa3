import zipfile

import pytest
from courses import STAGE, make_course
from term_courses import rows_of, seqlab, write_policy

from seqlab_autograder.cli.main import main
from seqlab_autograder.course.outline import read_outline
from seqlab_autograder.simulation import demo, downloads
from seqlab_autograder.term.policy import read_policy


def points(course, *kinds):
    return sum(cell.points for cell in read_outline(course, STAGE).of_kind(*kinds))


def check_marks(marks, automatic):
    """Two right, four partly wrong, one blank, a PDF, and one absent."""
    assert [float(mark) for mark in marks[:2]] == [automatic] * 2
    assert all(0 <= float(mark) < automatic for mark in marks[2:6])
    assert marks[6:] == ["0", "", ""]


def test_the_demo_goes_from_a_canvas_download_to_the_sheet_feedback_and_report(tmp_path, capsys):
    assert main(["demo", str(tmp_path), "--stages", STAGE]) == 0
    given, filled = (
        rows_of((tmp_path / folder / "gradebook.csv").read_text(encoding="utf-8"))
        for folder in ("downloads", "uploads")
    )
    marks = [row.pop(f"{STAGE} (501)") for row in filled][1:]
    check_marks(marks, points(demo.Course(tmp_path / "course"), "test"))
    assert all(new.items() <= old.items() for old, new in zip(given, filled, strict=True))
    with zipfile.ZipFile(tmp_path / "uploads" / f"{STAGE}-feedback.zip") as archive:
        assert len(archive.namelist()) == 7
        page = archive.read(f"student03simulated_4103_90030_feedback-{STAGE}.html")
    assert b"Likely cause" in page
    assert "Smallest input" in (tmp_path / "course" / "reports" / f"{STAGE}.html").read_text(
        "utf-8"
    )
    places = capsys.readouterr().out.partition("Where to look:\n")[2].splitlines()
    assert len(places) == 6
    assert all((tmp_path / line.partition(f"{tmp_path}/")[2]).is_file() for line in places)


def test_the_same_round_works_for_moodle_with_its_times(tmp_path):
    course = make_course(tmp_path / "course")
    write_policy(course, f"[course]\nlate penalty = 5% per day\n[due]\n{STAGE} = 2027-02-12 17:00")
    most, due = points(course, "test", "written"), read_policy(course).due(STAGE)
    download, sheet, marks, back = (tmp_path / n for n in ("a.zip", "a.csv", "b.csv", "b.zip"))
    download.write_bytes(downloads.moodle_download(course, STAGE))
    sheet.write_bytes(downloads.moodle_worksheet(course, STAGE, most, due).encode())
    for command in (
        ["collect", STAGE, download, "--roster", sheet],
        ["grade", STAGE, "--jobs", 1],
        ["export", "--format", "moodle", "--sheet", sheet, "--output", marks, "--feedback", back],
        ["report", STAGE],
    ):
        assert seqlab(course, *command) == 0
    rows = rows_of(marks.read_text(encoding="utf-8"))
    check_marks([row["Grade"] for row in rows], points(course, "test"))
    assert [row["Full name"] for row in rows if "late" in row["Feedback comments"]] == [
        "Simulated Student06"
    ]
    with zipfile.ZipFile(back) as archive:
        folder = "Simulated Student06_106_assignsubmission_file_"
        assert b"1 d 2 h late: 10%" in archive.read(f"{folder}/feedback-{STAGE}.html")
    assert "student08" in (course.root / "reports" / f"{STAGE}.html").read_text(encoding="utf-8")


@pytest.fixture
def rerun(tmp_path, monkeypatch):
    """The demo's care for its folder, without the round itself."""
    monkeypatch.setattr(
        demo, "_run", lambda folder, *_: (folder / "course/submitted").mkdir(parents=True)
    )
    return lambda: main(["demo", str(tmp_path)])


def test_the_demo_refuses_a_folder_that_is_not_its_own(tmp_path, rerun):
    (tmp_path / "course").mkdir()
    assert rerun() == 1
    assert [path.name for path in tmp_path.iterdir()] == ["course"]


def test_a_second_demo_replaces_only_what_the_first_made(tmp_path, rerun):
    assert rerun() == 0
    (tmp_path / "notes.txt").write_text("mine")
    assert rerun() == 0
    assert (tmp_path / "notes.txt").read_text() == "mine"
    (tmp_path / "course/submitted/someone-real").mkdir()
    assert rerun() == 1
    assert (tmp_path / "course/submitted/someone-real").exists()
