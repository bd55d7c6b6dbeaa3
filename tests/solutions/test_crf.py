"""Stage 8's reference against brute force, finite differences, SciPy and CRFsuite."""

from functools import partial

import numpy as np
import pycrfsuite
import pytest
from linear_models import path_scores, score_by_hand, slopes, small_problems, with_update
from numpy.testing import assert_allclose
from scipy import optimize, special

from seqlab_solutions import crf, perceptron


def augmented_scores(ids, gold, weights):
    scores = path_scores(ids, weights)
    return {path: score + np.not_equal(path, gold).sum() for path, score in scores.items()}


def hinge_by_hand(ids, gold, weights):
    return max(augmented_scores(ids, gold, weights).values()) - score_by_hand(ids, gold, weights)


def noisy_examples():
    """Twelve sentences of three words, with two tags and the feature rows 4 to 7."""
    random = np.random.default_rng(0)
    sentences = random.integers(4, 8, size=(12, 3, 1))
    noisy = (sentences[..., 0] + (random.random((12, 3)) < 0.2)) % 2
    return list(zip(sentences.tolist(), noisy.tolist()))


def mean_loss(examples, weights):
    return np.mean([crf.crf_loss(ids, gold, weights) for ids, gold in examples])


@pytest.mark.parametrize("scale", [1, 300])
def test_the_loss_uses_the_sum_over_all_paths(scale):
    for ids, gold, weights in small_problems(100):
        scores = path_scores(ids, scale * weights)
        expected = special.logsumexp(list(scores.values())) - scores[tuple(gold)]
        assert crf.crf_loss(ids, gold, scale * weights) == pytest.approx(expected, abs=1e-9)


def test_expected_features_are_the_mean_over_all_paths():
    for ids, _, weights in small_problems(40):
        scores, zero = path_scores(ids, weights), np.zeros(weights.shape)
        counts = [perceptron.global_features(ids, path, weights.shape[1]) for path in scores]
        shares = special.softmax(list(scores.values()))
        mean = np.average([with_update(zero, cells) for cells in counts], 0, shares)
        assert_allclose(crf.expected_features(ids, weights), mean, atol=1e-12)


def test_the_crf_gradient_matches_finite_differences():
    for ids, gold, weights in small_problems(30):
        expected = slopes(partial(crf.crf_loss, ids, gold), weights)
        assert_allclose(crf.crf_gradient(ids, gold, weights), expected, atol=1e-7)


def test_the_hinge_gradient_matches_finite_differences_away_from_ties():
    for ids, gold, weights in list(small_problems(40))[1::2]:
        expected = slopes(partial(hinge_by_hand, ids, gold), weights)
        assert_allclose(crf.hinge_gradient(ids, gold, weights), expected, atol=1e-7)


def test_the_l2_gradient_matches_finite_differences():
    weights = np.array([[1.0, -2.0], [0.0, 3.0]])
    penalty, gradient = crf.l2_penalty(weights, 0.1)
    assert penalty == pytest.approx(0.7)
    assert_allclose(gradient, slopes(lambda w: crf.l2_penalty(w, 0.1)[0], weights), atol=1e-8)


def test_a_batch_on_its_own_rows_has_the_gradient_of_its_mean_loss():
    examples, weights = noisy_examples()[:4], np.random.default_rng(2).normal(size=(9, 2))
    expected = slopes(partial(mean_loss, examples), weights)
    assert_allclose(crf.batch_gradient(crf.crf_gradient, examples, weights), expected, atol=1e-7)


@pytest.mark.parametrize("weight", [-2, -0.3, 0, 0.5, 1.5])
def test_soft_thresholding_minimises_the_l1_penalty_plus_the_squared_move(weight):
    best = optimize.minimize_scalar(lambda w: 0.5 * abs(w) + (w - weight) ** 2 / 2).x
    assert crf.soft_threshold(np.array(weight), 0.5) == pytest.approx(best, abs=1e-6)


def test_adagrad_moves_by_the_step_over_the_root_of_the_count_under_a_steady_gradient():
    weights, squares = np.zeros(3), np.zeros(3)
    for _ in range(3):
        weights, squares = crf.adagrad_step(weights, squares, np.array([100, -0.1, 0]), 0.5)
    assert_allclose(weights, np.array([-0.5, 0.5, 0]) * (1 + 2**-0.5 + 3**-0.5), rtol=1e-6)


