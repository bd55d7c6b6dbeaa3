"""The folder that a notebook runs in."""

import os
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from seqlab.afresh import limits


def furnish(scratch: Path, corpus: Path | None) -> None:
    """Put the corpus where a handout has it, on systems that allow links."""
    if corpus:
        with suppress(OSError):
            (scratch / "corpus").symlink_to(corpus)


def is_overfull(scratch: Path) -> bool:
    files = size = 0
    folders = [str(scratch)]
    while folders:
        try:
            with os.scandir(folders.pop()) as entries:
                for entry in entries:
                    files += 1
                    size += entry.stat(follow_symlinks=False).st_size
                    if files > limits.SCRATCH_FILES or size > limits.SCRATCH_BYTES:
                        return True
                    if entry.is_dir(follow_symlinks=False):
                        folders.append(entry.path)
        except FileNotFoundError:
            continue
        except OSError:
            return True  # what cannot be measured could hold anything
    return False


def empty(scratch: Path) -> None:
    """Unlike `shutil.rmtree`, this copes with any depth: it moves folders up, then removes them."""
    while entries := list(scratch.iterdir()):
        for entry in entries:
            if not _open_if_folder(entry):
                entry.unlink()
                continue
            for inner in list(entry.iterdir()):
                if _open_if_folder(inner):
                    inner.rename(scratch / uuid4().hex)
                else:
                    inner.unlink()
            entry.rmdir()


def remove(scratch: Path) -> None:
    with suppress(OSError):
        empty(scratch)
        scratch.rmdir()


def _open_if_folder(path: Path) -> bool:
    if path.is_symlink() or not path.is_dir():
        return False
    path.chmod(0o700)
    return True
