import hashlib
import json
import os
import re
import subprocess
import sys
import zipfile

import pytest
from courses import make_course

from seqlab_autograder.datasets.catalogue import dataset
from seqlab_autograder.resources import stage_names

# Runs a notebook's cells with no network, and with none of what only an instructor has.
STUDENTS_MACHINE = """
import json, os, socket, sys

ABSENT = "seqlab_autograder seqlab_solutions nbgrader scipy sklearn nltk tqdm filelock"
sys.modules.update(dict.fromkeys(ABSENT.split()))
socket.socket.connect = socket.getaddrinfo = None
namespace = {"__name__": "__main__"}
for cell in json.load(open(sys.argv[1], encoding="utf-8"))["cells"]:
    code = "".join(cell["source"])
    if cell["cell_type"] == "code" and "check_saved_file" not in code:
        exec(code, namespace)
assert sys.modules["seqlab"].__file__.startswith(os.getcwd())
"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return make_course(tmp_path_factory.mktemp("course"), stage_names())


def squeezed(text):
    return "".join(re.sub(r"(?m)\s#.*$", "", text).split())


def readable_files(folder):
    """Each file's text; for the notebook, that of its cells as well."""
    texts = {}
    for path in folder.rglob("*"):
        if path.is_file() and path.suffix != ".gz":
            texts[path.name] = path.read_text(encoding="utf-8")
        if path.suffix == ".ipynb":
            cells = json.loads(path.read_bytes())["cells"]
            texts["cells"] = "\n".join("".join(cell["source"]) for cell in cells)
    return texts


@pytest.mark.parametrize("stage", stage_names())
def test_a_handout_holds_no_answer_of_its_own_or_a_later_stage(course, stage):
    files = readable_files(course.release(stage))
    handout = {name: squeezed(text) for name, text in files.items()}
    for later in (name for name in course.stages() if name >= stage):
        answers = [
            (cell["metadata"]["nbgrader"]["grade_id"], answer)
            for cell in json.loads(course.source(later).read_bytes())["cells"]
            for answer in re.findall(
                r"(?s)BEGIN SOLUTION[^\n]*\n(.*?)[^\n]*END SOLUTION", "".join(cell["source"])
            )
        ]
        assert len(answers) >= 6
        for name, answer in answers:
            assert [file for file in handout if squeezed(answer) in handout[file]] == [], name
    for secret in ("hidden_tests(", "HIDDEN TESTS", "END SOLUTION", course.secret()):
        assert [name for name, text in files.items() if secret in text] == []
    cells = json.loads(files[f"{stage}.ipynb"])["cells"]
    assert not any(cell.get("outputs") for cell in cells)
    checks = course.release(stage) / "seqlab" / "checks" / "visible"
    assert [path.name for path in checks.iterdir()] == [f"{stage}.json"]


@pytest.mark.parametrize("stage", stage_names())
def test_the_untouched_zip_runs_offline_with_numpy_and_matplotlib(course, stage, tmp_path):
    with zipfile.ZipFile(course.release(stage).with_name(f"{stage}.zip")) as archive:
        archive.extractall(tmp_path)
    assert (tmp_path / stage / "corpus" / "LICENSE.txt").is_file()
    environment = {key: value for key, value in os.environ.items() if "SEQLAB" not in key}
    done = subprocess.run(
        [sys.executable, "-c", STUDENTS_MACHINE, f"{stage}.ipynb"],
        cwd=tmp_path / stage,
        env=environment | {"SEQLAB_CACHE": str(tmp_path / "empty"), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    assert re.search(r"^0 of \d+ exercises pass", done.stdout, re.MULTILINE)


def test_no_handout_carries_streusle(course):
    forbidden = {file.sha256 for file in dataset("streusle").files}
    for path in (course.root / "release").rglob("*"):
        assert "streusle" not in path.name.lower()
        assert path.is_dir() or hashlib.sha256(path.read_bytes()).hexdigest() not in forbidden
