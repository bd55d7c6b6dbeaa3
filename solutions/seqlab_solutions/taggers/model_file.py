"""The model file: a zip archive of a JSON header and NumPy arrays. Nothing in it is code."""

import io
import json
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np

from seqlab.atomic import write_atomically
from seqlab.errors import SeqlabError
from seqlab_solutions.taggers.model import Parts

FORMAT_VERSION = 1
MAX_UNPACKED_BYTES = 2_000_000_000

_HEADER = "seqlab-model.json"
_FIRST_NAME = slice(30, 30 + len(_HEADER))  # where a zip file names its first member
_SIGNS_OF_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError),  # in the archive
    *(ValueError, LookupError, TypeError, AttributeError, MemoryError),  # in what it holds
)

Built = TypeVar("Built")


def write_model(path: Path, parts: Parts) -> None:
    """Save arrays and JSON values by name. The same parts give the same bytes."""
    arrays = {name: part for name, part in parts.items() if isinstance(part, np.ndarray)}
    plain = {name: part for name, part in parts.items() if name not in arrays}
    members = {_HEADER: json.dumps({"version": FORMAT_VERSION, **plain}).encode()}
    for name, array in arrays.items():
        stream = io.BytesIO()
        np.save(stream, array, allow_pickle=False)
        members[f"{name}.npy"] = stream.getvalue()
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED, compresslevel=1)
    try:
        write_atomically(path, content.getvalue())
    except OSError as error:
        raise SeqlabError(f"{path} cannot be written: {error.strerror}.") from None


def read_model(path: Path, build: Callable[[Parts], Built]) -> Built:
    """What `build` makes of the file's parts. If it trips over them, the file is damaged."""
    try:
        with path.open("rb") as file:
            content = file.read(_FIRST_NAME.stop)
            if content[_FIRST_NAME] != _HEADER.encode():
                raise SeqlabError(f"{path} is not a seqlab model: `seqlab train` makes one.")
            content += file.read()
    except OSError as error:
        raise SeqlabError(f"{path}: {error.strerror}.") from None
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return build(_parts(archive, path))
    except _SIGNS_OF_DAMAGE:
        raise SeqlabError(f"{path} is cut off or damaged: copy or train the model again.") from None


def _parts(archive: zipfile.ZipFile, path: Path) -> Parts:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise SeqlabError(f"{path} unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes.")
    parts = json.loads(archive.read(_HEADER))
    if (version := parts.pop("version")) > FORMAT_VERSION:
        raise SeqlabError(
            f"{path} has model format {version}, and this seqlab reads up to {FORMAT_VERSION}: "
            "upgrade seqlab, or train the model again."
        )
    for name in archive.namelist():
        if name.endswith(".npy"):
            array = np.load(io.BytesIO(archive.read(name)), allow_pickle=False)
            parts[name.removesuffix(".npy")] = array
    return parts
