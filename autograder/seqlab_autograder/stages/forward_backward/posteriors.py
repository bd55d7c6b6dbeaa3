"""The posteriors of tags and of pairs of tags."""

import numpy as np
from numpy import ndarray

from seqlab.checks.patterns import Close
from seqlab_autograder.checks import Exercise, edit, rare
from seqlab_autograder.stages import lattice_causes as causes
from seqlab_autograder.stages.forward_backward import posterior_mistakes
from seqlab_autograder.stages.lattices import SCORES
from seqlab_solutions.forward_backward import (
    backward_table,
    pair_posteriors,
    tag_posteriors,
)
from seqlab_solutions.log_space import forward_table, log_forward, logsumexp

# Only at the very bottom of the floats, where digits are lost, is a posterior as good as 0.
_POSTERIORS = Close(floor=1e-290)
_EMISSION_TWICE = "A word's emission is counted twice: its forward cell holds it already."
_NOT_NORMALISED = "The sums are not divided by P(words), so they are not posteriors yet."
_LOGS_RETURNED = "It returns the logs of the posteriors, not the probabilities."
_TOTAL_WITHOUT_STOP = "It divides by a sum over all paths that leaves the stop out."
_DIVIDED_TOO_LATE = (
    "The scores leave log space before they are normalised, so they overflow or underflow."
)


