import numpy as np
import pytest
from all_paths import as_hmmlearn, in_logs, path_products, random_hmm, small_lattices, with_end_mark
from numpy.testing import assert_allclose
from scipy import special

from seqlab.ice_cream import DIARY, first_guess
from seqlab_solutions.log_space import (
    best_path_posterior,
    forward_table,
    log_forward,
    log_normalise,
    log_path_score,
    log_viterbi,
    logsumexp,
    safe_log,
)
from seqlab_solutions.viterbi import viterbi

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def test_the_log_of_zero_is_minus_infinity_and_tiny_numbers_keep_their_logs():
    assert_allclose(safe_log(np.array([0, 1, 1e-300])), [-np.inf, 0, -300 * np.log(10)])


@pytest.mark.parametrize("axis", [None, 0, 1, 2, -1, (0, 2)])
@pytest.mark.parametrize("centre", [0, 1000, -1000])
def test_logsumexp_agrees_with_scipy(axis, centre):
    values = np.random.default_rng(0).normal(centre, 5, (3, 1, 4))
    values[0], values[:, :, 1] = -np.inf, -np.inf
    expected = special.logsumexp(values, axis=axis)
    assert np.shape(logsumexp(values, axis)) == np.shape(expected)
    assert_allclose(logsumexp(values, axis), expected)


def test_a_sum_of_impossible_events_is_impossible():
    assert logsumexp(np.full(3, -np.inf)) == -np.inf


def test_rows_far_apart_are_normalised_as_scipy_does():
    scores = np.array([[1000, 999, -np.inf], [-1000, -1001, -1003.0]])
    assert_allclose(log_normalise(scores), special.log_softmax(scores, axis=1))
    assert_allclose(log_normalise(scores[1]), special.log_softmax(scores[1]))


def test_max_and_sum_agree_with_all_paths_written_out():
    for lattice in small_lattices(300):
        products, logs = path_products(*lattice), in_logs(lattice)
        best, total = max(products.values()), sum(products.values())
        path, score = log_viterbi(*logs)
        assert_allclose([np.exp(score), products[tuple(path)]], best)
        assert_allclose(np.exp(log_path_score(path, *logs)), best)
        assert_allclose(np.exp(log_forward(*logs)), total)
        if total:
            assert_allclose(best_path_posterior(*logs), best / total)


def test_each_forward_cell_sums_the_paths_that_end_there():
    for emission, transition, start, _ in small_lattices(60):
        table = forward_table(*in_logs([emission, transition, start]))
        for t, b in np.ndindex(table.shape):
            products = path_products(emission[: t + 1], transition, start, np.eye(len(start))[b])
            assert_allclose(np.exp(table[t, b]), sum(products.values()))


def test_a_text_that_underflows_in_probabilities_is_scored_as_hmmlearn_scores_it():
    lexicon, *chain = random_hmm(1)
    text = np.random.default_rng(1).integers(6, size=2000).tolist()
    peer, marked = as_hmmlearn(lexicon, *chain), with_end_mark(text, lexicon)
    lattice = [lexicon[:, text].T, *chain]
    logs = in_logs(lattice)
    best, _ = peer.decode(marked)
    path, score = log_viterbi(*logs)

    assert viterbi(*lattice)[1] == 0
    assert_allclose([score, log_path_score(path, *logs)], best)
    assert_allclose(log_forward(*logs), peer.score(marked))


def test_the_diary_has_eisners_probability():
    lexicon, *chain = in_logs(first_guess())
    assert_allclose(np.exp(log_forward(lexicon[:, DIARY].T, *chain)), 9.127565e-19, rtol=1e-6)
