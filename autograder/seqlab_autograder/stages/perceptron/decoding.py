"""From weights to a best path."""

import numpy as np

from seqlab_autograder.checks import Close, Exercise, Parts, best_paths, edit, rare, rewrite
from seqlab_autograder.stages.perceptron import cases
from seqlab_autograder.stages.perceptron.cases import Ids
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.window.cases import COUNTED_ONCE
from seqlab_solutions.log_space import log_viterbi
from seqlab_solutions.perceptron import linear_lattice, predict_path


def by_loops(ids: Ids, weights: np.ndarray) -> tuple:
    K = len(weights[0])
    emission = [[sum(weights[f, b] for f in rows) for b in range(K)] for rows in ids]
    return emission, weights[:K].copy(), weights[K].copy(), weights[K + 1].copy()


@rewrite(
    "zero times -inf", "Rows that a word does not list are multiplied by 0, and 0 * -inf is NaN."
)
def by_a_product(ids: Ids, weights: np.ndarray) -> list[np.ndarray]:
    F, K = weights.shape
    counts = np.array([[rows.count(f) for f in range(F)] for rows in ids])
    return [counts @ weights, weights[:K], *weights[K : K + 2]]


def all_at_once(ids: Ids, weights: np.ndarray) -> list[np.ndarray]:
    K = weights.shape[1]
    emission = np.zeros((len(ids), K))
    words = [t for t, rows in enumerate(ids) for _ in rows]
    np.add.at(emission, words, weights[[f for rows in ids for f in rows]])
    return [emission, weights[:K], *weights[K : K + 2]]


_ROWS = "tag_scores(rows, weights)"
LINEAR_LATTICE = Exercise(
    linear_lattice,
    cases=[*cases.SENTENCES, cases.with_impossible_cells, cases.REPETITIVE],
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
        by_a_product,
        rare(
            "empty words dropped",
            "A word with no features gets no row, but it needs a row of zeros.",
            ("in ids])", "in ids if rows]).reshape(-1, n_tags)"),
        ),
        rare(
            "empty words copy",
            "A word with no features keeps the scores of the word before, but should have zeros.",
            (
                "for rows in ids",
                "for t in range(len(ids)) for rows in [next(filter(None, ids[t::-1]), [])]",
            ),
        ),
        rare(
            "start in the emission",
            "The start is added into the first word's emission, but it is returned apart.",
            ("    return", "    emission[0] += weights[n_tags]\n    return"),
        ),
        rare(
            "integer emission",
            "The emission is an array of integers, which drops the fractions.",
            ("in ids])", "in ids]).tolist()\n    emission = np.array(emission, dtype=int)"),
        ),
    ],
    right=[by_loops, all_at_once],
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
_WITH_TABLE = (
    "    path, _",
    """    from seqlab_solutions.log_space import log_viterbi_table
    table, _ = log_viterbi_table(*linear_lattice(ids, weights)[:3])
    path, _""",
)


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
    cases=[
        *cases.SENTENCES,
        cases.with_impossible_cells,
        lambda draw: cases.sentence(draw, scale=200),
        repetitive(cases.sentence, tied=True),
    ],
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
        edit("no stop", "The stop scores play no part.", _decoding("e, t, a, np.zeros_like(z)")),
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
        edit("no start", "The start scores play no part.", _decoding("e, t, np.zeros_like(a), z")),
        edit(
            "the score for the path",
            "It returns the best score, not the path.",
            ("path, _ =", "_, path ="),
        ),
        rare(
            "one word by its emission",
            "A sentence of one word is tagged by its emission alone, without start or stop.",
            ("return path", "return path if ids[1:] else [tag_scores(ids[0], weights).argmax()]"),
        ),
        rare(
            "best cell of each word",
            "Each word takes its largest cell of the table, which need not lie on the best path.",
            ("return path", "return [*table[:-1].argmax(axis=1), path[-1]]"),
            _WITH_TABLE,
        ),
        rare(
            "best cell of each word, the last too",
            "Each word takes its largest cell of the table, which need not lie on the best path.",
            _WITH_TABLE,
            ("return path", "return table.argmax(axis=1)"),
        ),
        rare(
            "no start or stop",
            "The start and stop scores play no part.",
            _decoding("e, t, np.zeros_like(a), np.zeros_like(z)"),
        ),
        rare(
            "powers added",
            "The scores are exponentiated before `log_viterbi`, which adds them.",
            _decoding("*map(np.exp, (e, t, a, z))"),
        ),
    ],
    right=[from_right_to_left, carrying_paths],
)
