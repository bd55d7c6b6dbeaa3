"""Stage 6's interpolated trigrams, holding only those that were seen.

A full table for 500 tags would have 125 million cells.
"""

import numpy as np

from seqlab_solutions.taggers.hashing import KeyTable

# Keeps every score finite when deleted interpolation gives the unigrams no weight.
_LEAST_PROBABILITY = 1e-30


def seen_trigrams(gold: np.ndarray, lengths: np.ndarray, n_tags: int) -> np.ndarray:
    """Four rows: a, b, c and the count of each distinct trigram. Tag `n_tags` is the boundary."""
    sentence = np.repeat(np.arange(len(lengths)), lengths)
    padded = np.full(len(gold) + 2 * len(lengths) + 2, n_tags, np.int64)
    padded[np.arange(len(gold)) + 2 * sentence + 2] = gold
    a, b, c = padded[:-2], padded[1:-1], padded[2:]
    real = (b != n_tags) | (c != n_tags)
    shape = (n_tags + 1,) * 3
    cells, counts = np.unique(np.ravel_multi_index((a, b, c), shape)[real], return_counts=True)
    return np.array([*np.unravel_index(cells, shape), counts])


class TrigramTable:
    def __init__(self, trigrams: np.ndarray, n_tags: int) -> None:
        a, b, c, counts = trigrams
        self._size = size = n_tags + 1
        contexts = np.bincount(a * size + b, counts, size * size).reshape(size, size)
        bigrams = np.bincount(b * size + c, counts, size * size).reshape(size, size)
        unigrams, followed = bigrams.sum(axis=0), bigrams.sum(axis=1)

        numerators = np.array([unigrams[c], bigrams[b, c], counts])
        denominators = np.array([np.full(len(c), counts.sum()), followed[b], contexts[a, b]])
        held_out = (numerators - 1) / np.maximum(denominators - 1, 1)
        winners = held_out == held_out.max(axis=0)
        weights = (winners / winners.sum(axis=0)) @ counts / counts.sum()

        unigram = unigrams / counts.sum()
        bigram = np.where(followed[:, None], bigrams / np.maximum(followed, 1)[:, None], unigram)
        shorter = weights[0] * unigram + weights[1] * bigram
        self._seen = KeyTable(self._keys(a, b, c))
        self._seen_scores = _log(np.r_[0, shorter[b, c] + weights[2] * counts / contexts[a, b]])
        # For an unseen trigram: after a pair that was seen, and after one that was not.
        self._unseen_scores = _log(np.array([shorter, shorter + weights[2] * bigram]))
        self._new_context = (contexts == 0).astype(np.intp)

    def scores(self, a: np.ndarray, b: np.ndarray, c: np.ndarray) -> np.ndarray:
        """log P(c | a, b) for each place in the three arrays."""
        seen = self._seen.find(self._keys(a, b, c))
        unseen = self._unseen_scores[self._new_context[a, b], b, c]
        return np.where(seen > 0, self._seen_scores[seen], unseen)

    def _keys(self, a: np.ndarray, b: np.ndarray, c: np.ndarray) -> np.ndarray:
        return ((a * self._size + b) * self._size + c).astype(np.uint64)


def _log(probabilities: np.ndarray) -> np.ndarray:
    return np.log(np.maximum(probabilities, _LEAST_PROBABILITY))
