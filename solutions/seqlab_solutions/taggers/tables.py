"""The baseline and the bigram HMM: models that look a word's scores up in a table."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from seqlab.corpus import Sentence
from seqlab_solutions import estimation
from seqlab_solutions.taggers.lattice import decode_text
from seqlab_solutions.taggers.model import Parts
from seqlab_solutions.taggers.text import Text, look_up


@dataclass(frozen=True)
class TableModel:
    words: list[str]
    rows: np.ndarray  # each word's row of `scores`; row 0 is for unknown words
    scores: np.ndarray
    chain: np.ndarray

    @cached_property
    def _row_of(self) -> dict[str, int]:
        return dict(zip(self.words, self.rows.tolist(), strict=True))

    def decode(self, text: Text, rules: np.ndarray) -> np.ndarray:
        emission = self.scores.take(look_up(self._row_of, text.words)[text.tokens], axis=0)
        return decode_text(emission, self.chain + rules, text.lengths)

    def parts(self) -> Parts:
        return {"words": self.words, "rows": self.rows, "scores": self.scores, "chain": self.chain}

    @classmethod
    def from_parts(cls, parts: Parts) -> Self:
        return cls(**parts)


def train_baseline(sentences: list[Sentence], tags: list[str]) -> TableModel:
    """Each word's most frequent tag, and for an unknown word the most frequent tag of all."""
    usual = estimation.most_frequent_tags(sentences)
    counts = Counter(tag for sentence in sentences for _, tag in sentence)
    row_of = {tag: row for row, tag in enumerate(tags, 1)}
    certain = np.eye(len(tags), dtype=np.float32)
    return TableModel(
        list(usual),
        np.array([row_of[tag] for tag in usual.values()]),
        np.vstack([certain[np.argmax([counts[tag] for tag in tags])], certain]),
        np.zeros((len(tags) + 1, len(tags) + 1), np.float32),
    )


def train_hmm(sentences: list[Sentence], tags: list[str]) -> TableModel:
    """Stage 1's model, in logs."""
    hmm = estimation.train_hmm(sentences, tags)
    words = list(dict.fromkeys(word for sentence in sentences for word, _ in sentence))
    chain = np.block([[hmm.transition, hmm.stop[:, None]], [hmm.start, np.ones(1)]])
    scores = np.log(hmm.lexicon.T).astype(np.float32, order="C")
    rows = look_up(hmm.vocabulary, words)
    return TableModel(words, rows, scores, np.log(chain).astype(np.float32))
