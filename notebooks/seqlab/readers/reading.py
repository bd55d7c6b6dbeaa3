"""Telling a file's format from its first lines, and handing it to that format's reader."""

import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from seqlab.corpus import Sentence
from seqlab.errors import SeqlabError
from seqlab.readers.columns import read_columns
from seqlab.readers.conllu import looks_like_conllu, read_conllu
from seqlab.readers.layout import find_layout, find_separator
from seqlab.readers.passage import MAX_TAGS, Passage, shown
from seqlab.readers.running_text import looks_slashed, read_plain, read_slashed
from seqlab.text_files import Source, error_at, name_of, read_lines

FORMATS = ("conllu", "columns", "slashed", "plain")

_SAMPLE_LINES = 60
_WORDS_TO_JUDGE_A_COLUMN = 2_000


def read_passages(
    source: Source,
    *,
    column: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
) -> Iterator[Passage]:
    """Text to be tagged, sentence by sentence. Any tags that it has may be empty."""
    return _passages(source, column, format, encoding, needs_tags=False)


def read_tagged(
    source: Source,
    *,
    column: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
) -> Iterator[Sentence]:
    """Tagged sentences. `column` is upos, xpos, a heading, or a column's number from 1."""
    name = name_of(source)
    seen: set[str] = set()
    words = blanks = first_blank = 0

    def refuse_empty_column() -> None:
        if 2 * blanks > words:
            cause = "the tag column is empty (`_`) for most words: choose another with --column"
            raise error_at(name, first_blank, cause)

    for passage in _passages(source, column, format, encoding, needs_tags=True):
        tags = passage.tags
        if "" in tags:
            at = tags.index("")
            cause = f"{shown(passage.words[at])} has no tag: add it, or choose the tags' column"
            raise error_at(name, passage.lines[at], f"{cause} with --column")
        if "_" in tags:
            blanks += tags.count("_")
            first_blank = first_blank or passage.lines[tags.index("_")]
        words += len(tags)
        if words >= _WORDS_TO_JUDGE_A_COLUMN:
            refuse_empty_column()
        seen.update(tags)
        if len(seen) > MAX_TAGS:
            cause = f"more tags than the limit of {MAX_TAGS:,}: is --column the right one?"
            raise SeqlabError(f"{name}, line {passage.lines[-1]}: {cause}")
        if tags:
            yield list(zip(passage.words, tags))
    refuse_empty_column()


def _passages(
    source: Source, column: str | None, format: str | None, encoding: str | None, needs_tags: bool
) -> Iterator[Passage]:
    name, lines = name_of(source), read_lines(source, encoding)
    if format not in (None, *FORMATS):
        raise SeqlabError(f"There is no format {format!r}. The formats: {', '.join(FORMATS)}.")
    sample = list(islice(lines, _SAMPLE_LINES)) if format in (None, "columns") else []
    numbered = enumerate(chain(sample, lines), 1)
    suffix = name.lower().removesuffix(".gz").rpartition(".")[2]
    if format is None and (suffix == "conllu" or looks_like_conllu(sample)):
        format = "conllu"
    elif format is None and looks_slashed(sample):
        format = "slashed"

    if format == "conllu":
        passages = read_conllu(numbered, name, column)
    elif format == "slashed":
        passages = read_slashed(numbered, name)
    elif format == "plain":
        passages = read_plain(numbered)
    else:
        sure = needs_tags or format == "columns" or suffix in ("csv", "tsv", "conll")
        separator = find_separator(sample, surely_columns=sure) or (format and " ")
        if separator:
            # When tagging, the new tags get a column of their own.
            layout = find_layout(sample, separator, column if needs_tags else None, name)
            passages = read_columns(numbered, name, layout)
        else:
            passages = read_plain(numbered)
    return map(_composed, passages)


def _composed(passage: Passage) -> Passage:
    """An accent typed as a letter and a mark is the same as the accented letter."""
    if unicodedata.is_normalized("NFC", " ".join(passage.words + passage.tags)):
        return passage
    words, tags = (
        [unicodedata.normalize("NFC", text) for text in texts]
        for texts in (passage.words, passage.tags)
    )
    return replace(passage, words=words, tags=tags)
