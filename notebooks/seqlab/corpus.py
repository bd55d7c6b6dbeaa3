"""The treebank that a course runs on."""

import gzip
import json
import os
from dataclasses import dataclass
from pathlib import Path

from seqlab.errors import SeqlabError

# A tagged sentence is a list of (word, tag) pairs.
Sentence = list[tuple[str, str]]

DEFAULT_CORPUS = "ewt"


@dataclass(frozen=True, repr=False)
class Corpus:
    """Three splits of tagged sentences, and the sorted tags that occur in them."""

    name: str
    title: str
    tags: list[str]
    train: list[Sentence]
    dev: list[Sentence]
    test: list[Sentence]


def cache_folder() -> Path:
    """Where fetched corpora are kept."""
    return Path(os.environ.get("SEQLAB_CACHE") or Path.home() / ".cache" / "seqlab")


def find_corpus() -> Path:
    """The folder in `SEQLAB_CORPUS`, else the nearest `corpus` folder, else the cached default."""
    if named := os.environ.get("SEQLAB_CORPUS"):
        return Path(named)
    nearby = [folder / "corpus" for folder in (Path.cwd(), *Path.cwd().parents)]
    for folder in (*nearby, cache_folder() / DEFAULT_CORPUS):
        if (folder / "corpus.json").is_file():
            return folder
    raise SeqlabError("No corpus found: open the notebook inside the folder that it came in.")


def load_corpus(column: str = "upos") -> Corpus:
    """The course's treebank, with universal (`upos`) or language-specific (`xpos`) tags."""
    folder = find_corpus()
    about = json.loads((folder / "corpus.json").read_text(encoding="utf-8"))
    field = {"upos": 3, "xpos": 4}[column]
    splits = []
    for split in ("train", "dev", "test"):
        text = gzip.decompress((folder / f"{split}.conllu.gz").read_bytes()).decode()
        blocks = [[row.split("\t") for row in b.split("\n")] for b in text.strip().split("\n\n")]
        splits.append([[(row[1], row[field]) for row in block] for block in blocks])
    tags = sorted({tag for split in splits for sentence in split for _, tag in sentence})
    return Corpus(about["name"], about["title"], tags, *splits)
