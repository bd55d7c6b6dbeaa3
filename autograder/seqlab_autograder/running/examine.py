"""From one submission's bytes to its marks."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from seqlab.afresh import portable
from seqlab.afresh.cells import Cell, cells_to_run
from seqlab.afresh.reading import SavedNotebook, read_cells
from seqlab.afresh.session import NotebookTooSlow, Session
from seqlab.errors import SeqlabError
from seqlab_autograder.results import Result
from seqlab_autograder.running import confinement
from seqlab_autograder.running.blueprint import read_blueprint
from seqlab_autograder.running.marking import Marking
from seqlab_autograder.running.repair import repair
from seqlab_autograder.running.writing import as_notebook, defused

_SLOW_IMPORTS = {
    "matplotlib": "matplotlib.pyplot",
    "seqlab.plots": "matplotlib.pyplot",
    "scipy": "scipy.special",
    "IPython": "IPython.display",
    "lab.check(": "IPython.display",
}


@dataclass(frozen=True)
class Examined:
    result: Result
    notebook: dict[str, Any]  # repaired, as JSON; nbgrader reads the same marks from its outputs


def examine(
    stage: str,
    source: bytes,
    submission: bytes,
    secret: str,
    *,
    confined: bool,
    corpus: Path | None,
) -> Examined:
    """Grade `submission` against `source`, the instructor's notebook.

    Whatever is wrong with the submission ends up in the result. `SeqlabError` is raised only for a
    fault of the instructor's notebook or of this machine.
    """
    blueprint = read_blueprint(source)
    try:
        saved = read_cells(submission)
    except SeqlabError as error:
        saved = SavedNotebook(cells=(), damage=str(error))
    repaired = repair(saved.cells, blueprint)
    marking = Marking(repaired.cells, blueprint.tests, secret)
    repairs, attention = list(saved.repairs), []
    if saved.damage and repaired.is_complete:
        repairs.append(f"{saved.damage} They hold every answer cell.")
    elif saved.damage:
        attention.append(saved.damage)
    elif not repaired.is_related:
        attention.append(f"The notebook has none of the answer cells or functions of {stage}.")

    if repaired.is_related:
        corpus = corpus and corpus.absolute()
        launch = partial(portable.launch, corpus)
        if confined:
            imports = [*blueprint.imports, *_slow_imports(repaired.cells)]
            launch = partial(confinement.launch, corpus, imports, blueprint.stages)
        try:
            with Session(launch) as session:
                marking.run(session)
        except NotebookTooSlow as error:
            attention.append(str(error))
        repairs += [*repaired.repairs, *marking.repairs]

    reasons = " ".join(dict.fromkeys([*attention, *marking.attention]))
    result = Result(stage, marking.marks(), tuple(repairs), reasons)
    trusted = {cell.source for cell in blueprint.cells} | {*blueprint.released.values()}
    cells = [cell if cell.source in trusted else defused(cell) for cell in repaired.cells]
    return Examined(result, as_notebook(cells, blueprint.metadata, result.marks))


def _slow_imports(cells: Sequence[Cell]) -> list[str]:
    """Those of the usual slow modules that the notebook names: a warm parent loads each once."""
    code = "".join(cells[place].source for place in cells_to_run(cells, whole=False))
    return [module for word, module in _SLOW_IMPORTS.items() if word in code]
