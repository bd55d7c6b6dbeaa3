"""A sentence a line: plain words, or `word/TAG` pairs."""

import logging
from collections.abc import Iterator, Sequence
from functools import partial

from seqlab.readers.passage import NumberedLines, Passage, shown
from seqlab.text_files import error_at

_log = logging.getLogger("seqlab")


def looks_slashed(sample: Sequence[str]) -> bool:
    lines = [line.split() for line in sample if line.strip()]
    if len(lines) > 1 and not any(map(_is_pair, lines[0])):
        del lines[0]  # a title
    tokens = [token for line in lines for token in line]
    return sum(_is_pair(token) and "://" not in token for token in tokens) > 0.7 * len(tokens)


def read_plain(lines: NumberedLines) -> Iterator[Passage]:
    for number, line in lines:
        words = line.split()
        yield Passage(words, [""] * len(words), [number] * len(words), partial(_write, words))


def read_slashed(lines: NumberedLines, name: str) -> Iterator[Passage]:
    for number, line in lines:
        tokens = line.split()
        if number == 1 and tokens and not any(map(_is_pair, tokens)):
            _log.warning("%s, line 1: %s was taken as a title.", name, shown(line))
            continue
        for token in tokens:
            if not _is_pair(token):
                raise error_at(name, number, f"{shown(token)} is not of the form word/TAG")
        pairs = [token.rpartition("/") for token in tokens]
        words, tags = [pair[0] for pair in pairs], [pair[2] for pair in pairs]
        yield Passage(words, tags, [number] * len(words), partial(_write, words))


def _is_pair(token: str) -> bool:
    word, _, tag = token.rpartition("/")
    return bool(word and tag)


def _write(words: list[str], tags: Sequence[str]) -> str:
    return " ".join([f"{word}/{tag}" for word, tag in zip(words, tags, strict=True)]) + "\n"
