"""A stage's cells and points, read from the instructor's notebook without running it."""

import json
import math
from dataclasses import dataclass
from typing import Any, Literal

from seqlab.errors import SeqlabError
from seqlab_autograder.course.folders import Course

# In nbgrader's words: autograded answer, autograder tests, manually graded answer,
# manually graded task, read-only.
Kind = Literal["answer", "test", "written", "task", "given"]


@dataclass(frozen=True)
class Cell:
    id: str
    kind: Kind
    points: float = 0.0
    is_code: bool = True
    question: str = ""  # for a written answer, the prose that students read just above it
    gives: tuple[str, ...] = ()  # the reference functions that a given cell holds


@dataclass(frozen=True)
class Outline:
    title: str
    cells: tuple[Cell, ...]

    def of_kind(self, *kinds: Kind) -> list[Cell]:
        return [cell for cell in self.cells if cell.kind in kinds]


def read_source(course: Course, stage: str) -> dict[str, Any]:
    """The instructor's notebook as JSON, less what changes when it is merely run."""
    path = course.source(stage)
    try:
        notebook = json.loads(path.read_bytes())
        for cell in notebook["cells"]:
            cell["source"] = "".join(cell["source"])
            cell["metadata"].pop("execution", None)
            if cell["cell_type"] == "code":
                cell.update(outputs=[], execution_count=None)
        notebook["metadata"].pop("widgets", None)
    except json.JSONDecodeError as error:
        raise SeqlabError(f"{path}, line {error.lineno}: not a notebook ({error.msg}).") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise SeqlabError(f"{path} is not a notebook of format 4: save it from Jupyter.") from None
    return notebook


def read_outline(course: Course, stage: str) -> Outline:
    title, prose = "", ""
    cells: dict[str, Cell] = {}
    for number, cell in enumerate(read_source(course, stage)["cells"], start=1):
        if kind := _kind(cell["metadata"].get("nbgrader", {})):
            try:
                entry = _entry(cell, kind, prose)
                if cells.setdefault(entry.id, entry) is not entry:
                    raise ValueError(f"an earlier cell has the id {entry.id!r} too")
            except ValueError as error:
                raise SeqlabError(f"{course.source(stage)}, cell {number}: {error}.") from None
        prose = cell["source"] if cell["cell_type"] == "markdown" and not kind else ""
        if not title and prose.startswith("# "):
            title = prose.splitlines()[0].removeprefix("# ").strip()
    return Outline(title or stage, tuple(cells.values()))


def _kind(marks: dict[str, Any]) -> Kind | None:
    if marks.get("task"):
        return "task"
    if marks.get("solution"):
        return "written" if marks.get("grade") else "answer"
    if marks.get("grade"):
        return "test"
    return "given" if marks.get("locked") else None


def _entry(cell: dict[str, Any], kind: Kind, prose: str) -> Cell:
    marks = cell["metadata"]["nbgrader"]
    if not marks.get("grade_id"):
        raise ValueError("an nbgrader cell needs an id")
    points = marks.get("points") if kind in ("test", "written", "task") else 0
    if not isinstance(points, int | float) or not 0 <= points < math.inf:
        raise ValueError(f"the points must be a number from 0 up, not {points!r}")
    given = cell["metadata"].get("seqlab", {}).get("given", ())
    return Cell(
        id=marks["grade_id"],
        kind=kind,
        points=float(points),
        is_code=cell["cell_type"] == "code",
        question=prose if kind == "written" else "",
        gives=tuple(name.rpartition(".")[2] for name in given),
    )
