"""Reading a handed-in file as a notebook, and telling which stage it belongs to."""

import re
from collections.abc import Sequence
from typing import Any

from nbformat import NotebookNode, from_dict

from seqlab.afresh.cells import Cell
from seqlab.afresh.limits import NOTEBOOK_BYTES as LARGEST_NOTEBOOK
from seqlab.afresh.reading import read_cells

__all__ = ["LARGEST_NOTEBOOK", "as_notebook", "likeness", "read_notebook"]

_FUNCTION = re.compile(r"^[ \t]*def[ \t]+(\w+)", re.MULTILINE)
_CELL_ID = re.compile(r"[a-zA-Z0-9_-]{1,64}")
_TAG = re.compile(r"[^,]+")


def read_notebook(content: bytes) -> NotebookNode:
    """A valid notebook of format 4, without outputs. Raises `SeqlabError` if there is none."""
    return as_notebook(read_cells(content).cells, {})


def likeness(notebook: NotebookNode, source: NotebookNode) -> float:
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


def _grading(cell: NotebookNode) -> dict[str, Any]:
    return cell.metadata.get("nbgrader", {})


def as_notebook(cells: Sequence[Cell], metadata: dict[str, Any]) -> NotebookNode:
    nodes: dict[str, dict[str, Any]] = {}
    for place, cell in enumerate(cells):
        cell_id = cell.id if _CELL_ID.fullmatch(cell.id) else f"added-{place}"
        attempt = 0
        while cell_id in nodes:
            attempt += 1
            cell_id = f"added-{place}-{attempt}"
        nodes[cell_id] = {"id": cell_id, **_fields(cell)}
    return from_dict(
        {"nbformat": 4, "nbformat_minor": 5, "metadata": metadata, "cells": list(nodes.values())}
    )


def _fields(cell: Cell) -> dict[str, Any]:
    metadata: dict[str, Any] = {"nbgrader": dict(cell.grading)} if cell.grading else {}
    if tags := list(filter(_TAG.fullmatch, cell.tags)):
        metadata["tags"] = tags
    fields = {"cell_type": cell.kind, "metadata": metadata, "source": cell.source}
    if cell.kind == "code":
        return fields | {"execution_count": None, "outputs": []}
    return fields | ({"attachments": cell.attachments} if cell.attachments else {})
