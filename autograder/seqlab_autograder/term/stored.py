"""The term's own records: JSON with a version."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from seqlab.atomic import write_if_changed
from seqlab.errors import SeqlabError

FORMAT_VERSION = 1

T = TypeVar("T")


def load_records(path: Path, build: Callable[[Any], T]) -> list[T]:
    if not path.exists():
        return []
    try:
        stored = json.loads(path.read_bytes())
        if stored["version"] > FORMAT_VERSION:
            raise SeqlabError(f"{path} was written by a newer seqlab: upgrade this one.")
        return [build(record) for record in stored["records"]]
    except (ValueError, KeyError, TypeError):
        raise SeqlabError(f"{path} is damaged: restore it from a backup.") from None


def save_records(path: Path, records: list[Any]) -> None:
    stored = {"version": FORMAT_VERSION, "records": records}
    write_if_changed(path, json.dumps(stored, indent=1, sort_keys=True).encode())
