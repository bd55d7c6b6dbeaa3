"""Posterior decoding."""

import numpy as np
from numpy import ndarray

from seqlab.checks.patterns import Pattern
from seqlab_autograder.checks import Case, Draw, Exercise, best_choices, edit
from seqlab_autograder.stages.forward_backward import posterior_mistakes
from seqlab_autograder.stages.lattices import SCORES
from seqlab_solutions.forward_backward import (
    backward_table,
    posterior_decode,
    tag_posteriors,
)
from seqlab_solutions.log_space import forward_table, log_path_score


def impossible_choice(draw: Draw) -> Case:
    """The likeliest tags of two neighbours may not follow each other."""
    parts = SCORES.parts(draw, draw.size(2, 3), 3)
    parts = [part / 5 for part in parts]
    parts[1] += [[0.7, -np.inf, -np.inf], [-np.inf, -np.inf, 0], [-np.inf, -np.inf, 0]]
    parts = [part.round(2) for part in parts]
    draw.require(log_path_score(posterior_decode(*parts), *parts) == -np.inf)
    return SCORES.case(parts, tied=True)


def close_race(draw: Draw) -> Case:
    """No tag has a posterior near a half, and the best leads by very little."""
    parts = [(part / 1000).round(6) for part in SCORES.parts(draw, draw.size(2, 3), 4)]
    return SCORES.case(parts)


def any_likeliest_tags(*lattice: ndarray) -> Pattern:
    # Scaled down, as posteriors from scores near 1000 tie only to about eleven digits.
    return best_choices(tag_posteriors(*lattice) / 100)


def in_log_space(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> ndarray:
    forward = forward_table(emission, transition, start)
    return np.argmax(forward + backward_table(emission, transition, stop), axis=1)


def last_on_a_tie(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> list:
    rows = tag_posteriors(emission, transition, start, stop)
    return [max((share, b) for b, share in enumerate(row))[1] for row in rows]


_SHARES = "tag_posteriors(emission, transition, start, stop)"
POSTERIOR_DECODE = Exercise(
    posterior_decode,
    cases=[*SCORES.possible, impossible_choice, impossible_choice, close_race],
    large=SCORES.large,
    expect=any_likeliest_tags,
    wrong=[
        edit(
            "Viterbi",
            "It returns the best path, but each word's likeliest tag sums over all paths.",
            ("return ", "from seqlab_solutions.log_space import log_viterbi\n    return "),
            (
                f"{_SHARES}.argmax(axis=1).tolist()",
                "log_viterbi(emission, transition, start, stop)[0]",
            ),
        ),
        edit(
            "wrong axis",
            "It finds the likeliest word for each tag, not the likeliest tag for each word.",
            ("axis=1", "axis=0"),
        ),
        edit(
            "forward only",
            "Each tag is chosen from the forward table alone, so the later words have no say.",
            (_SHARES, "forward_table(emission, transition, start)"),
        ),
        edit(
            "emissions only",
            "Each tag is chosen from the word's own emissions, with no regard to its neighbours.",
            (_SHARES, "emission"),
        ),
        edit(
            "posteriors returned",
            "It returns each word's largest posterior, not the tag that has it.",
            ("argmax", "max"),
        ),
        *posterior_mistakes.POSTERIOR_DECODE,
    ],
    right=[in_log_space, last_on_a_tie],
)
