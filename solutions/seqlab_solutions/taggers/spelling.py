"""What can be seen in a word, or a sentence, without knowing any tags."""

import zlib

import numpy as np

from seqlab_solutions.taggers.hashing import combine
from seqlab_solutions.taggers.packing import first_tokens
from seqlab_solutions.taggers.text import Text
from seqlab_solutions.window import word_shape

OTHER, DIGIT, LOWER, TITLE, UPPER = range(5)


def case_of(word: str) -> int:
    first = word[:1]
    if first.isupper():
        return UPPER if len(word) > 1 and word.isupper() else TITLE
    return LOWER if first.isalpha() else DIGIT if first.isdigit() else OTHER


def spelling_views(words: list[str]) -> dict[str, np.ndarray]:
    """A number for each word under each way of looking at it."""
    lower = [word.lower() for word in words]
    shapes = [zlib.crc32(word_shape(word).encode(errors="replace")) for word in words]
    return {
        "bias": np.zeros(len(words)),
        "case": np.array([case_of(word) for word in words]),
        "shape": np.array(shapes),
        "length": np.minimum([len(word) for word in words], 14),
        **_beginnings("prefix", lower, 4),
        **_beginnings("suffix", [word[::-1] for word in lower], 5),
    }


def _beginnings(name: str, words: list[str], longest: int) -> dict[str, np.ndarray]:
    # NumPy cuts or pads each word to the width asked for, at four bytes a character.
    letters = np.array(words, dtype=f"U{longest}").view(np.uint32).reshape(-1, longest)
    views, key = {}, np.zeros(len(words), np.uint64)
    for n in range(longest):
        views[f"{name}{n + 1}"] = key = combine(key, letters[:, n])
    return views


def sentence_views(text: Text, spelling: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    """A number for each token that describes its whole sentence.

    A capital says little in a headline, and its absence little in a message that has none.
    """
    case, firsts = spelling["case"][text.tokens], first_tokens(text.lengths)
    capital = case >= TITLE
    capitals = np.add.reduceat(capital, firsts, dtype=int) - capital[firsts]
    words = np.add.reduceat(case >= LOWER, firsts, dtype=int) - (case[firsts] >= LOWER)
    last = text.tokens[firsts + text.lengths - 1]
    views = {
        "style": 2 * np.minimum(3 * capitals // np.maximum(words, 1), 2) + capital[firsts],
        "size": np.digitize(text.lengths, [2, 4, 8]),
        "closing": spelling["prefix1"][last] * (spelling["case"][last] == OTHER),
    }
    return {name: np.repeat(view, text.lengths) for name, view in views.items()}
