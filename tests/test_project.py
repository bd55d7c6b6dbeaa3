"""Rules about the tree as a whole."""

import ast
import re
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def imported_by(folder):
    names = set()
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                names.add(node.module or "")
    return {name.partition(".")[0] for name in names} - sys.stdlib_module_names


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        # IPython and psutil come with Jupyter's kernel, and cycler with matplotlib.
        ("notebooks/seqlab", {"seqlab", "numpy", "matplotlib", "cycler", "IPython", "psutil"}),
        ("solutions/seqlab_solutions", {"seqlab", "seqlab_solutions", "numpy"}),
    ],
)
def test_imports_point_one_way_and_need_little(folder, allowed):
    assert imported_by(folder) <= allowed


def test_the_conda_environment_keeps_in_step():
    text = (ROOT / "environment.yml").read_text(encoding="utf-8")
    conda = set(re.findall(r"^  - (\S+[<>=].*)$", text, re.M))
    assert f"python{PROJECT['requires-python']}" in conda
    assert conda - {f"python{PROJECT['requires-python']}"} <= set(PROJECT["dependencies"])
    assert "- -e ." in text  # pip brings the rest


def test_every_dependency_is_pinned_within_its_range():
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pins = dict(line.split("==") for line in lines if not line.startswith("#"))
    extras = [each for group in PROJECT["optional-dependencies"].values() for each in group]
    for requirement in map(Requirement, PROJECT["dependencies"] + extras):
        if requirement.name != "seqlab":
            assert pins[canonicalize_name(requirement.name)] in requirement.specifier
