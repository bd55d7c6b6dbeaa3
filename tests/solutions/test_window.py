"""Stage 4's reference against SciPy, scikit-learn, finite differences and a worked example."""

import numpy as np
import pytest
from linear_models import slopes
from numpy.testing import assert_allclose
from scipy import special
from sklearn.naive_bayes import MultinomialNB

from seqlab_solutions import window

# The weights are from a lecture on window classifiers; the sentence is ours.
WORDS = ["the", "girl", "who", "dances", "paints", "boats"]
TAGS = ["DT", "NN", "WP", "VBZ", "NNS"]
AS_THE_WORD = [
    [-0.05, -3.9, -4.6, -4.6, -4.6],
    [-4.6, -0.35, -4.6, -1.4, -3.5],
    [-4.6, -4.6, -0.05, -4.6, -4.6],
    [-4.6, -4.6, -4.6, -0.8, -0.63],
    [-4.6, -4.6, -4.6, -0.8, -0.6],
    [-4.6, -4.6, -4.6, -3, -0.08],
]
# The lecture gives each word, in its own row, the weights of the word before it.
WORD_BEFORE = [
    [-0.92, -3.9, -1.9, -3.5, -0.92],
    [-4.6, -0.7, -4.6, -4.6, -0.75],
    [-1.6, -2.3, -0.9, -1.6, -2.3],
    [-1.8, -4.6, -4.6, -0.2, -4.6],
    [-2.3, -4.6, -4.6, -1.6, -0.4],
    [-1.6, -4.6, -4.6, -4.6, -0.26],
]


def random_examples(count, n_features, n_tags):
    random = np.random.default_rng(0)
    return [
        ([0, *random.integers(1, n_features, 4).tolist()], int(random.integers(n_tags)))
        for _ in range(count)
    ]


def as_matrix(examples, n_features):
    return np.array([np.bincount(ids, minlength=n_features) for ids, _ in examples])


@pytest.mark.parametrize(
    ("word", "shape"),
    [("McCoy", "XxXx"), ("3.14", "d.d"), ("wow!!!", "x!"), ("Ελλάδα", "Xx"), ("", "")],
)
def test_shapes_keep_one_mark_for_each_run(word, shape):
    assert window.word_shape(word) == shape


def test_a_short_word_has_only_the_affixes_that_fit():
    assert sorted(window.word_features("B-2")) == sorted(
        [
            *("word=B-2", "lower=b-2", "shape=X-d", "capital", "digit", "hyphen"),
            *("prefix=b", "prefix=b-", "prefix=b-2", "suffix=2", "suffix=-2", "suffix=b-2"),
        ]
    )


def test_the_window_is_padded_at_both_ends():
    features = set(window.window_features(["Go", "Home"], 0, 2)) - set(window.word_features("Go"))
    assert features == {"bias", "-2=<s>", "-1=<s>", "+1=home", "+2=</s>"}


def test_unseen_features_are_dropped_and_do_not_join_the_index():
    index = window.build_index([["a", "b"], ["b", "c"]])
    assert window.feature_ids(["c", "new", "a", "c"], index) == [2, 0, 2]
    assert index == {"a": 0, "b": 1, "c": 2}


@pytest.mark.parametrize(
    ("width", "expected"), [(0, "DT NN WP NNS NNS NNS"), (1, "DT NN WP VBZ NNS NNS")]
)
def test_the_previous_word_mends_one_of_the_lectures_two_errors(width, expected):
    names = [f"word={word}" for word in WORDS] + [f"-1={word}" for word in ["<s>", *WORDS[:-1]]]
    features = window.sentence_features(WORDS, width)
    weights = np.array(AS_THE_WORD + WORD_BEFORE)
    predicted = window.tag_each_word(features, TAGS, window.build_index([names]), weights)
    assert predicted == expected.split()


def test_naive_bayes_gives_scikit_learns_posteriors():
    examples, alpha = random_examples(40, 7, 3), 0.3
    gold = [tag for _, tag in examples]
    prior = (np.bincount(gold) + alpha) / (len(gold) + 3 * alpha)
    counts = as_matrix(examples, 7)[:, 1:]
    expected = MultinomialNB(alpha=alpha, class_prior=prior).fit(counts, gold).predict_proba(counts)
    weights = window.naive_bayes_weights(examples, 7, 3, alpha)
    posteriors = [window.softmax(window.tag_scores(ids, weights)) for ids, _ in examples]
    assert_allclose(posteriors, expected)


@pytest.mark.parametrize("scale", [1, 1000])
def test_softmax_and_its_loss_agree_with_scipy(scale):
    for scores in np.random.default_rng(0).normal(size=(20, 4)) * scale:
        assert_allclose(window.softmax(scores), special.softmax(scores))
        loss, _ = window.logistic_loss(scores, 2)
        assert loss == pytest.approx(-special.log_softmax(scores)[2])


def test_a_training_step_follows_the_numerical_gradient_of_the_weights():
    weights = np.random.default_rng(1).normal(size=(4, 3))
    for ids, gold in random_examples(10, 4, 3):
        counts = np.bincount(ids, minlength=4)
        gradient = slopes(lambda w, x=counts, b=gold: -special.log_softmax(x @ w)[b], weights)
        moved, _ = window.logistic_epoch([(ids, gold)], weights, 0.5)
        assert_allclose(moved, weights - 0.5 * gradient, atol=1e-7)


def test_history_lets_the_greedy_tagger_learn_what_no_window_shows():
    sentences = [[("la", tag) for tag in "AABAABAAB"]] * 20
    examples, index = window.word_examples(sentences, ["A", "B"], width=0, history=True)
    weights, losses = window.train_logistic(examples, len(index), 2)
    features = window.sentence_features(["la"] * 9, 0)
    assert window.tag_left_to_right(features, ["A", "B"], index, weights) == list("AABAABAAB")
    assert losses == sorted(losses, reverse=True)
