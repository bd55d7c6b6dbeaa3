"""The backward table."""

import numpy as np
from numpy import ndarray

from seqlab_autograder.checks import Exercise, edit
from seqlab_autograder.stages import lattice_causes as causes
from seqlab_autograder.stages import lattice_mistakes as shared
from seqlab_autograder.stages.forward_backward import posterior_mistakes
from seqlab_autograder.stages.lattices import SCORES
from seqlab_autograder.stages.summing_mistakes import summing_mistakes
from seqlab_solutions.forward_backward import (
    backward_table,
)
from seqlab_solutions.log_space import forward_table, logsumexp


def cell_by_cell(emission: ndarray, transition: ndarray, stop: ndarray) -> ndarray:
    rows = [stop]
    for row in emission[:0:-1]:
        rows.append(np.array([logsumexp(leaving + row + rows[-1]) for leaving in transition]))
    return np.array(rows[::-1])


def forward_in_reverse(emission: ndarray, transition: ndarray, stop: ndarray) -> ndarray:
    onwards = forward_table(emission[::-1], transition.T, stop)[::-1]
    return np.vstack([np.logaddexp.reduce(transition + onwards[1:, None, :], axis=2), stop])


_OWN_EMISSION = "The word's own emission is in its backward cell, but only later words' belong."
_ONWARDS = "(emission[t + 1] + table[t + 1])"
_BACKWARDS = "reversed(range(len(emission) - 1))"
BACKWARD_TABLE = Exercise(
    backward_table,
    cases=SCORES.all,
    large=SCORES.large,
    wrong=[
        edit("no stop", "The stop is left out of the last row.", ("= stop", "= 0")),
        edit(
            "this word's emission",
            "Each step uses the emissions of its own word, not those of the next word.",
            ("emission[t + 1]", "emission[t]"),
        ),
        edit(
            "own emission in place of the next",
            _OWN_EMISSION,
            ("emission[t + 1] + ", ""),
            ("table[t] = ", "table[t] = emission[t] + "),
        ),
        edit("own emission as well", _OWN_EMISSION, ("return table", "return table + emission")),
        edit("last word's own emission", _OWN_EMISSION, ("= stop", "= stop + emission[-1]")),
        edit(
            "no emissions", "The later words' emissions are left out.", ("emission[t + 1] + ", "")
        ),
        edit(
            "emission of the tag it leaves",
            "The next word's emission is taken for the tag that a step leaves, not the one it "
            "arrives at.",
            ("emission[t + 1]", "emission[t + 1][:, None]"),
        ),
        edit("transposed", causes.TRANSPOSED, ("transition +", "transition.T +")),
        edit(
            "next cells along the wrong axis",
            "The next word's scores are lined up with the tag that a step leaves, not the one it "
            "arrives at.",
            (_ONWARDS, f"{_ONWARDS}[:, None]"),
        ),
        edit(
            "first word missed",
            "The loop ends one word early, so the first row is never filled in.",
            (_BACKWARDS, "range(len(emission) - 2, 0, -1)"),
        ),
        edit(
            "filled forwards",
            "The rows are filled from first to last, so each reads a row that is still empty.",
            (_BACKWARDS, "range(len(emission) - 1)"),
        ),
        edit(
            "not reversed",
            "The rows are left in the order in which they were filled, last word first.",
            ("return table", "return table[::-1]"),
        ),
        *summing_mistakes(axis=1),
        *posterior_mistakes.BACKWARD_TABLE,
    ],
    right=[cell_by_cell, forward_in_reverse],
    equivalent={"table = np.ones(emission.shape)": shared.OVERWRITTEN},
)
