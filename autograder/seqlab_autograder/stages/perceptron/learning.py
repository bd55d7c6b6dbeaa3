"""The perceptron's update, and an epoch of them."""

from collections import Counter
from typing import Any

import numpy as np

from seqlab_autograder.checks import Close, Counts, Each, Exercise, Parts, edit, rare, rewrite
from seqlab_autograder.stages.perceptron import cases
from seqlab_autograder.stages.perceptron.cases import Cells, Examples, Ids
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.perceptron import (
    global_features,
    perceptron_epoch,
    perceptron_update,
    predict_path,
)


@rewrite(
    "only wrong positions",
    "Only the wrongly tagged words are updated, so the transition out of a wrong word into a "
    "right one is missed.",
)
def wrong_positions(
    ids: Ids, gold: list[int], predicted: list[int], n_tags: int, step: float
) -> Cells:
    update: Cells = {}
    for path, change in ((gold, step), (predicted, -step)):
        for t, tag in enumerate(path):
            rows = [path[t - 1] if t else n_tags, *ids[t], *[n_tags + 1] * (t == len(path) - 1)]
            for row in rows if gold[t] != predicted[t] else []:
                update[row, tag] = update.get((row, tag), 0) + change
    return update


def with_its_zeros(
    ids: Ids, gold: list[int], predicted: list[int], n_tags: int, step: float
) -> Cells:
    plus, minus = global_features(ids, gold, n_tags), global_features(ids, predicted, n_tags)
    return {c: step * plus.get(c, 0) - step * minus.get(c, 0) for c in {*plus, *minus}}


def word_by_word(
    ids: Ids, gold: list[int], predicted: list[int], n_tags: int, step: float
) -> Counter:
    update: Any = Counter()
    for path, change in ((predicted, -step), (gold, step)):
        update[n_tags + 1, path[-1]] += change
        for before, tag, rows in zip([n_tags, *path], path, ids):
            for row in [before, *rows]:
                update[row, tag] += change
    return update


_KEPT, _SUBTRACT = "if count}", "difference[cell] = difference.get(cell, 0) - count"
PERCEPTRON_UPDATE = Exercise(
    perceptron_update,
    cases=[
        cases.two_paths,
        cases.near_miss,
        repetitive(lambda draw: cases.two_paths(draw, odd=True)),
        lambda draw: cases.two_paths(draw, odd=True),
    ],
    expect=Counts(),
    wrong=[
        edit(
            "sign reversed",
            "It rewards the predicted path and punishes the gold one.",
            ("step * count", "-step * count"),
        ),
        edit(
            "prediction not subtracted",
            "The gold path's features are added, but the predicted path's are not subtracted.",
            (_SUBTRACT, "pass"),
        ),
        edit("step ignored", "The changes are not multiplied by the step.", ("step * ", "")),
        edit(
            "negative changes lost",
            "The negative changes are lost, as when one Counter is subtracted from another by `-`.",
            (_KEPT, "if count > 0}"),
        ),
        edit(
            "only the gold cells",
            "Cells that only the predicted path uses are never punished.",
            (_SUBTRACT, f"if cell in difference: {_SUBTRACT}"),
        ),
        edit(
            "overwritten",
            "Where both paths use a cell, the predicted count replaces the gold one.",
            ("difference.get(cell, 0) - count", "-count"),
        ),
        wrong_positions,
        edit(
            "start not updated",
            "The start row is left out of the update.",
            (_KEPT, "if count and cell[0] != n_tags}"),
        ),
        edit(
            "stop not updated",
            "The stop row is left out of the update.",
            (_KEPT, "if count and cell[0] != n_tags + 1}"),
        ),
        edit(
            "words only",
            "Only the words' features are updated, not the transitions, start or stop.",
            (_KEPT, "if count and cell[0] > n_tags + 1}"),
        ),
        edit(
            "gold not added",
            "The predicted path's features are subtracted, but the gold path's are not added.",
            ("dict(global_features(ids, gold, n_tags))", "{}"),
        ),
        edit(
            "prediction added",
            "The predicted path's features are added, not subtracted.",
            (") - count", ") + count"),
        ),
        edit(
            "one step at most",
            "Each cell changes by one step, however far apart its two counts are.",
            ("step * count", "step * np.sign(count)"),
        ),
        edit(
            "predicted cells rewarded",
            "A cell that only the predicted path uses is rewarded, not punished.",
            ("difference.get(cell, 0) - count", "difference.get(cell, 2 * count) - count"),
        ),
        edit(
            "transitions not updated",
            "The transition rows are left out of the update.",
            (_KEPT, "if count and cell[0] >= n_tags}"),
        ),
        rare(
            "step on gold only",
            "Only the gold counts are multiplied by the step.",
            (
                "dict(global_features(ids, gold, n_tags))",
                "{c: step * n for c, n in global_features(ids, gold, n_tags).items()}",
            ),
            ("step * count", "count"),
        ),
        rare(
            "step on gold only, where they differ",
            "Only the gold counts are multiplied by the step.",
            ("step * count", "count + (step-1) * global_features(ids, gold, n_tags).get(cell, 0)"),
        ),
        rare(
            "step on gold cells only",
            "Cells that only the predicted path uses are not multiplied by the step.",
            ("step * count", "count * (step if cell in global_features(ids, gold, n_tags) else 1)"),
        ),
        rare(
            "step on predicted only",
            "Only the predicted counts are multiplied by the step.",
            ("step * count", "count"),
            (") - count", ") - step * count"),
        ),
        rare(
            "shared cells cancelled",
            "A cell that both paths use is dropped, even when their counts differ.",
            (_SUBTRACT, "difference[cell] = 0 if cell in difference else -count"),
        ),
        rare(
            "shared cells keep gold",
            "Where both paths use a cell, the predicted count is not subtracted.",
            (_SUBTRACT, "difference.setdefault(cell, -count)"),
        ),
        rare(
            "only the predicted cells",
            "Cells that only the gold path uses are never rewarded.",
            (_KEPT, "if cell in global_features(ids, predicted, n_tags)}"),
        ),
        rare(
            "changes cut down",
            "The changes are cut down to whole numbers.",
            ("step * count", "int(step * count)"),
        ),
    ],
    right=[with_its_zeros, word_by_word],
)


