"""Small random linear models, scored path by path, to test stages 5 and 8 against."""

import itertools

import numpy as np


def small_problems(count, seed=0):
    """(ids, gold, weights), with repeated features, featureless words, ties and single words."""
    random = np.random.default_rng(seed)
    for number in range(count):
        words, tags = random.integers(1, 5), random.integers(1, 4)
        rows = np.arange(tags + 2, tags + 6)
        ids = [random.choice(rows, random.integers(4)).tolist() for _ in range(words)]
        weights = random.normal(size=(tags + 6, tags))
        yield ids, random.integers(tags, size=words).tolist(), weights.round(8 * (number % 2))


def score_by_hand(ids, path, weights):
    tags = weights.shape[1]
    score = weights[tags, path[0]] + weights[tags + 1, path[-1]]
    for t, tag in enumerate(path):
        score += sum(weights[row, tag] for row in ids[t])
        score += weights[path[t - 1], tag] if t else 0
    return score


def path_scores(ids, weights):
    paths = itertools.product(range(weights.shape[1]), repeat=len(ids))
    return {path: score_by_hand(ids, path, weights) for path in paths}


def with_update(weights, update):
    weights = weights.copy()
    for cell, change in update.items():
        weights[cell] += change
    return weights


def slopes(function, point, nudge=1e-6):
    """The gradient by central differences."""
    nudges = nudge * np.eye(point.size).reshape(-1, *point.shape)
    rises = [function(point + step) - function(point - step) for step in nudges]
    return np.reshape(rises, point.shape) / (2 * nudge)
