"""Cells as a notebook file's JSON, with outputs from which nbgrader reads our marks."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from seqlab.afresh.cells import Cell
from seqlab_autograder.results import Mark

_CELL_ID = re.compile(r"[a-zA-Z0-9_-]{1,64}")
_TAG = re.compile(r"[\w-]+")
# The start of an HTML tag, other than plain formatting. In `a<b` it needs a `>` to be one.
_OPENING = re.compile(r"<(?!/?(?:b|i|u|br|em|strong|sub|sup)/?>)[a-zA-Z/!?]")


def defused(cell: Cell) -> Cell:
    """nbgrader's pages would run a script in a student's prose, so such prose is shown as text."""
    if cell.kind == "code":
        return cell
    text = cell.source
    # A raw cell goes into the page as it is, where the next cell's markup closes any tag.
    last_closing = len(text) if cell.kind == "raw" else text.rfind(">")
    starts = (opening.start() for opening in _OPENING.finditer(text))
    if not any(start < last_closing or not text[start - 1 : start].isalnum() for start in starts):
        return cell
    fence = "`" * max([2, *map(len, re.findall("`+", text))]) + "`"
    return replace(cell, kind="markdown", source=f"{fence}\n{text}\n{fence}")


def as_notebook(
    cells: Sequence[Cell], metadata: dict[str, Any], marks: Sequence[Mark] = ()
) -> dict[str, Any]:
    """A valid notebook of format 4. It has no output of the student's making."""
    outputs = {mark.test_id: _outputs(mark) for mark in marks}
    written: dict[str, dict[str, Any]] = {}
    for place, cell in enumerate(cells):
        cell_id = cell.id if _CELL_ID.fullmatch(cell.id) else f"added-{place}"
        attempt = 0
        while cell_id in written:
            attempt += 1
            cell_id = f"added-{place}-{attempt}"
        written[cell_id] = {"id": cell_id, **_fields(cell, outputs.get(cell.grade_id, []))}
    return {"nbformat": 4, "nbformat_minor": 5, "metadata": metadata, "cells": [*written.values()]}


def _fields(cell: Cell, outputs: list[dict[str, Any]]) -> dict[str, Any]:
    metadata: dict[str, Any] = {"nbgrader": dict(cell.grading)} if cell.grading else {}
    if tags := list(filter(_TAG.fullmatch, cell.tags)):
        metadata["tags"] = tags
    fields = {"cell_type": cell.kind, "metadata": metadata, "source": cell.source}
    if cell.kind == "code":
        return fields | {"execution_count": None, "outputs": outputs}
    return fields | ({"attachments": cell.attachments} if cell.attachments else {})


def _outputs(mark: Mark) -> list[dict[str, Any]]:
    text = mark.verdict.text()
    if not mark.verdict.passed and not mark.points:
        error = {"ename": "AssertionError", "evalue": mark.verdict.headline}
        return [{"output_type": "error", **error, "traceback": text.split("\n")}]
    outputs: list[dict[str, Any]] = [
        {"output_type": "stream", "name": "stdout", "text": text + "\n"}
    ]
    if mark.points < mark.max_points:
        score = {"data": {"text/plain": repr(mark.points)}, "metadata": {}, "execution_count": None}
        outputs.append({"output_type": "execute_result", **score})
    return outputs
