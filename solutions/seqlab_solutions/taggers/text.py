"""Sentences as arrays of numbers, so that work on a word's spelling is done once for the word."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np


@dataclass(frozen=True)
class Text:
    """One or more sentences, none of them empty."""

    words: list[str]  # each distinct word once
    tokens: np.ndarray  # for each token in reading order, its index in `words`
    lengths: np.ndarray  # of the sentences

    @classmethod
    def of(cls, sentences: Sequence[Sequence[str]]) -> "Text":
        running = list(chain.from_iterable(sentences))
        index = {word: w for w, word in enumerate(dict.fromkeys(running))}
        tokens = np.fromiter(map(index.__getitem__, running), np.intp, len(running))
        return cls(list(index), tokens, np.array([len(sentence) for sentence in sentences]))


def look_up(index: dict[str, int], keys: Sequence[str]) -> np.ndarray:
    """The number of each key, and 0 for one that is not there."""
    return np.array([index.get(key, 0) for key in keys], dtype=np.intp)
