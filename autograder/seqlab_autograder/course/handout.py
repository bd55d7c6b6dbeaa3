"""What a student gets: the notebook without its answers, and all that it needs to run."""

import json
import logging
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import nbformat
from jinja2 import Template
from nbformat import NotebookNode
from nbgrader.converters import GenerateAssignment
from nbgrader.nbgraderformat import ValidationError, read
from nbgrader.preprocessors import SaveCells
from traitlets.config import Config, LoggingConfigurable
from traitlets.utils.importstring import import_item

import seqlab
from seqlab.atomic import write_atomically
from seqlab.checks.suite import VISIBLE, dump_suites, visible_suites
from seqlab.errors import SeqlabError
from seqlab_autograder.datasets.extras import pack_extras
from seqlab_autograder.grading.gradebook import SaveChangedCells

_START_PAGE = Path(__file__).with_name("templates") / "start.html"
_PACKAGE = Path(seqlab.__file__).parent


def student_version(source: Path, config: Config, database_url: str | None = None) -> str:
    """Take out answers and hidden tests by the steps of `nbgrader generate_assignment`.

    Given a gradebook, tell it the stage's cells on the way, as nbgrader does.
    """
    # nbgrader logs whole cells as it fails; the error that it raises says enough.
    parent = LoggingConfigurable(config=config, log=logging.Logger(__name__, logging.CRITICAL))
    resources = {
        "metadata": {"path": str(source.parent)},
        "nbgrader": {"assignment": source.stem, "notebook": source.stem, "db_url": database_url},
    }
    try:
        with source.open(encoding="utf-8-sig") as file:
            notebook: NotebookNode = read(file, as_version=4)
        for step in _steps(parent, saving=database_url is not None):
            notebook, resources = step(parent=parent)(notebook, resources)
    except (RuntimeError, ValueError, ValidationError) as error:
        raise SeqlabError(f"{source}: {str(error).splitlines()[0].rstrip('.')}.") from None
    notebook.metadata.pop("widgets", None)  # saved widgets hold outputs
    return nbformat.writes(notebook) + "\n"


def _steps(parent: LoggingConfigurable, saving: bool) -> Iterable[Any]:
    for named in GenerateAssignment(parent=parent).preprocessors:
        step = import_item(named) if isinstance(named, str) else named
        if step is not SaveCells:
            yield step
        elif saving:
            yield SaveChangedCells


def add_support(notebook: Path, corpus: Path) -> list[str]:
    """Put the `seqlab` package, the data and the page on starting beside it; return warnings."""
    folder, text = notebook.parent, notebook.read_text(encoding="utf-8")
    left_out = shutil.ignore_patterns("__pycache__", ".*", VISIBLE.name)
    shutil.copytree(
        _PACKAGE, folder / "seqlab", False, left_out, shutil.copyfile, dirs_exist_ok=True
    )
    _add_checks(folder / "seqlab", notebook.stem, json.loads(text))
    (folder / "corpus").mkdir(exist_ok=True)
    for file in filter(Path.is_file, corpus.iterdir()):
        shutil.copyfile(file, folder / "corpus" / file.name)
    page = Template(_START_PAGE.read_text(encoding="utf-8"), autoescape=True)
    write_atomically(folder / "START_HERE.html", page.render(stage=notebook.stem))
    return pack_extras(text, folder / "corpus")


def _add_checks(package: Path, stage: str, notebook: dict[str, Any]) -> None:
    """Only this stage's visible checks, and only of the exercises that the instructor kept."""
    checks = VISIBLE / f"{stage}.json"
    if checks.is_file():
        ids = {cell["metadata"].get("nbgrader", {}).get("grade_id") for cell in notebook["cells"]}
        kept = [suite for suite in visible_suites(stage).values() if suite.name in ids]
        write_atomically(package / checks.relative_to(_PACKAGE), dump_suites(kept))
