import json
import os
import shutil
import subprocess
import sysconfig
import tomllib
import venv
import zipfile
from pathlib import Path

import pytest
from courses import STAGE, hand_in, make_course
from term_courses import STAGE as TINY_STAGE
from term_courses import seqlab, work, write_policy

from seqlab_autograder.grading.batch import grade_stage
from seqlab_autograder.simulation.notebooks import simulate_submission
from seqlab_autograder.term.gradescope import container
from seqlab_autograder.term.marks.standing import stage_marks


def unpack(course, stage, root, *options):
    """Lay out `root` as Gradescope lays out /autograder."""
    assert seqlab(course, "gradescope", stage, *options) == 0
    with zipfile.ZipFile(course.root / "gradescope" / f"{stage}.zip") as archive:
        archive.extractall(root / "source")
        mode = archive.getinfo("run_autograder").external_attr >> 16
    shutil.copy(root / "source" / "run_autograder", root)
    (root / "run_autograder").chmod(mode)
    (root / "submission").mkdir()


def results(root):
    return json.loads((root / "results" / "results.json").read_bytes())


def test_the_zip_sets_itself_up_and_gives_the_same_marks(tmp_path):
    course, root = make_course(tmp_path / "course"), tmp_path / "autograder"
    write_policy(course, f"[points {STAGE}]\npath_probability = 7\n")
    notebook = simulate_submission(course, STAGE, "mixed", 1)
    hand_in(course, "student01", STAGE, notebook)
    unpack(course, STAGE, root)
    assert not [path for path in root.rglob("*") if "student01" in path.name]
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text("utf-8"))
    required = (root / "source" / "requirements.txt").read_text().splitlines()
    assert required == project["project"]["dependencies"]

    # The scratch venv borrows our libraries, so that pip needs no network, but not our seqlab.
    venv.create(root / "venv", symlinks=True)
    (packages,) = (root / "venv").glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    offline = os.environ | {"PIP_NO_INDEX": "1", "PIP_COMPILE": "0"}
    subprocess.run(["bash", root / "source" / "setup.sh"], check=True, cwd=root, env=offline)
    (root / "submission" / "Copy of my work.ipynb").write_bytes(notebook)
    run = subprocess.run([root / "run_autograder"], cwd=root, capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (0, "Grading confined.\n"), run.stderr
    where = [root / "venv/bin/python", "-Ic", "import seqlab; print(seqlab.__file__)"]
    assert subprocess.check_output(where, text=True).startswith(str(packages))

    grade_stage(course, STAGE, jobs=1)
    (standing,) = stage_marks(course, STAGE).standings
    parts = standing.score.parts
    tests = results(root)["tests"]
    assert {f"test_{test['name']}": (test["score"], test["max_score"]) for test in tests} == {
        cell: (part.points, part.max_points) for cell, part in parts.items() if "test_" in cell
    }
    assert results(root)["score"] == standing.total
    assert {test["visibility"] for test in tests} == {"after_due_date"}
    assert any("Smallest input" in test["output"] for test in tests)


@pytest.mark.parametrize("options, score", [((), 0), (("--no-sandbox",), 8)])
def test_a_container_that_cannot_confine_runs_code_only_if_allowed(
    course, tmp_path, monkeypatch, options, score
):
    unpack(course, TINY_STAGE, tmp_path, *options)
    (tmp_path / "submission" / "x.ipynb").write_bytes(work())
    monkeypatch.setattr(container, "why_unavailable", lambda: "no Landlock")
    container.grade_in_container(tmp_path)
    assert results(tmp_path)["score"] == score
    assert ("NOT GRADED" in results(tmp_path)["output"]) == (not options)


def test_a_student_who_hands_in_no_notebook_is_told_at_once(course, tmp_path):
    unpack(course, TINY_STAGE, tmp_path)
    (tmp_path / "submission" / "work.pdf").write_bytes(b"%PDF")
    container.grade_in_container(tmp_path)
    assert results(tmp_path)["visibility"] == "visible"
    assert "NOT GRADED" in results(tmp_path)["output"]
    assert "work.pdf" in results(tmp_path)["output"]
