"""Courses keep their own copies of the notebooks, so whatever one has ever called must stay.

names.txt only grows.
"""

import ast
import pkgutil
from pathlib import Path

import pytest
from notebook_cells import code_cells

from seqlab_autograder.resources import stage_names, stage_notebook
from seqlab_autograder.stages import TOPICS, load_stage

PROMISED = Path(__file__).with_name("names.txt").read_text(encoding="utf-8").split()


def names_used_by(stage):
    nodes = list(ast.walk(ast.parse("\n".join(code_cells(stage_notebook(stage))))))
    imported = {
        alias.asname or alias.name: f"{node.module}.{alias.name}"
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.module.startswith("seqlab")
        for alias in node.names
    }
    owners = imported | {"lab": "seqlab.Lab"}
    members = {
        f"{owners[node.value.id]}.{node.attr}"
        for node in nodes
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in owners
    }
    exercises = {f"seqlab_solutions.{TOPICS[stage]}.{e.name}" for e in load_stage(stage).exercises}
    return {*imported.values(), *members, *exercises}


def test_every_promised_name_still_exists():
    assert all(pkgutil.resolve_name(name) is not None for name in PROMISED)


@pytest.mark.parametrize("stage", stage_names())
def test_what_a_notebook_uses_is_promised(stage):
    assert sorted(names_used_by(stage) - set(PROMISED)) == [], "add these to names.txt"