def each_row_alone(
    emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> ndarray:
    forward = forward_table(emission, transition, start)
    rows = forward + backward_table(emission, transition, stop)
    return np.array([np.exp(row - row.max()) / np.exp(row - row.max()).sum() for row in rows])


def by_the_total(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> ndarray:
    behind = forward_table(emission, transition, start)
    behind -= log_forward(emission, transition, start, stop)
    return np.exp(behind + backward_table(emission, transition, stop))


_BACKWARD = "backward_table(emission, transition, stop)"
_TOTAL = "logsumexp(through[-1])"
TAG_POSTERIORS = Exercise(
    tag_posteriors,
    cases=SCORES.possible,
    large=SCORES.large,
    expect=_POSTERIORS,
    wrong=[
        edit("not normalised", _NOT_NORMALISED, (f" - {_TOTAL}", "")),
        edit("logs returned", _LOGS_RETURNED, ("np.exp(", "(")),
        edit(
            "forward only",
            "Only the forward table is used, so the later words have no say in a word's tag.",
            (f" + {_BACKWARD}", ""),
            (_TOTAL, "logsumexp(through, axis=1)[:, None]"),
        ),
        edit(
            "emission twice",
            _EMISSION_TWICE,
            (_BACKWARD, f"{_BACKWARD} + emission"),
            (_TOTAL, "logsumexp(through, axis=1)[:, None]"),
        ),
        edit(
            "emission twice, true total", _EMISSION_TWICE, ("(through -", "(through + emission -")
        ),
        edit(
            "emission taken out",
            "The word's emission is taken out, but only the forward table holds it, not both.",
            ("(through -", "(through - emission -"),
        ),
        edit(
            "one total for the table",
            "The whole table is normalised together, but each word's row must sum to 1.",
            (_TOTAL, "logsumexp(through)"),
        ),
        edit(
            "down the columns",
            "Each tag's column is normalised over the words, not each word's row over the tags.",
            (_TOTAL, "logsumexp(through, axis=0)"),
        ),
        edit(
            "total without the stop",
            _TOTAL_WITHOUT_STOP,
            (_TOTAL, "logsumexp(forward_table(emission, transition, start)[-1])"),
        ),
        edit(
            "divided by the best",
            "Each row is divided by its largest entry, not by its sum.",
            (_TOTAL, "through.max(axis=1)[:, None]"),
        ),
        edit(
            "divided too late",
            _DIVIDED_TOO_LATE,
            (f"through - {_TOTAL})", "through) / np.exp(through).sum(axis=1)[:, None]"),
        ),
        edit("tables multiplied", causes.MULTIPLIED, ("through + back", "through * back")),
        edit("start for stop", causes.START_FOR_STOP, ("transition, stop)", "transition, start)")),
        *posterior_mistakes.TAG_POSTERIORS,
    ],
    right=[each_row_alone, by_the_total],
    equivalent={"return np.exp(through - logsumexp(through[-0]))": "Every row sums to P(words)."},
)


def entry_by_entry(
    emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> ndarray:
    forward = forward_table(emission, transition, start)
    backward = backward_table(emission, transition, stop)
    total = log_forward(emission, transition, start, stop)
    pairs = np.zeros((len(emission) - 1, *transition.shape))
    for t, a, b in np.ndindex(pairs.shape):
        score = forward[t, a] + transition[a, b] + emission[t + 1, b] + backward[t + 1, b]
        pairs[t, a, b] = np.exp(score - total)
    return pairs


def each_pair_alone(
    emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> ndarray:
    forward = forward_table(emission, transition, start)
    onwards = (backward_table(emission, transition, stop) + emission)[1:]
    grids = [np.add.outer(left, right) + transition for left, right in zip(forward, onwards)]
    return np.reshape([np.exp(grid - logsumexp(grid)) for grid in grids], (-1, *transition.shape))


_WHOLE = "logsumexp(before[-1] + stop)"
_EACH = (_WHOLE, "np.logaddexp.reduce(through, axis=(1, 2), keepdims=True)")
_PAIR_MISTAKES = [
    edit("no emission", "The second word's emission is left out.", ("emission + back", "back")),
    edit(
        "first word's emission",
        "The emission is taken from the first word of the pair, but it is the second word's that "
        "neither table holds.",
        ("emission + back", "np.roll(emission, 1, axis=0) + back"),
    ),
    edit(
        "no transition", "The transition between the two tags is left out.", ("+ transition ", "")
    ),
    edit("transposed", causes.TRANSPOSED, ("+ transition ", "+ transition.T ")),
    edit(
        "backward a word early",
        "The backward cell is that of the first word of the pair, not of the second.",
        (_BACKWARD, f"np.roll({_BACKWARD}, 1, axis=0)"),
    ),
    edit(
        "forward a word late",
        "The forward cell is that of the second word of the pair, not of the first.",
        ("before[:-1,", "before[1:,"),
    ),
    edit(
        "tables along the wrong axes",
        "The forward cell is lined up with the second tag, and the backward cell with the first.",
        ("[:-1, :, None]", "[:-1, None, :]"),
        ("[1:, None, :]", "[1:, :, None]"),
    ),
]
PAIR_POSTERIORS = Exercise(
    pair_posteriors,
    cases=SCORES.possible,
    large=SCORES.large,
    expect=_POSTERIORS,
    wrong=[
        *_PAIR_MISTAKES,
        *(
            rare(f"{each.name}, renormalised", each.cause, *each.edits, _EACH)
            for each in _PAIR_MISTAKES
        ),
        edit("not normalised", _NOT_NORMALISED, (f" - {_WHOLE}", "")),
        edit("logs returned", _LOGS_RETURNED, ("np.exp(", "(")),
        edit("total without the stop", _TOTAL_WITHOUT_STOP, (" + stop)", ")")),
        edit(
            "each row normalised",
            "Each first tag's row sums to 1, but it is a word's whole K × K grid that should.",
            (_WHOLE, "np.logaddexp.reduce(through, axis=2, keepdims=True)"),
        ),
        edit(
            "divided too late",
            _DIVIDED_TOO_LATE,
            (f"through - {_WHOLE})", f"through) / np.exp({_WHOLE})"),
        ),
        edit(
            "as if independent",
            "It multiplies the two words' own posteriors, as if neighbours were independent.",
            (
                "before = ",
                "alone = tag_posteriors(emission, transition, start, stop)\n    before = ",
            ),
            (f"np.exp(through - {_WHOLE})", "alone[:-1, :, None] * alone[1:, None, :]"),
        ),
        edit(
            "summed over words",
            "The grids are summed over the sentence, but each pair of words has its own.",
            (f"{_WHOLE})", f"{_WHOLE}).sum(axis=0)"),
        ),
        *posterior_mistakes.PAIR_POSTERIORS,
    ],
    right=[entry_by_entry, each_pair_alone],
)
