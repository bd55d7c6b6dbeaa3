import itertools
from collections import Counter

import numpy as np
import pytest

from seqlab.checks import wire
from seqlab.checks.literals import literal
from seqlab.checks.patterns import Bag, Close, Counts, OneOf, Parts, Pattern
from seqlab_autograder.checks import best_choices, best_paths

POINTERS = best_choices(np.array([[[0, 0], [0, 0]], [[1, 2], [-np.inf, -np.inf]]]))
RIGHT_POINTERS = np.array([[0, 0], [1, 0]])


@pytest.mark.parametrize(
    ("pattern", "got", "expected"),
    [
        (Close(), [[1, 2.0000000001]], np.array([[1.0, 2.0]])),
        (Close(), np.array([1, 2]), [1, 2]),
        (Close(), 1e-17, 0.0),
        (Close(), -np.inf, -np.inf),
        (Close(), {"a": 1, "b": 0}, Counter(a=1)),
        (Close(), ["b", "a"], {"a", "b"}),
        (Counts(), {"a": 1}, {"a": 1, "b": 0.0}),
        (Bag(), [["b", 1], ["a", 2]], [("a", 2), ("b", 1)]),
        (OneOf([[0], [1]]), (1,), [0]),
        (POINTERS, [None, [1, -1]], RIGHT_POINTERS),
        (POINTERS, np.array([[-1, 7], [1, 9]]), RIGHT_POINTERS),
    ],
)
def test_the_same_meaning_is_accepted(pattern, got, expected):
    assert pattern.difference(got, expected) == ""


@pytest.mark.parametrize(
    ("pattern", "got", "expected", "says"),
    [
        (Close(floor=0), 0.0, 1e-40, "is 0.0, but should be 1e-40"),
        (Close(), -1e300, -np.inf, "should be -inf"),
        (Close(), np.array([-1e300]), np.array([-np.inf]), "[0]"),
        (Close(), np.array([np.nan]), np.array([1.0]), "nan"),
        (Close(), 1.0, np.ones(3), "a number, but should be an array of shape (3,)"),
        (Close(), "ab", ["a", "b"], "a string"),
        (Close(), {"a": 1, "b": 0}, {"a": 1}, "should not have the key 'b'"),
        (Bag(), ["a"], ["a", "a"], "lacks 'a'"),
        (POINTERS, RIGHT_POINTERS * 1.0, RIGHT_POINTERS, "is 1.0, but should be 1"),
        (POINTERS, np.zeros((2, 2), int), RIGHT_POINTERS, "[1][0] is 0, but should be 1"),
        (Parts(path=Close(), score=Close()), [1], ([1], 2.0), "should be (path, score)"),
    ],
)
def test_a_difference_is_located(pattern, got, expected, says):
    assert says in pattern.difference(got, expected)


def test_exactly_the_best_paths_are_accepted():
    rng = np.random.default_rng(0)
    for _ in range(150):
        T, K = rng.integers(1, 5), rng.integers(1, 4)
        shapes = ((T, K), (K, K), K, K)
        emission, transition, start, stop = (rng.choice([0, -1, -np.inf, 1], s) for s in shapes)
        scores = {
            p: start[p[0]] + emission[range(T), p].sum() + stop[p[-1]]
            + sum(transition[pair] for pair in itertools.pairwise(p))
            for p in itertools.product(range(K), repeat=T)
        }  # fmt: skip
        route = best_paths(emission, transition, start, stop)
        route = Pattern.from_plain(wire.loads(wire.dumps(route.to_plain())))
        accepted = {path for path in scores if not route.difference(path, None)}
        assert accepted == {path for path in scores if scores[path] == max(scores.values())}


@pytest.mark.parametrize(
    "value",
    [np.array([[0.1 + 0.2, -np.inf]]), np.zeros((0, 2), int), ("a",), Counter("a"), set(), "it's"],
)
def test_a_literal_can_be_pasted(value):
    assert wire.dumps(eval(literal(value), {"np": np, "Counter": Counter})) == wire.dumps(value)
