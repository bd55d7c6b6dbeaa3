"""Tag CoNLL-U, columns or plain lines, and write them to standard output.

CoNLL-U comes back with only the tag column changed, columns with one more column,
and plain text (a sentence a line, with spaces between tokens) as word/TAG.
"""

import argparse
import io
import select
import sys
from collections.abc import Callable
from typing import Any, BinaryIO, cast

from seqlab.readers import Passage, read_passages
from seqlab_autograder.cli.text_options import add_model_file, add_text_options, source_of

EXAMPLE = 'echo "Time flies like an arrow ." | seqlab tag penn.model'

_WORDS_AT_ONCE = 30_000


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_file(parser)
    parser.add_argument(
        "file", metavar="FILE", nargs="?", default="-", help="default: standard input"
    )
    add_text_options(parser, default_column="the model's")


def run(options: argparse.Namespace) -> None:
    from seqlab_solutions.taggers import load

    tagger = load(options.model)
    waiting: list[Passage] = []

    def write_waiting() -> None:
        passages = waiting.copy()
        waiting.clear()
        tags = tagger.tag_all(passage.words for passage in passages)
        text = "".join(passage.with_tags(own) for passage, own in zip(passages, tags))
        sys.stdout.buffer.write(text.encode())
        sys.stdout.buffer.flush()

    source, format = source_of(options.file), options.format
    if options.file == "-" and (sys.stdin.isatty() or not sys.stdin.seekable()):
        source = cast(BinaryIO, _Pipe(sys.stdin.buffer, write_waiting))
        # Telling the format would wait for many lines, and a person types sentences.
        format = format or ("plain" if sys.stdin.isatty() else None)
    column, words = options.column or tagger.column, 0
    try:
        for passage in read_passages(
            source, column=column, format=format, encoding=options.encoding
        ):
            waiting.append(passage)
            words += len(passage.words) + 1
            if words >= _WORDS_AT_ONCE:
                write_waiting()
                words = 0
    except _OutputFailed as failure:
        raise failure.args[0] from None
    finally:
        write_waiting()  # after a bad line too: all that came before it is given back


class _OutputFailed(Exception):
    """Carries an error in writing past the reader, which would blame it on the input."""


class _Pipe(io.RawIOBase):
    """A stream that answers what it has been sent before it waits for more."""

    name = "<stdin>"

    def __init__(self, stream: Any, before_waiting: Callable[[], None]) -> None:
        self._stream, self._before_waiting = stream, before_waiting

    def read(self, size: int = -1) -> bytes:
        return self._stream.read(size)

    def read1(self, size: int = -1) -> bytes:
        if not self._has_more():
            try:
                self._before_waiting()
            except OSError as error:
                raise _OutputFailed(error) from None
        return self._stream.read1(size)

    def _has_more(self) -> bool:
        try:
            return bool(select.select([self._stream], [], [], 0)[0])
        except OSError:  # Windows cannot tell
            return False
