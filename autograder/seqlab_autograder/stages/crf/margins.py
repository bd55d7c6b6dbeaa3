"""The worst rival, the hinge loss against it, and MIRA's step."""

import numpy as np

from seqlab_autograder.checks import Exercise, Route, best_paths, edit
from seqlab_autograder.stages.crf import margin_mistakes
from seqlab_autograder.stages.crf.contests import CONTESTS, close_race, cost_decides
from seqlab_autograder.stages.perceptron import cases
from seqlab_autograder.stages.perceptron.cases import Ids
from seqlab_solutions.crf import cost_augmented_path, hamming_cost, hinge_loss, mira_step
from seqlab_solutions.log_space import log_viterbi
from seqlab_solutions.perceptron import (
    global_features,
    global_score,
    linear_lattice,
    perceptron_update,
)


def _worst_rivals(ids: Ids, gold: list[int], weights: np.ndarray) -> Route:
    emission, transition, start, stop = linear_lattice(ids, weights)
    return best_paths(emission + 1 - np.eye(len(start))[gold], transition, start, stop)


def by_handicap(ids: Ids, gold: list[int], weights: np.ndarray) -> list[int]:
    emission, transition, start, stop = linear_lattice(ids, weights)
    for t, tag in enumerate(gold):
        emission[t, tag] -= 1
    return log_viterbi(emission, transition, start, stop)[0]


def cost_as_features(ids: Ids, gold: list[int], weights: np.ndarray) -> list[int]:
    F, K = weights.shape
    longer = [[*rows, F + tag] for rows, tag in zip(ids, gold)]
    emission, transition, start, stop = linear_lattice(longer, np.vstack([weights, 1 - np.eye(K)]))
    return log_viterbi(emission[::-1], transition.T, stop, start)[0][::-1]


COST_AUGMENTED_PATH = Exercise(
    cost_augmented_path,
    cases=[
        lambda draw: close_race(draw, T=draw.size(3, 7)),
        lambda draw: close_race(draw, odd=True),
        *cases.SENTENCES[::3],
        cost_decides,
        cost_decides,
    ],
    large=cases.LONG_SENTENCES,
    expect=_worst_rivals,
    wrong=[
        edit(
            "cost on the gold tag",
            "The cost favours the gold tags; it should give the wrong tags a head start.",
            ("!=", "=="),
        ),
        edit("no cost", "It finds the best path by score alone.", (" + wrong", "")),
        edit(
            "first word costs nothing",
            "No cost is added at the first word.",
            ("    path, _", "    wrong[0] = False\n    path, _"),
        ),
        edit(
            "gold tags forbidden",
            "The gold tags are ruled out, but a rival may share some of them, or all.",
            ("emission + wrong", "np.where(wrong, emission, -np.inf)"),
        ),
        edit(
            "path and score",
            "It returns Viterbi's pair of path and score, but only the path is wanted.",
            ("path, _ =", "path ="),
        ),
        edit(
            "cost per word",
            "The cost is divided by the number of words; each wrong word should cost 1.",
            (" + wrong", " + wrong / len(ids)"),
        ),
        edit(
            "last word costs nothing",
            "No cost is added at the last word.",
            ("    path, _", "    wrong[-1] = False\n    path, _"),
        ),
        *margin_mistakes.COST_AUGMENTED_PATH,
    ],
    right=[by_handicap, cost_as_features],
)


def from_two_scores(ids: Ids, gold: list[int], rival: list[int], weights: np.ndarray) -> float:
    ours, theirs = (
        global_score(global_features(ids, path, weights.shape[1]), weights)
        for path in (gold, rival)
    )
    return max(theirs + hamming_cost(gold, rival), ours) - ours


def along_the_lattice(ids: Ids, gold: list[int], rival: list[int], weights: np.ndarray) -> float:
    emission, transition, start, stop = linear_lattice(ids, weights)
    shortfall = np.not_equal(gold, rival).sum()
    for p, sign in ((rival, 1), (gold, -1)):
        inside = emission[range(len(p)), p].sum() + transition[p[:-1], p[1:]].sum()
        shortfall = shortfall + sign * (start[p[0]] + inside + stop[p[-1]])
    return np.clip(shortfall, 0, None)


