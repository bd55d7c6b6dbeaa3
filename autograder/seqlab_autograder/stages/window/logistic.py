"""Softmax, its loss, and descent along its gradient."""

import numpy as np

from seqlab_autograder.checks import Close, Exercise, Parts, edit
from seqlab_autograder.stages.window import cases
from seqlab_autograder.stages.window.cases import Examples
from seqlab_solutions.log_space import logsumexp
from seqlab_solutions.window import (
    logistic_epoch,
    logistic_loss,
    softmax,
    tag_scores,
)


def through_logsumexp(scores: np.ndarray) -> np.ndarray:
    return np.exp(scores - logsumexp(scores))


def by_differences(scores: np.ndarray) -> list[float]:
    return [1 / np.exp(scores - own).sum() for own in scores]


_SHIFT = " - scores.max()"
SOFTMAX = Exercise(
    softmax,
    cases=cases.SCORED_WORDS,
    expect=Close(floor=1e-300),
    wrong=[
        edit(
            "overflows",
            "The scores are not shifted first, so exp overflows near 1000 and gives 0 near -1000.",
            (_SHIFT, ""),
        ),
        edit(
            "shifted by the smallest",
            "Shifting by the smallest score still overflows when the scores are far apart.",
            (_SHIFT, " - scores.min()"),
        ),
        edit(
            "not normalised",
            "The powers are not divided by their sum.",
            (" / powers.sum()", ""),
        ),
        edit(
            "left in logs",
            "It returns log probabilities, not probabilities.",
            ("powers / powers.sum()", "scores - logsumexp(scores)"),
        ),
        edit(
            "changes its arguments",
            "",
            (f"powers = np.exp(scores{_SHIFT})", "scores -= scores.max(); powers = np.exp(scores)"),
        ),
        edit(
            "shifted by the mean",
            "Shifting by the mean score still overflows when the scores are far apart.",
            (_SHIFT, " - scores.mean()"),
        ),
        edit(
            "shifted above only",
            "The powers are shifted, but the sum that divides them is not.",
            ("powers.sum()", "np.exp(scores).sum()"),
        ),
        edit(
            "no powers",
            "The scores are divided by their sum without being exponentiated.",
            ("powers / powers.sum()", "scores / scores.sum()"),
        ),
    ],
    right=[through_logsumexp, by_differences],
)


def from_log_probabilities(scores: np.ndarray, gold: int) -> tuple[float, np.ndarray]:
    logs = scores - np.logaddexp.reduce(scores)
    return -logs[gold], np.exp(logs) - np.eye(len(scores))[gold]


def with_lists(scores: np.ndarray, gold: int) -> tuple[float, list[float]]:
    gradient = [p - (b == gold) for b, p in enumerate(softmax(scores))]
    return float(logsumexp(scores - scores[gold])), gradient


_LOSS = "logsumexp(scores) - scores[gold]"
LOGISTIC_LOSS = Exercise(
    logistic_loss,
    cases=cases.SCORED_WORDS,
    expect=Parts(loss=Close(), gradient=Close()),
    wrong=[
        edit(
            "gradient's sign",
            "The gradient is observed minus expected, which points downhill; it should point up.",
            ("), gradient", "), -gradient"),
        ),
        edit(
            "loss's sign",
            "The loss is the log probability of the gold tag, without the minus.",
            ("float(loss)", "-float(loss)"),
        ),
        edit(
            "log of a probability",
            "The gold tag's probability is worked out first; when it rounds to 0, its log is lost.",
            (_LOSS, "-np.log(softmax(scores)[gold])"),
        ),
        edit(
            "overflows",
            "The loss exponentiates the scores without a shift, which fails near ±1000.",
            (_LOSS, "np.log(np.exp(scores).sum()) - scores[gold]"),
        ),
        edit(
            "gold not subtracted",
            "The gradient is only what the model expected; what happened is not subtracted.",
            ("-= 1", "-= 0"),
        ),
        edit(
            "1 taken from every tag",
            "1 is subtracted from every tag's probability, not only from the gold tag's.",
            ("gradient[gold]", "gradient"),
        ),
        edit(
            "no log",
            "The loss is 1 minus the gold tag's probability, not minus its log.",
            (_LOSS, "1 - softmax(scores)[gold]"),
        ),
        edit(
            "not normalised",
            "The loss is minus the gold score, which is not yet a log probability.",
            (_LOSS, "-scores[gold]"),
        ),
        edit(
            "only the gold tag",
            "Only the gold tag has a gradient, but the other scores change the loss too.",
            ("), gradient", "), gradient * (np.arange(len(scores)) == gold)"),
        ),
        edit("gold added", "1 is added at the gold tag, not subtracted.", ("-= 1", "+= 1")),
    ],
    right=[from_log_probabilities, with_lists],
)


