"""Putting one student's attempts into the course, the last of them where it will be graded."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, tzinfo
from pathlib import Path

from seqlab.atomic import write_if_changed
from seqlab_autograder.course.folders import Course
from seqlab_autograder.term.collecting.download import File
from seqlab_autograder.term.collecting.ledger import (
    Attempt,
    Entry,
    attempt_file,
    digest_of,
    nbgrader_timestamp,
)
from seqlab_autograder.term.collecting.platforms import Origin

Upload = tuple[File, Origin]


def in_order(uploads: Sequence[Upload]) -> list[Upload]:
    """The last is the one to grade: by the platform's order, and failing that by what is likely."""

    def position(upload: Upload) -> tuple[object, ...]:
        file, origin = upload
        copy = re.search(r"(?:-|\(|attempt ?|v)(\d{1,3})\)?(?:\.\w+)*$", file.path[-1])
        numbers = [int(digits) for digits in re.findall(r"\d{1,18}", file.name)]
        number = int(copy[1]) if copy else 0
        return origin.order, file.started, number, file.modified, numbers, file.name

    return sorted(uploads, key=position)


def with_uploads(entry: Entry, uploads: Sequence[Upload], clock: datetime | None) -> Entry:
    """The entry with the attempts that are new to it. `clock` is a worksheet's time of the last."""
    attempts = {(attempt.digest, attempt.order): attempt for attempt in entry.attempts}
    new: dict[tuple[str, int], Attempt] = {}
    prefixes = {}
    for file, origin in uploads:
        key = file.digest, origin.order
        known = attempts.get(key)
        when = origin.clock or (clock if file is uploads[-1][0] else None)
        # Work that was in at one time is not made late by a later worksheet.
        stamp = (known.clock if known else "") or (when.isoformat() if when else "")
        new.pop(key, None)
        (attempts if known else new)[key] = Attempt(
            file.digest, file.name, origin.order, stamp, origin.flagged_late
        )
        prefixes[key] = origin.return_prefix
    # The sort is stable, so where the platform gives no order, what was collected later is last.
    ordered = sorted((attempts | new).values(), key=lambda attempt: attempt.order)
    prefix = prefixes.get((ordered[-1].digest, ordered[-1].order), entry.return_prefix)
    return replace(entry, attempts=tuple(ordered), return_prefix=prefix, problem="")


def file_entry(
    course: Course, stage: str, entry: Entry, before: Entry | None, scratch: Path, zone: tzinfo
) -> None:
    for attempt in entry.attempts:
        if (found := scratch / attempt.digest).exists():
            kept = attempt_file(course, entry.student, stage, attempt.digest)
            write_if_changed(kept, found.read_bytes())
    last = entry.attempts[-1]
    folder = course.submitted(entry.student, stage)
    notebook = folder / f"{stage}.ipynb"
    # While the last attempt is the same, a copy that the instructor has mended stays.
    same = before and before.attempts and before.attempts[-1].digest == last.digest
    if not (same and notebook.exists()):
        if notebook.exists():
            replaced = notebook.read_bytes()
            kept = attempt_file(course, entry.student, stage, digest_of(replaced))
            write_if_changed(kept, replaced)
        content = attempt_file(course, entry.student, stage, last.digest).read_bytes()
        if not notebook.exists() or notebook.read_bytes() != content:
            (folder / "timestamp.txt").unlink(missing_ok=True)
        write_if_changed(notebook, content)
    if moment := last.handed_in(zone):
        write_if_changed(folder / "timestamp.txt", nbgrader_timestamp(moment).encode())