_COST = "hamming_cost(gold, rival)"
HINGE_LOSS = Exercise(
    hinge_loss,
    cases=CONTESTS,
    wrong=[
        edit(
            "not clipped",
            "The loss goes below 0 when the gold path wins by more than the margin.",
            ("max(0.0, ", "("),
        ),
        edit(
            "lead reversed",
            "The scores are subtracted the wrong way round, so a lead for gold raises the loss.",
            ("- global_score", "+ global_score"),
        ),
        edit("no margin", "The rival's cost is left out, so a tie is good enough.", (_COST, "0")),
        edit(
            "margin of 1",
            "The margin is 1 for every rival, however many words it tags wrongly.",
            (_COST, "1"),
        ),
        edit(
            "cost outside",
            "The cost is added after the clipping at 0, so no lead can ever pay it off.",
            (f"max(0.0, {_COST} -", f"{_COST} + max(0.0, -"),
        ),
        edit(
            "own rival",
            "It decodes a rival of its own in place of the one that it is given.",
            (
                "    difference =",
                "    rival = cost_augmented_path(ids, gold, weights)\n    difference =",
            ),
        ),
        edit(
            "size of the gap",
            "A lead beyond the margin is charged for, as if it were a shortfall.",
            ("max(0.0, ", "abs("),
        ),
        edit(
            "cost subtracted",
            "The cost is subtracted, which lets a worse rival come closer.",
            (_COST, f"-{_COST}"),
        ),
        edit(
            "margin of 1 if wrong",
            "The margin is 1 for any wrong rival, however many words it tags wrongly.",
            (_COST, "(gold != rival)"),
        ),
        edit(
            "cost per word",
            "The cost is the share of wrong words, not their number.",
            (_COST, f"{_COST} / len(gold)"),
        ),
        *margin_mistakes.HINGE_LOSS,
    ],
    right=[from_two_scores, along_the_lattice],
)


def with_dense_features(
    ids: Ids, gold: list[int], rival: list[int], weights: np.ndarray, cap: float
) -> float:
    delta = np.zeros(weights.shape)
    for cell, change in perceptron_update(ids, gold, rival, weights.shape[1], 1.0).items():
        delta[cell] = change
    shortfall = hamming_cost(gold, rival) - (delta * weights).sum()
    return np.clip(shortfall / np.vdot(delta, delta), 0, cap) if delta.any() else 0


def without_dividing_first(
    ids: Ids, gold: list[int], rival: list[int], weights: np.ndarray, cap: float
) -> float:
    ours, theirs = (global_features(ids, path, weights.shape[1]) for path in (gold, rival))
    gain = sum((ours.get(cell, 0) - theirs.get(cell, 0)) ** 2 for cell in {*ours, *theirs})
    loss = hinge_loss(ids, gold, rival, weights)
    return 0 if ours == theirs else cap if loss > cap * gain else loss / gain


_LOSS = "hinge_loss(ids, gold, rival, weights)"
MIRA_STEP = Exercise(
    mira_step,
    cases=CONTESTS,
    wrong=[
        edit("not capped", "The step is not held to the cap.", ("min(cap, ", "(")),
        edit(
            "cap as a floor", "The cap is used as the least step, not the most.", ("min(", "max(")
        ),
        edit(
            "length not squared",
            "The loss is divided by the length of the difference, not by its square.",
            ("/ squared_length", "/ squared_length**0.5"),
        ),
        edit(
            "counts not squared",
            "The differences of the counts are summed by size, without being squared.",
            ("count**2", "abs(count)"),
        ),
        edit(
            "hinge not clipped",
            "The step is negative when the margin is already met; it should be 0.",
            (_LOSS, f"({_COST} - global_score(difference, weights))"),
        ),
        edit(
            "divides by zero",
            "It divides by 0 when the paths have the same features.",
            ("squared_length == 0", "False"),
        ),
        edit(
            "compares the paths",
            "It guards against equal paths, but different paths can have the same features too.",
            ("squared_length == 0", "gold == rival"),
        ),
        edit(
            "cells counted",
            "The loss is divided by the number of cells that differ, but some differ by 2 or more.",
            ("count**2", "1"),
        ),
        edit(
            "no margin",
            "The step only brings the two paths level: the cost is left out.",
            (_LOSS, "max(0, -global_score(difference, weights))"),
        ),
        edit(
            "loss capped",
            "The cap is applied to the loss, before the division, not to the step.",
            (f"min(cap, {_LOSS} / squared_length)", f"min(cap, {_LOSS}) / squared_length"),
        ),
        edit(
            "cap when stuck",
            "It returns the cap when the paths have the same features, but no step can help.",
            ("return 0.0", "return cap"),
        ),
        *margin_mistakes.MIRA_STEP,
    ],
    right=[with_dense_features, without_dividing_first],
    equivalent={
        "difference = perceptron_update(ids, gold, rival, weights.shape[0], 1.0)": (
            "The start and stop move to unused rows, which leaves the length as it was."
        )
    },
)