def with_a_loop(examples: Examples, weights: np.ndarray, step: float) -> tuple[np.ndarray, float]:
    learnt, losses = np.array(weights), []
    for ids, gold in examples:
        loss, gradient = logistic_loss(tag_scores(ids, learnt), gold)
        losses.append(loss)
        for f in ids:
            learnt[f] = learnt[f] - step * np.asarray(gradient)
    return learnt, sum(losses)


def with_matrices(examples: Examples, weights: np.ndarray, step: float) -> tuple[np.ndarray, float]:
    total = 0.0
    for ids, gold in examples:
        counts = np.array([ids.count(f) for f in range(len(weights))])
        loss, gradient = logistic_loss(counts @ weights, gold)
        weights, total = weights - step * np.outer(counts, gradient), total + loss
    return weights, total


_MOVE, _COPY = "np.subtract.at(weights, ids, step * gradient)", "weights = weights.copy()"
LOGISTIC_EPOCH = Exercise(
    logistic_epoch,
    cases=[
        cases.training_words,
        lambda draw: cases.training_words(draw, repeats=True),
        lambda draw: cases.training_words(draw, fewest=0),
    ],
    expect=Parts(weights=Close(), total=Close()),
    wrong=[
        edit(
            "uphill",
            "The weights move along the gradient, which raises the loss.",
            ("np.subtract", "np.add"),
        ),
        edit(
            "repeats moved once",
            "A feature that a word lists twice moves only once, as when a list indexes `-=`.",
            (_MOVE, "weights[ids] -= step * gradient"),
        ),
        edit(
            "stale weights",
            "Every example is scored with the weights that the epoch began with.",
            (_COPY, "first, weights = weights, weights.copy()"),
            ("tag_scores(ids, weights)", "tag_scores(ids, first)"),
        ),
        edit(
            "every row moves",
            "Every row of the weights moves, not only the rows of the word's features.",
            (_MOVE, "weights -= step * gradient"),
        ),
        edit(
            "last loss only",
            "The total holds only the last example's loss.",
            ("total += loss", "total = loss"),
        ),
        edit(
            "mean loss",
            "It returns the mean loss, not the total.",
            ("weights, total\n", "weights, total / max(1, len(examples))\n"),
        ),
        edit("changes its arguments", "", (_COPY, "pass")),
        edit(
            "loss after the step",
            "Each example's loss is measured after its step, not before.",
            ("total += loss", "pass"),
            (_MOVE, f"{_MOVE}; total += logistic_loss(tag_scores(ids, weights), gold)[0]"),
        ),
        edit(
            "only the gold column",
            "Only the gold tag's weights move; the other tags' should fall too.",
            (_MOVE, "np.subtract.at(weights[:, gold], ids, step * gradient[gold])"),
        ),
        edit(
            "repeats dropped",
            "A feature that a word lists twice is scored once and moved once.",
            ("        loss, gradient", "        ids = [*{*ids}]\n        loss, gradient"),
        ),
    ],
    right=[with_a_loop, with_matrices],
)
