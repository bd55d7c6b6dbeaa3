"""From weights to a best path, and from an HMM to weights."""

import numpy as np

from seqlab_autograder.checks import Close, Exercise, Parts, best_paths, edit, rewrite
from seqlab_autograder.stages.perceptron import cases
from seqlab_autograder.stages.perceptron.cases import Ids
from seqlab_autograder.stages.window.cases import COUNTED_ONCE
from seqlab_solutions.log_space import log_viterbi, safe_log
from seqlab_solutions.perceptron import (
    hmm_weights,
    linear_lattice,
    predict_path,
)


def by_loops(ids: Ids, weights: np.ndarray) -> tuple:
    K = len(weights[0])
    emission = [[sum(weights[f, b] for f in rows) for b in range(K)] for rows in ids]
    return emission, weights[:K].copy(), weights[K].copy(), weights[K + 1].copy()


def by_a_product(ids: Ids, weights: np.ndarray) -> list[np.ndarray]:
    F, K = weights.shape
    counts = np.array([[rows.count(f) for f in range(F)] for rows in ids])
    return [counts @ weights, weights[:K], *weights[K : K + 2]]


_ROWS = "tag_scores(rows, weights)"
LINEAR_LATTICE = Exercise(
    linear_lattice,
    cases=cases.SENTENCES,
    expect=Parts(emission=Close(), transition=Close(), start=Close(), stop=Close()),
    wrong=[
        edit(
            "rows shifted",
            "K + 2 is added to the feature rows, but `ids` holds rows of the whole matrix already.",
            (_ROWS, "tag_scores(rows, weights[n_tags + 2 :])"),
        ),
        edit(
            "first feature only",
            "Only the first of each word's features is used.",
            (_ROWS, "tag_scores(rows[:1], weights)"),
        ),
        edit("repeats counted once", COUNTED_ONCE, (_ROWS, "tag_scores([*{*rows}], weights)")),
        edit(
            "transition transposed",
            "The transition rows are transposed; they already go from the row's tag.",
            ("weights[:n_tags]", "weights[:n_tags].T"),
        ),
        edit(
            "start a row early",
            "The start and the stop are each read one row too early: rows count from 0.",
            ("weights[n_tags], weights[n_tags + 1]", "weights[n_tags - 1], weights[n_tags]"),
        ),
        edit(
            "stop from the last row",
            "The stop is read from the matrix's last row, which belongs to a word feature.",
            ("n_tags + 1", "-1"),
        ),
        edit(
            "start and stop swapped",
            "The start and the stop are in each other's place.",
            ("weights[n_tags], weights[n_tags + 1]", "weights[n_tags + 1], weights[n_tags]"),
        ),
        edit(
            "last feature only",
            "Each feature's row replaces the one before, where they should be added up.",
            (_ROWS, "tag_scores(rows[-1:], weights)"),
        ),
        edit(
            "mean for sum",
            "A word's rows are averaged, not added up.",
            (_ROWS, f"{_ROWS} / max(1, len(rows))"),
        ),
        edit(
            "emissions pile up",
            "Each word's emission includes those of the words before it.",
            ("in ids])", "in ids]).cumsum(axis=0)"),
        ),
    ],
    right=[by_loops, by_a_product],
)


@rewrite("each word alone", "Each word takes its own best tag, so the transitions have no say.")
def each_word_alone(ids: Ids, weights: np.ndarray) -> list[int]:
    return linear_lattice(ids, weights)[0].argmax(axis=1).tolist()


def from_right_to_left(ids: Ids, weights: np.ndarray) -> list[int]:
    emission, transition, start, stop = map(np.array, linear_lattice(ids, weights))
    return log_viterbi(emission[::-1], transition.T, stop, start)[0][::-1]


def carrying_paths(ids: Ids, weights: np.ndarray) -> list[int]:
    K = weights.shape[1]
    best = [(0.0, [K])]  # row K, the start, serves as the tag before the first
    for rows in ids:
        own = weights[rows].sum(axis=0)
        best = [max((s + weights[p[-1], b] + own[b], [*p, b]) for s, p in best) for b in range(K)]
    return max((s + weights[K + 1, p[-1]], p) for s, p in best)[1][1:]


