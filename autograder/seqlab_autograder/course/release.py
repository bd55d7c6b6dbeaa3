"""Releasing a stage: the handout, the zip to upload, and what to know before uploading it."""

import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.handout import add_support
from seqlab_autograder.course.lock import locked
from seqlab_autograder.course.outline import read_outline
from seqlab_autograder.course.registration import register_stage
from seqlab_autograder.grading.gradebook import open_gradebook
from seqlab_autograder.term.policy import Policy, read_policy, set_due
from seqlab_autograder.term.policy.times import show_time
from seqlab_autograder.zips import zipped

_MARKERS = (b"BEGIN SOLUTION", b"BEGIN HIDDEN TESTS", b"BEGIN MARK SCHEME")


@dataclass(frozen=True)
class Release:
    folder: Path
    archive: Path
    due: datetime | None
    warnings: tuple[str, ...]


def release_stage(course: Course, stage: str, due: str | None = None) -> Release:
    """Write the handout afresh. A failure leaves the last one as it was."""
    read_outline(course, stage)
    folder = course.release(stage)
    archive = folder.with_name(f"{stage}.zip")
    draft = course.private / "draft"
    with locked(course):
        due_time = set_due(course, stage, due) if due else read_policy(course).due(stage)
        notebook = register_stage(course, stage)
        if due_time:
            with open_gradebook(course) as gradebook:
                gradebook.update_or_create_assignment(stage, duedate=due_time)

        shutil.rmtree(draft, ignore_errors=True)
        (draft / stage).mkdir(parents=True)
        warnings = [*_copy_extra_files(course, stage, draft / stage), *spoilers(course, stage)]
        handout = draft / stage / f"{stage}.ipynb"
        handout.write_bytes(notebook.encode())
        warnings += add_support(handout, course.corpus)
        _zip(draft / stage, draft / archive.name)

        folder.parent.mkdir(exist_ok=True)
        if folder.exists():
            shutil.move(folder, draft / "replaced")
        shutil.move(draft / stage, folder)
        shutil.move(draft / archive.name, archive)
        shutil.rmtree(draft)
    return Release(folder, archive, due_time, tuple(warnings))


def _copy_extra_files(course: Course, stage: str, folder: Path) -> Iterator[str]:
    """Files beside the source go out with it, as in nbgrader, unless they may hold answers."""
    source = course.source(stage)
    for file in sorted(source.parent.rglob("*")):
        name = file.relative_to(source.parent)
        hidden = any(part.startswith(".") or part == "__pycache__" for part in name.parts)
        if file == source or hidden or not file.is_file():
            continue
        content = file.read_bytes()
        if ".ipynb" in file.name or file.stem == stage or any(m in content for m in _MARKERS):
            yield f"{name} is left out of the handout, as it may hold answers."
        else:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
            yield f"{name} lies beside the source notebook, so students get it too."


def spoilers(course: Course, stage: str) -> Iterator[str]:
    """A warning for each stage, not yet due, whose answers this one's given cells hold."""
    given = {name for cell in read_outline(course, stage).cells for name in cell.gives}
    policy = read_policy(course)
    for other in course.stages():
        names = [c.id for c in read_outline(course, other).of_kind("answer") if c.id in given]
        if names and (reason := _why_still_open(policy, other)):
            yield f"{stage} hands out answers to {other}, which {reason}: {', '.join(names)}."


def _why_still_open(policy: Policy, stage: str) -> str:
    if not (due := policy.due(stage)):
        return "has no due time yet"
    now = datetime.now(UTC)
    if due > now:
        return f"is not due until {show_time(due)}"
    extensions = (rule.value for rule in policy.extensions if rule.stage in ("", stage))
    last = max((policy.extended_due(stage, each) or due for each in extensions), default=due)
    return f"has an extension until {show_time(last)}" if last > now else ""


def _zip(folder: Path, archive: Path) -> None:
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    named = {file.relative_to(folder.parent).as_posix(): file.read_bytes() for file in files}
    archive.write_bytes(zipped(named))
