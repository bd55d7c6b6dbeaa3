"""Writing the small folder that `load_corpus` reads and every handout carries."""

import gzip
import json
import shutil
from dataclasses import asdict, dataclass
from pathlib import Path

from seqlab.corpus import ABOUT_FILE, FORMAT_VERSION, split_file
from seqlab.downloads import MANIFEST_FILE
from seqlab_autograder.datasets.catalogue import MANIFEST

# A sentence as (word, universal tag, language-specific tag).
Words = list[tuple[str, str, str]]


@dataclass(frozen=True)
class About:
    name: str
    title: str
    licence: str
    credit: str
    changes: str  # Creative Commons licences ask that changes be stated


def write_corpus(folder: Path, about: About, splits: dict[str, list[Words]]) -> None:
    for split, sentences in splits.items():
        text = "".join(map(_conllu, sentences))
        split_file(folder, split).write_bytes(gzip.compress(text.encode(), 6, mtime=0))
    record = json.dumps({"format": FORMAT_VERSION, **asdict(about)}, indent=2, ensure_ascii=False)
    (folder / ABOUT_FILE).write_text(record + "\n", encoding="utf-8")
    # With the pinned addresses at hand, a student can fetch what a handout may not carry.
    shutil.copyfile(MANIFEST, folder / MANIFEST_FILE)


def _conllu(sentence: Words) -> str:
    rows = (
        f"{position}\t{word}\t_\t{upos}\t{xpos}\t_\t_\t_\t_\t_\n"
        for position, (word, upos, xpos) in enumerate(sentence, 1)
    )
    return "".join(rows) + "\n"
