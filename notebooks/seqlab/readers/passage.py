"""What every format's reader yields, and the limits that they share."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from seqlab.errors import SeqlabError
from seqlab.text_files import error_at

MAX_TAGS = 1_000
MAX_SENTENCE_LINES = 100_000

NumberedLines = Iterable[tuple[int, str]]


@dataclass(frozen=True)
class Passage:
    """A sentence as it stood in a file. Stray comments and blank lines have no words."""

    words: list[str]
    tags: list[str]  # "" where the file gives none
    lines: Sequence[int]  # where each word stood
    with_tags: Callable[[Sequence[str]], str]  # the passage's text, with these tags put in


def too_long(name: str, line: int) -> SeqlabError:
    cause = f"a sentence runs past the limit of {MAX_SENTENCE_LINES:,} lines"
    return error_at(name, line, f"{cause}: put an empty line after each sentence")


def shown(text: str) -> str:
    """A piece of the file, short and safe enough for a one-line message."""
    return repr(text if len(text) <= 40 else text[:40] + "…")
