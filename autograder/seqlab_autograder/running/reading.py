"""Reading a handed-in file as a notebook, and telling which stage it belongs to."""

import re
from typing import TYPE_CHECKING, Any

from seqlab.afresh.reading import read_cells
from seqlab_autograder.running.writing import as_notebook

if TYPE_CHECKING:
    from nbformat import NotebookNode

_FUNCTION = re.compile(r"^[ \t]*def[ \t]+(\w+)", re.MULTILINE)


def read_notebook(content: bytes) -> "NotebookNode":
    """A valid notebook of format 4, without outputs. Raises `SeqlabError` if there is none."""
    from nbformat import from_dict  # late, because it takes longer than grading thirty notebooks

    return from_dict(as_notebook(read_cells(content).cells, {}))


def likeness(notebook: "NotebookNode", source: "NotebookNode") -> float:
    """From 0 to 1: how surely `notebook` is work on the stage whose instructor's copy is `source`.

    It is the share of the stage's answers that it holds, by id or by function name. A later stage
    is given some of them, so functions in its locked cells do not count.
    """
    wanted = {
        _grading(cell).get("grade_id")
        for cell in source.cells
        if cell.cell_type == "code" and _grading(cell).get("solution")
    }
    held = set()
    for cell in notebook.cells:
        if _grading(cell).get("solution"):
            held.add(_grading(cell).get("grade_id"))
        if cell.cell_type == "code" and not _grading(cell).get("locked"):
            held.update(_FUNCTION.findall(cell.source))
    return len(wanted & held) / len(wanted) if wanted else 0.0


def _grading(cell: "NotebookNode") -> dict[str, Any]:
    return cell.metadata.get("nbgrader", {})