@pytest.mark.parametrize(("l1", "l2"), [(0, 0.1), (0.05, 0.1)])
def test_training_finds_the_distribution_that_crfsuite_finds(tmp_path, l1, l2):
    examples, trainer = noisy_examples(), pycrfsuite.Trainer(verbose=False)

    def named(ids):
        ends = [["start"], [], ["stop"]]
        return [[str(row) for row in rows] + end for rows, end in zip(ids, ends)]

    for ids, gold in examples:
        trainer.append(named(ids), [str(tag) for tag in gold])
    # CRFsuite sums the losses, and leaves the half out of its L2 penalty.
    trainer.set_params({"c1": l1 * len(examples), "c2": l2 * len(examples) / 2})
    trainer.set_params({"feature.possible_states": 1, "feature.possible_transitions": 1})
    trainer.train(str(tmp_path / "model"))
    tagger = pycrfsuite.Tagger()
    tagger.open(str(tmp_path / "model"))
    *_, weights = crf.train_adagrad(crf.crf_gradient, examples, (8, 2), 80, 0.5, l2, l1)
    for ids, gold in examples:
        tagger.set(named(ids))
        expected = tagger.probability([str(tag) for tag in gold])
        assert np.exp(-crf.crf_loss(ids, gold, weights)) == pytest.approx(expected, abs=1e-3)


def test_cost_augmented_decoding_finds_the_worst_rival():
    for ids, gold, weights in small_problems(200):
        rival, scores = (
            crf.cost_augmented_path(ids, gold, weights),
            augmented_scores(ids, gold, weights),
        )
        assert scores[tuple(rival)] == pytest.approx(max(scores.values()))
        expected = hinge_by_hand(ids, gold, weights)
        assert crf.hinge_loss(ids, gold, rival, weights) == pytest.approx(expected, abs=1e-9)


def test_the_hinge_bounds_the_errors_of_the_predicted_path():
    for ids, gold, weights in small_problems(200):
        loss = crf.hinge_loss(ids, gold, crf.cost_augmented_path(ids, gold, weights), weights)
        assert loss + 1e-9 >= crf.hamming_cost(gold, perceptron.predict_path(ids, weights))


@pytest.mark.parametrize("cap", [0.05, 100])
def test_miras_step_solves_its_quadratic_programme(cap):
    for ids, gold, weights in small_problems(30):
        rival, shape = [(tag + 1) % weights.shape[1] for tag in gold], weights.shape

        def slack_left(point, ids=ids, gold=gold, rival=rival, shape=shape):
            moved = point[1:].reshape(shape)
            lead = score_by_hand(ids, gold, moved) - score_by_hand(ids, rival, moved)
            return [point[0], point[0] + lead - np.not_equal(gold, rival).sum()]

        best = optimize.minimize(
            lambda point, w=weights: cap * point[0] + ((point[1:] - w.ravel()) ** 2).sum() / 2,
            np.append(0, weights),
            constraints={"type": "ineq", "fun": slack_left},
            tol=1e-10,
        )
        step = crf.mira_step(ids, gold, rival, weights, cap)
        update = perceptron.perceptron_update(ids, gold, rival, shape[1], step)
        assert_allclose(with_update(weights, update).ravel(), best.x[1:], atol=1e-4)


def test_averaged_mira_learns_a_rule():
    examples = [(ids, [rows[0] % 2 for rows in ids]) for ids, _ in noisy_examples()]
    *_, weights = crf.train_mira(examples, (8, 2), 3)
    assert all(perceptron.predict_path(ids, weights) == gold for ids, gold in examples)


def test_votes_are_weighed_word_by_word():
    assert crf.vote_tags([[0, 0], [1, 2], [1, 0], [2, 2]], [3, 2, 2, 4], 3)[1] == 2
    assert crf.vote_tags([[0, 1], [1, 0], [2, 0], [0, 2]], [2, 2, 2, 1], 3) == [0, 0]


def test_weights_that_survive_longer_have_more_votes():
    for_tag_one, far_back = {(4, 1): 1.0}, {(4, 0): 100.0}
    updates = [for_tag_one, {}, {}, far_back, {}]
    assert crf.voted_paths([[[4]]], updates, (5, 2), voters=5) == [[1]]
    assert perceptron.predict_path([[4]], perceptron.lazy_average(np.zeros((5, 2)), updates)) == [0]
