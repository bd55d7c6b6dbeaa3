"""From counts to a model, and EM."""

from functools import partial

import numpy as np
from numpy import ndarray

from seqlab.checks.patterns import Close, Parts
from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit, rare
from seqlab_autograder.stages.forward_backward import learning_mistakes
from seqlab_autograder.stages.forward_backward.counting import TEXTS, texts_and_model
from seqlab_autograder.stages.forward_backward.learning_mistakes import estimating
from seqlab_autograder.stages.lattices import adding
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.forward_backward import (
    expected_counts,
    perplexity,
    reestimate,
    train_em,
)

_MODEL = Parts(lexicon=Close(), transition=Close(), start=Close(), stop=Close())


def soft_counts(draw: Draw, idle_tag: bool = False, scarce: bool = False) -> Case:
    """Counts that agree with each other, as those of real texts do: each has two taggings."""
    K, V = draw.size(1 + idle_tag, 3), draw.size(1, 4)
    emitted, moved, started, stopped = np.zeros((K, V)), np.zeros((K, K)), np.zeros(K), np.zeros(K)
    for _ in range(draw.size(1, 3)):
        text = draw.several(range(V), draw.size(1, 5))
        share = 2.0**-30 if scarce else draw.choice([1, 0.5, 0.25, 0.125])
        for weight, tags in [(share, K - idle_tag), (1 - share, max(K - idle_tag - scarce, 1))]:
            path = draw.several(range(tags), len(text))
            np.add.at(emitted, (path, text), weight)
            np.add.at(moved, (path[:-1], path[1:]), weight)
            started[path[0]] += weight
            stopped[path[-1]] += weight
    totals = emitted.sum(axis=1)
    traits = {
        "a tag has no counts at all": not totals.all(),
        "a tag's counts sum to less than 1": ((totals > 0) & (totals < 1)).any(),
        "there is more than one text": started.sum() > 1,
    }
    arguments = {"emitted": emitted, "moved": moved, "started": started, "stopped": stopped}
    return Case(arguments, f"{counted(K, 'tag')}, {counted(V, 'word')}", traits)


def by_uses_of_each_tag(
    emitted: ndarray, moved: ndarray, started: ndarray, stopped: ndarray
) -> tuple:
    uses = emitted.sum(axis=1)
    uses[uses == 0] = 1
    shares = emitted / uses[:, None], moved / uses[:, None], started / started.sum(), stopped / uses
    return tuple(np.log(share) for share in shares)


def subtracting_logs(emitted: ndarray, moved: ndarray, started: ndarray, stopped: ndarray) -> list:
    leaving = moved.sum(axis=1) + stopped
    totals = emitted.sum(axis=1, keepdims=True), leaving[:, None], started.sum(), leaving
    return [
        np.where(counts > 0, np.log(counts) - np.log(total), -np.inf)
        for counts, total in zip((emitted, moved, started, stopped), totals)
    ]


_TRANSITION, _STOP = "after[:, :-1]", "after[:, -1]"
_ROWS_ALONE = (_TRANSITION, "safe_log(maximum_likelihood(moved))")
_STOPS_ALONE = (_STOP, "safe_log(stopped / stopped.sum())")
_STOP_LEFT_OUT = "The stop is left out of the row's total: a tag's transitions and stop share one."
REESTIMATE = Exercise(
    reestimate,
    cases=[
        soft_counts,
        repetitive(soft_counts),
        partial(soft_counts, idle_tag=True),
        partial(soft_counts, scarce=True),
    ],
    expect=_MODEL,
    wrong=[
        edit("stop left out of the row", _STOP_LEFT_OUT, _ROWS_ALONE),
        rare("each by itself", _STOP_LEFT_OUT, _ROWS_ALONE, _STOPS_ALONE),
        edit(
            "stops over all tags",
            "The stops are made to sum to 1 over the tags, but each is a share of what follows "
            "its own tag.",
            _STOPS_ALONE,
        ),
        edit(
            "lexicon down the columns",
            "The lexicon is normalised over tags, giving P(tag | word) for P(word | tag).",
            ("likelihood(emitted)", "likelihood(emitted.T).T"),
        ),
        edit(
            "start not normalised",
            "The start counts are not divided by their total.",
            ("maximum_likelihood(started[None, :])", "started[None, :]"),
        ),
        edit(
            "probabilities returned",
            "It returns probabilities, not their logs.",
            ("    lexicon = ", "    safe_log = np.array\n    lexicon = "),
        ),
        edit(
            "NaN for an idle tag",
            "A tag with no counts is divided by its total of 0, which gives NaN.",
            estimating("c / c.sum(1)[:, None]"),
        ),
        edit(
            "totals at least 1",
            "Totals below 1 are raised to 1, but an expected count may well be a fraction.",
            estimating("c / np.maximum(c.sum(1), 1)[:, None]"),
        ),
        *(
            rare(
                f"{small} added",
                "A small number is added to every count, so a count of 0 does not give -inf.",
                estimating(f"(c + {small}) / (c + {small}).sum(1)[:, None]"),
            )
            for small in ("1e-10", "1e-12")
        ),
        edit(
            "changes its arguments",
            "",
            ("    lexicon = ", "    started /= started.sum()\n    lexicon = "),
        ),
        *learning_mistakes.REESTIMATE,
    ],
    right=[by_uses_of_each_tag, subtracting_logs],
    equivalent={"start = safe_log(maximum_likelihood(started[None, :]))[-1]": "There is one row."},
)


