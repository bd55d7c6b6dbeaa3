"""Stage 8: stage 5's model, trained by likelihood (the CRF) or by margins (hinge and MIRA)."""

from collections.abc import Callable, Iterator

import numpy as np

from seqlab_solutions.forward_backward import pair_posteriors, tag_posteriors
from seqlab_solutions.log_space import log_forward, log_viterbi
from seqlab_solutions.perceptron import (
    global_features,
    global_score,
    lazy_average,
    linear_lattice,
    perceptron_update,
    predict_path,
    shuffled,
)


def crf_loss(ids: list[list[int]], gold: list[int], weights: np.ndarray) -> float:
    """-log P(gold | words), where a path's probability is in proportion to exp(its score).

    `ids[t]` lists the feature rows of word t, and `gold[t]` is its tag; there is at least one word.
    The weights, shape (F, K), are finite, but a score may be as far from 0 as ±1000.
    """
    gold_score = global_score(global_features(ids, gold, weights.shape[1]), weights)
    return log_forward(*linear_lattice(ids, weights)) - gold_score


def expected_features(ids: list[list[int]], weights: np.ndarray) -> np.ndarray:
    """The mean of `global_features` over all paths, each weighted by its probability.

    The result is a dense array with the shape of the weights, (F, K), and their layout:
    K rows of transitions, the start row, the stop row, then the words' features.
    The arguments are as for `crf_loss`. A row that is listed twice for a word counts twice.
    """
    n_tags, lattice = weights.shape[1], linear_lattice(ids, weights)
    posteriors = tag_posteriors(*lattice)
    expected = np.zeros(weights.shape)
    expected[:n_tags] = pair_posteriors(*lattice).sum(axis=0)
    expected[n_tags], expected[n_tags + 1] = posteriors[0], posteriors[-1]
    for rows, posterior in zip(ids, posteriors):
        np.add.at(expected, rows, posterior)
    return expected


def crf_gradient(ids: list[list[int]], gold: list[int], weights: np.ndarray) -> np.ndarray:
    """The derivative of `crf_loss` by each weight, as a dense array of shape (F, K)."""
    gradient = expected_features(ids, weights)
    for cell, count in global_features(ids, gold, weights.shape[1]).items():
        gradient[cell] -= count
    return gradient


def l2_penalty(weights: np.ndarray, strength: float) -> tuple[float, np.ndarray]:
    """(penalty, gradient): strength / 2 times the sum of the squared weights, and its derivative.

    Every weight is penalised, and the gradient has the shape of the weights. `strength` >= 0.
    """
    return float(strength / 2 * (weights**2).sum()), strength * weights


def soft_threshold(weights: np.ndarray, amount: float | np.ndarray) -> np.ndarray:
    """New weights, each moved towards 0 by `amount`, and left at exactly 0 if it gets there.

    `amount` >= 0 is one number for all the weights, or an array of their shape with one for each.
    """
    return np.sign(weights) * np.maximum(np.abs(weights) - amount, 0)


def adagrad_step(
    weights: np.ndarray, squares: np.ndarray, gradient: np.ndarray, step: float
) -> tuple[np.ndarray, np.ndarray]:
    """(new weights, new squares) after one step of Adagrad. All the arrays have one shape.

    `squares` holds each weight's sum of squared gradients so far: add this gradient's first.
    Then each weight moves downhill by step * gradient / (sqrt(new squares) + 1e-8).
    """
    squares = squares + gradient**2
    return weights - step * gradient / (np.sqrt(squares) + 1e-8), squares


def batch_gradient(
    gradient_of: Callable, batch: list[tuple[list[list[int]], list[int]]], weights: np.ndarray
) -> np.ndarray:
    """The mean of `gradient_of(ids, gold, weights)` over a mini-batch.

    A sentence uses few of the rows, so each is handed a small matrix of just its own.
    """
    total = np.zeros(weights.shape)
    for ids, gold in batch:
        rows = sorted(set(range(weights.shape[1] + 2)).union(*ids))
        place = {row: i for i, row in enumerate(rows)}
        small_ids = [[place[row] for row in own] for own in ids]
        total[rows] += gradient_of(small_ids, gold, weights[rows]) / len(batch)
    return total


def train_adagrad(
    gradient_of: Callable,
    examples: list[tuple[list[list[int]], list[int]]],
    shape: tuple[int, int],
    epochs: int,
    step: float = 0.1,
    l2: float = 0.0,
    l1: float = 0.0,
    batch_size: int = 50,
) -> Iterator[np.ndarray]:
    """Minimise the mean loss of a sentence plus the penalties; yield each epoch's weights."""
    weights, squares = np.zeros(shape), np.zeros(shape)
    for epoch in range(1, epochs + 1):
        order = shuffled(examples, epoch)
        for first in range(0, len(order), batch_size):
            gradient = batch_gradient(gradient_of, order[first : first + batch_size], weights)
            if l2:
                gradient += l2_penalty(weights, l2)[1]
            weights, squares = adagrad_step(weights, squares, gradient, step)
            if l1:
                weights = soft_threshold(weights, l1 * step / (np.sqrt(squares) + 1e-8))
        yield weights


