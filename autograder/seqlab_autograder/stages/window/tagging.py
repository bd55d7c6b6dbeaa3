"""Greedy tagging, with the earlier tags as features."""

import numpy as np

from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit, rare
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.window import (
    build_index,
    feature_ids,
    history_features,
    tag_left_to_right,
    tag_scores,
)

_TAGS = ("N", "V", "A")
_OWN = ("word=a", "word=b", "capital", "word=new")  # the last is never in the index


def _sentence(draw: Draw, shortest: int = 2, ties: bool = False, step: float = 1.0) -> Case:
    tags = draw.distinct(_TAGS, draw.size(2, 3))
    features = [draw.several(_OWN, draw.size(0, 3)) for _ in range(draw.size(shortest, 7))]
    histories = [[], *([a] for a in tags), *([a, b] for a in tags for b in tags)]
    names = list(build_index([list(_OWN[:-1]), *map(history_features, histories)]))
    index = build_index([draw.distinct(names, draw.size(1, len(names)))])
    # Whole numbers and eighths add up exactly, so a tie is a tie in any order of adding.
    spread = (0, 1) if ties else (0, 1, -1, 2, -2, 3, -3, 5, -5, 8, -8, 13)
    weights = step * np.array([draw.several(spread, len(tags)) for _ in index], dtype=float)
    return Case(
        {"features": features, "tags": tags, "index": index, "weights": weights},
        f"{counted(len(features), 'word')}, {counted(len(tags), 'tag')}",
        {"there are no words": not features, "there is one word": len(features) == 1},
    )


def by_recursion(
    features: list[list[str]], tags: list[str], index: dict[str, int], weights: np.ndarray
) -> list[str]:
    if not features:
        return []
    earlier = tag_left_to_right(features[:-1], tags, index, weights)
    names = history_features(earlier) + features[-1]
    scores = list(tag_scores(feature_ids(names, index), weights))
    return [*earlier, tags[scores.index(max(scores))]]


def with_two_variables(
    features: list[list[str]], tags: list[str], index: dict[str, int], weights: np.ndarray
) -> tuple[str, ...]:
    chosen: tuple[str, ...] = ("<s>", "<s>")
    for own in features:
        names = [*own, "tag=" + chosen[-1], "tags=" + " ".join(chosen[-2:])]
        rows = [weights[index[name]] for name in names if name in index]
        totals = {tag: sum(row[b] for row in rows) for b, tag in enumerate(tags)}
        chosen += (max(totals, key=totals.__getitem__),)
    return chosen[2:]


_HISTORY, _BEST = "history_features(predicted)", "int(tag_scores(ids, weights).argmax())"
TAG_LEFT_TO_RIGHT = Exercise(
    tag_left_to_right,
    cases=[
        _sentence,
        lambda draw: _sentence(draw, shortest=0),
        lambda draw: _sentence(draw, ties=True),
        lambda draw: _sentence(draw, step=-0.125),
        repetitive(_sentence),
    ],
    wrong=[
        edit(
            "no history",
            "The tags chosen so far are not used as features.",
            (f" + {_HISTORY}", ""),
        ),
        edit(
            "history never grows",
            "Every word gets the history of a first word: the chosen tags never join it.",
            (_HISTORY, "history_features([])"),
        ),
        edit(
            "one tag of history",
            "Only the last tag is remembered, so the feature of the last two is wrong.",
            (_HISTORY, "history_features(predicted[-1:])"),
        ),
        edit(
            "history of numbers",
            "The history holds tag numbers, but its features are named after the tags' names.",
            (_HISTORY, "history_features([str(tags.index(tag)) for tag in predicted])"),
        ),
        edit(
            "numbers for names",
            "It returns the tags' numbers, not their names.",
            ("return predicted", "return [tags.index(tag) for tag in predicted]"),
        ),
        edit(
            "last of a tie",
            "On a tie it takes the last of the best tags, not the first.",
            (_BEST, "-1 - int(tag_scores(ids, weights)[::-1].argmax())"),
        ),
        edit(
            "changes its arguments",
            "",
            (f"ids = feature_ids(own + {_HISTORY}", f"own += {_HISTORY}; ids = feature_ids(own"),
        ),
        edit(
            "history reversed",
            "The history is handed over newest first, so the wrong tags are used.",
            (_HISTORY, "history_features(predicted[::-1])"),
        ),
        edit(
            "history a word behind",
            "The history lacks the tag that was chosen last.",
            (_HISTORY, "history_features(predicted[:-1])"),
        ),
        edit(
            "history of first guesses",
            "The history holds tags chosen without any history, not the tagger's own choices.",
            (
                _HISTORY,
                "history_features(tag_each_word(features[:len(predicted)], tags, index, weights))",
            ),
        ),
        edit("history alone", "The word's own features are left out.", ("own + ", "")),
        edit("lowest score", "It takes the tag with the lowest score.", ("argmax", "argmin")),
        rare(
            "tie to the alphabet",
            "On a tie it takes the first tag in the alphabet, not the first in `tags`.",
            (_BEST, "min(range(len(tags)), key=lambda b: (-tag_scores(ids, weights)[b], tags[b]))"),
        ),
        rare(
            "tie to the end of the alphabet",
            "On a tie it takes the last tag in the alphabet, not the first in `tags`.",
            (_BEST, "max(range(len(tags)), key=lambda b: (tag_scores(ids, weights)[b], tags[b]))"),
        ),
        rare(
            "best starts at 0",
            "The best score so far starts at 0, which beats every negative score.",
            (".argmax()", ".clip(0).argmax()"),
        ),
        rare(
            "features pile up",
            "Each word also gets the features of the words before it.",
            ("own + ", "sum(features[: len(predicted) + 1], []) + "),
        ),
        rare(
            "no history at first",
            "The first word gets no history features, but the padding gives it two.",
            (_HISTORY, f"{_HISTORY} * bool(predicted)"),
        ),
        rare(
            "repeats counted once",
            "A feature that a word lists twice is counted only once.",
            ("own + ", "[*{*own}] + "),
        ),
    ],
    right=[by_recursion, with_two_variables],
)
