"""The batched learning rules move the weights as the teaching forms do."""

import numpy as np
import pytest

from seqlab_solutions import crf, perceptron, window
from seqlab_solutions.taggers import losses
from seqlab_solutions.taggers.batches import Batch, plan_batches
from seqlab_solutions.taggers.lattice import Chain
from seqlab_solutions.taggers.learning import Learner, Recipe
from seqlab_solutions.taggers.optimisers import FIRST_SQUARE, Adagrad, Averaged
from seqlab_solutions.taggers.packing import pack

K, ROWS = 4, 30
CHAIN_ROWS = K + 2  # the teaching forms keep the chain in the first rows of the weights


def random_examples(count):
    random = np.random.default_rng(count)
    return [
        (random.integers(CHAIN_ROWS, ROWS, (n, 3)).tolist(), random.integers(K, size=n).tolist())
        for n in random.integers(1, 7, count)
    ]


def batch_of(examples):
    packing = pack(np.array([len(gold) for _, gold in examples]))
    rows, gold = (np.concatenate(part)[packing.order] for part in zip(*examples))
    return Batch(packing, rows.T, gold)


def as_one_matrix(weights, table):
    return np.vstack([table[:, :-1], table[:-1, -1], weights[CHAIN_ROWS:]])


def logistic_gradient(ids, gold, weights):
    gradient = np.zeros(weights.shape)
    for rows, tag in zip(ids, gold):
        np.add.at(gradient, rows, window.logistic_loss(window.tag_scores(rows, weights), tag)[1])
    return gradient


def mira_gradient(ids, gold, weights):
    return weights - crf.mira_epoch([(ids, gold)], weights, losses.MIRA_CAP)[0]


def perceptron_gradient(ids, gold, weights):
    return weights - perceptron.perceptron_epoch([(ids, gold)], weights, 1.0)[0]


@pytest.mark.parametrize(
    "loss, cost, teaching",
    [
        (losses.logistic, 0, logistic_gradient),
        (losses.likelihood, 0, crf.crf_gradient),
        (losses.best_rival, 0, perceptron_gradient),
        (losses.best_rival, 1, crf.hinge_gradient),
        (losses.mira, 1, mira_gradient),
    ],
)
@pytest.mark.parametrize("scale", [0.05, 1])
def test_a_batchs_gradient_is_the_sum_of_the_teaching_gradients(loss, cost, teaching, scale):
    examples, weights = random_examples(25), np.random.default_rng(0).normal(0, scale, (ROWS, K))
    batch = batch_of(examples)
    emission = weights[batch.rows].sum(axis=0) + cost * (np.arange(K) != batch.gold[:, None])
    gradient = loss(emission, Chain(weights[:K], weights[K], weights[K + 1]), batch)
    spread = np.zeros(weights.shape)
    np.add.at(spread, batch.rows, gradient.emission)
    expected = sum(teaching(ids, gold, weights) for ids, gold in examples)
    np.testing.assert_allclose(as_one_matrix(spread, gradient.chain), expected, atol=1e-9)


def test_with_one_sentence_a_batch_the_learner_is_the_averaged_perceptron():
    examples, start = random_examples(40), np.zeros((ROWS, K))
    learner = Learner(ROWS, K, Recipe(losses.best_rival, Averaged, 1.0, epochs=1), outside=None)
    for clock, example in enumerate(examples):
        learner.learn(batch_of([example]), clock / len(examples))
    _, updates = perceptron.perceptron_epoch(examples, start, 1.0)
    expected = perceptron.plain_average(start, updates)
    np.testing.assert_allclose(as_one_matrix(*learner.finish()), expected, atol=1e-4)


def test_sparse_adagrad_is_the_teaching_step_with_a_fading_size():
    random, fast = np.random.default_rng(0), Adagrad((3, 2), 0.5)
    weights, squares = np.zeros((3, 2)), np.full((3, 2), FIRST_SQUARE)
    for elapsed in (0, 0.25, 0.5):
        gradient = random.normal(size=(3, 2)) * random.integers(2, size=(3, 2))
        cells = np.flatnonzero(gradient)
        fast.descend(cells, gradient.take(cells).astype(np.float32), elapsed)
        weights, squares = crf.adagrad_step(weights, squares, gradient, 0.5 * (1 - elapsed))
    np.testing.assert_allclose(fast.finish(), weights, atol=1e-6)


def test_batches_hold_every_token_once_and_huge_sentences_in_pieces():
    lengths = np.array([5] * 700 + [10_000, 1, 201])
    packings = plan_batches(lengths, np.random.RandomState(0))
    assert sorted(np.concatenate([p.order for p in packings])) == list(range(lengths.sum()))
    assert max(len(packing.steps) for packing in packings) == 200
    assert sum(packing.width for packing in packings) == 700 + 50 + 1 + 2
