"""Changes that make an array of scores hard to add up."""

from collections.abc import Callable

import numpy as np
from numpy import ndarray

from seqlab_autograder.checks import Draw

Twist = Callable[[Draw, ndarray], object]


def as_drawn(draw: Draw, values: ndarray) -> None:
    """Moderate scores, which even the naive formula can add."""


def all_far(draw: Draw, values: ndarray) -> None:
    values += draw.choice([1000, -1000])


def some_far(draw: Draw, values: ndarray) -> None:
    """One row, or one column, lies far from the others."""
    draw.choice([values, values.T])[:1] += draw.choice([1000, -1000])


def some_impossible(draw: Draw, values: ndarray) -> None:
    values += draw.choice([0, -1000])
    draw.choice([values, values.T])[:1] = -np.inf


def all_impossible(draw: Draw, values: ndarray) -> None:
    values[:] = -np.inf


def repeated(draw: Draw, values: ndarray) -> None:
    values[:] = values.max()
