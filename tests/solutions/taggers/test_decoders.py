"""The batched decoders give what the teaching forms give, one sentence at a time."""

import numpy as np
import pytest
from toy_language import toy_sentences, word_salad, words_of

from seqlab_solutions import estimation, trigrams
from seqlab_solutions.forward_backward import pair_posteriors, tag_posteriors
from seqlab_solutions.log_space import log_path_score, log_viterbi, safe_log
from seqlab_solutions.taggers import train
from seqlab_solutions.taggers.beams import BEAM_THRESHOLD, BEAM_WIDTH, beam_paths
from seqlab_solutions.taggers.lattice import Chain, decode_text, posteriors
from seqlab_solutions.taggers.packing import pack
from seqlab_solutions.taggers.trigram_table import TrigramTable, seen_trigrams

# Some sentences run backwards, so that deleted interpolation gives the unigrams a share.
TRAIN = toy_sentences(300) + [sentence[::-1] for sentence in toy_sentences(5)]
TAGS = sorted({tag for sentence in TRAIN for _, tag in sentence})
TEXT = words_of(toy_sentences(60, seed=1)) + word_salad(60, seed=2)


def random_text(sentences, n_tags, spread=3):
    random = np.random.default_rng(sentences + n_tags)
    lengths = random.integers(1, 9, sentences)
    emission = spread * random.normal(size=(lengths.sum(), n_tags))
    return emission, random.normal(size=(n_tags + 1, n_tags + 1)), lengths


def by_sentence(rows, lengths):
    return np.split(rows, np.cumsum(lengths)[:-1])


def chain_of(table):
    return table[:-1, :-1], table[-1, :-1], table[:-1, -1]


@pytest.mark.parametrize("sentences, n_tags", [(1, 1), (1, 5), (40, 3), (700, 60), (6, 300)])
@pytest.mark.parametrize("forbidden_below", [-np.inf, -0.5])
def test_viterbi_finds_a_best_path_at_every_shape_of_batch(sentences, n_tags, forbidden_below):
    emission, table, lengths = random_text(sentences, n_tags)
    emission = emission.round()  # for ties
    table[1:, 1:][table[1:, 1:] < forbidden_below] = -np.inf
    paths = decode_text(emission, table, lengths)
    for own, path in zip(by_sentence(emission, lengths), by_sentence(paths, lengths)):
        _, best = log_viterbi(own, *chain_of(table))
        assert log_path_score(path.tolist(), own, *chain_of(table)) == pytest.approx(best)


@pytest.mark.parametrize("spread", [1, 500])
@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_posteriors_equal_forward_backward_in_logs(spread, precision):
    emission, table, lengths = random_text(20, 4, spread)
    packing, chain = pack(lengths), Chain.from_table(table.astype(precision))
    shares, pairs = posteriors(emission[packing.order].astype(precision), chain, packing)
    trellises = [(own, *chain_of(table)) for own in by_sentence(emission, lengths)]
    expected = np.vstack([tag_posteriors(*trellis) for trellis in trellises])
    np.testing.assert_allclose(packing.unpack(shares), expected, atol=1e-4)
    expected = sum(pair_posteriors(*trellis).sum(axis=0) for trellis in trellises)
    np.testing.assert_allclose(pairs, expected, atol=1e-4)


def random_trigrams(n_tags, sentences):
    _, _, lengths = random_text(sentences, n_tags)
    gold = np.random.default_rng(0).zipf(1.6, lengths.sum()) % n_tags
    gold[:n_tags] = range(n_tags)
    counts = trigrams.count_trigrams([p.tolist() for p in by_sentence(gold, lengths)], n_tags)
    full = safe_log(trigrams.interpolate(counts, trigrams.deleted_interpolation(counts)))
    return TrigramTable(seen_trigrams(gold, lengths, n_tags), n_tags), full


def test_the_sparse_trigram_table_equals_the_full_one():
    sparse, full = random_trigrams(7, sentences=30)
    np.testing.assert_allclose(sparse.scores(*np.indices(full.shape).reshape(3, -1)), full.ravel())


@pytest.mark.parametrize("n_tags, spread", [(4, 5), (14, 0.1)], ids=["threshold", "width"])
def test_the_batched_beam_equals_beam_search(n_tags, spread):
    sparse, full = random_trigrams(n_tags, sentences=200)
    emission, _, lengths = random_text(25, n_tags, spread)
    emission[:, 1:][emission[:, 1:] < -spread] = -np.inf
    packing, no_rules = pack(lengths), np.zeros((n_tags + 1, n_tags + 1))
    paths = packing.unpack(beam_paths(emission[packing.order], sparse, no_rules, packing))
    for own, path in zip(by_sentence(emission, lengths), by_sentence(paths, lengths)):
        assert path.tolist() == trigrams.beam_search(own, full, BEAM_WIDTH, BEAM_THRESHOLD)[0]


def test_the_baseline_gives_each_word_its_most_frequent_tag():
    usual = estimation.most_frequent_tags(TRAIN)
    every = [tag for sentence in TRAIN for _, tag in sentence]
    expected = [[usual.get(w, max(TAGS, key=every.count)) for w in words] for words in TEXT]
    assert list(train(TRAIN, "baseline").tag_all(TEXT)) == expected


def test_the_hmm_tagger_finds_the_best_paths_of_the_teaching_hmm():
    hmm = estimation.train_hmm(TRAIN, TAGS)
    for words, tags in zip(TEXT, train(TRAIN, "hmm").tag_all(TEXT)):
        parts = estimation.emission_table(hmm, words), hmm.transition, hmm.start, hmm.stop
        trellis = [np.log(part) for part in parts]
        found = log_path_score([TAGS.index(tag) for tag in tags], *trellis)
        assert found == pytest.approx(log_viterbi(*trellis)[1], abs=1e-4)


def test_the_tnt_tagger_equals_the_teaching_tnt():
    hmm = trigrams.train_trigram_hmm(TRAIN, TAGS)
    guess = trigrams.suffix_guesser(hmm, trigrams.rare_tokens(TRAIN, TAGS))
    tagger = train(TRAIN, "tnt")
    words = [word for sentence in TEXT for word in sentence]
    expected = trigrams.log_emissions(hmm, guess, words)
    np.testing.assert_allclose(tagger.model.log_emissions(words), expected)

    def score(words, tags):  # paths may tie
        path, edge = [TAGS.index(tag) for tag in tags], len(TAGS)
        steps = hmm.trigram[[edge, edge, *path], [edge, *path, edge], [*path, edge, edge]][:-1]
        return steps.sum() + trigrams.log_emissions(hmm, guess, words)[range(len(path)), path].sum()

    for words, tags in zip(TEXT, tagger.tag_all(TEXT)):
        expected = trigrams.tnt_tag(hmm, guess, words)
        assert score(words, tags) == pytest.approx(score(words, expected), abs=1e-9)
