"""Stage 6's TnT tagger: tag trigrams, a suffix model of unknown words, and a beam."""

from bisect import bisect_left, bisect_right
from functools import lru_cache
from typing import Self

import numpy as np

from seqlab_solutions.log_space import safe_log
from seqlab_solutions.taggers.beams import BEAM_WIDTH, beam_paths
from seqlab_solutions.taggers.model import Parts
from seqlab_solutions.taggers.packing import first_tokens, pack
from seqlab_solutions.taggers.text import Text
from seqlab_solutions.taggers.trigram_table import TrigramTable, seen_trigrams

_RARE = 10
_LONGEST_SUFFIX = 10
_MOST_EXTENSIONS = 2_000_000  # of states by tags, at one step of the search
_LAST_RESORT = -100.0  # the emission of a tag that a word never had, where the rules may force it


class SuffixModel:
    """Rare words spelt backwards and sorted, so that those with an ending lie side by side."""

    def __init__(self, seen: list[tuple[str, int, int]], n_tags: int) -> None:
        backwards = sorted((word[::-1], tag, count) for word, tag, count in seen)
        self._words = [word for word, _, _ in backwards]
        self._tags, self._counts = np.array([entry[1:] for entry in backwards]).T
        self._n_tags = n_tags
        self._estimate = lru_cache(maxsize=4096)(self._work_out)

    def posterior(self, word: str) -> np.ndarray:
        """P(tag | the word's ending)."""
        return self._estimate(word[::-1][:_LONGEST_SUFFIX])

    def _work_out(self, ending: str) -> np.ndarray:
        first = bisect_left(self._words, ending)
        end = bisect_right(self._words, ending, first, key=lambda word: word[: len(ending)])
        if first == end:
            return self._estimate(ending[:-1])
        counts = np.bincount(self._tags[first:end], self._counts[first:end], self._n_tags)
        shares = counts / counts.sum()
        return (shares + self._estimate(ending[:-1])) / 2 if ending else shares


class TrigramModel:
    def __init__(self, words: list[str], lexicon: np.ndarray, trigrams: np.ndarray) -> None:
        """The rows of `lexicon` are word, tag and count, sorted by word."""
        self.words, self._lexicon, self._trigrams = words, lexicon, trigrams
        numbers, tags, counts = lexicon
        self._tag_counts = np.bincount(tags, counts)
        n_tags = len(self._tag_counts)
        self._table = TrigramTable(trigrams, n_tags)
        bounds = np.searchsorted(numbers, np.arange(len(words) + 1)).tolist()
        self._places = dict(zip(words, map(slice, bounds, bounds[1:])))
        self._tags, self._shares = tags, counts / self._tag_counts[tags]

        totals = np.bincount(numbers, counts)[numbers]
        rare = lexicon[:, totals <= max(_RARE, totals.min())].T.tolist()
        seen = [(words[w], tag, count) for w, tag, count in rare]
        self._suffixes = {
            capital: SuffixModel([s for s in seen if s[0][:1].isupper() == capital] or seen, n_tags)
            for capital in (False, True)
        }

    def log_emissions(self, words: list[str]) -> np.ndarray:
        prior = self._tag_counts / self._tag_counts.sum()
        emission = np.zeros((len(words), len(prior)))
        for row, word in zip(emission, words):
            if place := self._places.get(word):
                row[self._tags[place]] = self._shares[place]
            else:
                row[:] = self._suffixes[word[:1].isupper()].posterior(word) / prior
        return safe_log(emission)

    def decode(self, text: Text, rules: np.ndarray) -> np.ndarray:
        emission = self.log_emissions(text.words)
        if np.isinf(rules).any():
            emission = np.maximum(emission, _LAST_RESORT)
        path, firsts = np.empty(len(text.tokens), np.intp), first_tokens(text.lengths)
        size = max(1, _MOST_EXTENSIONS // (BEAM_WIDTH * len(rules)))
        by_length = np.argsort(text.lengths)
        for group in np.split(by_length, range(size, len(by_length), size)):
            packing = pack(text.lengths[group], firsts[group])
            packed = emission[text.tokens[packing.order]]
            path[packing.order] = beam_paths(packed, self._table, rules, packing)
        return path

    def parts(self) -> Parts:
        return {"words": self.words, "lexicon": self._lexicon, "trigrams": self._trigrams}

    @classmethod
    def from_parts(cls, parts: Parts) -> Self:
        return cls(**parts)


def train_tnt(text: Text, gold: np.ndarray) -> TrigramModel:
    n_tags = int(gold.max()) + 1
    pairs, counts = np.unique(text.tokens * n_tags + gold, return_counts=True)
    lexicon = np.array([*np.divmod(pairs, n_tags), counts])
    return TrigramModel(text.words, lexicon, seen_trigrams(gold, text.lengths, n_tags))
