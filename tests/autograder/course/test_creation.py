import json
import shutil
import sqlite3
import stat
import sysconfig
from contextlib import closing

import pytest
from courses import STAGE, editing, make_course
from nbgrader.api import get_alembic_version

from seqlab.errors import SeqlabError
from seqlab_autograder import resources
from seqlab_autograder.cli.main import main
from seqlab_autograder.course.creation import ENGINE_LINE, init_course
from seqlab_autograder.course.folders import CONFIG, Course
from seqlab_autograder.course.outline import read_outline


def contents(course):
    files = (path for path in course.root.rglob("*") if path.is_file())
    return {path: path.read_bytes() for path in files if path.name != "lock"}


@pytest.fixture
def upgrade(tmp_path, monkeypatch):
    """Call it, and seqlab ships another version of the stage."""

    def ship():
        shipped = tmp_path / "shipped" / f"{STAGE}.ipynb"
        shipped.parent.mkdir()
        shutil.copy(resources.stage_notebook(STAGE), shipped)
        with editing(shipped) as notebook:
            notebook["cells"][0]["source"] = "# A later edition"
        monkeypatch.setattr(resources, "NOTEBOOKS", shipped.parent)

    return ship


def test_a_course_is_made_with_nothing_on_the_path(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("PATH", "")
        assert main(["init", str(tmp_path / "NLP + ML, spring")]) == 0
    course = Course.open(tmp_path / "NLP + ML, spring")
    assert course.stages() == resources.stage_names()
    assert stat.S_IMODE(course.secret_file.stat().st_mode) == 0o600
    assert 'course_id = "NLP-ML-spring"' in (course.root / CONFIG).read_text()

    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"))
    with closing(sqlite3.connect(course.gradebook)) as database:
        stamps = database.execute("SELECT * FROM alembic_version").fetchall()
    assert stamps == [(get_alembic_version(),)]


def test_init_again_changes_nothing_of_the_instructors(tmp_path):
    course = make_course(tmp_path / "course")
    with editing(course.source(STAGE)) as notebook:
        notebook["cells"][0]["source"] = "# In our own words"
    (course.root / CONFIG).write_text("c = get_config()\n")
    before, told = contents(course), []
    init_course(course.root, stages=[STAGE], tell=told.append)
    assert contents(course) == before
    assert ENGINE_LINE in told[0]


def test_an_upgrade_renews_only_a_stage_neither_edited_nor_released(tmp_path, upgrade):
    untouched, edited, released = (make_course(tmp_path / name) for name in "abc")
    for course in (untouched, edited):
        shutil.rmtree(course.root / "release")
    with editing(edited.source(STAGE)) as notebook:
        notebook["cells"][0]["source"] = "# In our own words"
    first_title = read_outline(released, STAGE).title
    upgrade()
    told = []
    for course in (untouched, edited, released):
        init_course(course.root, tell=told.append)
    titles = [read_outline(course, STAGE).title for course in (untouched, edited, released)]
    assert titles == ["A later edition", "In our own words", first_title]
    assert [line.split()[0] for line in told] == ["Updated", "Kept", "Kept"]


def test_a_stage_taken_out_comes_back_only_when_named(tmp_path):
    course = make_course(tmp_path / "course")
    shutil.rmtree(course.source_folder(STAGE))
    assert init_course(course.root).stages() == []
    assert STAGE in init_course(course.root, stages=[STAGE]).stages()


def test_a_course_keeps_its_corpus(tmp_path):
    course = make_course(tmp_path / "course")
    other = shutil.copytree(course.corpus, tmp_path / "other")
    shutil.copy(other / "dev.conllu.gz", other / "train.conllu.gz")
    before = contents(course)
    with pytest.raises(SeqlabError, match="holds another corpus"):
        init_course(course.root, corpus=other)
    assert contents(course) == before


@pytest.mark.parametrize("mistake", [["--stages", "99_nothing"], ["--corpus", "no-such-corpus"]])
def test_a_mistyped_name_makes_nothing(tmp_path, capsys, mistake):
    assert main(["init", str(tmp_path / "course"), *mistake]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert mistake[1] in line
    assert not (tmp_path / "course").exists()


def test_a_course_of_a_later_format_is_refused(tmp_path):
    course = make_course(tmp_path / "course")
    course.manifest.write_text(json.dumps({"version": 2}))
    for use in (Course.open, init_course):
        with pytest.raises(SeqlabError, match="upgrade seqlab"):
            use(course.root)
