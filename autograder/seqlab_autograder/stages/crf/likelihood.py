"""The CRF's loss and its gradient."""

from dataclasses import replace

import numpy as np

from seqlab_autograder.checks import Case, Draw, Exercise, edit, rewrite
from seqlab_autograder.stages.crf import likelihood_mistakes
from seqlab_autograder.stages.perceptron import cases
from seqlab_autograder.stages.perceptron.cases import Ids
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.window.cases import COUNTED_ONCE
from seqlab_solutions.crf import crf_gradient, crf_loss, expected_features
from seqlab_solutions.forward_backward import pair_posteriors, tag_posteriors
from seqlab_solutions.log_space import log_forward
from seqlab_solutions.perceptron import global_features, global_score, linear_lattice, predict_path


def _gold_wins(draw: Draw) -> Case:
    case = cases.sentence(draw)
    best = predict_path(case.arguments["ids"], case.arguments["weights"])
    traits = {**case.traits, "the gold path is the best path": True}
    return replace(cases.with_arguments(case, gold=best), traits=traits, tied=draw.rounded)


_CASES = (
    *cases.SENTENCES,
    repetitive(lambda draw: cases.sentence(draw, T=draw.size(2, 3), K=2, odd=True)),
    lambda draw: cases.sentence(draw, scale=50),
    lambda draw: cases.sentence(draw, T=draw.size(4, 6), K=2, scale=50),
    lambda draw: cases.sentence(draw, T=draw.size(2, 3), odd=True),
)


@rewrite("too slow")
def over_all_paths(ids: Ids, gold: list[int], weights: np.ndarray) -> float:
    K = weights.shape[1]
    paths = map(list, np.ndindex(*[K] * len(ids)))
    scores = [global_score(global_features(ids, path, K), weights) for path in paths]
    return np.logaddexp.reduce(scores) - global_score(global_features(ids, gold, K), weights)


def with_its_own_forward(ids: Ids, gold: list[int], weights: np.ndarray) -> float:
    emission, transition, start, stop = linear_lattice(ids, weights)
    column, score = start + emission[0], start[gold[0]] + emission[0, gold[0]] + stop[gold[-1]]
    for t in range(1, len(gold)):
        column = np.logaddexp.reduce(column + transition.T, axis=1) + emission[t]
        score += transition[gold[t - 1], gold[t]] + emission[t, gold[t]]
    return np.logaddexp.reduce(column + stop) - score


def by_clamping(ids: Ids, gold: list[int], weights: np.ndarray) -> float:
    emission, *chain = linear_lattice(ids, weights)
    only_gold = np.where(np.eye(weights.shape[1])[gold], emission, -np.inf)
    return log_forward(emission, *chain) - log_forward(only_gold, *chain)


_LOG_Z = "log_forward(*linear_lattice(ids, weights))"
_LOSS = f"{_LOG_Z} - gold_score"


def _gold_far_behind(draw: Draw) -> Case:
    """Every score is small enough for `exp`, but the gold path's probability rounds to 0."""
    case = cases.sentence(draw)
    weights, K = case.arguments["weights"], case.arguments["n_tags"]
    weights[K + 1] = np.where(np.arange(K) == case.arguments["gold"][-1], -450, 450)
    return replace(case, traits={**case.traits, "a score is far from 0": True})


CRF_LOSS = Exercise(
    crf_loss,
    cases=[*_CASES, _gold_far_behind],
    large=cases.LONG_SENTENCES,
    wrong=[
        edit(
            "sign reversed",
            "It returns the gold path's log probability; the loss is minus that.",
            (_LOSS, f"gold_score - {_LOG_Z}"),
        ),
        edit(
            "max for sum",
            "It uses the best path's score for log Z, which gives the perceptron's loss.",
            (_LOG_Z, "log_viterbi(*linear_lattice(ids, weights))[1]"),
        ),
        edit(
            "not normalised",
            "Log Z is left out, but a score is not a log probability until it is normalised.",
            (_LOSS, "-gold_score"),
        ),
        edit(
            "stop missing from the gold score",
            "The gold path's score lacks its stop, although Z has it.",
            ("- gold_score", "- gold_score + weights[weights.shape[1] + 1, gold[-1]]"),
        ),
        edit(
            "leaves log space",
            "It exponentiates the scores before it divides, which fails when they are large.",
            (_LOSS, f"-np.log(np.exp(gold_score) / np.exp({_LOG_Z}))"),
        ),
        over_all_paths,
        edit(
            "gold score added",
            "The gold score is added to log Z, not subtracted.",
            ("- gold_score", "+ gold_score"),
        ),
        edit(
            "loss per word",
            "The loss is divided by the number of words; it should be the whole sentence's.",
            (_LOSS, f"({_LOSS}) / len(ids)"),
        ),
        edit(
            "gold score of words only",
            "The gold path's score has its words' features, but no start, stop or transitions.",
            ("- gold_score", "- sum(weights[rows, b].sum() for rows, b in zip(ids, gold))"),
        ),
        *likelihood_mistakes.CRF_LOSS,
    ],
    right=[with_its_own_forward, by_clamping],
)


def cell_by_cell(ids: Ids, weights: np.ndarray) -> np.ndarray:
    lattice, K = linear_lattice(ids, weights), weights.shape[1]
    singles, pairs = tag_posteriors(*lattice), pair_posteriors(*lattice)
    counts = np.zeros_like(weights)
    for t, b in np.ndindex(singles.shape):
        for row in ids[t] + [K] * (t == 0) + [K + 1] * (t == len(ids) - 1):
            counts[row, b] += singles[t, b]
    for t, a, b in np.ndindex(pairs.shape):
        counts[a, b] += pairs[t, a, b]
    return counts


