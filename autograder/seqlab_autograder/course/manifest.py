"""The course's own note of its format, and of the notebooks that `init` put in it."""

import json
from collections.abc import Mapping
from pathlib import Path

from seqlab.atomic import write_atomically
from seqlab.errors import SeqlabError

FORMAT_VERSION = 1


def read_manifest(path: Path) -> dict[str, str]:
    """The SHA-256 of each stage's notebook as it was installed."""
    try:
        stored = json.loads(path.read_bytes())
        if stored["version"] > FORMAT_VERSION:
            raise SeqlabError(
                f"{path}: this course has format {stored['version']}, and this seqlab reads "
                f"format {FORMAT_VERSION}: upgrade seqlab."
            )
        return dict(stored["installed"])
    except FileNotFoundError:
        return {}
    except (ValueError, KeyError, TypeError):
        raise SeqlabError(f"{path} is damaged: delete it and run `seqlab init` again.") from None


def write_manifest(path: Path, installed: Mapping[str, str]) -> None:
    stored = {"version": FORMAT_VERSION, "installed": dict(sorted(installed.items()))}
    write_atomically(path, json.dumps(stored, indent=1) + "\n")
