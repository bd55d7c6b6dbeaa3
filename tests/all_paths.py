"""Small random lattices, and their paths written out, to test dynamic programs against."""

import itertools
import math

import numpy as np


def small_lattices(count, seed=0):
    """Probabilities from a few round values, so that zeros, ties and one-word sentences abound."""
    random = np.random.default_rng(seed)
    for number in range(count):
        words, tags = random.integers(1, 6), random.integers(1, 4)
        shapes = [(words, tags), (tags, tags), tags, tags]
        if number % 2:
            yield [random.choice([0, 0.25, 0.5, 0.5, 1, 1], shape) for shape in shapes]
        else:
            yield [random.random(shape) for shape in shapes]


def in_logs(lattice):
    with np.errstate(divide="ignore"):
        return [np.log(part) for part in lattice]


def path_products(emission, transition, start, stop):
    """Each path, as a tuple, with the product of its factors."""
    products = {}
    for path in itertools.product(range(len(start)), repeat=len(emission)):
        factors = [start[path[0]], stop[path[-1]]]
        factors += [row[tag] for row, tag in zip(emission, path)]
        factors += [transition[pair] for pair in itertools.pairwise(path)]
        products[path] = math.prod(factors)
    return products


def as_hmmlearn(lexicon, transition, start, stop):
    """The same model in hmmlearn, which has no stop: one more state emits one more word for it."""
    from hmmlearn.hmm import CategoricalHMM

    tags, words = lexicon.shape
    model = CategoricalHMM(tags + 1, n_features=words + 1, init_params="", n_iter=1)
    model.startprob_ = np.append(start, 0)
    model.transmat_ = np.vstack([np.column_stack([transition, stop]), np.eye(tags + 1)[-1]])
    model.emissionprob_ = np.vstack([np.pad(lexicon, [(0, 0), (0, 1)]), np.eye(words + 1)[-1]])
    return model


def with_end_mark(text, lexicon):
    """A text as `as_hmmlearn`'s model reads it."""
    return np.array([*text, lexicon.shape[1]])[:, None]


def random_hmm(seed, tags=4, words=6):
    """(lexicon, transition, start, stop) in probabilities, properly normalised."""
    random = np.random.default_rng(seed)
    after = random.dirichlet(np.ones(tags + 1), tags)
    lexicon = random.dirichlet(np.ones(words), tags)
    return lexicon, after[:, :-1], random.dirichlet(np.ones(tags)), after[:, -1]