def skipping_right_ones(
    examples: Examples, weights: np.ndarray, step: float
) -> tuple[np.ndarray, list[Cells]]:
    learnt = np.array(weights)
    updates: list[Cells] = [{} for _ in examples]
    for i, (ids, gold) in enumerate(examples):
        path = list(predict_path(ids, learnt))
        if path != gold:
            updates[i] = perceptron_update(ids, gold, path, len(learnt[0]), step)
        for row, tag in updates[i]:
            learnt[row][tag] += updates[i][row, tag]
    return learnt, updates


def with_explicit_zeros(
    examples: Examples, weights: np.ndarray, step: float
) -> tuple[np.ndarray, list[dict]]:
    updates = []
    for ids, gold in examples:
        dense = np.zeros(weights.shape)
        for path, sign in ((gold, 1), (predict_path(ids, weights), -1)):
            for cell, count in global_features(ids, path, weights.shape[1]).items():
                dense[cell] += sign * count * step
        weights = weights + dense
        updates.append(dict(np.ndenumerate(dense)))
    return weights, updates


_COPY, _KEEP = "weights = weights.copy()", "updates.append(update)"
PERCEPTRON_EPOCH = Exercise(
    perceptron_epoch,
    cases=[
        cases.training_run,
        lambda draw: cases.training_run(draw, fewest=0, most=7),
        lambda draw: cases.training_run(draw, fewest=1, odd=True),
    ],
    expect=Parts(weights=Close(), updates=Each(Counts())),
    wrong=[
        edit(
            "stale weights",
            "Every sentence is decoded with the weights that the epoch began with.",
            (_COPY, "first, weights = weights, weights.copy()"),
            ("predict_path(ids, weights)", "predict_path(ids, first)"),
        ),
        edit(
            "empty updates left out",
            "A sentence that was right gets no entry in the updates; it needs an empty one.",
            (_KEEP, f"if update: {_KEEP}"),
        ),
        edit(
            "step twice",
            "The step is applied twice: the update has been multiplied by it already.",
            ("+= change", "+= step * change"),
        ),
        edit(
            "update subtracted",
            "The update is subtracted from the weights, which helps the wrong path.",
            ("+= change", "-= change"),
        ),
        edit(
            "weights overwritten",
            "Each change replaces its weight, where it should be added to it.",
            ("+= change", "= change"),
        ),
        edit(
            "paths swapped",
            "The gold and predicted paths are given to the update in each other's place.",
            ("gold, predict_path(ids, weights)", "predict_path(ids, weights), gold"),
        ),
        edit("changes its arguments", "", (_COPY, "pass")),
        edit(
            "updates never applied",
            "The updates are listed, but the weights that come back have none of them.",
            ("+= change", "+= 0"),
        ),
        edit(
            "last update only",
            "The weights are copied afresh for each sentence, so only the last update stays.",
            (_COPY, "first = weights"),
            ("        update =", "        weights = first.copy()\n        update ="),
        ),
        edit(
            "updates without the step",
            "The weights move by the step, but the listed updates are not multiplied by it.",
            (", step)", ", 1.0)"),
            ("+= change", "+= step * change"),
        ),
        edit(
            "None for no update",
            "A sentence that was right gets None in the updates, not an empty dict.",
            (_KEEP, "updates.append(update or None)"),
        ),
        rare(
            "last update again",
            "A sentence that was right is listed with the update before it, not an empty one.",
            (_KEEP, "updates.append(update or (updates[-1] if updates else {}))"),
        ),
        rare(
            "step ignored",
            "The step is not handed on, so every update has a step of 1.",
            (", step)", ", 1.0)"),
        ),
        rare(
            "stops when right",
            "The pass ends at the first sentence that is tagged rightly.",
            (_KEEP, f"{_KEEP}\n        if not update: break"),
        ),
        rare(
            "first sentence only",
            "Only the first sentence is used, as when a `return` is inside the loop.",
            ("in examples", "in examples[:1]"),
        ),
        rare(
            "rows for tags",
            "The number of rows is given to the update as the number of tags.",
            ("shape[1]", "shape[0]"),
        ),
    ],
    right=[skipping_right_ones, with_explicit_zeros],
)
