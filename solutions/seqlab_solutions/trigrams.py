"""Stage 6: a trigram HMM, three models of unknown words, and beam search."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seqlab.corpus import Sentence
from seqlab_solutions.estimation import build_vocabulary, count_emissions, maximum_likelihood
from seqlab_solutions.log_space import safe_log
from seqlab_solutions.window import (
    build_index,
    feature_ids,
    softmax,
    tag_scores,
    train_logistic,
    word_features,
)


def count_trigrams(paths: list[list[int]], K: int) -> np.ndarray:
    """counts[a, b, c], shape (K + 1, K + 1, K + 1): how often tag c follows the tags a, b.

    Each path holds one sentence's T >= 1 tag numbers, from 0 to K - 1. The number K is the
    boundary: two of them stand before each path and one after it, so it has T + 1 trigrams.
    """
    counts = np.zeros((K + 1, K + 1, K + 1))
    for path in paths:
        padded = [K, K, *path, K]
        for a, b, c in zip(padded, padded[1:], padded[2:]):
            counts[a, b, c] += 1
    return counts


def interpolate(counts: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """P(c | a, b) at [a, b, c]: a weighted mixture of the unigram, bigram and trigram estimates.

    `counts` is as from `count_trigrams`: integers or floats, not all zero. Bigram and unigram
    counts are its sums over a, and over a and b. `weights`, (unigram, bigram, trigram), sums to 1.
    If b was never followed by anything, its bigram estimate is the unigram estimate; if the pair
    a, b never was, its trigram estimate is b's bigram estimate. So every [a, b] sums to 1.
    """
    estimate = counts.sum(axis=(0, 1)) / counts.sum()
    mixture = weights[0] * estimate
    for weight, seen in zip(weights[1:], [counts.sum(axis=0), counts]):
        totals = seen.sum(axis=-1, keepdims=True)
        estimate = np.where(totals > 0, seen / np.maximum(totals, 1), estimate)
        mixture = mixture + weight * estimate
    return mixture


def deleted_interpolation(counts: np.ndarray) -> np.ndarray:
    """The weights (unigram, bigram, trigram), shape (3,), summing to 1.

    `counts` is as from `count_trigrams`: integers or floats, not all zero. Each trigram (a, b, c)
    has as many votes as its count. They go to whichever of the three estimates of c is largest
    once 1 is taken from both its numerator and its denominator; 0 / 0 counts as 0. Estimates that
    tie exactly for largest share the votes equally. The weights are the shares of all the votes.
    """
    bigrams, unigrams = counts.sum(axis=0), counts.sum(axis=(0, 1))
    votes = np.zeros(3)
    for a, b, c in np.argwhere(counts):
        rows = [unigrams, bigrams[b], counts[a, b]]
        held_out = np.array([(row[c] - 1) / max(row.sum() - 1, 1) for row in rows])
        winners = held_out == held_out.max()
        votes += counts[a, b, c] * winners / winners.sum()
    return votes / votes.sum()


def good_turing_unknown(counts: np.ndarray) -> np.ndarray:
    """P(an unknown word | tag b), shape (K,): the share of b's tokens that are singletons.

    counts[b, w], shape (K, V), is how often word w has tag b, as integers or floats. A singleton
    is a word that occurs exactly once in all, over every tag. A tag that has no tokens gets 0.
    """
    singletons = counts[:, counts.sum(axis=0) == 1].sum(axis=1)
    return singletons / np.maximum(counts.sum(axis=1), 1)


def count_suffixes(tokens: list[tuple[str, int]], K: int, longest: int) -> dict[str, np.ndarray]:
    """A dict from each suffix to the counts, shape (K,), of the tags of the tokens that end in it.

    A token is (word, tag number), and counts once for each of its suffixes of 0 to `longest`
    letters. The empty suffix "" and a whole word are suffixes too. Case matters.
    Only suffixes that occur are keys, so no tokens give {}.
    """
    suffixes: dict[str, np.ndarray] = {}
    for word, b in tokens:
        for n in range(min(longest, len(word)) + 1):
            suffixes.setdefault(word[len(word) - n :], np.zeros(K))[b] += 1
    return suffixes


def suffix_posterior(word: str, suffixes: dict[str, np.ndarray], theta: float) -> np.ndarray:
    """P(tag | the ending of `word`), shape (K,), by successive abstraction.

    `suffixes` is as from `count_suffixes`, and holds "". Begin with the tag shares of "". Then
    for the word's last 1, 2, 3, ... letters, up to the whole word and while they are in
    `suffixes`, the estimate becomes (that suffix's tag shares + theta * estimate) / (1 + theta).
    theta is 0 or more.
    """
    estimate = suffixes[""] / suffixes[""].sum()
    for n in range(1, len(word) + 1):
        if word[-n:] in suffixes:
            counts = suffixes[word[-n:]]
            estimate = (counts / counts.sum() + theta * estimate) / (1 + theta)
    return estimate


def bayes_emission(posterior: np.ndarray, tag_counts: np.ndarray) -> np.ndarray:
    """P(tag | word) / P(tag), shape (K,): Bayes' rule for P(word | tag), less the factor P(word).

    `posterior`, shape (K,), is P(tag | word). P(tag) is the tag's share of `tag_counts`, shape
    (K,), integers or floats, not all zero. A tag whose count is 0 gets 0, whatever its posterior.
    Do not normalise the result, and do not take its log.
    """
    prior = tag_counts / tag_counts.sum()
    return np.divide(posterior, prior, out=np.zeros(len(prior)), where=prior > 0)


def pair_viterbi(emission: np.ndarray, trigram: np.ndarray) -> tuple[list[int], float]:
    """A best path and the sum of its scores, in time proportional to T * K * K * K.

    `emission` is (T, K) with T >= 1. trigram[a, b, c], shape (K + 1, K + 1, K + 1), scores c after
    a, b, where K is the boundary. A path has T emissions and T + 1 trigrams, as in
    `count_trigrams`, and never holds the boundary itself. Scores are in log space: any reals, or
    -inf. Any best path will do. If every path scores -inf, return any T tags, and -inf.
    """
    K = emission.shape[1]
    best = np.full((K + 1, K + 1), -np.inf)
    best[K, K] = 0.0
    pointers = []
    for scores in emission:
        candidates = best[:, :, None] + trigram
        pointers.append(candidates.argmax(axis=0))
        best = candidates.max(axis=0) + np.append(scores, -np.inf)
    finished = best + trigram[:, :, K]
    b, c = np.unravel_index(finished.argmax(), finished.shape)
    path = []
    for back in reversed(pointers):
        path.append(int(c))
        b, c = back[b, c], b
    return path[::-1], float(finished.max())


def prune(
    beam: dict[tuple[int, int], float], width: int, threshold: float
) -> dict[tuple[int, int], float]:
    """A new dict of the states, with their scores, that pass both of the beam's rules.

    `beam` maps at least one state, a pair of tags, to a finite log score.
    By count: a state is among the `width` (1 or more) best. Of states with equal scores, the
    smaller pair ranks higher: (0, 2) before (1, 0).
    By threshold: its score is at least the best score minus `threshold` (0 or more, or inf).
    """
    ranked = sorted(beam, key=lambda state: (-beam[state], state))
    floor = beam[ranked[0]] - threshold
    return {state: beam[state] for state in ranked[:width] if beam[state] >= floor}


def beam_search(
    emission: np.ndarray, trigram: np.ndarray, width: int, threshold: float
) -> tuple[list[int], float, int]:
    """(path, score, kept): the best path that survives the beam, its score, and the work done.

    Arrays and scores are as for `pair_viterbi`, but `trigram` is finite and every word has a tag
    with a finite emission. At each word, the last too: extend each state by each tag whose
    emission is not -inf, keep only the best path into each new state (any, on a tie), then
    `prune`. Add the closing trigram to the last survivors, and return any best of them.
    `kept` is the number of states left after pruning, summed over the T words.
    """
    K = emission.shape[1]
    beam, kept = {(K, K): 0.0}, 0
    paths: dict[tuple[int, int], list[int]] = {(K, K): []}
    for scores in emission:
        grown: dict[tuple[int, int], float] = {}
        longer = {}
        for c in np.flatnonzero(scores > -np.inf).tolist():
            for (a, b), so_far in beam.items():
                score = float(so_far + trigram[a, b, c] + scores[c])
                if score > grown.get((b, c), -np.inf):
                    grown[b, c], longer[b, c] = score, [*paths[a, b], c]
        beam, paths = prune(grown, width, threshold), longer
        kept += len(beam)
    score, path = max((beam[a, b] + trigram[a, b, K], paths[a, b]) for a, b in beam)
    return path, float(score), kept


def rare_tokens(
    sentences: list[Sentence], tags: list[str], most: int = 10
) -> list[tuple[str, int]]:
    """A (word, tag number) pair for each token whose word occurs at most `most` times."""
    tokens = [token for sentence in sentences for token in sentence]
    counts = Counter(word for word, _ in tokens)
    return [(word, tags.index(tag)) for word, tag in tokens if counts[word] <= most]


@dataclass(frozen=True)
class TrigramHMM:
    """All of a trigram tagger except its model of unknown words."""

    tags: list[str]
    vocabulary: dict[str, int]  # every training word -> its column
    counts: np.ndarray  # (K, V): how often word w has tag b
    lexicon: np.ndarray  # (K, V): P(word w | tag b), zeros and all
    trigram: np.ndarray  # (K + 1, K + 1, K + 1): log P(c | a, b)


def train_trigram_hmm(sentences: list[Sentence], tags: list[str]) -> TrigramHMM:
    """Interpolated trigrams, and a maximum-likelihood lexicon."""
    vocabulary = build_vocabulary(sentences, 1)
    counts = count_emissions(sentences, tags, vocabulary)
    paths = [[tags.index(tag) for _, tag in sentence] for sentence in sentences]
    trigrams = count_trigrams(paths, len(tags))
    # A tiny corpus can give the unigrams no weight, and the beam must not run into a dead end.
    trigram = np.log(np.maximum(interpolate(trigrams, deleted_interpolation(trigrams)), 1e-30))
    return TrigramHMM(tags, vocabulary, counts, maximum_likelihood(counts), trigram)


def log_emissions(hmm: TrigramHMM, guess: Callable, words: list[str]) -> np.ndarray:
    """The (T, K) log emissions. An unknown word's row comes from `guess(word)`."""
    rows = [hmm.lexicon[:, hmm.vocabulary[w]] if w in hmm.vocabulary else guess(w) for w in words]
    return safe_log(np.array(rows))


def suffix_guesser(
    hmm: TrigramHMM, rare: list[tuple[str, int]], longest: int = 10, theta: float = 1.0
) -> Callable:
    """Guess from the ending, with one table for capitalised words and one for the rest."""
    tables, tag_counts = {}, hmm.counts.sum(axis=1)
    for capital in (False, True):
        alike = [(word, b) for word, b in rare if word[0].isupper() == capital]
        tables[capital] = count_suffixes(alike or rare, len(hmm.tags), longest)
    return lambda word: bayes_emission(
        suffix_posterior(word, tables[word[0].isupper()], theta), tag_counts
    )


def classifier_guesser(hmm: TrigramHMM, rare: list[tuple[str, int]]) -> Callable:
    """Guess with logistic regression on the spelling: shape, prefixes, suffixes and so on."""

    def spelling(word: str) -> list[str]:
        # An unknown word's own name was never seen, so training must not lean on names either.
        return ["bias", *(f for f in word_features(word) if not f.startswith(("word=", "lower=")))]

    index, tag_counts = build_index(spelling(word) for word, _ in rare), hmm.counts.sum(axis=1)
    examples = [(feature_ids(spelling(word), index), b) for word, b in rare]
    weights, _ = train_logistic(examples, len(index), len(hmm.tags), epochs=2)
    return lambda word: bayes_emission(
        softmax(tag_scores(feature_ids(spelling(word), index), weights)), tag_counts
    )


def tnt_tag(hmm: TrigramHMM, guess: Callable, words: list[str]) -> list[str]:
    """Tag with TnT's beam: drop a state that is 1000 times less probable than the best."""
    emission = log_emissions(hmm, guess, words)
    path, _, _ = beam_search(emission, hmm.trigram, len(hmm.tags) ** 2, float(np.log(1000)))
    return [hmm.tags[b] for b in path]
