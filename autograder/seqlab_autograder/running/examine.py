"""From one submission's bytes to its marks."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from nbformat import NotebookNode, from_dict

from seqlab.afresh import portable
from seqlab.afresh.reading import SavedNotebook, read_cells
from seqlab.afresh.session import OutOfTime, Session
from seqlab.errors import SeqlabError
from seqlab_autograder.results import Mark, Result
from seqlab_autograder.running import confinement
from seqlab_autograder.running.blueprint import read_blueprint
from seqlab_autograder.running.marking import Marking
from seqlab_autograder.running.reading import as_notebook
from seqlab_autograder.running.repair import repair


@dataclass(frozen=True)
class Examined:
    result: Result
    notebook: NotebookNode  # repaired, with outputs from which nbgrader reads the same marks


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
            launch = partial(confinement.launch, corpus, blueprint.imports)
        try:
            with Session(launch) as session:
                marking.run(session)
        except OutOfTime as error:
            attention.append(str(error))
        repairs += [*repaired.repairs, *marking.repairs]

    reasons = " ".join(dict.fromkeys([*attention, *marking.attention]))
    result = Result(stage, marking.marks(), tuple(repairs), reasons)
    notebook = as_notebook(repaired.cells, blueprint.metadata)
    _write_outputs(notebook, result.marks)
    return Examined(result, notebook)


def _write_outputs(notebook: NotebookNode, marks: Sequence[Mark]) -> None:
    by_id = {mark.test_id: mark for mark in marks}
    for cell in notebook.cells:
        if mark := by_id.get(cell.metadata.get("nbgrader", {}).get("grade_id")):
            cell.outputs = from_dict(_outputs(mark))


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
