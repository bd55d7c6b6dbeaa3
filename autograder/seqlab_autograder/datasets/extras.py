"""The extra corpora: fetching them, and putting into a handout those that it may carry."""

import re
from pathlib import Path

from tqdm import tqdm

from seqlab.corpus import cache_folder
from seqlab.downloads import download, is_whole, mirror
from seqlab.extras import EXTRAS, PACKED_FOLDER
from seqlab_autograder.datasets.catalogue import dataset


def fetch_extra(name: str) -> Path:
    """The corpus's folder in the cache, fetched first if it is missing or damaged."""
    extra = dataset(name)
    size = sum(file.size for file in extra.files)
    with tqdm(desc=name, total=size, unit="B", unit_scale=True, disable=None, leave=False) as bar:
        return download(extra, cache_folder() / name, bar.update)


def pack_extras(notebook_text: str, corpus_folder: Path) -> list[str]:
    """Copy in the extras that a notebook loads, without the network. Returns warnings."""
    warnings = []
    for name in EXTRAS:
        extra = dataset(name)
        if not extra.shareable or not re.search(rf"load_extra\(\W+{name}\W", notebook_text):
            continue
        places = [place / name for place in (cache_folder(), mirror()) if place]
        if source := next((place for place in places if is_whole(extra, place)), None):
            packed = corpus_folder / PACKED_FOLDER / name
            packed.mkdir(parents=True, exist_ok=True)
            for file in extra.files:
                (packed / file.name).write_bytes((source / file.name).read_bytes())
        else:
            warnings.append(
                f"The handout lacks {extra.title}, which only ungraded runs use: students can "
                f"download it, or run `seqlab fetch {name}` and release again."
            )
    return warnings
