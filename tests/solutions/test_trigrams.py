"""The trigram tagger against brute force and against NLTK's TnT."""

from itertools import product

import numpy as np
import pytest

from seqlab_solutions import trigrams

TAGS = ["A", "B", "C", "D"]
K = len(TAGS)


def random_corpus(seed, size):
    """Sentences in which tags depend on the last two tags, and endings on the tags."""
    rng = np.random.default_rng(seed)
    follows, endings = rng.dirichlet([0.4] * K, (K, K)), rng.dirichlet([0.5] * 4, K)
    sentences = []
    for _ in range(size):
        a, b, sentence = 0, 0, []
        for _ in range(rng.integers(1, 8)):
            a, b = b, rng.choice(K, p=follows[a, b])
            stem = "".join(rng.choice(list("mnoP"), rng.integers(0, 4)))
            sentence.append((stem + rng.choice(list("wxyz"), p=endings[b]), TAGS[b]))
        sentences.append(sentence)
    return sentences


def trigram_counts(sentences):
    return trigrams.count_trigrams([[TAGS.index(tag) for _, tag in s] for s in sentences], K)


def nltk_tnt(sentences):
    from nltk.tag.tnt import TnT

    tagger = TnT()
    tagger.train(sentences)
    return tagger


def random_trellis(seed, holes):
    """Small whole numbers, so that paths tie; `holes` is the share of impossible events."""
    rng = np.random.default_rng(seed)
    words, tags = rng.integers(1, 6), rng.integers(1, 4)
    tables = [rng.integers(-4, 3, shape) * 1.0 for shape in [(words, tags), (tags + 1,) * 3]]
    return [np.where(rng.random(table.shape) < holes, -np.inf, table) for table in tables]


def score_of(path, emission, trigram):
    boundary = emission.shape[1]
    padded = (boundary, boundary, *path, boundary)
    moves = sum(trigram[padded[t : t + 3]] for t in range(len(path) + 1))
    return moves + sum(emission[t, b] for t, b in enumerate(path))


def best_score(emission, trigram):
    paths = product(range(emission.shape[1]), repeat=len(emission))
    return max(score_of(path, emission, trigram) for path in paths)


@pytest.mark.parametrize("size", [1, 3, 10, 200])
def test_the_weights_are_those_of_nltks_tnt(size):
    for seed in range(5):
        sentences = random_corpus(seed, size)
        theirs = nltk_tnt(sentences)
        assert trigrams.deleted_interpolation(trigram_counts(sentences)) == pytest.approx(
            [theirs._lambda1, theirs._lambda2, theirs._lambda3]
        )


def test_interpolated_probabilities_are_those_of_nltks_tnt():
    sentences = random_corpus(0, 100)
    ours = trigrams.train_trigram_hmm(sentences, TAGS).trigram
    number = {"BOS": K, "EOS": K} | {tag: b for b, tag in enumerate(TAGS)}
    theirs = {
        (number[a], number[b], number[c]): bits * np.log(2)
        for ((a, _), (b, _)), row in nltk_tnt(sentences)._trans_logp_trigram.items()
        for (c, _), bits in row.items()
    }
    assert len(theirs) > 50
    assert [ours[trigram] for trigram in theirs] == pytest.approx(list(theirs.values()))


def test_histories_that_were_never_seen_still_get_a_distribution():
    counts = trigrams.count_trigrams([[0, 1], [1]], K)
    mixture = trigrams.interpolate(counts, np.array([0.2, 0.3, 0.5]))
    np.testing.assert_allclose(mixture.sum(axis=2), 1)
    assert mixture[0, 3] == pytest.approx([1 / 5, 2 / 5, 0, 0, 2 / 5])
    assert mixture[3, 0, 1] == pytest.approx(0.2 * 2 / 5 + 0.8)