def by_a_product(ids: Ids, weights: np.ndarray) -> np.ndarray:
    lattice, (F, K) = linear_lattice(ids, weights), weights.shape
    P = tag_posteriors(*lattice)
    uses = np.array([[rows.count(f) for rows in ids] for f in range(K + 2, F)])
    return np.vstack([np.einsum("tab->ab", pair_posteriors(*lattice)), P[0], P[-1], uses @ P])


_PAIRS, _ADD = "pair_posteriors(*lattice).sum(axis=0)", "np.add.at(expected, rows, posterior)"
_ENDS = "posteriors[0], posteriors[-1]"
EXPECTED_FEATURES = Exercise(
    expected_features,
    cases=_CASES,
    large=cases.LONG_SENTENCES,
    wrong=[
        edit("no transitions", "The transition rows are left at 0.", (_PAIRS, "0")),
        edit(
            "tags taken as independent",
            "A pair's probability is taken as a product, as if its tags were independent.",
            (_PAIRS, "posteriors[:-1].T @ posteriors[1:]"),
        ),
        edit(
            "transitions backwards",
            "A step from a to b is counted in cell (b, a); the earlier tag is the row.",
            (_PAIRS, f"{_PAIRS}.T"),
        ),
        edit("no start or stop", "The start and stop rows are left at 0.", (_ENDS, "0, 0")),
        edit("no stop", "The stop row is left at 0.", (_ENDS, "posteriors[0], 0")),
        edit("repeats counted once", COUNTED_ONCE, (_ADD, "expected[rows] += posterior")),
        edit(
            "overwritten",
            "A feature that occurs again has its row replaced, where it should be added to.",
            (_ADD, "expected[rows] = posterior"),
        ),
        edit(
            "start and stop swapped",
            "The start row holds the last word's posteriors, and the stop row the first's.",
            (_ENDS, "posteriors[-1], posteriors[0]"),
        ),
        edit(
            "stop from the first word",
            "The stop row holds the first word's posteriors, not the last's.",
            (_ENDS, "posteriors[0], posteriors[0]"),
        ),
        edit(
            "pairs averaged",
            "The pair posteriors are averaged over the sentence, not added up.",
            (_PAIRS, f"{_PAIRS} / max(1, len(ids) - 1)"),
        ),
        edit(
            "last pair only",
            "The transition rows hold only the last pair of words' posteriors.",
            (").sum(axis=0)", ")[-1:].sum(axis=0)"),
        ),
        edit(
            "posteriors taken for logs",
            "The posteriors are exponentiated, but they are probabilities already.",
            ("= tag_posteriors(*lattice)", "= np.exp(tag_posteriors(*lattice))"),
            (_PAIRS, "np.exp(pair_posteriors(*lattice)).sum(axis=0)"),
        ),
        *likelihood_mistakes.EXPECTED_FEATURES,
    ],
    right=[cell_by_cell, by_a_product],
)


def with_a_dense_tally(ids: Ids, gold: list[int], weights: np.ndarray) -> np.ndarray:
    counts = global_features(ids, gold, weights.shape[1])
    F, K = weights.shape
    observed = np.array([[counts.get((f, b), 0) for b in range(K)] for f in range(F)])
    return expected_features(ids, weights) - observed


def along_the_gold_path(ids: Ids, gold: list[int], weights: np.ndarray) -> np.ndarray:
    gradient, K = np.array(expected_features(ids, weights)), weights.shape[1]
    for rows, before, tag in zip(ids, [K, *gold], gold):
        np.subtract.at(gradient[:, tag], [before, *rows], 1)
    gradient[K + 1, gold[-1]] -= 1
    return gradient


CRF_GRADIENT = Exercise(
    crf_gradient,
    cases=[*_CASES, _gold_wins],
    large=cases.LONG_SENTENCES,
    wrong=[
        edit(
            "sign reversed",
            "It is observed minus expected, which points downhill; the gradient points up.",
            ("return gradient", "return -gradient"),
        ),
        edit(
            "observed left out",
            "The gold path's features are not subtracted.",
            ("-= count", "-= 0"),
        ),
        edit(
            "observed added",
            "The gold path's features are added to the expected ones, not subtracted.",
            ("-= count", "+= count"),
        ),
        edit(
            "counts ignored",
            "Each cell of the gold path is subtracted once, however often the path uses it.",
            ("-= count", "-= 1"),
        ),
        edit(
            "only the gold cells",
            "Cells that the gold path does not use are left at 0, but the model expects them too.",
            ("expected_features(ids, weights)", "np.zeros(weights.shape)"),
            ("gradient[cell] -= count", "gradient[cell] = expected[cell] - count"),
            ("    for cell", "    expected = expected_features(ids, weights)\n    for cell"),
        ),
        edit(
            "expected overwritten",
            "At the gold path's cells the expected count is replaced, not subtracted from.",
            ("-= count", "= -count"),
        ),
        edit(
            "observed stop left out",
            "The gold path's stop is not subtracted.",
            ("-= count", "-= count * (cell[0] != weights.shape[1] + 1)"),
        ),
        edit(
            "observed start left out",
            "The gold path's start is not subtracted.",
            ("-= count", "-= count * (cell[0] != weights.shape[1])"),
        ),
        edit(
            "observed transitions left out",
            "The gold path's transitions are not subtracted.",
            ("-= count", "-= count * (cell[0] >= weights.shape[1])"),
        ),
        edit(
            "only the words' features",
            "The gold path's start, stop and transitions are not subtracted.",
            ("-= count", "-= count * (cell[0] > weights.shape[1] + 1)"),
        ),
        *likelihood_mistakes.CRF_GRADIENT,
    ],
    right=[with_a_dense_tally, along_the_gold_path],
)
