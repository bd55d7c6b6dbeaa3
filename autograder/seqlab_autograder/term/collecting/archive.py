"""The files of a zip or a folder, listed within limits. Nothing is unpacked under its own name."""

import io
import os
import re
import stat
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO

from seqlab.afresh.limits import MEGABYTE
from seqlab.errors import SeqlabError
from seqlab.wording import printable

LEADS_OUT = "its path leads outside the download"
# What reading a damaged, encrypted or oddly compressed member raises.
UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)

Parts = tuple[str, ...]


@dataclass(frozen=True)
class Limits:
    files: int
    size: int

    def check(self, members: Sequence["Member"]) -> None:
        if len(members) > self.files:
            raise SeqlabError(f"it holds more than the limit of {self.files:,} files")
        if sum(member.size for member in members) > self.size:
            raise SeqlabError(f"it unpacks to more than the limit of {self.size // MEGABYTE:,} MB")

    def less(self, members: Sequence["Member"]) -> "Limits":
        return Limits(self.files - len(members), self.size - sum(m.size for m in members))


@dataclass(frozen=True)
class Member:
    path: Parts
    size: int
    modified: tuple[int, ...]
    open: Callable[[], IO[bytes]]
    refusal: str = ""


def zip_members(file: Path | IO[bytes]) -> list[Member]:
    try:
        archive = zipfile.ZipFile(file)
    except UnicodeDecodeError:
        raise SeqlabError("its file names are damaged: unpack it and give the folder") from None
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise SeqlabError("it is not a zip, or was cut off") from None
    return [_zip_member(archive, info) for info in archive.infolist() if not _is_folder(info)]


def folder_members(folder: Path, most: int) -> list[Member]:
    """Stops listing once there are more than `most`."""
    members: list[Member] = []
    for parent, folders, names in os.walk(folder):
        folders.sort()
        links = [name for name in folders if Path(parent, name).is_symlink()]
        for path in (Path(parent, name) for name in sorted(names + links)):
            status = path.lstat()
            members.append(
                Member(
                    _parts(_decoded(os.fsencode(path.relative_to(folder).as_posix()))),
                    status.st_size,
                    datetime.fromtimestamp(status.st_mtime).timetuple()[:6],
                    partial(io.FileIO, path),
                    "" if stat.S_ISREG(status.st_mode) else "a link, not a file",
                )
            )
        if len(members) > most:
            break
    return members


def _is_folder(info: zipfile.ZipInfo) -> bool:
    return info.filename.endswith(("/", "\\"))


def _zip_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> Member:
    says_utf8, encrypted = info.flag_bits & 0x800, info.flag_bits & 0x1
    name = info.filename
    if not says_utf8 and name == name.encode("cp437", "replace").decode("cp437"):
        name = _decoded(name.encode("cp437"))
    refusal = ""
    if ".." in _parts(name) or re.match(r"[/\\]|[A-Za-z]:[/\\]", name):
        refusal = LEADS_OUT
    elif stat.S_ISLNK(info.external_attr >> 16):
        refusal = "a link, not a file"
    elif encrypted:
        refusal = "locked with a password"
    elif info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python inflates the other methods with no bound on memory.
        refusal = "compressed in an unusual way: unpack the zip and give the folder"
    return Member(
        _parts(name), info.file_size, info.date_time, partial(archive.open, info), refusal
    )


def _decoded(name: bytes) -> str:
    """UTF-8, or else the old code page in which more of the name is Latin letters."""
    try:
        return name.decode()
    except UnicodeDecodeError:
        readings = [name.decode(page, "replace") for page in ("cp437", "cp1252")]
        return max(readings, key=lambda text: len(re.findall("[À-ÖØ-öø-ÿ]", text)))


def _parts(name: str) -> Parts:
    parts = re.split(r"[/\\]", printable(unicodedata.normalize("NFC", name)))
    return tuple(part[:255] for part in parts if part not in ("", ".")) or ("?",)
