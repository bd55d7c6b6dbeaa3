"""From an HMM to weights."""

import numpy as np

from seqlab_autograder.checks import Exercise, edit, rare
from seqlab_autograder.stages.lattice_causes import SMALL_FOR_ZERO
from seqlab_autograder.stages.perceptron import cases
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.log_space import safe_log
from seqlab_solutions.perceptron import hmm_weights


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
        repetitive(cases.hmm),
        lambda draw: cases.hmm(draw, zeros=0.25),
        lambda draw: cases.hmm(draw, square=True),
        lambda draw: cases.hmm(draw, tiny=True),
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
        edit(
            "transition transposed",
            "The transitions are transposed, but they already go from the row's tag.",
            ("[transition,", "[transition.T,"),
        ),
        *(
            edit(f"{tiny} added", SMALL_FOR_ZERO, ("]))", f"]) + {tiny})"))
            for tiny in ("1e-12", "1e-300")
        ),
        rare(
            "zero emissions left at 0",
            "A zero in the lexicon gets the weight 0, the log of 1, where it should be -inf.",
            ("lexicon.T", "lexicon.T + (lexicon.T == 0)"),
        ),
        rare(
            "zeros left at 0",
            "A zero gets the weight 0, the log of 1, where it should be -inf.",
            ("safe_log(", "np.nan_to_num(safe_log("),
            ("]))", "])), neginf=0)"),
        ),
    ],
    right=[block_by_block, column_by_column],
)
