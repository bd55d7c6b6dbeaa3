"""Arguments of the commands that read tagged or untagged text."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from seqlab.corpus import Sentence
from seqlab.errors import SeqlabError
from seqlab.readers import FORMATS, read_tagged
from seqlab.text_files import name_of


def add_model_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", type=Path, help="a file from `seqlab train`")


def add_text_options(parser: argparse.ArgumentParser, default_column: str) -> None:
    parser.add_argument(
        "--column",
        help=f"the tags' column: upos, xpos, a heading or a number (default: {default_column})",
    )
    parser.add_argument("--format", choices=FORMATS, help="default: told from the first lines")
    parser.add_argument("--encoding", help="default: UTF-8, UTF-16 or Windows-1252, as found")


def source_of(name: str) -> Path | BinaryIO:
    return sys.stdin.buffer if name == "-" else Path(name)


def tagged_sentences(
    name: str, options: argparse.Namespace, column: str | None
) -> Iterator[Sentence]:
    """The sentences of a file that must have some."""
    source, empty = source_of(name), True
    for sentence in read_tagged(
        source, column=column, format=options.format, encoding=options.encoding
    ):
        empty = False
        yield sentence
    if empty:
        raise SeqlabError(f"{name_of(source)} holds no tagged words.")
