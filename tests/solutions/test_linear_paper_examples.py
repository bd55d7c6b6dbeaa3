"""The sums that the notebooks of stages 4, 5 and 8 do on paper are the reference's."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from seqlab_solutions import crf, perceptron, window


def test_naive_bayes_on_three_examples():
    weights = window.naive_bayes_weights([([0, 1], 0), ([0, 1, 2], 0), ([0, 2], 1)], 3, 2, 1)
    assert_allclose(np.exp(weights), [[3 / 5, 2 / 5], [3 / 5, 1 / 3], [2 / 5, 2 / 3]])


def test_one_step_of_logistic_regression():
    weights, loss = window.logistic_epoch([([0, 2], 1)], np.zeros((3, 2)), 0.2)
    assert_allclose(weights, [[-0.1, 0.1], [0, 0], [-0.1, 0.1]])
    assert loss == pytest.approx(np.log(2))


def test_dogs_chase_dogs_is_learnt_in_one_update():
    ids, gold = [[4, 5], [4, 6], [4, 5]], [0, 1, 0]
    before = np.array([[1, 2], [1, -2], [1, 0], [0, -1], [1, 0], [2, 1], [3, 1]], dtype=float)
    after, updates = perceptron.perceptron_epoch([(ids, gold)] * 2, before, 1.0)
    first = {(6, 1): 1, (4, 1): 1, (0, 1): 1, (1, 0): 1, (6, 0): -1, (4, 0): -1, (0, 0): -2}
    assert updates == [first, {}]
    counts = [perceptron.global_features(ids, path, 2) for path in (gold, [0, 0, 0])]
    scores = [[perceptron.global_score(each, w) for each in counts] for w in (before, after)]
    assert scores == [[11, 13], [13, 5]]


def test_one_cell_over_five_sentences():
    updates = [{}, {(0, 0): 2}, {}, {}, {(0, 0): -1}]
    assert_allclose(perceptron.lazy_average(np.ones((1, 1)), updates), [[2.4]])


def test_dogs_bark_under_each_loss():
    ids, gold, weights = [[4], [5]], [0, 1], np.zeros((6, 2))
    weights[4, 0], weights[0, 1] = np.log([2, 3])
    assert crf.crf_loss(ids, gold, weights) == pytest.approx(0.51, abs=0.005)
    expected = [[0.2, 0.6], [0.1, 0.1], [0.8, 0.2], [0.3, 0.7], [0.8, 0.2], [0.3, 0.7]]
    assert_allclose(crf.expected_features(ids, weights), expected)
    assert crf.cost_augmented_path(ids, gold, weights) == [1, 0]
    assert crf.hinge_loss(ids, gold, [1, 0], weights) == pytest.approx(0.21, abs=0.005)
    assert crf.hinge_loss(ids, gold, [0, 0], weights) == 0
    assert crf.mira_step(ids, gold, [1, 0], weights, 1) == pytest.approx(0.021, abs=0.0005)