_LATTICE = "path, _ = log_viterbi(*linear_lattice(ids, weights))"


def _decoding(arguments: str) -> tuple[str, str]:
    return (
        _LATTICE,
        f"e, t, a, z = linear_lattice(ids, weights); path, _ = log_viterbi({arguments})",
    )


@rewrite("greedy", "It fixes each tag in turn, and cannot revise one in the light of later words.")
def greedy(ids: Ids, weights: np.ndarray) -> list[int]:
    path = [weights.shape[1]]
    for rows in ids:
        path.append(int(weights[[path[-1], *rows]].sum(axis=0).argmax()))
    return path[1:]


PREDICT_PATH = Exercise(
    predict_path,
    cases=cases.SENTENCES,
    large=cases.LONG_SENTENCES,
    expect=lambda ids, weights: best_paths(*linear_lattice(ids, weights)),
    wrong=[
        edit(
            "path and score",
            "It returns Viterbi's pair of path and score, but only the path is wanted.",
            ("path, _ =", "path ="),
        ),
        each_word_alone,
        greedy,
        edit(
            "start and stop swapped",
            "The start and stop scores are handed to Viterbi in each other's place.",
            _decoding("e, t, z, a"),
        ),
        edit("no stop", "The stop scores play no part.", _decoding("e, t, a, 0 * z")),
        edit(
            "logs taken",
            "It takes logs of the scores, but they are ready for `log_viterbi` as they are.",
            _decoding("*map(safe_log, (e, t, a, z))"),
        ),
        edit(
            "transition transposed",
            "The transitions are read from the column's tag to the row's.",
            _decoding("e, t.T, a, z"),
        ),
        edit("no start", "The start scores play no part.", _decoding("e, t, 0 * a, z")),
        edit(
            "the score for the path",
            "It returns the best score, not the path.",
            ("path, _ =", "_, path ="),
        ),
    ],
    right=[from_right_to_left, carrying_paths],
)


def block_by_block(
    lexicon: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> np.ndarray:
    K, V = lexicon.shape
    weights = np.empty((K + 2 + V, K))
    weights[:K], weights[K], weights[K + 1] = np.log(transition), np.log(start), np.log(stop)
    for w in range(V):
        weights[K + 2 + w] = np.log(lexicon[:, w])
    return weights


def column_by_column(
    lexicon: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> np.ndarray:
    columns = [[*transition[:, b], start[b], stop[b], *lexicon[b]] for b in range(len(start))]
    return safe_log(np.array(columns)).T


HMM_WEIGHTS = Exercise(
    hmm_weights,
    cases=[
        cases.hmm,
        lambda draw: cases.hmm(draw, zeros=0.25),
        lambda draw: cases.hmm(draw, square=True),
    ],
    wrong=[
        edit(
            "no logs",
            "The weights are the probabilities themselves; scores add, so they must be logs.",
            ("safe_log(", "("),
        ),
        edit(
            "lexicon not turned",
            "The lexicon keeps its row for each tag, but the weights need a row for each word.",
            ("lexicon.T", "lexicon"),
        ),
        edit(
            "lexicon reshaped",
            "The lexicon is reshaped, which scrambles it, where it should be transposed.",
            ("lexicon.T", "lexicon.reshape(-1, len(start))"),
        ),
        edit(
            "start first",
            "The start row comes first, but the layout begins with the K transition rows.",
            ("transition, start", "start, transition"),
        ),
        edit(
            "zeros made small",
            "A zero is replaced by a small number, so an impossible event is no longer -inf.",
            ("]))", "]).clip(1e-10))"),
        ),
        edit(
            "words first",
            "The words' rows come first, but the layout puts them after the stop.",
            ("transition, start, stop, lexicon.T", "lexicon.T, transition, start, stop"),
        ),
        edit(
            "no stop row",
            "The stop row is missing, so every word's row is one too early.",
            ("stop, ", ""),
        ),
    ],
    right=[block_by_block, column_by_column],
)
