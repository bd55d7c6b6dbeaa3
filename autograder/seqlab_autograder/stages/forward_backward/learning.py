"""From counts to a model, EM, and a first lexicon from a tag dictionary."""

from functools import partial

import numpy as np
from numpy import ndarray

from seqlab.checks.patterns import Close, Parts
from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit
from seqlab_autograder.stages import lattice_mistakes as shared
from seqlab_autograder.stages.forward_backward.counting import TEXTS
from seqlab_autograder.stages.lattices import adding
from seqlab_solutions.forward_backward import (
    dictionary_lexicon,
    expected_counts,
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


def _estimating(how: str) -> tuple[str, str]:
    """An edit after which every table is estimated from its counts `c` in this way."""
    return "    lexicon = ", f"    maximum_likelihood = lambda c: {how}\n    lexicon = "


_TRANSITION, _STOP = "after[:, :-1]", "after[:, -1]"
_ROWS_ALONE = (_TRANSITION, "safe_log(maximum_likelihood(moved))")
_STOPS_ALONE = (_STOP, "safe_log(stopped / stopped.sum())")
_STOP_LEFT_OUT = "The stop is left out of the row's total: a tag's transitions and stop share one."
REESTIMATE = Exercise(
    reestimate,
    cases=[soft_counts, partial(soft_counts, idle_tag=True), partial(soft_counts, scarce=True)],
    expect=_MODEL,
    wrong=[
        edit("stop left out of the row", _STOP_LEFT_OUT, _ROWS_ALONE),
        shared.rare("each by itself", _STOP_LEFT_OUT, _ROWS_ALONE, _STOPS_ALONE),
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
            _estimating("c / c.sum(1)[:, None]"),
        ),
        edit(
            "totals at least 1",
            "Totals below 1 are raised to 1, but an expected count may well be a fraction.",
            _estimating("c / np.maximum(c.sum(1), 1)[:, None]"),
        ),
        *(
            shared.rare(
                f"{small} added",
                "A small number is added to every count, so a count of 0 does not give -inf.",
                _estimating(f"(c + {small}) / (c + {small}).sum(1)[:, None]"),
            )
            for small in ("1e-10", "1e-12")
        ),
        edit(
            "changes its arguments",
            "",
            ("    lexicon = ", "    started /= started.sum()\n    lexicon = "),
        ),
    ],
    right=[by_uses_of_each_tag, subtracting_logs],
    equivalent={"start = safe_log(maximum_likelihood(started[None, :]))[-1]": "There is one row."},
)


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
        edit(
            "lexicon kept",
            "The lexicon is never estimated again.",
            (_STEP, f"{_STEP}\n        model = lexicon, *model[1:]"),
        ),
    ],
    right=[by_recursion, text_by_text],
)


def tag_dictionary(draw: Draw, idle_tag: bool = False) -> Case:
    K, V = draw.size(1 + idle_tag, 4), draw.size(1, 6)
    tags = draw.distinct(range(K), K - idle_tag)
    allowed = [set(draw.distinct(tags, draw.size(1, len(tags)))) for _ in range(V)]
    traits = {
        "a tag has no words": len(set().union(*allowed)) < K,
        "a word has several tags": max(map(len, allowed)) > 1,
        "the numbers of tags and words differ": K != V,
    }
    return Case({"allowed": allowed, "K": K}, f"{counted(V, 'word')}, {counted(K, 'tag')}", traits)


def tag_by_tag(allowed: list[set[int]], K: int) -> ndarray:
    lexicon = np.full((K, len(allowed)), -np.inf)
    for b in range(K):
        if words := [w for w, tags in enumerate(allowed) if b in tags]:
            lexicon[b, words] = -np.log(len(words))
    return lexicon


def with_a_counter(allowed: list[set[int]], K: int) -> list:
    import math
    from collections import Counter

    sizes = Counter(b for tags in allowed for b in tags)
    return [[math.log(1 / sizes[b]) if b in t else -math.inf for t in allowed] for b in range(K)]


_SHARES = "maximum_likelihood(permitted)"
DICTIONARY_LEXICON = Exercise(
    dictionary_lexicon,
    cases=[tag_dictionary, tag_dictionary, partial(tag_dictionary, idle_tag=True)],
    wrong=[
        edit(
            "shared among tags",
            "Each word is shared among its tags, giving P(tag | word) for P(word | tag).",
            (_SHARES, "maximum_likelihood(permitted.T).T"),
        ),
        edit(
            "not normalised",
            "Every allowed word gets probability 1, but a tag's words must share it.",
            (_SHARES, "permitted"),
        ),
        edit(
            "shared among all words",
            "Each allowed word gets 1 / V, but only the tag's own words share its probability.",
            (_SHARES, "permitted / len(allowed)"),
        ),
        edit(
            "NaN for an idle tag",
            "A tag with no words is divided by its total of 0, which gives NaN.",
            (_SHARES, "permitted / permitted.sum(axis=1)[:, None]"),
        ),
        edit(
            "0 for impossible",
            "Entries that are not allowed hold 0, which in log space means certain.",
            (f"safe_log({_SHARES})", f"np.nan_to_num(safe_log({_SHARES}), neginf=0)"),
        ),
        edit("probabilities returned", "It returns probabilities, not logs.", ("safe_log(", "(")),
    ],
    right=[tag_by_tag, with_a_counter],
)
