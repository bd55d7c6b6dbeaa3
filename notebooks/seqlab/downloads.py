"""Fetching a corpus's files by pinned address and hash, or from a mirror folder."""

import hashlib
import http.client
import json
import os
import shutil
import urllib.request
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from seqlab.errors import SeqlabError

MANIFEST_FILE = "manifest.json"

FORMAT_VERSION = 1
_TIMEOUT_SECONDS = 30


@dataclass(frozen=True)
class PinnedFile:
    name: str
    source: str  # a URL, or for a wheel the requirement that pip is given
    size: int
    sha256: str

    def verify(self, path: Path, origin: str) -> None:
        if (size := path.stat().st_size) < self.size:
            raise SeqlabError(f"{origin} is cut off: {size:,} of {self.size:,} bytes. Try again.")
        with path.open("rb") as file:
            if hashlib.file_digest(file, "sha256").hexdigest() != self.sha256:
                raise SeqlabError(f"{origin} is damaged or has changed: its SHA-256 is not ours.")


@dataclass(frozen=True)
class Dataset:
    name: str
    title: str
    licence: str
    credit: str
    shareable: bool  # whether a handout may carry it
    files: tuple[PinnedFile, ...]


def read_manifest(path: Path) -> dict[str, Dataset]:
    manifest = json.loads(path.read_text(encoding="utf-8"))
    if manifest["format"] > FORMAT_VERSION:
        raise SeqlabError(f"{path} was made by a newer seqlab: upgrade to read it.")
    return {
        name: Dataset(name, **{**entry, "files": tuple(PinnedFile(**f) for f in entry["files"])})
        for name, entry in manifest["corpora"].items()
    }


def mirror() -> Path | None:
    """The folder in `SEQLAB_MIRROR`, which has a sub-folder for each corpus."""
    named = os.environ.get("SEQLAB_MIRROR")
    return Path(named) if named else None


@contextmanager
def building(folder: Path) -> Iterator[Path]:
    """Yield an empty folder that takes the place of `folder` only if all goes well."""
    draft = folder.with_name(f".{folder.name}.{uuid.uuid4().hex}.partial")
    old = draft.with_suffix(".old")
    draft.mkdir(parents=True)
    try:
        yield draft
        try:
            folder.rename(old)
        except FileNotFoundError:
            old.mkdir()
        try:
            draft.rename(folder)
        except OSError:
            if not folder.is_dir():  # otherwise another process has just made the same
                old.rename(folder)
                raise
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        shutil.rmtree(old, ignore_errors=True)


def is_whole(dataset: Dataset, folder: Path) -> bool:
    try:
        for file in dataset.files:
            file.verify(folder / file.name, file.name)
    except (OSError, SeqlabError):
        return False
    return True


def download(dataset: Dataset, folder: Path, advance: Callable[[int], object] = int) -> Path:
    """Make `folder` hold the dataset's files, verified; `advance` is told of bytes that come."""
    if is_whole(dataset, folder):
        return folder
    mirrored = mirror()
    with building(folder) as draft:
        for file in dataset.files:
            local = mirrored / dataset.name / file.name if mirrored else None
            origin = str(local or file.source)
            (draft / file.name).parent.mkdir(parents=True, exist_ok=True)
            try:
                _copy(file, local, draft / file.name, advance)
            except (OSError, http.client.HTTPException) as error:
                reason = getattr(error, "reason", None) or getattr(error, "strerror", None) or error
                advice = "check SEQLAB_MIRROR" if local else "try again, or set SEQLAB_MIRROR"
                reason = " ".join(str(reason).split())
                raise SeqlabError(f"Could not get {origin} ({reason}): {advice}.") from None
            file.verify(draft / file.name, origin)
    return folder


def _copy(file: PinnedFile, local: Path | None, to: Path, advance: Callable[[int], object]) -> None:
    with (
        local.open("rb")
        if local
        else urllib.request.urlopen(file.source, timeout=_TIMEOUT_SECONDS) as stream,
        to.open("wb") as output,
    ):
        # One chunk past the pinned size is enough to know that the file is wrong.
        while output.tell() <= file.size and (chunk := stream.read(1 << 16)):
            advance(output.write(chunk))
