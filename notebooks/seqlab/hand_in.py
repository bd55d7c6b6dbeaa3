"""The last check before handing in: run the saved file afresh, as the grader will."""

import ast
import inspect
import os
import sys
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from seqlab.afresh import limits, portable
from seqlab.afresh.cells import Cell, cells_to_run
from seqlab.afresh.channel import Kind, Message
from seqlab.afresh.process import Stopped
from seqlab.afresh.reading import read_cells
from seqlab.afresh.rounds import explained, run_briefly, run_whole
from seqlab.afresh.session import Session
from seqlab.afresh.syntax import UNPARSABLE, parse_cell
from seqlab.checks import wire
from seqlab.checks.suite import visible_suites
from seqlab.checks.verdict import Verdict
from seqlab.corpus import find_corpus
from seqlab.errors import SeqlabError


def check_saved_file(stage: str, path: Path | None = None) -> list[Verdict]:
    """The visible checks' verdicts on the saved notebook. Warnings about the file are printed."""
    if portable.INSIDE in os.environ:
        raise SeqlabError("The saved file is being run already.")
    live = vars(sys.modules["__main__"])
    path = path or find_saved_file(stage, live)
    try:
        with path.open("rb") as file:
            saved = read_cells(file.read(limits.NOTEBOOK_BYTES + 1))
    except OSError as error:
        raise SeqlabError(f"{path} cannot be read: {error.strerror}.") from None
    except SeqlabError as error:
        raise SeqlabError(f"{path.name}: {error}") from None
    if saved.damage:
        raise SeqlabError(f"{path.name}: {saved.damage} Save the notebook again.")
    if "lab" in live and (unsaved := unsaved_functions(saved.cells, live)):
        print(
            f"{path.name} differs from what you last ran, in {', '.join(unsaved)}. "
            "Run the cells that you changed, save (Ctrl+S or Cmd+S), and check again."
        )
    return _verdicts(stage, saved.cells)


def find_saved_file(stage: str, live: Mapping[str, Any]) -> Path:
    """The file that the editor says is open, else the stage's notebook in the working folder."""
    # VS Code and JupyterLab; the latter's name is out of date once the file has been renamed.
    for hint in (live.get("__vsc_ipynb_file__"), live.get("__session__")):
        for path in (Path(hint), Path(Path(hint).name)) if isinstance(hint, str) else ():
            if _is_of_stage(path, stage):
                return path
    if Path(f"{stage}.ipynb").is_file():
        return Path(f"{stage}.ipynb")
    found = [path for path in sorted(Path().glob("*.ipynb")) if _is_of_stage(path, stage)]
    if len(found) == 1:
        return found[0]
    problem = f"There is no saved notebook of {stage} in this folder"
    if found:
        problem = f"{' and '.join(path.name for path in found)} are all notebooks of {stage}"
    raise SeqlabError(f'{problem}. Name yours: lab.check_saved_file("NAME.ipynb").')


def _is_of_stage(path: Path, stage: str) -> bool:
    return path.suffix == ".ipynb" and path.is_file() and stage.encode() in path.read_bytes()


def unsaved_functions(cells: Sequence[Cell], live: Mapping[str, Any]) -> list[str]:
    """Functions in memory whose code is in none of the saved cells. Comments do not count."""
    saved = {
        ast.dump(node)
        for place in cells_to_run(cells, whole=True)
        for node in _definitions(cells[place].source)
    }
    unsaved = []
    for name, value in list(live.items()):
        function = inspect.unwrap(value) if callable(value) and name.isidentifier() else None
        if (
            inspect.isfunction(function)
            and function.__globals__ is live
            and not name.startswith("_")
        ):
            try:
                nodes = _definitions(inspect.getsource(function))
            except OSError:
                continue
            if nodes and nodes[0].name == name and ast.dump(nodes[0]) not in saved:
                unsaved.append(name)
    return unsaved


def _definitions(source: str) -> list[ast.FunctionDef]:
    try:
        return [n for n in ast.walk(parse_cell(source)[1]) if isinstance(n, ast.FunctionDef)]
    except UNPARSABLE:
        return []


def _verdicts(stage: str, cells: Sequence[Cell]) -> list[Verdict]:
    try:
        corpus = find_corpus().absolute()
    except SeqlabError:
        corpus = None
    with Session(partial(portable.launch, corpus)) as session:
        brief = run_briefly(session, cells)
        for sentence in brief.interruptions():
            print(sentence)
        verdicts = {name: _check(session, stage, name) for name in visible_suites(stage)}
        again = {}
        for name in [name for name, verdict in verdicts.items() if not verdict.passed]:
            if brief.whole_run_may_differ(frozenset([name]), place := _test_place(cells, name)):
                again[name] = place
            else:
                stops = brief.stops_in_the_way(frozenset([name]))
                verdicts[name] = explained(verdicts[name], stops)
        for place in run_whole(session, cells, list(set(again.values()))):
            verdicts |= {n: _check(session, stage, n) for n in again if again[n] == place}
    return list(verdicts.values())


def _test_place(cells: Sequence[Cell], name: str) -> int:
    own = [place for place, cell in enumerate(cells) if cell.grade_id in (name, f"test_{name}")]
    return own[-1] + 1 if own else len(cells)


def _check(session: Session, stage: str, name: str) -> Verdict:
    try:
        reply = session.ask(Message(Kind.CHECK, f"{stage} {name}"), limits.CELL_SECONDS)
    except Stopped as stopped:
        return Verdict(name, "wrong", note=f"It {stopped}.")
    return Verdict.from_plain(wire.loads(reply.payload))
