"""Making a course, and bringing one up to date without touching the instructor's work."""

import hashlib
import os
import re
import secrets
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from string import Template

from seqlab.atomic import write_atomically
from seqlab.errors import SeqlabError
from seqlab_autograder.course.folders import CONFIG, Course
from seqlab_autograder.course.lock import locked
from seqlab_autograder.course.manifest import read_manifest, write_manifest
from seqlab_autograder.datasets.treebank import install_corpus
from seqlab_autograder.grading.gradebook import open_gradebook
from seqlab_autograder.resources import stage_names, stage_notebook
from seqlab_autograder.term.policy import write_default_policy

ENGINE_LINE = "from seqlab_autograder.grading.plugin import switch_on; switch_on(c)"
_CONFIG_TEMPLATE = Path(__file__).with_name("templates") / "nbgrader_config.txt"

Tell = Callable[[str], object]


def init_course(
    folder: Path,
    corpus: str | Path | None = None,
    stages: Sequence[str] = (),
    tell: Tell = lambda _: None,
) -> Course:
    """Add to the folder whatever a course lacks. `tell` hears what an instructor should know."""
    for stage in stages:
        stage_notebook(stage)  # a mistyped name stops us before anything is made
    course = Course(folder.resolve())
    read_manifest(course.manifest)
    _add_corpus(course, corpus, tell)
    with locked(course):
        _add_secret(course)
        _add_stages(course, stages, tell)
        write_default_policy(course)
        (course.root / "submitted").mkdir(exist_ok=True)
        open_gradebook(course).close()
        _add_config(course, tell)  # last, as it is what makes the folder a course
    return course


def _add_corpus(course: Course, corpus: str | Path | None, tell: Tell) -> None:
    if not course.corpus.exists():
        for note in install_corpus(corpus, course.corpus):
            tell(note)
    elif corpus is not None:
        with tempfile.TemporaryDirectory() as scratch:
            wanted = Path(scratch) / "corpus"
            install_corpus(corpus, wanted)
            if not all(_same(file, course.corpus / file.name) for file in wanted.glob("*.gz")):
                raise SeqlabError(
                    f"{course.corpus} holds another corpus: move that folder away to replace it."
                )


def _same(one: Path, other: Path) -> bool:
    return other.is_file() and one.read_bytes() == other.read_bytes()


def _add_secret(course: Course) -> None:
    if not course.secret_file.is_file() or not course.secret_file.stat().st_size:
        private = os.open(course.secret_file, os.O_WRONLY | os.O_CREAT, 0o600)
        with os.fdopen(private, "w", encoding="utf-8") as file:
            file.write(secrets.token_hex(32) + "\n")


def _add_stages(course: Course, named: Sequence[str], tell: Tell) -> None:
    installed = read_manifest(course.manifest)
    for stage in named or [s for s in stage_names() if s in installed or not installed]:
        shipped = stage_notebook(stage).read_bytes()
        path = course.source_folder(stage) / f"{stage}.ipynb"
        if not path.exists():
            if stage in installed and not named:
                continue  # the instructor took it out
        elif _digest(shipped) == installed.get(stage):
            continue
        elif path.read_bytes() != shipped:
            if reason := _reason_to_keep(course, stage, installed.get(stage)):
                tell(f"Kept {stage}, which {reason}. This seqlab's is {stage_notebook(stage)}.")
                continue
            tell(f"Updated {stage}, which was neither edited nor released.")
        write_atomically(path, shipped)
        installed[stage] = _digest(shipped)
    write_manifest(course.manifest, installed)


def _reason_to_keep(course: Course, stage: str, installed: str | None) -> str:
    if _digest(course.source(stage).read_bytes()) != installed:
        return "you have edited"
    return (
        "students already have" if course.release(stage).exists() or course.students(stage) else ""
    )


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _add_config(course: Course, tell: Tell) -> None:
    path = course.root / CONFIG
    if not path.exists():
        # The exchange makes a folder of the id, and parts its file names at "+".
        course_id = re.sub(r"[^\w.-]+", "-", course.root.name).strip("-") or "course"
        template = Template(_CONFIG_TEMPLATE.read_text(encoding="utf-8"))
        write_atomically(path, template.substitute(course_id=course_id, engine_line=ENGINE_LINE))
    elif ENGINE_LINE.encode() not in path.read_bytes():
        tell(f"Kept your {CONFIG}. To put seqlab behind nbgrader's commands, add: {ENGINE_LINE}")
