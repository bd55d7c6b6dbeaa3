"""Simulated submissions: the handout, filled in from the catalogue of variants and mistakes."""

import ast
import builtins
import json
import random
import re
from collections.abc import Sequence
from typing import Any, Literal

from seqlab.errors import SeqlabError
from seqlab_autograder.course.folders import Course
from seqlab_autograder.stages import load_stage

Kind = Literal["right", "mixed", "blank"]

_SLIP_RATE = 0.15  # of each exercise in a mixed submission, beyond the one that is always wrong
_MARKER_LINE = re.compile(r"^.*### (BEGIN|END) SOLUTION.*\n?", re.MULTILINE)
_RENAMINGS = ("{}", "{}", "{}_", "my_{}", "the_{}", "cur_{}", "{}1", "{}2", "new_{}", "{}_val")


def simulate_submission(course: Course, stage: str, kind: Kind, seed: int) -> bytes:
    """A notebook as a student would hand it in. Each seed gives another.

    `right` earns every automatic point, `mixed` makes at least one catalogued mistake, and
    `blank` answers nothing.
    """
    handout = course.release(stage) / f"{stage}.ipynb"
    if not handout.is_file():
        raise SeqlabError(f"{stage} has no handout yet: run `seqlab release {stage}`.")
    notebook = json.loads(handout.read_bytes())
    notebook["metadata"]["simulated"] = {"kind": kind, "seed": seed}
    if kind != "blank":
        source = json.loads(course.source(stage).read_bytes())
        _fill_in(notebook["cells"], source["cells"], stage, kind, seed)
    return json.dumps(notebook, indent=1).encode()


def _fill_in(
    cells: Sequence[Any], models: Sequence[Any], stage: str, kind: Kind, seed: int
) -> None:
    chance = random.Random(f"{stage} {kind} {seed}")
    exercises = {exercise.name: exercise for exercise in load_stage(stage).exercises}
    model_by_id = {model.get("id"): model for model in models}
    present = [name for name in map(_answer_id, cells) if name in exercises]
    fallible = [name for name in present if exercises[name].mistakes and kind == "mixed"]
    wrong = {*chance.sample(fallible, min(1, len(fallible)))}
    wrong |= {name for name in fallible if chance.random() < _SLIP_RATE}

    for cell in cells:
        model, name = model_by_id.get(cell.get("id"), cell), _answer_id(cell)
        if not name:
            if cell["cell_type"] == "code":  # students hand in their figures too
                cell.update(outputs=model["outputs"], execution_count=model["execution_count"])
        elif cell["cell_type"] == "markdown":
            cell["source"] = f"A simulated answer (number {seed}), to be marked by hand."
        else:
            choices = [_MARKER_LINE.sub("", "".join(model["source"]))]
            if name in wrong:
                choices = [mistake.source for mistake in exercises[name].mistakes]
            elif name in exercises:
                choices += [variant.source for variant in exercises[name].variants]
            # As in a real class, some ways are much commoner than others.
            (code,) = chance.choices(choices, [1 / rank for rank in range(1, len(choices) + 1)])
            cell["source"] = f"{_rename_locals(code, chance).rstrip()}\n# simulated: {seed}"


def _answer_id(cell: Any) -> str:
    marks = cell["metadata"].get("nbgrader", {})
    return marks["grade_id"] if marks.get("solution") else ""


def _rename_locals(code: str, chance: random.Random) -> str:
    """The same function in other words, so that no two students' cells are alike."""
    tree = ast.parse(code)
    nodes = list(ast.walk(tree))
    simple = len(tree.body) == 1 and isinstance(tree.body[0], ast.FunctionDef)
    if not simple or any(isinstance(n, ast.JoinedStr | ast.Nonlocal | ast.Global) for n in nodes):
        return code
    uses = [node for node in nodes if isinstance(node, ast.Name)]
    fixed = {node.arg for node in nodes if isinstance(node, ast.arg)} | {"_", *dir(builtins)}
    taken = fixed | {use.id for use in uses}
    renamed = {}
    for name in sorted({use.id for use in uses if isinstance(use.ctx, ast.Store)} - fixed):
        if (new := chance.choice(_RENAMINGS).format(name)) not in taken:
            renamed[name] = new
            taken.add(new)
    lines = code.encode().split(b"\n")  # the tree counts columns in bytes
    for use in sorted(uses, key=lambda use: use.col_offset, reverse=True):
        line, new = lines[use.lineno - 1], renamed.get(use.id, use.id)
        lines[use.lineno - 1] = line[: use.col_offset] + new.encode() + line[use.end_col_offset :]
    return b"\n".join(lines).decode()
