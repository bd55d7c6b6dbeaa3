"""The treebank that a course runs on."""

import gzip
import json
import os
import zlib
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from seqlab.errors import SeqlabError

# A tagged sentence is a list of (word, tag) pairs.
Sentence = list[tuple[str, str]]

DEFAULT_CORPUS = "ewt"
SPLITS = ("train", "dev", "test")
ABOUT_FILE = "corpus.json"
FORMAT_VERSION = 1

_FIELDS = {"upos": 3, "xpos": 4}


@dataclass(frozen=True, repr=False)
class Corpus:
    """Three splits of tagged sentences, and the sorted tags that occur in them."""

    name: str
    title: str
    tags: list[str]
    train: list[Sentence]
    dev: list[Sentence]
    test: list[Sentence]

    @classmethod
    def of(cls, name: str, title: str, splits: list[list[Sentence]]) -> "Corpus":
        tags = {tag for split in splits for sentence in split for _, tag in sentence}
        return cls(name, title, sorted(tags), *splits)

    def __repr__(self) -> str:
        sizes = ", ".join(f"{len(getattr(self, split)):,} {split}" for split in SPLITS)
        return f"{self.title}: {sizes} sentences; {len(self.tags)} tags"


def cache_folder() -> Path:
    """Where fetched corpora are kept."""
    return Path(os.environ.get("SEQLAB_CACHE") or Path.home() / ".cache" / "seqlab")


def split_file(folder: Path, split: str) -> Path:
    return folder / f"{split}.conllu.gz"


def find_corpus() -> Path:
    """The folder in `SEQLAB_CORPUS`, else the nearest `corpus` folder, else the cached default."""
    if named := os.environ.get("SEQLAB_CORPUS"):
        return Path(named)
    nearby = [folder / "corpus" for folder in (Path.cwd(), *Path.cwd().parents)]
    for folder in (*nearby, cache_folder() / DEFAULT_CORPUS):
        if os.path.isfile(folder / ABOUT_FILE):  # noqa: PTH113 (Path raises on a closed folder)
            return folder
    raise SeqlabError(
        "No corpus found: open the notebook inside the folder that it came in "
        "(instructors: run `seqlab fetch`)."
    )


def load_corpus(column: str = "upos", folder: Path | None = None) -> Corpus:
    """The course's treebank, with universal (`upos`) or language-specific (`xpos`) tags."""
    if column not in _FIELDS:
        raise SeqlabError(f"There is no column {column!r}: choose 'upos' or 'xpos'.")
    folder = folder or find_corpus()
    try:
        about = json.loads((folder / ABOUT_FILE).read_text(encoding="utf-8"))
        if about["format"] > FORMAT_VERSION:
            raise SeqlabError(f"{folder} was made by a newer seqlab: upgrade to read it.")
        splits = [_read_split(split_file(folder, split), _FIELDS[column]) for split in SPLITS]
        corpus = Corpus.of(about["name"], about["title"], splits)
    except (OSError, EOFError, zlib.error, ValueError, KeyError, TypeError) as error:
        raise SeqlabError(
            f"{folder} is not a whole corpus ({error}): get a fresh copy of the folder "
            "(instructors: run `seqlab fetch`)."
        ) from None
    if corpus.tags == ["_"]:
        raise SeqlabError(f"{corpus.title} has no {column} tags: use the column 'upos'.")
    return corpus


def _read_split(path: Path, field: int) -> list[Sentence]:
    # We wrote the file, with words only and nine tabs a line, so slices find the columns.
    text = gzip.decompress(path.read_bytes()).decode()
    cells = text.split("\t")
    shared: dict[tuple[str, str], tuple[str, str]] = {}
    pairs = (shared.setdefault(pair, pair) for pair in zip(cells[1::9], cells[field::9]))
    return [list(islice(pairs, block.count("\t") // 9)) for block in text.split("\n\n") if block]
