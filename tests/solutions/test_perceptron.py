"""Stage 5's reference against brute force, hmmlearn and a worked example."""

import numpy as np
import pytest
from all_paths import as_hmmlearn, random_hmm, with_end_mark
from linear_models import path_scores, score_by_hand, small_problems, with_update
from numpy.testing import assert_allclose, assert_array_equal

from seqlab_solutions import perceptron


def test_the_dot_product_is_the_score_of_the_path():
    for ids, gold, weights in small_problems(200):
        counts = perceptron.global_features(ids, gold, weights.shape[1])
        expected = score_by_hand(ids, gold, weights)
        assert perceptron.global_score(counts, weights) == pytest.approx(expected)


def test_the_bias_counts_tags_as_in_noah_smiths_lecture():
    bias, path = 5, ["BIO".index(tag) for tag in "BOOOOBIBOOBOOBOOOOO"]
    ids = [[bias]] * len(path)
    counts = perceptron.global_features(ids, path, 3)
    assert [counts[bias, tag] for tag in range(3)] == [5, 1, 13]
    update = perceptron.perceptron_update(ids, path, [2, *path[1:]], 3, 1.0)
    assert [update.get((bias, tag), 0) for tag in range(3)] == [1, 0, -1]


def test_the_predicted_path_is_the_best_of_all():
    for ids, _, weights in small_problems(200):
        scores = path_scores(ids, weights)
        found = scores[tuple(perceptron.predict_path(ids, weights))]
        assert found == pytest.approx(max(scores.values()))


@pytest.mark.parametrize("seed", range(5))
def test_an_hmm_as_weights_decodes_as_hmmlearn_does(seed):
    model, text = random_hmm(seed), [3, 0, 5, 1, 2, 4]
    score, path = as_hmmlearn(*model).decode(with_end_mark(text, model[0]))
    weights = perceptron.hmm_weights(*model)
    ids = [[weights.shape[1] + 2 + word] for word in text]
    assert perceptron.predict_path(ids, weights) == path[:-1].tolist()
    assert score_by_hand(ids, path[:-1], weights) == pytest.approx(score)


def test_an_update_widens_the_gold_lead_by_its_squared_length():
    for ids, gold, weights in small_problems(100):
        rival = gold[::-1]
        update = perceptron.perceptron_update(ids, gold, rival, weights.shape[1], 0.5)
        before, after = (
            score_by_hand(ids, gold, w) - score_by_hand(ids, rival, w)
            for w in (weights, with_update(weights, update))
        )
        assert after - before == pytest.approx(sum(c**2 for c in update.values()) / 0.5)


def separable_examples():
    random = np.random.default_rng(0)
    teacher = random.normal(size=(11, 3))
    sentences = random.integers(5, 11, size=(15, 3, 2)).tolist()
    scored = [path_scores(ids, teacher) for ids in sentences]
    return [(ids, list(max(scores, key=scores.get))) for ids, scores in zip(sentences, scored)]


def test_the_perceptron_stops_erring_on_separable_data():
    epochs = list(perceptron.train_perceptron(separable_examples(), 11, 3, 40))
    assert any(epochs[0][2])
    assert not any(epochs[-1][2])


def test_from_zero_the_step_only_scales_the_weights():
    runs = [perceptron.perceptron_epoch(separable_examples(), np.zeros((11, 3)), s) for s in (1, 4)]
    assert_array_equal(4 * runs[0][0], runs[1][0])


def test_lazy_and_plain_averages_are_the_mean_of_the_snapshots():
    first = np.random.default_rng(1).normal(size=(11, 3))
    last, updates = perceptron.perceptron_epoch(separable_examples() * 3, first, 0.5)
    snapshots = [first]
    for update in updates:
        snapshots.append(with_update(snapshots[-1], update))
    assert {} in updates
    assert_allclose(snapshots[-1], last)
    assert_allclose(perceptron.plain_average(first, updates), np.mean(snapshots[1:], axis=0))
    assert_allclose(perceptron.lazy_average(first, updates), np.mean(snapshots[1:], axis=0))


def test_training_averages_over_every_sentence_of_every_epoch():
    epochs = list(perceptron.train_perceptron(separable_examples(), 11, 3, 3))
    history = [update for _, _, updates in epochs for update in updates]
    assert_allclose(epochs[-1][1], perceptron.plain_average(np.zeros((11, 3)), history), atol=1e-12)