def hamming_cost(gold: list[int], path: list[int]) -> int:
    """The number of words that the path tags wrongly."""
    return sum(a != b for a, b in zip(gold, path))


def cost_augmented_path(ids: list[list[int]], gold: list[int], weights: np.ndarray) -> list[int]:
    """A path with the highest score plus `hamming_cost`, in time proportional to T * K * K.

    There is at least one word. The gold path itself may win. On a tie, any best path is right.
    """
    emission, transition, start, stop = linear_lattice(ids, weights)
    wrong = np.arange(weights.shape[1]) != np.array(gold)[:, None]
    path, _ = log_viterbi(emission + wrong, transition, start, stop)
    return path


def hinge_loss(
    ids: list[list[int]], gold: list[int], rival: list[int], weights: np.ndarray
) -> float:
    """By how much the gold path fails to beat `rival` by a margin of the rival's `hamming_cost`.

    `rival` is any path. The loss is 0 if the gold path wins by that margin or more.
    """
    difference = perceptron_update(ids, gold, rival, weights.shape[1], 1.0)
    return max(0.0, hamming_cost(gold, rival) - global_score(difference, weights))


def hinge_gradient(ids: list[list[int]], gold: list[int], weights: np.ndarray) -> np.ndarray:
    """The derivative of the hinge loss against the worst rival, which is the structured hinge."""
    rival = cost_augmented_path(ids, gold, weights)
    gradient = np.zeros(weights.shape)
    for cell, change in perceptron_update(ids, gold, rival, weights.shape[1], 1.0).items():
        gradient[cell] = -change
    return gradient


def mira_step(
    ids: list[list[int]], gold: list[int], rival: list[int], weights: np.ndarray, cap: float
) -> float:
    """The smallest step of `perceptron_update` that brings `hinge_loss` to 0, but at most `cap`.

    `cap` > 0. If the two paths have the same global features, no step can help: return 0.
    """
    difference = perceptron_update(ids, gold, rival, weights.shape[1], 1.0)
    squared_length = sum(count**2 for count in difference.values())
    if squared_length == 0:
        return 0.0
    return min(cap, hinge_loss(ids, gold, rival, weights) / squared_length)


def mira_epoch(
    examples: list[tuple[list[list[int]], list[int]]], weights: np.ndarray, cap: float
) -> tuple[np.ndarray, list[dict[tuple[int, int], float]]]:
    """Like `perceptron_epoch`, but against the worst rival, and with MIRA's step."""
    weights, updates = weights.copy(), []
    for ids, gold in examples:
        rival = cost_augmented_path(ids, gold, weights)
        step = mira_step(ids, gold, rival, weights, cap)
        updates.append(perceptron_update(ids, gold, rival, weights.shape[1], step))
        for cell, change in updates[-1].items():
            weights[cell] += change
    return weights, updates


def train_mira(
    examples: list[tuple[list[list[int]], list[int]]],
    shape: tuple[int, int],
    epochs: int,
    cap: float = 0.1,
) -> Iterator[np.ndarray]:
    """After each epoch of MIRA, yield the average of all the weights so far."""
    weights, total = np.zeros(shape), np.zeros(shape)
    for epoch in range(1, epochs + 1):
        before = weights
        weights, updates = mira_epoch(shuffled(examples, epoch), before, cap)
        total += lazy_average(before, updates)
        yield total / epoch


def vote_tags(paths: list[list[int]], votes: list[int], n_tags: int) -> list[int]:
    """For each word, the tag with the most votes, if `paths[i]` casts `votes[i]` > 0 votes.

    There is at least one path, and all have the same length T >= 1. Each word is decided alone,
    so the result need not be one of the paths. On a tie, any of the tied tags is right.
    """
    tally = np.zeros((len(paths[0]), n_tags))
    for path, count in zip(paths, votes):
        tally[np.arange(len(path)), path] += count
    return tally.argmax(axis=1).tolist()


def voted_paths(
    sentences: list[list[list[int]]],
    updates: list[dict[tuple[int, int], float]],
    shape: tuple[int, int],
    voters: int,
) -> list[list[int]]:
    """Replay a perceptron's updates from 0, and let its weights vote on each sentence's ids.

    The updates are cut into stretches, and the weights at the end of each get its length in
    votes. With as many voters as updates, this is the exact voted perceptron.
    """
    weights, ballots, votes = np.zeros(shape), [], []
    for stretch in np.array_split(range(len(updates)), min(voters, len(updates))):
        for clock in stretch:
            for cell, change in updates[clock].items():
                weights[cell] += change
        ballots.append([predict_path(ids, weights) for ids in sentences])
        votes.append(len(stretch))
    return [vote_tags(list(paths), votes, shape[1]) for paths in zip(*ballots)]
