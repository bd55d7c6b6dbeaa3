"""The cells of a stage that are copies of the reference, written afresh from it."""

import ast
import importlib
import inspect

from nbformat import NotebookNode

from seqlab_autograder.checks.sources import head_and_body
from seqlab_autograder.stages import Stage

_ANSWER = "{head}    ### BEGIN SOLUTION\n{body}    ### END SOLUTION"
_TEST = """\
lab.check("{name}")
### BEGIN HIDDEN TESTS
from seqlab_autograder import hidden_tests
hidden_tests("{stage}", "{name}", globals())
### END HIDDEN TESTS"""


def _definition(dotted: str) -> str:
    """The text of a function, class or constant of the reference, such as "viterbi.viterbi"."""
    topic, name = dotted.split(".")
    source = inspect.getsource(importlib.import_module(f"seqlab_solutions.{topic}"))
    lines = source.splitlines()
    for node in ast.parse(source).body:
        targets = getattr(node, "targets", [getattr(node, "target", node)])
        names = [getattr(node, "name", "")]
        if isinstance(node, ast.Assign | ast.AnnAssign):
            names = [n.id for n in ast.walk(targets[0]) if isinstance(n, ast.Name)]
        if name in names:
            first = min(each.lineno for each in [node, *getattr(node, "decorator_list", [])]) - 1
            while first and lines[first - 1].startswith("#"):
                first -= 1
            return "\n".join(lines[first : node.end_lineno])
    raise ValueError(f"seqlab_solutions.{topic} does not define {name}")


def copied_source(stage: Stage, cell: NotebookNode) -> str | None:
    """What the cell should hold, or None if it is the notebook's own."""
    grade_id = cell.metadata.get("nbgrader", {}).get("grade_id", "")
    if given := cell.metadata.get("seqlab", {}).get("given"):
        return "\n\n\n".join(map(_definition, given))
    for exercise in stage.exercises:
        if grade_id == exercise.name:
            head, body = head_and_body(exercise.source)
            return _ANSWER.format(head=head, body=body)
        if grade_id == f"test_{exercise.name}":
            return _TEST.format(stage=stage.name, name=exercise.name)
    return None
