"""Real corpora for tests: from the folder in SEQLAB_MIRROR, or else by their pinned addresses.

If neither serves, the test is skipped, unless SEQLAB_REQUIRE_CORPORA=1 (as in CI) makes it fail.
"""

import os
from functools import cache
from pathlib import Path

import pytest
from filelock import FileLock

from seqlab.corpus import cache_folder
from seqlab.downloads import download, mirror, read_manifest
from seqlab.errors import SeqlabError
from seqlab.extras import missing_extras
from seqlab_autograder.datasets.catalogue import MANIFEST

PINNED = read_manifest(MANIFEST) | read_manifest(Path(__file__).with_name("corpora.json"))


def mirror_folder(name: str) -> Path:
    """The folder of a corpus, such as `ud-north-sami`."""
    if (mirrored := mirror()) and (mirrored / name).is_dir():
        return mirrored / name
    folder = cache_folder() / name
    if failure := _fetch(name, folder):
        if os.environ.get("SEQLAB_REQUIRE_CORPORA") == "1":
            pytest.fail(failure)
        pytest.skip(failure)
    return folder


def needs_extras() -> None:
    for name in missing_extras():
        mirror_folder(name)


@cache  # a network that is down is waited for once
def _fetch(name: str, folder: Path) -> str:
    folder.parent.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(folder.with_suffix(".lock")):
            download(PINNED[name], folder)
    except SeqlabError as error:
        return str(error)
    return ""
