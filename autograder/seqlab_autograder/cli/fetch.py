"""Download and verify corpora, so that later commands need no network.

With no name: the default treebank, and also the extras if SEQLAB_MIRROR is set.
The cache is the folder in SEQLAB_CACHE, or else ~/.cache/seqlab.
"""

import argparse

EXAMPLE = "seqlab fetch all"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "names", metavar="NAME", nargs="*", help="ewt, wnut17, ark-twpos, streusle, or all"
    )


def run(options: argparse.Namespace) -> None:
    from seqlab.corpus import DEFAULT_CORPUS
    from seqlab.downloads import mirror
    from seqlab.extras import EXTRAS
    from seqlab_autograder.datasets.catalogue import dataset
    from seqlab_autograder.datasets.extras import fetch_extra
    from seqlab_autograder.datasets.treebank import fetch_treebank

    mirrored = [name for name in EXTRAS if (folder := mirror()) and (folder / name).is_dir()]
    names = options.names or [DEFAULT_CORPUS, *mirrored]
    if "all" in names:
        names = [DEFAULT_CORPUS, *EXTRAS]
    for corpus in [dataset(name) for name in names]:
        folder = fetch_treebank() if corpus.name == DEFAULT_CORPUS else fetch_extra(corpus.name)
        print(f"{corpus.title} ({corpus.licence}): {folder}")
