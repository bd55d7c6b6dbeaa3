"""Transition scores that forbid bad sequences of B/I/O tags."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from seqlab_autograder.checks import Case, Close, Draw, Exercise, Mistake, Parts, counted, edit
from seqlab_autograder.stages.spans import tag_mistakes
from seqlab_autograder.stages.spans.cases import (
    AWKWARD_LABELS,
    KINDRED_LABELS,
    LABELS,
    bio_tags,
    has_hyphen,
)
from seqlab_solutions.spans import bio_constraints

TABLES = Parts(transition=Close(), start=Close(), stop=Close())


def wrong_scores(result: str) -> list[Mistake]:
    """The right steps are forbidden, but not with 0 and -inf."""

    def scored(allowed: str, forbidden: str) -> tuple[str, str]:
        parts = "(transition, start, stop)"
        return result, f"return [np.where(np.isinf(x), {forbidden}, {allowed}) for x in {parts}]"

    return [
        edit(
            "probabilities",
            "The tables hold 1 and 0, but they are added to scores: use 0 and -inf.",
            scored("1.0", "0.0"),
        ),
        edit(
            "large number",
            "What is forbidden scores a large negative number, not -inf.",
            scored("0.0", "-1e9"),
        ),
        edit(
            "allowed scores 1",
            "What is allowed scores 1, but it should add nothing.",
            scored("1.0", "-np.inf"),
        ),
        edit("plus infinity", "What is forbidden scores +inf, not -inf.", scored("0.0", "np.inf")),
        edit(
            "from and to swapped",
            "`transition[a, b]` is filled as if the step went from b to a.",
            (result, "return np.array(transition).T, start, stop"),
        ),
    ]


def bio_tag_list(
    draw: Draw, labels: Sequence[str] = LABELS, whole: bool = True, fewest: int = 1
) -> Case:
    known = bio_tags(draw.distinct(labels, draw.size(fewest, min(3, len(labels)))))
    tags = known if whole else draw.distinct(known, draw.integer(1, len(known)))
    return Case(
        {"tags": tags},
        size=counted(len(tags), "tag"),
        traits={
            "there are several labels": len({tag[2:] for tag in tags} - {""}) > 1,
            "the tags are in another order, or some are missing": tags != known,
            "an I- tag is listed without its B- tag": any(
                f"B{tag[1:]}" not in tags for tag in tags if tag != "O"
            ),
            '"O" is not listed': "O" not in tags,
            **has_hyphen([tag[2:] for tag in tags]),
        },
    )


def by_labels(tags: list[str]) -> tuple[np.ndarray, ...]:
    labels = np.array([tag[2:] for tag in tags])
    inside = np.array([tag[0] == "I" for tag in tags])
    stray = inside & (labels[:, None] != labels)
    return np.where(stray, -np.inf, 0), np.where(inside, -np.inf, 0), np.zeros(len(tags), int)


def in_lists(tags: list[str]) -> list[list]:
    def score(before: str, tag: str) -> float:
        return float("-inf") if tag[0] == "I" and before[1:] != tag[1:] else 0

    transition = [[score(before, tag) for tag in tags] for before in tags]
    return [transition, [score("O", tag) for tag in tags], [0] * len(tags)]


_STRAY = 'before not in ("B-" + tag[2:], tag)'
_BIO_RESULT = "return transition, start, stop"

BIO_CONSTRAINTS = Exercise(
    bio_constraints,
    cases=[
        bio_tag_list,
        partial(bio_tag_list, whole=False),
        partial(bio_tag_list, labels=AWKWARD_LABELS[:3]),
        partial(bio_tag_list, labels=AWKWARD_LABELS, whole=False),
        *(partial(bio_tag_list, labels=labels, fewest=2) for labels in KINDRED_LABELS),
    ],
    expect=TABLES,
    wrong=[
        edit(
            "labels ignored",
            "An I- tag may follow a span with another label.",
            (_STRAY, 'before == "O"'),
        ),
        edit("I after O", "An I- tag may follow O.", (_STRAY, f'before != "O" and {_STRAY}')),
        edit(
            "I only after B",
            "An I- tag may not follow itself, so no span can have three words.",
            (_STRAY, 'before != "B-" + tag[2:]'),
        ),
        edit(
            "I only after I", "An I- tag may not follow its own B- tag.", (_STRAY, "before != tag")
        ),
        edit(
            "free start",
            "A sentence may start with an I- tag, which would be a stray.",
            ("start[b] = -np.inf", "pass"),
        ),
        edit(
            "no stop after I",
            "A sentence may not end with an I- tag, but a span can end there.",
            (_BIO_RESULT, "return transition, start, start.copy()"),
        ),
        edit(
            "no stop after B",
            "A sentence may not end with a B- tag, but a span can have one word.",
            (
                _BIO_RESULT,
                'return transition, start, [-np.inf if x[0] == "B" else 0 for x in tags]',
            ),
        ),
        edit(
            "label cut at a hyphen",
            "Labels are compared only up to their own hyphen.",
            (_STRAY, 'before.split("-")[1:2] != tag.split("-")[1:2]'),
        ),
        edit(
            "label's tail",
            "Only the ends of the labels are compared.",
            (_STRAY, 'before.split("-")[-1] != tag.split("-")[-1]'),
        ),
        *wrong_scores(_BIO_RESULT),
        *tag_mistakes.BIO_CONSTRAINTS,
    ],
    right=[by_labels, in_lists],
)
