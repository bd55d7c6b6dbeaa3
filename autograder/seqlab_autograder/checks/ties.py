"""Patterns that accept every way of breaking a tie."""

import numpy as np

from seqlab.checks.patterns import Choices, Route

_TIE = 1e-11  # relative: sums in another order differ by far less


def _near(scores: np.ndarray, best: np.ndarray | float) -> np.ndarray:
    return scores >= best - _TIE * np.maximum(1.0, np.abs(best))


def best_choices(scores: np.ndarray) -> Choices:
    """Any argmax over the last axis of log scores; anything where all of them are -inf."""
    return Choices(_near(scores, scores.max(axis=-1, keepdims=True)))


def best_paths(
    emission: np.ndarray,
    transition: np.ndarray,
    start: np.ndarray,
    stop: np.ndarray,
    labels: list[str] | None = None,
) -> Route:
    """Any best path through a trellis of log scores; any path at all if none is possible."""
    before, after = np.empty(emission.shape), np.empty(emission.shape)
    before[0], after[-1] = start + emission[0], stop
    for t in range(1, len(emission)):
        before[t] = (before[t - 1][:, None] + transition).max(axis=0) + emission[t]
        after[-t - 1] = (transition + emission[-t] + after[-t]).max(axis=1)
    best = (before[-1] + stop).max()
    through = before[:-1, :, None] + transition + (emission + after)[1:, None, :]
    return Route(_near(before[0] + after[0], best), _near(through, best), labels)
