"""The corpora that seqlab knows how to fetch."""

from seqlab.downloads import MANIFEST_FILE, Dataset, read_manifest
from seqlab.errors import SeqlabError
from seqlab_autograder.resources import DATA

MANIFEST = DATA / MANIFEST_FILE


def dataset(name: str) -> Dataset:
    known = read_manifest(MANIFEST)
    if name not in known:
        raise SeqlabError(f"There is no corpus {name!r}. The corpora: {', '.join(known)}.")
    return known[name]
