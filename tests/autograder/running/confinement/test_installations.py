"""Confinement in other layouts than the checkout's, and for other users than the test's."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path

import pytest

import seqlab
import seqlab_autograder
import seqlab_solutions
from seqlab_autograder.running.confinement import launcher

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="confinement needs Linux")

NOBODY = 65534
TRY_EACH = """
import json, sys
from functools import partial
from pathlib import Path
from seqlab.afresh.session import Session
from seqlab_autograder.running.confinement import launch

with Session(partial(launch, Path(sys.argv[1]))) as session:
    print(json.dumps([session.run_cell("<test>", code, 30) is None for code in sys.argv[2:]]))
"""


def install(prefix):
    """An environment laid out as a wheel leaves it; other packages come from the test's own."""
    venv.create(prefix, symlinks=True)
    packages = next(prefix.glob("lib/python*/site-packages"))
    copy_packages(packages)
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    (packages / "installed_later.py").write_text("")
    return packages


def copy_packages(folder):
    for package in (seqlab, seqlab_autograder, seqlab_solutions):
        shutil.copytree(package.__path__[0], folder / package.__name__)


def lay_course(course):
    (course / "corpus").mkdir(parents=True)
    (course / "submitted" / "student01").mkdir(parents=True)
    for name in ("nbgrader_config.py", "gradebook.db", "corpus/corpus.json"):
        (course / name).write_text("{}")


def assert_confined(python, packages, course, **how):
    works = {
        "import fractions, numpy.polynomial, seqlab.text_files, installed_later": True,
        f"open('{course}/corpus/corpus.json')": True,
        "import os; os.mkdir('shut', 0) or os._exit(0)": False,
        "open('mine', 'w'); assert sorted(os.listdir()) == ['corpus', 'mine']": True,
        f"open('{course}/gradebook.db')": False,
        f"import os; os.listdir('{course}/submitted')": False,
        f"open('{packages}/seqlab_solutions/viterbi.py')": False,
        f"open('{packages}/seqlab_autograder/results.py')": False,
        "import seqlab_solutions.viterbi": False,
        "import os; os.fork() or os._exit(0)": False,
    }
    command = [python, "-c", TRY_EACH, course / "corpus", *works]
    output = subprocess.run(command, cwd=course, capture_output=True, text=True, **how)
    assert output.returncode == 0, output.stderr
    assert dict(zip(works, json.loads(output.stdout))) == works


@pytest.mark.parametrize(
    ("environment", "course"),
    [("course/.venv", "course"), ("env", "env/course"), ("env", "env/lib/course"), ("all", "all")],
)
def test_a_wheel_install_inside_the_course_or_around_it(tmp_path, environment, course):
    packages = install(tmp_path / environment)
    lay_course(tmp_path / course)
    assert_confined(tmp_path / environment / "bin/python", packages, tmp_path / course)


def test_a_course_on_the_python_path_stays_hidden(tmp_path):
    packages = install(tmp_path / "env")
    lay_course(tmp_path / "course")
    paths = {"PYTHONPATH": f"{tmp_path}:{tmp_path / 'course'}"}
    python = tmp_path / "env/bin/python"
    assert_confined(python, packages, tmp_path / "course", env=os.environ | paths)


def test_an_ordinary_user_is_confined_too():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        copy_packages(folder / "packages")
        (folder / "packages" / "installed_later.py").write_text("")
        lay_course(folder / "course")
        how = {"env": {"PYTHONPATH": f"{folder}/packages:{sysconfig.get_path('purelib')}"}}
        if os.getuid() == 0:
            how |= {"user": NOBODY, "group": NOBODY, "extra_groups": []}
            for path in (folder, *folder.rglob("*")):
                os.chown(path, NOBODY, NOBODY)
        assert_confined(_python_for(how), folder / "packages", folder / "course", **how)


def _python_for(how):
    for python in (sys.executable, f"/usr/bin/python3.{sys.version_info.minor}"):
        try:
            subprocess.run([python, "-c", "import psutil"], check=True, cwd="/", **how)
        except (OSError, subprocess.CalledProcessError):
            continue
        return python
    pytest.skip("only root can read this Python: run the tests as an ordinary user")


def test_other_systems_are_told_why_not(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    assert launcher.why_unavailable.__wrapped__() == "it needs Linux"


def test_a_missing_library_is_named(tmp_path):
    (tmp_path / "pyseccomp.py").write_text("raise RuntimeError('Unable to find libseccomp')")
    ask = "from seqlab_autograder.running import confinement; print(confinement.why_unavailable())"
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    assert b"libseccomp" in subprocess.check_output([sys.executable, "-c", ask], env=environment)
