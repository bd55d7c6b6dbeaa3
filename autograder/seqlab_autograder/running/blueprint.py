"""What the instructor's notebook asks of a submission: its cells, as released, and its tests."""

import ast
import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from seqlab.afresh.cells import Cell
from seqlab.afresh.reading import read_cells
from seqlab.afresh.syntax import UNPARSABLE, parse_cell
from seqlab.errors import SeqlabError

_CODE_STUB, _TEXT_STUB = "# YOUR CODE HERE\nraise NotImplementedError()", "YOUR ANSWER HERE"
_SOLUTION = re.compile(r"^([ \t]*).*BEGIN SOLUTION(?s:.*?)END SOLUTION.*", re.MULTILINE)
_AUTOTEST = re.compile(r"^\s*###.*AUTOTEST", re.MULTILINE)
_WITHHELD = re.compile(r"^.*BEGIN (HIDDEN TESTS|MARK SCHEME)(?s:.*?)END \1.*\n?", re.MULTILINE)


@dataclass(frozen=True)
class Test:
    """A test cell: calls of our own checks, and whatever else the instructor wrote in it."""

    id: str
    points: float
    answer: str  # the id of the answer cell above it
    exercises: tuple[tuple[str, str], ...]  # stage and name
    own_code: str  # the cell with our calls blanked out, or "" if nothing is left
    public_lines: Mapping[int, str]  # the lines that students were given, by number

    @property
    def name(self) -> str:
        return self.exercises[0][1] if len(self.exercises) == 1 else self.id.removeprefix("test_")


@dataclass(frozen=True)
class Blueprint:
    cells: tuple[Cell, ...]
    keyed: Mapping[str, Cell]  # nbgrader's cells by id, in order, with their checksums
    released: Mapping[str, str]  # the text of each in the handout
    tests: tuple[Test, ...]
    imports: tuple[str, ...]  # the modules that its locked cells load
    metadata: dict[str, Any]

    @property
    def stages(self) -> list[str]:
        """Those whose checks it calls: its own, unless the instructor has mixed them."""
        return sorted({stage for test in self.tests for stage, _ in test.exercises})


@lru_cache(maxsize=16)
def read_blueprint(source: bytes) -> Blueprint:
    saved = read_cells(source)
    if saved.damage:
        raise SeqlabError(f"The instructor's notebook cannot be used. {saved.damage}")
    keyed, released, tests, answer = {}, {}, [], ""
    for cell in saved.cells:
        if not (cell.is_answer or cell.is_locked or cell.grading.get("task")):
            continue
        released[cell.grade_id] = _as_released(cell)
        stamped = replace(cell, source=released[cell.grade_id]) if cell.is_answer else cell
        grading = {**cell.grading, "checksum": checksum(stamped), "cell_type": cell.kind}
        keyed[cell.grade_id] = replace(cell, grading=grading, number=0)
        if cell.is_answer and cell.kind == "code":
            answer = cell.grade_id
        if cell.is_test:
            tests.append(_test(cell, answer))
    locked = [c for c in keyed.values() if c.kind == "code" and c.is_locked and not c.is_test]
    imports = tuple(module for cell in locked for module in _imports(cell.source))
    about = json.loads(source).get("metadata", {})
    metadata = {key: about[key] for key in ("kernelspec", "language_info") if key in about}
    return Blueprint(saved.cells, keyed, released, tuple(tests), imports, metadata)


def checksum(cell: Cell) -> str:
    """nbgrader's checksum of a cell. Its own function costs seconds to import."""
    parts = [cell.source, cell.kind, cell.has_points, cell.is_answer, cell.is_locked, cell.grade_id]
    if cell.has_points:
        points = cell.grading.get("points")
        parts.append(f"{points!r}.0" if isinstance(points, int) else points)
    return hashlib.md5("".join(map(str, parts)).encode(), usedforsecurity=False).hexdigest()


def _as_released(cell: Cell) -> str:
    text = cell.source
    if cell.is_answer:
        stub = _CODE_STUB if cell.kind == "code" else _TEXT_STUB
        text, regions = _SOLUTION.subn(lambda m: m[1] + stub.replace("\n", "\n" + m[1]), text)
        text = text if regions else stub
    return _WITHHELD.sub("", text + "\n").removesuffix("\n")


def _test(cell: Cell, answer: str) -> Test:
    if _AUTOTEST.search(cell.source):  # a mere comment to us, so everybody would pass
        raise SeqlabError(f"The test cell {cell.grade_id} uses AUTOTEST: write its asserts out.")
    try:
        python, tree = parse_cell(cell.source)
    except UNPARSABLE as error:
        raise SeqlabError(f"The test cell {cell.grade_id} is not valid Python: {error}.") from None
    lines, exercises, has_more = python.split("\n"), [], False
    for statement in tree.body:
        match statement:
            case ast.Expr(
                ast.Call(
                    ast.Name("hidden_tests"), [ast.Constant() as stage, ast.Constant() as name, _]
                )
            ):
                exercises.append((str(stage.value), str(name.value)))
            case ast.Expr(ast.Call(ast.Attribute(ast.Name("lab"), "check"))):
                pass
            case ast.ImportFrom("seqlab_autograder"):
                pass
            case _:
                has_more = True
                continue
        for number in range(statement.lineno - 1, statement.end_lineno or 0):
            lines[number] = ""
    public = _WITHHELD.sub(lambda hidden: "\n" * hidden[0].count("\n"), cell.source)
    return Test(
        id=cell.grade_id,
        points=float(cell.grading.get("points", 0)),
        answer=answer,
        exercises=tuple(exercises),
        own_code="\n".join(lines) if has_more else "",
        public_lines={n: line.strip() for n, line in enumerate(public.split("\n"), 1) if line},
    )


def _imports(source: str) -> list[str]:
    try:
        statements = parse_cell(source)[1].body
    except UNPARSABLE:
        return []
    modules = []
    for statement in statements:
        if isinstance(statement, ast.Import):
            modules += [alias.name for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom) and (module := statement.module):
            modules += [module, *(f"{module}.{alias.name}" for alias in statement.names)]
    return modules