def past_convergence(draw: Draw) -> Case:
    """The perplexity settles two steps before the end, while the small logs still fall."""
    case = texts_and_model(draw, length=2)
    texts, *model = case.arguments.values()
    steps, gain = 2, np.inf
    while gain > 1e-7 and steps < 12:
        last = perplexity(texts, *model)
        model = list(reestimate(*expected_counts(texts, *model)))
        steps, gain = steps + 1, abs(last - perplexity(texts, *model))
    lexicon, transition, start, stop = model
    final = train_em(texts, lexicon, transition, start, stop, 2)
    now, end = np.concatenate(model, axis=None), np.concatenate(final, axis=None)
    possible = np.isfinite(now)
    # Well above the logs that underflow, where right answers could differ.
    draw.require(gain <= 1e-7 and end[possible].min() > -500 and (now - end)[possible].max() > 1)
    return Case({**case.arguments, "steps": steps}, f"{case.size}, {steps} steps")


def by_recursion(
    texts: list[list[int]],
    lexicon: ndarray,
    transition: ndarray,
    start: ndarray,
    stop: ndarray,
    steps: int,
) -> tuple:
    if not steps:
        return lexicon.copy(), transition.copy(), start.copy(), stop.copy()
    counts = expected_counts(texts, lexicon, transition, start, stop)
    return train_em(texts, *reestimate(*counts), steps - 1)


def text_by_text(
    texts: list[list[int]],
    lexicon: ndarray,
    transition: ndarray,
    start: ndarray,
    stop: ndarray,
    steps: int,
) -> list:
    while (steps := steps - 1) >= 0:
        counts = [expected_counts([text], lexicon, transition, start, stop) for text in texts]
        lexicon, transition, start, stop = reestimate(*(np.sum(c, axis=0) for c in zip(*counts)))
    return [lexicon, transition, start, stop]


_STEP = "model = reestimate(*expected_counts(texts, *model))"
TRAIN_EM = Exercise(
    train_em,
    cases=adding(lambda draw, _: {"steps": draw.choice([1, 2, 0, 1, 2, 3])}, TEXTS),
    large=[past_convergence],
    expect=_MODEL,
    wrong=[
        edit(
            "counts not reset",
            "The counts pile up from step to step, but each step must count afresh.",
            ("for _ in", "counts = [0] * 4\n    for _ in"),
            (
                _STEP,
                "counts = [a + b for a, b in zip(counts, expected_counts(texts, *model))]\n"
                "        model = reestimate(*counts)",
            ),
        ),
        edit(
            "always the first model",
            "Every step counts under the first model, so the steps after the first change nothing.",
            ("texts, *model", "texts, lexicon, transition, start, stop"),
        ),
        edit(
            "one step",
            "It takes one step, whatever `steps` is.",
            ("range(steps)", "range(1)"),
        ),
        edit("a step too few", "It takes one step too few.", ("range(steps)", "range(1, steps)")),
        edit(
            "a step too many", "It takes one step too many.", ("range(steps)", "range(steps + 1)")
        ),
        edit(
            "after each text",
            "The model is estimated again after each text, but a step counts over all the texts.",
            (_STEP, f"for text in texts:\n            {_STEP.replace('texts', '[text]')}"),
        ),
        edit(
            "start and stop kept",
            "The start and the stop are never estimated again.",
            (_STEP, f"{_STEP}[:2] + (start, stop)"),
        ),
        rare(
            "stops when the lexicon settles",
            "It stops early once the lexicon hardly changes, but it should take every step.",
            (
                _STEP,
                f"old = np.exp(model[0])\n        {_STEP}\n        "
                "if np.allclose(np.exp(model[0]), old, atol=1e-3): break",
            ),
        ),
        edit(
            "lexicon kept",
            "The lexicon is never estimated again.",
            (_STEP, f"{_STEP}\n        model = lexicon, *model[1:]"),
        ),
        *learning_mistakes.TRAIN_EM,
    ],
    right=[by_recursion, text_by_text],
)
