"""Turning an instructor's treebank folder into a course's corpus."""

import re
import shutil
from pathlib import Path

from seqlab.corpus import SPLITS
from seqlab.errors import SeqlabError
from seqlab.readers import read_passages, read_tagged
from seqlab.text_files import read_lines
from seqlab_autograder.datasets.corpus_folder import About, Words, write_corpus

MIN_SENTENCES = 10

_DATA_FILE = re.compile(r"\.(conllu|conll|tsv|csv)(\.gz)?$", re.IGNORECASE)
_SPLIT_NAMES = {"train": "train(ing)?", "dev": "dev(el|elopment)?|valid(ation)?", "test": "test"}
_PAPERS = ("licen", "copying", "readme")
_ONE_IN = 10


def convert_treebank(source: Path, folder: Path) -> list[str]:
    """Fill the empty `folder` from `source`, and return what the instructor should know."""
    files = _files_by_split(source)
    splits = {split: [s for file in files[split] for s in _read(file)] for split in SPLITS}
    if len(splits["train"]) < MIN_SENTENCES:
        raise SeqlabError(
            f"{source} has {len(splits['train'])} training sentences, "
            f"and a course needs at least {MIN_SENTENCES}."
        )
    notes = []
    for split in ("test", "dev"):
        if not splits[split]:
            train = splits["train"]
            splits[split] = train[_ONE_IN // 2 :: _ONE_IN]
            del train[_ONE_IN // 2 :: _ONE_IN]
            notes.append(
                f"There is no {split} split, so every tenth training sentence "
                f"({len(splits[split]):,} in all) is set aside as one."
            )
    papers = [p for p in source.iterdir() if p.is_file() and p.name.lower().startswith(_PAPERS)]
    for paper in papers:
        shutil.copyfile(paper, folder / paper.name)
    name = source.resolve().name
    about = About(
        name=f"own:{name}",  # never mistaken for the default, whose figures the notebooks quote
        title=_title(name),
        licence=_metadata(papers, "License") or "see the licence file",
        credit=_metadata(papers, "Contributors") or "see the README file",
        changes=" ".join(["Only words and tags are kept.", *notes]),
    )
    write_corpus(folder, about, splits)
    if all(paper.name.lower().startswith("readme") for paper in papers):
        notes.append(f"{source} has no licence file: make sure that you may hand the corpus out.")
    return notes


def _files_by_split(source: Path) -> dict[str, list[Path]]:
    """Files are placed by their names; with no training file, the unnamed ones serve."""
    visible = sorted(p for p in source.iterdir() if p.is_file() and not p.name.startswith("."))
    found = [path for path in visible if _DATA_FILE.search(path.name)]
    found = [path for path in found if ".conllu" in path.name.lower()] or found
    found = [path for path in found if path.with_suffix("") not in found]  # x and x.gz are one
    found = found or [path for path in visible if _split_of(path)]
    files = {split: [path for path in found if _split_of(path) == split] for split in SPLITS}
    files["train"] = files["train"] or [path for path in found if not _split_of(path)]
    for split in ("dev", "test"):  # many small treebanks come with no training split
        if not files["train"]:
            files["train"], files[split] = files[split], []
    if not files["train"]:
        raise SeqlabError(f"{source} holds no treebank: expected files such as train.conllu.")
    return files


def _split_of(path: Path) -> str | None:
    for part in reversed(re.split(r"[^a-z]+", path.name.lower())):
        for split, pattern in _SPLIT_NAMES.items():
            if re.fullmatch(pattern, part):
                return split
    return None


def _read(file: Path) -> list[Words]:
    sentences = list(read_tagged(file))
    if ".conllu" in file.name.lower():
        second = [p.tags for p in read_passages(file, column="xpos") if p.words]
    else:
        second = [["_"] * len(sentence) for sentence in sentences]
    return [
        [(_cell(word), _cell(tag), xpos or "_") for (word, tag), xpos in zip(sentence, tags)]
        for sentence, tags in zip(sentences, second, strict=True)
    ]


def _cell(text: str) -> str:
    return text.replace("\t", " ")


def _title(name: str) -> str:
    words = re.sub(r"(?i)^ud[-_ ]|-(master|main)$", "", name).replace("_", " ").replace("-", " ")
    return f"{words.title() if words.islower() else words} treebank"


def _metadata(papers: list[Path], key: str) -> str:
    """A line of the machine-readable part of a Universal Dependencies README."""
    for paper in papers:
        if paper.name.lower() in ("readme.md", "readme.txt"):
            for line in read_lines(paper):
                if line.startswith(f"{key}:"):
                    return line.partition(":")[2].strip()
    return ""
