"""A stage for someone who learns alone, with no course around it."""

import tempfile
from pathlib import Path

from traitlets.config import Config

from seqlab.atomic import write_atomically
from seqlab.corpus import load_corpus
from seqlab.errors import SeqlabError
from seqlab_autograder.course.handout import add_support, student_version
from seqlab_autograder.datasets.treebank import fetch_treebank
from seqlab_autograder.resources import stage_notebook


def start_stage(stage: str, folder: Path) -> list[str]:
    """Put the stage's handout in the folder, and return any warnings.

    Only what is missing is added: a file that is there already is never written again.
    """
    source = stage_notebook(stage)
    if folder.exists() and not folder.is_dir():
        raise SeqlabError(f"{folder} is a file: name a folder for the stage.")
    with tempfile.TemporaryDirectory() as draft:
        notebook = Path(draft, source.name)
        notebook.write_bytes(student_version(source, Config()).encode())
        warnings = add_support(notebook, _corpus_for(folder))
        for file in filter(Path.is_file, Path(draft).rglob("*")):
            if not (destination := folder / file.relative_to(draft)).exists():
                write_atomically(destination, file.read_bytes())
    return warnings


def _corpus_for(folder: Path) -> Path:
    """A folder that has its corpus, perhaps a course's own, needs no download."""
    try:
        load_corpus(folder=folder / "corpus")
    except SeqlabError:
        return fetch_treebank()
    return folder / "corpus"
