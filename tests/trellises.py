"""A small lattice, and what the stepper displays for it."""

from unittest import mock

import numpy as np

from seqlab.trellis import step_through
from seqlab_solutions.viterbi import viterbi_table

WORDS, TAGS = ["dog", "walks", "help"], ["NOUN", "VERB"]
LATTICE = [
    np.array([[0.5, 0.1], [0.2, 0.3], [0.2, 0.5]]),
    np.array([[0.3, 0.5], [0.4, 0.1]]),
    np.array([0.8, 0.2]),
    np.array([0.2, 0.5]),
]


def displayed(function, name="viterbi_table", words=WORDS, tags=TAGS, lattice=LATTICE):
    """The stepper's output by MIME type, or None if it draws nothing."""
    with mock.patch("IPython.display.display") as display:
        step_through(name, function, words, tags, lattice)
    return display.call_args and display.call_args.args[0]


def altered(part, cell, value):
    """`viterbi_table`, but with one entry of its table (part 0) or its pointers (1) changed."""

    def function(*arguments):
        parts = [array.astype(float) for array in viterbi_table(*arguments)]
        parts[part][cell] = value
        return tuple(parts)

    return function
