"""The forward algorithm, and the best path's share of its sum."""

import numpy as np
from numpy import ndarray

from seqlab.checks.patterns import Close
from seqlab_autograder.checks import Exercise, edit, rare, rewrite
from seqlab_autograder.stages import lattice_causes as causes
from seqlab_autograder.stages import lattice_mistakes as shared
from seqlab_autograder.stages.lattices import SCORES
from seqlab_autograder.stages.summing_mistakes import summing_mistakes
from seqlab_solutions.log_space import (
    best_path_posterior,
    forward_table,
    log_forward,
    log_path_score,
    log_viterbi,
    logsumexp,
)


def cell_by_cell(emission: ndarray, transition: ndarray, start: ndarray) -> ndarray:
    rows = [list(start + emission[0])]
    for row in emission[1:]:
        rows.append([logsumexp(rows[-1] + transition[:, b] + row[b]) for b in range(len(row))])
    return np.array(rows)


def adding_one_tag_at_a_time(emission: ndarray, transition: ndarray, start: ndarray) -> ndarray:
    table = np.full_like(emission, -np.inf)
    table[0] = start + emission[0]
    for t, a in np.ndindex(len(emission) - 1, len(start)):
        table[t + 1] = np.logaddexp(table[t + 1], table[t, a] + transition[a] + emission[t + 1])
    return table


_TABLE_MISTAKES = [
    *shared.recurrence_mistakes("+"),
    *summing_mistakes(axis=0),
]
FORWARD_TABLE = Exercise(
    forward_table,
    cases=SCORES.all,
    large=SCORES.large,
    wrong=[
        *_TABLE_MISTAKES,
        shared.logs_again("table = ", "emission, transition, start"),
        edit("changes its arguments", "", ("np.zeros(emission.shape)", "emission")),
        rare(
            "matrix product",
            "Transitions go through `exp`, and one shift serves a row, so extreme scores are lost.",
            (
                "logsumexp(table[t - 1][:, None] + transition, axis=0)",
                "(top := table[t - 1].max()) + np.log(np.exp(table[t - 1] - top) "
                "@ np.exp(transition))",
            ),
        ),
    ],
    right=[cell_by_cell, adding_one_tag_at_a_time],
    equivalent={"table = np.ones(emission.shape)": shared.OVERWRITTEN},
)


