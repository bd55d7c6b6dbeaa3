"""The estimates against a lecture's figures, NLTK, and the laws of probability."""

from itertools import product

import numpy as np
import pytest

from seqlab_solutions import estimation
from seqlab_solutions.estimation import UNKNOWN


def tagged(*lines):
    return [[tuple(token.split("/")) for token in line.split()] for line in lines]


# The tags and the pattern of repeated words are those of an example in Mohit Iyyer's UMass CS585
# lecture on HMMs, so its figures hold for these sentences too.
TAGS = ["MOD", "DET", "CONJ", "N", "PREP", "PRO", "V"]
LECTURE = tagged(
    "now/MOD leave/V tired/MOD sailor/N",
    "the/DET smell/N from/PREP kitchens/N rose/V and/CONJ spread/V",
    "go/V fetch/V them/PRO to/PREP our/PRO table/N",
    "and/CONJ we/PRO thank/V him/PRO",
)


def random_corpus(seed):
    rng = np.random.default_rng(seed)
    return [
        [(f"w{rng.integers(12)}", str(rng.choice(TAGS[:3]))) for _ in range(rng.integers(1, 6))]
        for _ in range(8)
    ]


def test_smoothed_starts_and_transitions_match_the_lecture():
    start, transition, _ = estimation.count_transitions(LECTURE, TAGS)
    assert estimation.add_alpha(start[None], 0.1)[0] == pytest.approx(
        [0.234, 0.234, 0.234, 0.021, 0.021, 0.021, 0.234], abs=5e-4
    )
    assert estimation.add_alpha(transition, 0.1)[TAGS.index("V")] == pytest.approx(
        [0.193, 0.018, 0.193, 0.018, 0.018, 0.368, 0.193], abs=5e-4
    )


def test_the_unknown_class_is_the_lectures_twenty_first_word():
    hmm = estimation.train_hmm(LECTURE, TAGS, alpha=0.1, min_count=1)
    assert len(hmm.vocabulary) == 21
    emission = estimation.emission_table(hmm, ["leave"])
    assert emission[0, TAGS.index("V")] == pytest.approx(0.1358, abs=5e-5)


def test_the_joint_probability_matches_the_lecture_which_has_no_stop_event():
    hmm = estimation.train_hmm(LECTURE, TAGS, alpha=0.1, min_count=1)
    transition = estimation.add_alpha(estimation.count_transitions(LECTURE, TAGS)[1], 0.1)
    columns = [hmm.vocabulary[word] for word in ("leave", "and", "fetch", UNKNOWN)]
    path = [TAGS.index(tag) for tag in ("V", "CONJ", "V", "PRO")]
    joint = estimation.joint_probability(
        columns, path, hmm.lexicon, transition, hmm.start, np.ones(7)
    )
    assert np.log(joint) == pytest.approx(-13.7669, abs=5e-5)


@pytest.mark.parametrize("seed", range(5))
def test_starts_and_emissions_match_nltks_lidstone_estimates(seed):
    from nltk.probability import LidstoneProbDist
    from nltk.tag.hmm import HiddenMarkovModelTrainer

    sentences, tags = random_corpus(seed), TAGS[:3]
    hmm = estimation.train_hmm(sentences, tags, alpha=0.3, min_count=1)
    theirs = HiddenMarkovModelTrainer(list(tags), list(hmm.vocabulary)).train_supervised(
        sentences, estimator=lambda counts, bins: LidstoneProbDist(counts, 0.3, bins)
    )
    assert hmm.start == pytest.approx([theirs._priors.prob(tag) for tag in tags])
    lexicon = [[theirs._outputs[tag].prob(word) for word in hmm.vocabulary] for tag in tags]
    np.testing.assert_allclose(hmm.lexicon, lexicon)


def test_short_sentences_and_the_chance_of_going_on_take_all_the_probability():
    hmm = estimation.train_hmm(tagged("a/V b/N a/N", "b/N", "c/V a/V"), ["N", "V"], alpha=0.5)
    finished = sum(
        estimation.joint_probability(
            list(columns), list(path), hmm.lexicon, hmm.transition, hmm.start, hmm.stop
        )
        for T in (1, 2, 3)
        for columns in product(range(len(hmm.vocabulary)), repeat=T)
        for path in product(range(2), repeat=T)
    )
    going_on = (hmm.start @ np.linalg.matrix_power(hmm.transition, 3)).sum()
    assert finished + going_on == pytest.approx(1)


@pytest.mark.parametrize("seed", range(5))
def test_every_token_is_entered_left_and_emitted_once(seed):
    sentences = random_corpus(seed)
    start, transition, stop = estimation.count_transitions(sentences, TAGS)
    emitted = estimation.count_emissions(sentences, TAGS, estimation.build_vocabulary(sentences, 3))
    tokens = [sum(tag == b for sentence in sentences for _, tag in sentence) for b in TAGS]
    assert list(start + transition.sum(axis=0)) == tokens
    assert list(stop + transition.sum(axis=1)) == tokens
    assert list(emitted.sum(axis=1)) == tokens


def test_rare_words_share_the_unknown_class():
    sentences = tagged("b/N a/V b/V", "B/N a/V")
    vocabulary = estimation.build_vocabulary(sentences, 2)
    assert vocabulary == {UNKNOWN: 0, "a": 1, "b": 2}
    counts = estimation.count_emissions(sentences, ["N", "V"], vocabulary)
    assert counts.tolist() == [[1, 0, 1], [0, 2, 1]]


def test_maximum_likelihood_leaves_an_empty_row_at_zero():
    estimate = estimation.maximum_likelihood(np.array([[1, 3], [0, 0]]))
    assert estimate.tolist() == [[0.25, 0.75], [0, 0]]


def test_the_baseline_counts_tokens_and_breaks_ties_by_the_alphabet():
    sentences = tagged("fish/V fish/N can/V", "can/V can/MOD Can/N")
    assert estimation.most_frequent_tags(sentences) == {"fish": "N", "can": "V", "Can": "N"}


def test_accuracies_weigh_tokens_and_not_sentences():
    sentences, predicted = tagged("a/N", "b/N b/V c/V"), [["V"], ["N", "N", "V"]]
    assert estimation.accuracy([["N"], ["N", "V", "V"]], predicted) == 2 / 4
    assert estimation.unknown_accuracy(sentences, predicted, {"c"}) == 1 / 3
    assert estimation.unknown_accuracy(sentences, predicted, {"a", "b", "c"}) == 0
    assert estimation.accuracy([], []) == 0
