import numpy as np
import pytest
from all_paths import as_hmmlearn, path_products, random_hmm, small_lattices, with_end_mark

from seqlab.ice_cream import DIARY, first_guess
from seqlab_solutions.viterbi import (
    brute_force,
    follow_pointers,
    greedy_path,
    path_probability,
    viterbi,
    viterbi_table,
)


def exactly(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def test_a_path_has_the_product_of_its_factors():
    for lattice in small_lattices(60):
        for path, product in path_products(*lattice).items():
            assert path_probability(list(path), *lattice) == exactly(product)


@pytest.mark.parametrize("decode", [brute_force, viterbi])
def test_decoders_find_a_best_path_through_zeros_and_ties(decode):
    for lattice in small_lattices(300):
        products = path_products(*lattice)
        path, probability = decode(*lattice)
        assert probability == exactly(max(products.values()))
        assert products[tuple(path)] == exactly(probability)


def test_each_cell_holds_the_best_path_that_ends_there():
    for emission, transition, start, _ in small_lattices(100):
        table, pointers = viterbi_table(emission, transition, start)
        for t, b in np.ndindex(table.shape):
            products = path_products(emission[: t + 1], transition, start, np.eye(len(start))[b])
            assert table[t, b] == exactly(max(products.values()))
            assert products[tuple(follow_pointers(pointers[: t + 1], b))] == exactly(table[t, b])


def test_each_greedy_tag_is_the_best_way_to_go_on_from_the_tags_before_it():
    for emission, transition, start, _ in small_lattices(100):
        path = greedy_path(emission, transition, start)
        for t in range(len(path)):
            products = path_products(emission[: t + 1], transition, start, np.ones(len(start)))
            choices = [products[*path[:t], b] for b in range(len(start))]
            assert choices[path[t]] == exactly(max(choices))


@pytest.mark.parametrize("seed", range(5))
def test_viterbi_agrees_with_hmmlearn(seed):
    lexicon, *chain = random_hmm(seed)
    text = np.random.default_rng(seed).permutation(6).tolist() + [seed] * 2
    score, states = as_hmmlearn(lexicon, *chain).decode(with_end_mark(text, lexicon))
    path, probability = viterbi(lexicon[:, text].T, *chain)
    assert path == states[:-1].tolist()
    assert np.log(probability) == exactly(score)


def test_the_diary_has_eisners_best_probability():
    lexicon, *chain = first_guess()
    _, probability = viterbi(lexicon[:, DIARY].T, *chain)
    assert probability == pytest.approx(1.0114871e-19, rel=1e-7, abs=0)


def test_the_figures_of_iyyers_lecture_are_reproduced():
    # The tags and the pattern of repeated words are those of Mohit Iyyer's UMass CS585 example.
    tags = ["MOD", "DET", "CONJ", "N", "PREP", "PRO", "V"]
    corpus = [
        "there/MOD go/V big/MOD trucks/N",
        "the/DET herd/N from/PREP town/N turned/V but/CONJ waited/V",
        "wanna/V take/V them/PRO to/PREP our/PRO farm/N",
        "but/CONJ we/PRO like/V him/PRO",
    ]
    sentences = [[token.split("/") for token in line.split()] for line in corpus]
    words = [*sorted({word for sentence in sentences for word, _ in sentence}), "it"]
    lexicon, transition, start = np.full((7, 21), 0.1), np.full((7, 7), 0.1), np.full(7, 0.1)
    for sentence in sentences:
        path = [tags.index(tag) for _, tag in sentence]
        start[path[0]] += 1
        np.add.at(transition, (path[:-1], path[1:]), 1)
        np.add.at(lexicon, (path, [words.index(word) for word, _ in sentence]), 1)
    lexicon, transition, start = (
        c / c.sum(-1, keepdims=True) for c in (lexicon, transition, start)
    )
    emission = lexicon[:, [words.index(word) for word in ["go", "but", "take", "it"]]].T

    path, probability = viterbi(emission, transition, start, np.ones(7))
    table, _ = viterbi_table(emission, transition, start)

    assert [tags[b] for b in path] == ["V", "CONJ", "V", "PRO"]
    assert np.log(probability) == pytest.approx(-13.7669, abs=5e-5)
    assert np.log(table[[0, 1], path[:2]]) == pytest.approx([-3.45, -5.763], abs=5e-3)
