"""What a student gets: the notebook without its answers, and all that it needs to run."""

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
from seqlab.errors import SeqlabError
from seqlab_autograder.datasets.extras import pack_extras
from seqlab_autograder.grading.gradebook import SaveChangedCells

_START_PAGE = Path(__file__).with_name("templates") / "start.html"
_PACKAGE = Path(seqlab.__file__).parent
_VISIBLE_CHECKS = _PACKAGE / "checks" / "visible"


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
    folder, stage = notebook.parent, notebook.stem

    def left_out(directory: str, names: list[str]) -> list[str]:
        if Path(directory) == _VISIBLE_CHECKS:
            # Another stage's expected values are no part of this one.
            return [name for name in names if name.endswith(".json") and name != f"{stage}.json"]
        return [name for name in names if name == "__pycache__" or name.startswith(".")]

    shutil.copytree(
        _PACKAGE,
        folder / "seqlab",
        ignore=left_out,
        copy_function=shutil.copyfile,
        dirs_exist_ok=True,
    )
    (folder / "corpus").mkdir(exist_ok=True)
    for file in corpus.iterdir():
        if file.is_file():
            shutil.copyfile(file, folder / "corpus" / file.name)
    page = Template(_START_PAGE.read_text(encoding="utf-8"), autoescape=True).render(stage=stage)
    (folder / "START_HERE.html").write_text(page, encoding="utf-8")
    return pack_extras(notebook.read_text(encoding="utf-8"), folder / "corpus")
