"""Stage 5: score whole paths with one weight matrix, and learn it from mistakes.

The matrix has a column for each of the K tags. Its rows 0 to K - 1 are `transition`, row K is
`start`, row K + 1 is `stop`, and the rows from K + 2 on belong to the words' features.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from seqlab.corpus import Sentence
from seqlab_solutions.log_space import log_viterbi, safe_log
from seqlab_solutions.window import build_index, feature_ids, tag_scores


def chain_index(features: list[list[list[str]]], tags: list[str]) -> dict[str, int]:
    """The row of every feature in these sentences, after the K + 2 rows of the tag chain."""
    chain = [*(f"after={tag}" for tag in tags), "start", "stop"]
    return build_index([chain, *(own for sentence in features for own in sentence)])


def sentence_ids(features: list[list[str]], index: dict[str, int]) -> list[list[int]]:
    """The rows of each word's features."""
    return [feature_ids(own, index) for own in features]


def sentence_examples(
    features: list[list[list[str]]],
    sentences: list[Sentence],
    tags: list[str],
    index: dict[str, int],
) -> list[tuple[list[list[int]], list[int]]]:
    """An (ids, gold) example for each sentence, given the features of each."""
    return [
        (sentence_ids(named, index), [tags.index(tag) for _, tag in sentence])
        for named, sentence in zip(features, sentences)
    ]


def global_features(
    ids: list[list[int]], path: list[int], n_tags: int
) -> dict[tuple[int, int], float]:
    """How often the path uses each cell (row, tag) of the weights. Unused cells may be left out.

    `ids[t]` lists the feature rows of word t, and `path[t]` is its tag; there is at least one word.
    With K = n_tags, count (K, first tag), (K + 1, last tag), (a, b) for each step from tag a to
    tag b, and (f, path[t]) for each f in ids[t]. A row that is listed twice counts twice.
    """
    counts = Counter([(n_tags, path[0]), (n_tags + 1, path[-1])])
    counts.update(zip(path, path[1:]))
    counts.update((f, b) for rows, b in zip(ids, path) for f in rows)
    return dict(counts)


def global_score(counts: dict[tuple[int, int], float], weights: np.ndarray) -> float:
    """The dot product of the weights, shape (F, K), with a sparse vector {(row, tag): count}.

    A count may be any number, negative too. The weights are finite. No counts give 0.
    """
    return float(sum(count * weights[cell] for cell, count in counts.items()))


def hmm_weights(
    lexicon: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> np.ndarray:
    """Weights, shape (K + 2 + V, K), under which a path scores its log probability in the HMM.

    The arguments are probabilities: `lexicon[b, w]`, shape (K, V), is P(word w | tag b);
    `transition` has shape (K, K), and `start` and `stop` (K,). A zero becomes the weight -inf.
    The only feature of word w is the word itself, in row K + 2 + w.
    """
    return safe_log(np.vstack([transition, start, stop, lexicon.T]))


def linear_lattice(
    ids: list[list[int]], weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The (emission, transition, start, stop) scores that the weights give a sentence.

    Their shapes are (T, K), (K, K), (K,) and (K,), where T = len(ids) >= 1 and the weights have
    shape (F, K). `emission[t]` is the sum of the rows that `ids[t]` lists; it may list none.
    The weights begin with K rows of transitions, then the start row, then the stop row. A weight
    may be -inf, as an HMM's log probabilities may. Views of the weights are as good as copies.
    """
    n_tags = weights.shape[1]
    emission = np.array([tag_scores(rows, weights) for rows in ids])
    return emission, weights[:n_tags], weights[n_tags], weights[n_tags + 1]


def predict_path(ids: list[list[int]], weights: np.ndarray) -> list[int]:
    """A path with the highest score under the weights, shape (F, K): one tag index for each word.

    There is at least one word. If several paths tie, any of them is right.
    A weight may be -inf, but at least one path is possible.
    """
    path, _ = log_viterbi(*linear_lattice(ids, weights))
    return path


def perceptron_update(
    ids: list[list[int]], gold: list[int], predicted: list[int], n_tags: int, step: float
) -> dict[tuple[int, int], float]:
    """What to add to the weights, as {(row, tag): change}: `step` times gold minus predicted.

    `gold` and `predicted` are paths, and it is their `global_features` that are subtracted.
    Cells whose change is 0 may be left out, and training is faster if they are.
    """
    difference = dict(global_features(ids, gold, n_tags))
    for cell, count in global_features(ids, predicted, n_tags).items():
        difference[cell] = difference.get(cell, 0) - count
    return {cell: step * count for cell, count in difference.items() if count}


def perceptron_epoch(
    examples: list[tuple[list[list[int]], list[int]]], weights: np.ndarray, step: float
) -> tuple[np.ndarray, list[dict[tuple[int, int], float]]]:
    """(new weights, updates) after one pass over the (ids, gold) examples, in order.

    Decode each sentence with `predict_path` and the weights as they now are, and add its
    `perceptron_update` to them. `updates` has one entry for every sentence; that of a right
    sentence is empty, or holds only zeros.
    `weights`, floats of shape (F, K), must not change: copy it once, and work on the copy.
    """
    weights = weights.copy()
    updates = []
    for ids, gold in examples:
        update = perceptron_update(ids, gold, predict_path(ids, weights), weights.shape[1], step)
        for cell, change in update.items():
            weights[cell] += change
        updates.append(update)
    return weights, updates


def plain_average(weights: np.ndarray, updates: list[dict[tuple[int, int], float]]) -> np.ndarray:
    """The mean of the N = len(updates) >= 1 weight matrices that stand *after* each update.

    `weights`, shape (F, K), is the matrix before the first update, and is not one of the N.
    Each update is {(row, tag): change}. An empty one changes nothing, but still counts.
    """
    weights = weights.copy()
    total = np.zeros(weights.shape)
    for update in updates:
        for cell, change in update.items():
            weights[cell] += change
        total += weights
    return total / len(updates)


def lazy_average(weights: np.ndarray, updates: list[dict[tuple[int, int], float]]) -> np.ndarray:
    """The same result as `plain_average`, without touching the whole matrix for each update.

    The work for an update must be in proportion to the cells that it names. A few passes over
    the whole matrix, before and after the loop, are fine.
    """
    weights = weights.copy()
    total = np.zeros(weights.shape)
    counted = np.zeros(weights.shape)  # how many of the N matrices each cell's total covers
    for clock, update in enumerate(updates):
        for cell, change in update.items():
            total[cell] += (clock - counted[cell]) * weights[cell]
            counted[cell] = clock
            weights[cell] += change
    total += (len(updates) - counted) * weights
    return total / len(updates)


def shuffled(examples: list, seed: int) -> list:
    """The examples in a random order that is the same on every machine."""
    return [examples[i] for i in np.random.RandomState(seed).permutation(len(examples))]


def train_perceptron(
    examples: list[tuple[list[list[int]], list[int]]], n_features: int, n_tags: int, epochs: int
) -> Iterator[tuple[np.ndarray, np.ndarray, list[dict[tuple[int, int], float]]]]:
    """After each epoch, yield the last weights, the average of all so far, and its updates."""
    weights, total = np.zeros((n_features, n_tags)), np.zeros((n_features, n_tags))
    for epoch in range(1, epochs + 1):
        before = weights
        weights, updates = perceptron_epoch(shuffled(examples, epoch), before, 1.0)
        total += lazy_average(before, updates)
        yield weights, total / epoch, updates
