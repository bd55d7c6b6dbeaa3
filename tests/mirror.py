"""Real corpora for tests, from the folder in SEQLAB_MIRROR.

Without it such tests are skipped, unless SEQLAB_REQUIRE_CORPORA=1 (as in CI) makes them fail.
"""

import os
from pathlib import Path

import pytest

from seqlab.downloads import mirror
from seqlab.extras import missing_extras


def mirror_folder(name: str) -> Path:
    """A corpus's folder in the mirror, such as `ud-north-sami`."""
    folder = mirror()
    if not folder or not (folder / name).is_dir():
        _give_up(f"needs {name} in the folder that SEQLAB_MIRROR names")
    return folder / name


def needs_extras() -> None:
    if missing := missing_extras():
        _give_up(f"needs `seqlab fetch {' '.join(missing)}` or SEQLAB_MIRROR")


def _give_up(reason: str) -> None:
    if os.environ.get("SEQLAB_REQUIRE_CORPORA") == "1":
        pytest.fail(reason)
    pytest.skip(reason)
