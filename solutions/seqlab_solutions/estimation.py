"""Stage 1: a baseline tagger, and a hidden Markov model estimated by counting."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from seqlab.corpus import Sentence

UNKNOWN = "<unknown word>"


def most_frequent_tags(sentences: list[Sentence]) -> dict[str, str]:
    """A dict from each word in `sentences` to the tag that it has most often.

    A sentence is a list of (word, tag) pairs. Case matters: "May" and "may" are two words.
    If tags tie for a word, take the one that comes first in the alphabet.
    """
    counts: dict[str, Counter[str]] = {}
    for sentence in sentences:
        for word, tag in sentence:
            counts.setdefault(word, Counter())[tag] += 1
    return {word: max(sorted(seen), key=seen.__getitem__) for word, seen in counts.items()}


def accuracy(gold: list[list[str]], predicted: list[list[str]]) -> float:
    """The share of all tokens, from 0 to 1, whose predicted tag is the gold tag.

    Both arguments hold one list of tags for each sentence, and their lengths match.
    Every token counts the same, however long its sentence is. With no tokens, return 0.0.
    """
    hits = [g == p for tags, guesses in zip(gold, predicted) for g, p in zip(tags, guesses)]
    return sum(hits) / len(hits) if hits else 0.0


def unknown_accuracy(
    sentences: list[Sentence], predicted: list[list[str]], known: set[str]
) -> float:
    """The accuracy, from 0 to 1, on only those tokens whose word is not in `known`.

    `sentences` holds the (word, gold tag) pairs, and `predicted` one list of tags for each
    sentence. An unknown word counts each time that it occurs. If there is none, return 0.0.
    """
    hits = [
        guess == tag
        for sentence, guesses in zip(sentences, predicted)
        for (word, tag), guess in zip(sentence, guesses)
        if word not in known
    ]
    return sum(hits) / len(hits) if hits else 0.0


def count_transitions(
    sentences: list[Sentence], tags: list[str]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The counts (start, transition, stop), indexed by place in the list of K `tags`.

    start[b], shape (K,): how many sentences begin with tag b.
    transition[a, b], shape (K, K): how often b comes straight after a within a sentence.
    stop[a], shape (K,): how many sentences end with tag a.
    Every sentence has at least one word. A tag in `tags` may never occur.
    """
    K = len(tags)
    start, transition, stop = np.zeros(K), np.zeros((K, K)), np.zeros(K)
    for sentence in sentences:
        path = [tags.index(tag) for _, tag in sentence]
        start[path[0]] += 1
        for a, b in zip(path, path[1:]):
            transition[a, b] += 1
        stop[path[-1]] += 1
    return start, transition, stop


def build_vocabulary(sentences: list[Sentence], min_count: int) -> dict[str, int]:
    """A dict that numbers the words which occur at least `min_count` times in `sentences`.

    UNKNOWN is always there, as number 0. The words follow as 1, 2, 3, ... in the order that
    `sorted` gives. Count every occurrence of a word, whatever its tag. Case matters.
    """
    counts = Counter(word for sentence in sentences for word, _ in sentence)
    kept = sorted(word for word in counts if counts[word] >= min_count)
    return {word: w for w, word in enumerate([UNKNOWN, *kept])}


def count_emissions(
    sentences: list[Sentence], tags: list[str], vocabulary: dict[str, int]
) -> np.ndarray:
    """counts[b, w], shape (K, V): how often tag b is on the word that `vocabulary` numbers w.

    K is len(tags) and V is len(vocabulary), which includes UNKNOWN. A word that is not in
    `vocabulary` is counted as UNKNOWN, whose number is 0. Case matters.
    """
    counts = np.zeros((len(tags), len(vocabulary)))
    for sentence in sentences:
        for word, tag in sentence:
            counts[tags.index(tag), vocabulary.get(word, 0)] += 1
    return counts


def maximum_likelihood(counts: np.ndarray) -> np.ndarray:
    """A new table in which each row of `counts` is divided by that row's total.

    `counts` has shape (rows, outcomes), and holds integers or floats, none negative.
    A row whose total is 0 has nothing to estimate from: it stays all zeros, never NaN.
    """
    totals = counts.sum(axis=1, keepdims=True)
    return counts / np.where(totals > 0, totals, 1)


def add_alpha(counts: np.ndarray, alpha: float) -> np.ndarray:
    """A new table of probabilities, as if each outcome had been seen `alpha` more times.

    `counts` has shape (rows, outcomes), and holds integers or floats; alpha > 0.
    Each row of the result sums to 1.
    """
    outcomes = counts.shape[1]
    return (counts + alpha) / (counts.sum(axis=1, keepdims=True) + alpha * outcomes)


def smooth_transitions(
    start: np.ndarray, transition: np.ndarray, stop: np.ndarray, alpha: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Add-alpha probabilities (start, transition, stop) from counts of shapes (K,), (K, K), (K,).

    The counts, integers or floats, are a corpus's, from `count_transitions`; alpha > 0.
    A sentence starts in one of K ways, so `start` sums to 1. After tag a come K + 1 outcomes, a
    tag or the stop, and each gets alpha: transition[a].sum() + stop[a] is 1.
    """
    first = add_alpha(start[None, :], alpha)[0]
    after = add_alpha(np.column_stack([transition, stop]), alpha)
    return first, after[:, :-1], after[:, -1]


def joint_probability(
    columns: list[int],
    path: list[int],
    lexicon: np.ndarray,
    transition: np.ndarray,
    start: np.ndarray,
    stop: np.ndarray,
) -> float:
    """P(words, tags): the probability that the HMM generates these words with these tags.

    columns[t] is the number of word t in the vocabulary and path[t] the number of its tag; both
    lists have length T >= 1. lexicon[b, w], shape (K, V), is P(word w | tag b).
    transition[a, b], shape (K, K), is from a to b. `start` and `stop` have shape (K,).
    Take the numbers as they are: some may be 0, and rows need not sum to 1.
    """
    probability = start[path[0]] * stop[path[-1]]
    for a, b in zip(path, path[1:]):
        probability *= transition[a, b]
    for b, w in zip(path, columns):
        probability *= lexicon[b, w]
    return float(probability)


@dataclass(frozen=True)
class HMM:
    """A hidden Markov model with K tags and V words, in probabilities."""

    tags: list[str]
    vocabulary: dict[str, int]  # word -> column of `lexicon`; column 0 is UNKNOWN
    lexicon: np.ndarray  # (K, V): P(word w | tag b)
    transition: np.ndarray  # (K, K): P(b comes next | a)
    start: np.ndarray  # (K,): P(b comes first)
    stop: np.ndarray  # (K,): P(the sentence ends | a)


def train_hmm(
    sentences: list[Sentence], tags: list[str], alpha: float = 0.01, min_count: int = 2
) -> HMM:
    """Count and smooth. Words seen fewer than `min_count` times stand in for unknown words."""
    vocabulary = build_vocabulary(sentences, min_count)
    lexicon = add_alpha(count_emissions(sentences, tags, vocabulary), alpha)
    start, transition, stop = smooth_transitions(*count_transitions(sentences, tags), alpha)
    return HMM(tags, vocabulary, lexicon, transition, start, stop)


def emission_table(hmm: HMM, words: list[str]) -> np.ndarray:
    """emission[t, b], shape (T, K): P(words[t] | tag b), with unknown words read as UNKNOWN."""
    return hmm.lexicon[:, [hmm.vocabulary.get(word, 0) for word in words]].T
