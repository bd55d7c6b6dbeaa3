import numpy as np
import pytest
from all_paths import as_hmmlearn, in_logs, path_products, random_hmm, small_lattices, with_end_mark
from numpy.testing import assert_allclose

from seqlab.ice_cream import DIARY, first_guess
from seqlab_solutions.forward_backward import (
    backward_table,
    dictionary_lexicon,
    expected_counts,
    pair_posteriors,
    perplexity,
    posterior_decode,
    reestimate,
    tag_posteriors,
    train_em,
)
from seqlab_solutions.log_space import log_forward

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

TEXTS = [[0, 1, 1, 4, 1], [5], [2, 3, 0, 0, 5, 4, 2], [3, 3]]


def log_likelihood(texts, lexicon, *chain):
    return sum(log_forward(lexicon[:, text].T, *chain) for text in texts)


def test_each_backward_cell_sums_the_ways_to_finish():
    for emission, transition, _, stop in small_lattices(60):
        table = backward_table(*in_logs([emission, transition, stop]))
        for t, a in np.ndindex(table.shape):
            rest = np.vstack([np.ones(len(stop)), emission[t + 1 :]])
            products = path_products(rest, transition, np.eye(len(stop))[a], stop)
            assert_allclose(np.exp(table[t, a]), sum(products.values()))


def test_posteriors_are_shares_of_all_paths_written_out():
    possible = [lattice for lattice in small_lattices(200) if any(path_products(*lattice).values())]
    assert len(possible) > 150
    for lattice in possible:
        (T, K), products, logs = lattice[0].shape, path_products(*lattice), in_logs(lattice)
        tags, pairs, total = np.zeros((T, K)), np.zeros((T - 1, K, K)), sum(products.values())
        for path, product in products.items():
            tags[range(T), path] += product / total
            pairs[range(T - 1), path[:-1], path[1:]] += product / total
        assert_allclose(tag_posteriors(*logs), tags)
        assert pair_posteriors(*logs).shape == pairs.shape
        assert_allclose(pair_posteriors(*logs), pairs)
        assert_allclose(tags[range(T), posterior_decode(*logs)], tags.max(axis=1))


def test_posteriors_of_a_long_text_agree_with_hmmlearn():
    lexicon, *chain = random_hmm(2)
    text = np.random.default_rng(2).integers(6, size=1000).tolist()
    expected = as_hmmlearn(lexicon, *chain).predict_proba(with_end_mark(text, lexicon))[:-1, :-1]
    assert_allclose(tag_posteriors(*in_logs([lexicon[:, text].T, *chain])), expected)


def test_posterior_decoding_can_give_an_impossible_path():
    transition = np.array([[0.4, 0, 0], [0, 0, 0.3], [0, 0, 0.3]])
    lattice = [np.ones((2, 3)), transition, np.ones(3), np.ones(3)]
    assert path_products(*lattice)[tuple(posterior_decode(*in_logs(lattice)))] == 0


def test_a_fair_choice_of_three_words_or_the_stop_has_the_perplexity_worked_out_by_hand():
    model = in_logs([np.full((1, 3), 1 / 3), np.array([[0.75]]), np.ones(1), np.array([0.25])])
    # The first word cannot be a stop, so it has probability 1/3; the other events have 1/4.
    assert_allclose(perplexity([[0, 2, 1]], *model), (3 * 4 * 4 * 4) ** (1 / 4))


@pytest.mark.parametrize("seed", range(3))
def test_a_step_of_em_agrees_with_hmmlearn(seed):
    model = random_hmm(seed)
    marked = [with_end_mark(text, model[0]) for text in TEXTS]
    peer = as_hmmlearn(*model).fit(np.vstack(marked), [len(text) for text in marked])
    lexicon, transition, start, stop = map(np.exp, train_em(TEXTS, *in_logs(model), 1))
    assert_allclose(lexicon, peer.emissionprob_[:-1, :-1])
    assert_allclose(np.column_stack([transition, stop]), peer.transmat_[:-1])
    assert_allclose(start, peer.startprob_[:-1])


@pytest.mark.parametrize(("steps", "expected"), [(1, 1.104142e-16), (10, 4.513573e-16)])
def test_em_on_the_diary_gives_eisners_figures(steps, expected):
    model = train_em([DIARY], *in_logs(first_guess()), steps)
    assert_allclose(np.exp(log_likelihood([DIARY], *model)), expected, rtol=1e-6)


@pytest.mark.parametrize("seed", range(10))
def test_likelihood_never_falls_under_em(seed):
    models = [in_logs(random_hmm(seed))]
    for _ in range(15):
        models.append(train_em(TEXTS, *models[-1], 1))
    gains = np.diff([log_likelihood(TEXTS, *model) for model in models])
    assert gains.min() > -1e-9
    assert gains.sum() > 1


def test_em_keeps_to_the_dictionary_and_survives_a_tag_with_no_words():
    allowed = [{0}, {0, 1}, {1}, {2}, {1, 2}, {0}]
    lexicon = dictionary_lexicon(allowed, 4)
    assert_allclose(np.exp(lexicon[0]), [1 / 3, 1 / 3, 0, 0, 0, 1 / 3])
    counts = expected_counts(TEXTS, lexicon, *in_logs(random_hmm(0)[1:]))
    assert_allclose([part.sum() for part in counts], [15, 11, 4, 4])
    model = reestimate(*counts)
    assert (np.isfinite(model[0]) == np.isfinite(lexicon)).all()
    assert not any(np.isnan(part).any() for part in model)
