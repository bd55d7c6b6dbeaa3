"""A notebook's cells, and the rule for which of them run."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from seqlab.afresh.syntax import is_stub

_ONLY_A_CHECK = re.compile(r"\s*lab\.(check|progress|check_saved_file)\([^()\n]*\)\s*")
_DEFINITION = re.compile(r"^[ \t]*def[ \t]+(\w+)|^(\w+)[ \t]*=(?!=)", re.MULTILINE)


@dataclass(frozen=True)
class Cell:
    kind: str  # "code", "markdown" or "raw"
    source: str
    id: str = ""
    tags: tuple[str, ...] = ()
    grading: Mapping[str, Any] = field(default_factory=dict)  # nbgrader's metadata
    attachments: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    number: int = 0  # its place in the saved file, from 1; 0 if it was not there

    @property
    def grade_id(self) -> str:
        return str(self.grading.get("grade_id", ""))

    @property
    def is_answer(self) -> bool:
        return bool(self.grading.get("solution"))

    @property
    def has_points(self) -> bool:
        return bool(self.grading.get("grade"))

    @property
    def is_test(self) -> bool:
        return self.kind == "code" and self.has_points and not self.is_answer

    @property
    def is_locked(self) -> bool:
        return not self.is_answer and (self.has_points or bool(self.grading.get("locked")))

    @property
    def is_show(self) -> bool:
        return not self.is_answer and (
            "show" in self.tags or self.source.startswith(("if lab.ready(", "if lab.started("))
        )

    @property
    def label(self) -> str:
        """How a sentence about the cell begins."""
        return f"The cell `{self.grade_id}`" if self.grade_id else f"Cell {self.number}"

    def defines(self, name: str) -> bool:
        """Judged by the text alone, so that a cell with a syntax error is still found."""
        return name in self.defined

    @cached_property
    def defined(self) -> frozenset[str]:
        return frozenset(map("".join, _DEFINITION.findall(self.source)))


def cells_to_run(cells: Sequence[Cell], *, whole: bool) -> list[int]:
    """The places of the cells that run, in order. Show cells run only in a `whole` run.

    Tests are not among them, and a stub never replaces an answer given in another cell.
    """
    places = [
        place
        for place, cell in enumerate(cells)
        if cell.kind == "code"
        and not cell.is_test
        and (cell.is_answer or "skip-execution" not in cell.tags)
        and not _ONLY_A_CHECK.fullmatch(cell.source)
    ]
    stubs = {place: name for place in places if (name := is_stub(cells[place].source))}
    filled = [place for place in places if place not in stubs]
    replaced = {
        place
        for place, name in stubs.items()
        if any(cells[other].defines(name) for other in filled)
    }
    return [p for p in places if p not in replaced and (whole or not cells[p].is_show)]
