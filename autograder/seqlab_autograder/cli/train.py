"""Train a reference tagger on a tagged corpus.

The corpus may be CoNLL-U, columns, CSV, TSV or word/TAG lines, gzipped or not.
Tags of the form B-x, I-x and O are learnt as spans.
"""

import argparse
import os
from pathlib import Path

from seqlab.errors import SeqlabError
from seqlab.wording import counted
from seqlab_autograder.cli.text_options import add_text_options, tagged_sentences

EXAMPLE = "seqlab train en_ewt-ud-train.conllu --column xpos --output penn.model"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", metavar="CORPUS_FILE", help="or - for standard input")
    parser.add_argument(
        "--model",
        metavar="NAME",
        type=str.lower,
        help="baseline, hmm, tnt, window, perceptron, mira, hinge or crf (default: crf, the best)",
    )
    parser.add_argument("--output", metavar="FILE", type=Path, required=True, help="the model file")
    add_text_options(parser, default_column="upos")
    parser.add_argument(
        "--dev",
        metavar="FILE",
        help="held-out text to report on; for spans, it also sets precision against recall",
    )
    parser.add_argument("--epochs", metavar="N", type=int, help="passes over the corpus")
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="default: 0")


def run(options: argparse.Namespace) -> None:
    from tqdm import tqdm

    from seqlab.readers.conllu import FIELDS
    from seqlab_solutions.taggers import BEST_MODEL, evaluate, train

    _check_output(options.output, [options.corpus, options.dev])
    sentences = list(tagged_sentences(options.corpus, options, options.column))
    dev = list(tagged_sentences(options.dev, options, options.column)) if options.dev else None
    column = (options.column or "").lower()
    with tqdm(desc="training", unit=" batches", delay=1, leave=False, disable=None) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update()

        tagger = train(
            sentences,
            options.model or BEST_MODEL,
            dev=dev,
            epochs=options.epochs,
            seed=options.seed,
            column=column if column in FIELDS else None,
            progress=show,
        )
    tagger.save(options.output)
    size = f"{counted(len(sentences), 'sentence')}, {sum(map(len, sentences)):,} tokens"
    print(f"Trained {tagger.name} on {size} and {len(tagger.tags)} tags: {options.output}")
    if dev:
        found = evaluate(tagger, dev)
        f1 = f", span F1 {found.spans.f1:.2%}" if found.spans else ""
        print(f"On {options.dev}: accuracy {found.accuracy:.2%}{f1}")


def _check_output(output: Path, inputs: list[str | None]) -> None:
    """Refuse before the training, not after it."""
    if output.exists() and not output.is_file():
        raise SeqlabError(f"{output} is not an ordinary file: give --output a file's name.")
    read = [Path(name) for name in inputs if name and Path(name).exists()]
    if output.exists() and any(map(output.samefile, read)):
        raise SeqlabError(f"{output} is the corpus itself: give --output another name.")
    folder = next(folder for folder in output.absolute().parents if folder.exists())
    if not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise SeqlabError(f"{output} cannot be written: {folder} is not a writable folder.")