@rewrite("max for sum", "It gives the best path's score, not the sum over all paths.")
def best_only(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> float:
    return log_viterbi(emission, transition, start, stop)[1]


@rewrite("too slow")
def every_path(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> float:
    paths = np.ndindex(*[len(start)] * len(emission))
    scores = [log_path_score(list(path), emission, transition, start, stop) for path in paths]
    return float(logsumexp(np.array(scores)))


def right_to_left(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> float:
    row = stop + emission[-1]
    for scores in emission[-2::-1]:
        row = np.logaddexp.reduce(transition + row, axis=1) + scores
    return np.logaddexp.reduce(row + start)


def stop_in_the_last_word(
    emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> ndarray:
    emission = emission.copy()
    emission[-1] += stop
    return logsumexp(np.array(forward_table(emission, transition, start)), axis=1)[-1]


_TABLE = "forward_table(emission, transition, start)"
_FINISHED = f"{_TABLE}[-1] + stop"
# The call on a line of its own, and then written out.
_UNFOLDED = [
    (_TABLE, "table"),
    ("return float(", "CALL\n    return float("),
    shared.unfolding("CALL", forward_table),
]
LOG_FORWARD = Exercise(
    log_forward,
    cases=SCORES.all,
    large=SCORES.large,
    wrong=[
        edit("no stop", causes.NO_STOP, (" + stop", "")),
        rare("start for stop", causes.START_FOR_STOP, (" + stop", " + start")),
        rare("stop multiplied", causes.STOP_MULTIPLIED, ("+ stop", "* stop")),
        edit(
            "max at the end",
            "The last step keeps only the best last tag, but the sum runs over all of them.",
            ("float(logsumexp(", "float(np.max("),
        ),
        edit(
            "plain sum at the end",
            "The last row's scores are added as they are, which multiplies their probabilities.",
            ("float(logsumexp(", "float(np.sum("),
        ),
        edit(
            "whole table summed",
            "The whole table is summed, but only its last row covers the whole sentence.",
            ("[-1] + stop", " + stop"),
        ),
        rare(
            "stops summed apart",
            "The stops are summed by themselves, but each belongs with its own last tag.",
            (" + stop)", ") + logsumexp(stop)"),
        ),
        edit(
            "Viterbi's table",
            "Only the last step sums: before it, each cell keeps just its best candidate.",
            (_TABLE, "log_viterbi_table(emission, transition, start)[0]"),
        ),
        *shared.after(_UNFOLDED, (each for each in _TABLE_MISTAKES if each.name != "max for sum")),
        shared.logs_again("return", "emission, transition, start, stop"),
        best_only,
        every_path,
        edit(
            "row of the last tag",
            "The last row is found from the number of tags, not the number of words.",
            ("[-1] + stop", "[min(emission.shape) - 1] + stop"),
        ),
        rare(
            "NaN at the end",
            causes.NAN_FOR_IMPOSSIBLE,
            (f"logsumexp({_FINISHED})", f"logsumexp((row := {_FINISHED}) - row.max()) + row.max()"),
        ),
        rare(
            "probability returned",
            "It returns the sum itself, not its log.",
            ("float(logsumexp(", "np.exp(logsumexp("),
        ),
    ],
    right=[right_to_left, stop_in_the_last_word],
)


def from_the_path(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> float:
    import math

    lattice = emission, transition, start, stop
    return math.exp(log_path_score(log_viterbi(*lattice)[0], *lattice) - log_forward(*lattice))


def from_the_table(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> float:
    best = log_viterbi(emission, transition, start, stop)[1]
    return 1 / np.exp(forward_table(emission, transition, start)[-1] + stop - best).sum()


_TOTAL = "log_forward(emission, transition, start, stop)"
_RATIO = f"np.exp(best - {_TOTAL})"
BEST_PATH_POSTERIOR = Exercise(
    best_path_posterior,
    cases=SCORES.possible,
    large=SCORES.large,
    expect=Close(floor=0),
    wrong=[
        edit("log returned", "It returns the log of the probability.", ("np.exp(", "(")),
        edit(
            "not divided",
            "It gives the joint probability of the words and the path, not divided by P(words).",
            (f" - {_TOTAL}", ""),
        ),
        edit(
            "divided too late",
            "The two scores leave log space before they are divided, so they overflow or "
            "underflow though their ratio would not.",
            (_RATIO, f"np.exp(best) / np.exp({_TOTAL})"),
        ),
        edit(
            "logs divided",
            "One log is divided by the other, but in log space dividing is subtracting.",
            (_RATIO, f"np.divide(best, {_TOTAL})"),
        ),
        edit(
            "logs divided, then raised",
            "One log is divided by the other, but in log space dividing is subtracting.",
            (f"best - {_TOTAL}", f"np.divide(best, {_TOTAL})"),
        ),
        edit(
            "upside down",
            "The fraction is upside down: the sum over all paths belongs below.",
            (f"best - {_TOTAL}", f"{_TOTAL} - best"),
        ),
        edit(
            "total without the stop",
            "The sum over all paths leaves the stop out, though the best path's score has it.",
            (_TOTAL, "log_forward(emission, transition, start, np.zeros_like(stop))"),
        ),
        edit(
            "best without the stop",
            "The best path's score leaves the stop out, though the sum over all paths has it.",
            ("start, stop)\n", "start, np.zeros_like(stop))\n"),
        ),
        rare(
            "0 on underflow",
            "The total leaves log space before the division, and 0 is returned when it underflows.",
            (_RATIO, f"np.exp(best) / total if (total := np.exp({_TOTAL})) else 0"),
        ),
        rare(
            "among the best paths",
            "The total covers only the best path to each last tag, not all the paths.",
            (_TOTAL, "logsumexp(log_viterbi_table(emission, transition, start)[0][-1] + stop)"),
        ),
        rare(
            "last tag's posterior",
            "It gives the probability of the likeliest last tag, not of a whole path.",
            ("best - ", "(forward_table(emission, transition, start)[-1] + stop).max() - "),
        ),
        rare(
            "percentage",
            "The result is in per cent, not from 0 to 1.",
            ("np.exp(", "100 * np.exp("),
        ),
        rare(
            "the rest",
            "It gives the probability of all the other paths.",
            ("np.exp(", "1 - np.exp("),
        ),
    ],
    right=[from_the_path, from_the_table],
)
