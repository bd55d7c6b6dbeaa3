"""An epoch of descent along the loss's gradient."""

import numpy as np

from seqlab_autograder.checks import Close, Exercise, Parts, edit, rare
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.window import cases
from seqlab_autograder.stages.window.cases import Examples
from seqlab_solutions.window import logistic_epoch, logistic_loss, tag_scores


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
        lambda draw: cases.training_words(draw, repeats=True, fewest=0),
        lambda draw: cases.training_words(draw, repeats=True, scale=draw.choice([0, 50])),
        lambda draw: cases.examples_again(draw, cases.training_words(draw)),
        repetitive(lambda draw: cases.training_words(draw, repeats=True)),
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
        rare(
            "only when wrong",
            "A word that is already tagged rightly moves nothing, but its gradient is not 0.",
            (_MOVE, f"if tag_scores(ids, weights).argmax() != gold: {_MOVE}"),
        ),
        rare(
            "gradient after each row",
            "The gradient is worked out again after each row moves; one serves the whole word.",
            (
                "np.subtract.at(weights, ids, step * gradient)",
                "for f in ids: "
                "weights[f] -= step * logistic_loss(tag_scores(ids, weights), gold)[1]",
            ),
        ),
        rare(
            "step shared out",
            "The step is divided among a word's features, but each row moves by the whole of it.",
            ("step * gradient", "step * gradient / max(len(ids), 1)"),
        ),
        rare(
            "step twice",
            "The gradient is multiplied by the step twice.",
            ("step * gradient", "step**2 * gradient"),
        ),
        rare(
            "step ignored",
            "The gradient is not multiplied by the step.",
            ("step * gradient", "gradient"),
        ),
        rare(
            "no features skipped",
            "A word with no features is skipped, but it has a loss all the same.",
            ("total += loss", "total += loss * bool(ids)"),
        ),
        rare(
            "a copy moves",
            "The weights never move, as when the step is taken on a copy of their rows.",
            ("np.subtract.at(weights, ids, step * gradient)", "pass"),
        ),
        rare(
            "backwards",
            "The examples are taken from last to first.",
            ("in examples", "in examples[::-1]"),
        ),
        rare(
            "first example only",
            "Only the first example is used, as when a `return` is inside the loop.",
            ("in examples", "in examples[:1]"),
        ),
        rare(
            "only when wrong or tied",
            "A word that is already tagged rightly moves nothing, but its gradient is not 0.",
            (_MOVE, f"if ((s := tag_scores(ids, weights)) >= s[gold]).sum() > 1: {_MOVE}"),
        ),
    ],
    right=[with_a_loop, with_matrices],
)
