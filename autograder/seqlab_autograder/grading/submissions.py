"""Which file in a student's folder is the work, and when it came in."""

import hashlib
import logging
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from dateutil import tz

from seqlab.atomic import write_if_changed
from seqlab.errors import SeqlabError
from seqlab.text_files import read_text

MAX_FILES = 20
MAX_BYTES = 50 * 2**20  # of all that may be a notebook in one folder

# What the exchange leaves beside the work; nbgrader expects both in the later folders too.
RECEIPTS = ("timestamp.txt", "submission_secret.txt")
_MAX_RECEIPT_BYTES = 1024
_NOT_THE_STUDENTS = ("__MACOSX", "__pycache__", "seqlab", "corpus", "feedback")


@dataclass(frozen=True)
class Submission:
    """The files that may be the student's notebook, as (name, content)."""

    files: tuple[tuple[str, bytes], ...]
    problem: str = ""  # why the folder cannot be graded

    def key(self, job_digest: str) -> str:
        digest = hashlib.sha256(ascii([job_digest, self.problem]).encode())
        for name, content in self.files:
            digest.update(ascii([name, len(content)]).encode())
            digest.update(content)
        return digest.hexdigest()


def read_submission(folder: Path) -> Submission:
    try:
        paths = sorted(_candidates(folder))
        if not paths:
            found = sorted(path.name for path in folder.iterdir() if path.name not in RECEIPTS)
            listing = f"It holds: {_printable(', '.join(found[:5]))}." if found else "It is empty."
            return Submission((), f"There is no notebook in the submission. {listing}")
        if any(not path.resolve().is_relative_to(folder.resolve()) for path in paths):
            return Submission((), "The notebook is a link to a file outside the submission.")
        if len(paths) > MAX_FILES:
            return Submission((), f"The submission holds more than {MAX_FILES} notebooks.")
        if sum(path.stat().st_size for path in paths) > MAX_BYTES:
            return Submission((), f"The submission is larger than {MAX_BYTES >> 20} MB.")
        names = (_printable(path.relative_to(folder).as_posix()) for path in paths)
        return Submission(tuple((name, path.read_bytes()) for name, path in zip(names, paths)))
    except OSError as error:
        return Submission((), f"The submission cannot be read: {error.strerror}.")


def _candidates(folder: Path) -> Iterator[Path]:
    for parent, folders, files in os.walk(folder):
        folders[:] = [f for f in folders if not f.startswith(".") and f not in _NOT_THE_STUDENTS]
        for name in files:
            path = Path(parent, name)
            if not name.startswith(".") and name not in RECEIPTS and _may_be_notebook(path):
                yield path


def _may_be_notebook(path: Path) -> bool:
    if not path.is_file():
        return False
    if path.suffix.lower() == ".ipynb":
        return True
    with path.open("rb") as file:
        start = file.read(4096).replace(b"\0", b"")  # UTF-16 too
    is_json = start.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{")
    return is_json and any(key in start for key in (b'"cells"', b'"nbformat"', b'"worksheets"'))


def _printable(name: str) -> str:
    return os.fsencode(name).decode(errors="replace")


def copy_receipts(submitted: Path, destination: Path) -> None:
    """The formgrader and `nbgrader release_feedback` look for these beside their files."""
    for name in RECEIPTS:
        receipt = submitted / name
        if receipt.is_file() and not receipt.is_symlink():
            with receipt.open("rb") as file:
                write_if_changed(destination / name, file.read(_MAX_RECEIPT_BYTES))
        else:
            (destination / name).unlink(missing_ok=True)


def read_timestamp(folder: Path) -> datetime | None:
    """The time in `timestamp.txt`, in UTC; None if it is absent or names no certain moment."""
    path = folder / "timestamp.txt"
    if not path.is_file():
        return None
    with suppress(OSError, ValueError, OverflowError, SeqlabError):
        if path.stat().st_size <= _MAX_RECEIPT_BYTES:
            return _moment(" ".join(read_text(path).split())).astimezone(UTC)
    logging.getLogger("seqlab").warning(
        "%s: not a time such as 2027-02-12 17:00:00 UTC, so the work has no known time.", path
    )
    return None


def _moment(text: str) -> datetime:
    day_and_time, _, zone_name = text.rpartition(" ")
    if not zone_name[:1].isalpha():
        moment = datetime.fromisoformat(re.sub(r" (?=[+-])", "", text))
        return moment.replace(tzinfo=moment.tzinfo or UTC)
    if not (zone := tz.gettz(zone_name)):  # as nbgrader reads a zone's name
        raise ValueError(zone_name)
    return datetime.fromisoformat(day_and_time).replace(tzinfo=zone)
