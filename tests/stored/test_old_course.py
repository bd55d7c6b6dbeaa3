"""A course that seqlab 0.1 stored opens in every later release. Mend the code, not the archive."""

import json
import shutil
import tarfile
from pathlib import Path

import pytest
from courses import STAGE
from notebook_cells import run_cells
from term_courses import rows_of, seqlab
from traitlets.config.loader import PyFileConfigLoader

from seqlab_autograder.cli.main import main
from seqlab_autograder.course.folders import Course
from seqlab_autograder.grading import job

ARCHIVE = Path(__file__).with_name("course.v1.tar.xz")


@pytest.fixture
def course(tmp_path, monkeypatch):
    with tarfile.open(ARCHIVE) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        archive.extractall(tmp_path)
    monkeypatch.setattr(job, "__version__", "a later release")
    return Course.open(tmp_path / "course")


def assert_marks_are_as_stored(course):
    """`marks.*` are that release's exports. Later ones may add fields and reword the notes."""
    for kind, rows in {"csv": rows_of, "json": lambda text: json.loads(text)["marks"]}.items():
        assert seqlab(course, "export", "--format", kind, "--output", course.root / "now") == 0
        then, now = (rows((course.root / f).read_text("utf-8")) for f in (f"marks.{kind}", "now"))
        assert len(then) == 9
        for old, new in zip(then, now, strict=True):
            del old["note"]
            assert {field: new[field] for field in old} == old


def test_its_marks_roster_and_policy_stand_without_a_regrade(course, capsys):
    assert seqlab(course, "status") == 0
    assert "2027-02-12 17:00 CET" in capsys.readouterr().out
    assert seqlab(course, "status", STAGE) == 0
    assert "student09 (Simulated Student09)  missing" in capsys.readouterr().out
    assert_marks_are_as_stored(course)
    assert seqlab(course, "report", STAGE) == 0
    assert "Smallest input" in (course.root / "reports" / f"{STAGE}.html").read_text("utf-8")


def test_init_and_a_regrade_change_no_mark_and_keep_the_comments(course, capsys):
    kept = [course.source(STAGE), course.secret_file, course.root / "policy.ini"]
    before = [path.read_bytes() for path in kept]
    assert main(["init", str(course.root), "--stages", STAGE]) == 0
    assert [path.read_bytes() for path in kept] == before
    shutil.rmtree(course.root / "feedback")
    assert seqlab(course, "grade", STAGE, "--jobs", 1) == 0
    assert "7 graded" in capsys.readouterr().out
    assert_marks_are_as_stored(course)
    assert "Marked by hand" in course.feedback("student01", STAGE).read_text("utf-8")


def test_its_config_line_and_its_source_notebook_still_run(course, capsys):
    config = PyFileConfigLoader("nbgrader_config.py", str(course.root)).load_config()
    assert "seqlab_autograder" in repr(config)
    run_cells(course.source(STAGE))
    assert "waits for" not in capsys.readouterr().out