def test_suffix_emissions_are_those_of_nltks_tnt():
    sentences = random_corpus(1, 150)
    theirs, hmm = nltk_tnt(sentences), trigrams.train_trigram_hmm(sentences, TAGS)
    rare = [token for token in trigrams.rare_tokens(sentences, TAGS) if token[0][0].islower()]
    tag_counts = hmm.counts.sum(axis=1)
    # NLTK begins from the tags of all words, where we begin from those of the rare words.
    suffixes = trigrams.count_suffixes(rare, K, 10) | {"": tag_counts}
    for word in ["qmnx", "ooow", "z", "nothing", "mnomnoy"]:
        posterior = trigrams.suffix_posterior(word, suffixes, theirs._theta)
        expected = theirs._unknown_tag_scores(word)
        assert trigrams.bayes_emission(posterior, tag_counts) == pytest.approx(
            [expected[tag] for tag in TAGS]
        )


def test_good_turing_is_the_chance_that_a_token_left_out_is_an_unknown_word():
    sentences = random_corpus(2, 30)
    tokens = [token for sentence in sentences for token in sentence]
    words = [word for word, _ in tokens]
    unknown = [
        np.mean(
            [w not in words[:i] + words[i + 1 :] for i, (w, b) in enumerate(tokens) if b == tag]
        )
        for tag in TAGS
    ]
    counts = trigrams.train_trigram_hmm(sentences, [*TAGS, "unused"]).counts
    assert trigrams.good_turing_unknown(counts) == pytest.approx([*unknown, 0])


@pytest.mark.parametrize("holes", [0, 0.15, 0.5])
def test_pair_viterbi_finds_what_brute_force_finds(holes):
    for seed in range(100):
        emission, trigram = random_trellis(seed, holes)
        path, score = trigrams.pair_viterbi(emission, trigram)
        assert len(path) == len(emission)
        assert score == score_of(path, emission, trigram) == best_score(emission, trigram)


def test_a_beam_with_room_for_every_pair_is_exact():
    for seed in range(100):
        emission, trigram = random_trellis(seed, 0)
        words, tags = emission.shape
        path, score, kept = trigrams.beam_search(emission, trigram, tags**2, np.inf)
        assert score == score_of(path, emission, trigram) == best_score(emission, trigram)
        assert kept == tags + (words - 1) * tags**2


def test_a_beam_of_one_is_greedy_and_sometimes_loses_the_best_path():
    losses = 0
    for seed in range(100):
        emission, trigram = random_trellis(seed, 0)
        greedy = [emission.shape[1]] * 2
        for scores in emission:
            greedy.append((trigram[greedy[-2], greedy[-1], :-1] + scores).argmax())
        path, score, kept = trigrams.beam_search(emission, trigram, 1, np.inf)
        assert (path, kept) == (greedy[2:], len(emission))
        losses += score < best_score(emission, trigram)
    assert losses > 10


def test_pruning_keeps_a_state_on_the_threshold_and_the_smaller_of_tied_pairs():
    beam = {(1, 0): -3.0, (0, 2): -3.0, (2, 2): -1.0, (0, 0): -3.5}
    assert set(trigrams.prune(beam, 9, 2.0)) == {(2, 2), (0, 2), (1, 0)}
    assert set(trigrams.prune(beam, 2, np.inf)) == {(2, 2), (0, 2)}


@pytest.mark.parametrize("guesser", [trigrams.suffix_guesser, trigrams.classifier_guesser])
def test_the_tagger_reads_an_unknown_words_ending(guesser):
    stems = ["walk", "talk", "jump", "play", "call", "look"]
    sentences = [[(stem + end, tag)] for stem in stems for end, tag in [("ed", "A"), ("s", "B")]]
    hmm = trigrams.train_trigram_hmm(sentences, TAGS)
    guess = guesser(hmm, trigrams.rare_tokens(sentences, TAGS))
    tagged = [trigrams.tnt_tag(hmm, guess, [word]) for word in ["zorbed", "zorbs", "Zorbs"]]
    assert tagged == [["A"], ["B"], ["B"]]


def test_a_corpus_too_regular_to_need_unigrams_still_tags_an_unseen_order():
    sentences = [[("the", "A"), ("cat", "B")]] * 5
    assert trigrams.deleted_interpolation(trigram_counts(sentences))[0] == 0
    hmm = trigrams.train_trigram_hmm(sentences, TAGS)
    assert trigrams.tnt_tag(hmm, lambda _: np.ones(K), ["cat", "cat", "the"]) == ["B", "B", "A"]
