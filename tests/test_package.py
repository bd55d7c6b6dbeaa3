"""The wheel, and the `seqlab` command as a whole."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from importlib import import_module
from pathlib import Path

import pytest

import seqlab
from seqlab_autograder.cli.main import COMMANDS, main
from seqlab_autograder.resources import stage_names

ROOT = Path(__file__).parents[1]
PACKAGES = ("notebooks/seqlab", "solutions/seqlab_solutions", "autograder/seqlab_autograder")


def python(*arguments, cwd=None, **environment):
    run = subprocess.run(
        [sys.executable, *arguments],
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    """The wheel, built from the sdist."""
    folder = tmp_path_factory.mktemp("wheel")
    python("-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_holds_every_template_check_notebook_and_data_file(unpacked):
    wanted = [
        path.relative_to((ROOT / package).parent)
        for package in PACKAGES
        for path in (ROOT / package).rglob("[!.]*")
        if path.is_file() and path.suffix != ".pyc"
    ]
    bundled = ["data/manifest.json", *(f"notebooks/{stage}.ipynb" for stage in stage_names())]
    wanted += [Path("seqlab_autograder/bundled", name) for name in bundled]
    assert [path for path in wanted if not (unpacked / path).is_file()] == []


def test_the_demo_runs_from_the_wheel_outside_the_checkout(unpacked, tmp_path):
    script = """
import sys
from importlib.metadata import distribution
(command,) = distribution("seqlab").entry_points
assert command.load()(["demo", "my démo", "--stages", "02_viterbi"]) == 0
ours = [module for name, module in sys.modules.items() if name.startswith("seqlab")]
assert all(module.__file__.startswith(sys.argv[1]) for module in ours)
"""
    output = python("-c", script, unpacked, cwd=tmp_path, PYTHONPATH=str(unpacked))
    assert "7 notebooks graded" in output
    page = tmp_path / "my démo/course/feedback/student03/02_viterbi/02_viterbi.html"
    assert "Likely cause" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize("command", COMMANDS)
def test_help_ends_with_an_example_that_the_command_accepts(command, capsys, monkeypatch):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    example = capsys.readouterr().out.partition("\nexample:\n")[2]
    arguments = shlex.split(re.search(f"seqlab ({command}[^>\n]*)", example)[1])
    monkeypatch.setattr(import_module(f"seqlab_autograder.cli.{command}"), "run", lambda _: 7)
    assert main(arguments) == 7


def test_the_installed_command_tells_its_version():
    command = shutil.which("seqlab", path=Path(sys.executable).parent)
    assert python(command, "--version") == f"seqlab {seqlab.__version__}\n"


def test_help_imports_nothing_beyond_the_standard_library():
    script = """
import contextlib, sys
before = set(sys.modules)
from seqlab_autograder.cli.main import main
with contextlib.suppress(SystemExit):
    main(["--help"])
print(*{name.partition(".")[0] for name in sys.modules.keys() - before} - sys.stdlib_module_names)
"""
    imported = python("-c", script).splitlines()[-1].split()
    assert {name for name in imported if not name.startswith("seqlab")} == set()
