"""Many sentences laid out so that one array operation advances them all by a word."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Packing:
    """Every first word, then every second word, and so on, longer sentences first.

    The sentences that reach a position are thus the first rows of the position before.
    """

    order: np.ndarray  # for each packed row, the index of its token in reading order
    sentence: np.ndarray  # for each packed row, the rank of its sentence
    steps: list[tuple[int, int]]  # for each position, its first row and its number of rows
    previous: np.ndarray  # for each row from `width` on, the row of the word before
    last: np.ndarray  # for each sentence, the row of its last word

    @property
    def width(self) -> int:
        """The number of sentences; rows `:width` are their first words."""
        return len(self.last)

    def unpack(self, packed: np.ndarray) -> np.ndarray:
        """The rows put back in reading order."""
        rows = np.empty_like(packed)
        rows[self.order] = packed
        return rows


def first_tokens(lengths: np.ndarray) -> np.ndarray:
    """Where each sentence begins when all are written one after another."""
    return np.cumsum(lengths) - lengths


def pack(lengths: np.ndarray, firsts: np.ndarray | None = None) -> Packing:
    """Pack one or more sentences, none empty, that begin at `firsts` (default: end to end)."""
    firsts = first_tokens(lengths) if firsts is None else firsts
    ranked = np.argsort(-lengths, kind="stable")
    widths = len(lengths) - np.cumsum(np.bincount(lengths))[:-1]
    offsets = first_tokens(widths)
    position = np.repeat(np.arange(len(widths)), widths)
    sentence = np.arange(len(position)) - offsets[position]
    return Packing(
        order=firsts[ranked][sentence] + position,
        sentence=sentence,
        steps=list(zip(offsets.tolist(), widths.tolist())),
        previous=(offsets[position - 1] + sentence)[len(lengths) :],
        last=offsets[lengths[ranked] - 1] + np.arange(len(lengths)),
    )
