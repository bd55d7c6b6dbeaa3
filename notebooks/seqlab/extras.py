"""The corpora of the stage on spans, which a course may or may not have."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from seqlab.corpus import Corpus, Sentence, cache_folder, find_corpus
from seqlab.downloads import MANIFEST_FILE, download, mirror, read_manifest
from seqlab.errors import SeqlabError
from seqlab.readers import read_tagged
from seqlab.text_files import read_lines

PACKED_FOLDER = "extras"  # inside a handout's corpus folder


def _files(*names: str) -> Callable[[Path], list[list[Sentence]]]:
    return lambda folder: [list(read_tagged(folder / name, format="columns")) for name in names]


def _streusle(folder: Path) -> list[list[Sentence]]:
    """The published split, with every tenth training sentence set aside as dev data."""
    sentences: dict[str, Sentence] = {}
    for line in filter(None, read_lines(folder / "streusle.tags")):
        _, word, _, _, tag, *_, sentence_id = line.split("\t")
        sentences.setdefault(sentence_id, []).append((word, tag))
    train, test = (
        [sentences[key] for key in read_lines(folder / f"mwe-{split}.sentids") if key in sentences]
        for split in ("train", "test")
    )
    return [[s for index, s in enumerate(train) if index % 10 != 9], train[9::10], test]


_READERS = {
    "wnut17": _files("wnut17train.conll", "emerging.dev.conll", "emerging.test.annotated"),
    "ark-twpos": _files("oct27.train", "oct27.dev", "daily547.conll"),
    "streusle": _streusle,
}
EXTRAS = tuple(_READERS)


def find_extra(name: str) -> Path | None:
    """The corpus's folder in the handout, the cache or the mirror."""
    if name not in EXTRAS:
        raise SeqlabError(f"There is no extra corpus {name!r}. There are: {', '.join(EXTRAS)}.")
    places = [cache_folder(), mirror()]
    with suppress(SeqlabError):
        places.insert(0, find_corpus() / PACKED_FOLDER)
    return next((place / name for place in places if place and (place / name).is_dir()), None)


def missing_extras() -> list[str]:
    return [name for name in EXTRAS if not find_extra(name)]


def load_extra(name: str) -> Corpus | None:
    """An extra corpus; if it is not here, say how to get it and return None."""
    if folder := find_extra(name):
        return Corpus.of(name, name, _READERS[name](folder))
    print(
        f"The corpus {name} is not here, so the runs on it are skipped; no marks depend on it.\n"
        f'To get it, run download_extra("{name}") in a new cell, with a network, '
        "then run this cell again."
    )
    return None


def download_extra(name: str) -> None:
    """Fetch an extra corpus from its authors' repository into this computer's cache."""
    find_extra(name)
    dataset = read_manifest(find_corpus() / MANIFEST_FILE)[name]
    download(dataset, cache_folder() / name)
    print(f"{dataset.title} is ready. Licence: {dataset.licence}. Credit: {dataset.credit}.")
