"""Transition scores that forbid bad sequences of tags."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from seqlab_autograder.checks import Case, Close, Draw, Exercise, Mistake, Parts, counted, edit
from seqlab_autograder.stages.spans.cases import AWKWARD_LABELS, LABELS, bio_tags, has_hyphen
from seqlab_solutions.spans import bio_constraints, gappy_constraints

_EXPECT = Parts(transition=Close(), start=Close(), stop=Close())
_LETTERS = "OBIobi"


def _wrong_scores(result: str) -> list[Mistake]:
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


def bio_tag_list(draw: Draw, labels: Sequence[str] = LABELS, whole: bool = True) -> Case:
    known = bio_tags(draw.distinct(labels, draw.size(1, 3)))
    tags = known if whole else draw.distinct(known, draw.integer(1, len(known)))
    return Case(
        {"tags": tags},
        size=counted(len(tags), "tag"),
        traits={
            "there are several labels": len({tag[2:] for tag in tags} - {""}) > 1,
            "the tags are in another order, or some are missing": tags != known,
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
    ],
    expect=_EXPECT,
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
        *_wrong_scores(_BIO_RESULT),
    ],
    right=[by_labels, in_lists],
)


def gappy_tag_list(draw: Draw, labelled: bool = False, fewest: int = 1) -> Case:
    labels = ("", "-motion", "-FOOD") if labelled else ("",)
    known = [letter + label for label in labels for letter in _LETTERS]
    tags = draw.distinct(known, draw.size(fewest, 8 if labelled else 6))
    traits = {"a tag has a label": any(len(tag) > 1 for tag in tags)}
    return Case({"tags": tags}, size=counted(len(tags), "tag"), traits=traits)


def by_rules(tags: list[str]) -> tuple[np.ndarray, ...]:
    def score(a: str, b: str) -> float:
        if b == "i":
            return 0 if a in "bi" else -np.inf
        if a == "b":
            return -np.inf
        return 0 if (a in "OI" if b in "OB" else a != "O") else -np.inf

    letters = [tag.split("-")[0] for tag in tags]
    table = np.array([[score(a, b) for b in [*letters, "O"]] for a in [*letters, "O"]])
    return table[:-1, :-1], table[-1, :-1], table[:-1, -1]


def from_an_example(tags: list[str]) -> list[list]:
    text = "OOBIIBoobiibiobiIobiIbiIOBbiIO"
    steps = set(zip(text, text[1:])) | {("o", "I")}

    def score(a: str, b: str) -> float:
        return 0.0 if (a[0], b[0]) in steps else -np.inf

    transition = [[score(a, b) for b in tags] for a in tags]
    return [transition, [score("O", b) for b in tags], [score(a, "O") for a in tags]]


def _following(name: str, cause: str, letter: str, old: str, new: str) -> Mistake:
    return edit(name, cause, (f'"{letter}": "{old}"', f'"{letter}": "{new}"'))


GAPPY_CONSTRAINTS = Exercise(
    gappy_constraints,
    cases=[
        partial(gappy_tag_list, fewest=6),
        gappy_tag_list,
        partial(gappy_tag_list, labelled=True),
    ],
    expect=_EXPECT,
    wrong=[
        _following(
            "lone B",
            "O or B may follow B, but an expression has at least two words.",
            "B",
            "Iob",
            "IobOB",
        ),
        _following(
            "lone b",
            "An expression in a gap may end after its b, but it has at least two words.",
            "b",
            "i",
            "iIob",
        ),
        _following(
            "no gap after B",
            "A gap may not open straight after an expression's first word.",
            "B",
            "Iob",
            "I",
        ),
        _following(
            "one gap only",
            "A gap may not open after I, but it can follow any word of an expression but the last.",
            "I",
            "OBIob",
            "OBI",
        ),
        _following(
            "no B after I",
            "An expression may not start straight after another one.",
            "I",
            "OBIob",
            "OIob",
        ),
        _following(
            "no I after I",
            "I may not follow I, but an expression can have three words in a row.",
            "I",
            "OBIob",
            "OBob",
        ),
        _following(
            "no b after i",
            "Two expressions in one gap may not touch, but they can.",
            "i",
            "Iobi",
            "Ioi",
        ),
        _following(
            "no i after i",
            "i may not follow i, but an expression in a gap can have three words.",
            "i",
            "Iobi",
            "Iob",
        ),
        _following(
            "no o after i",
            "A gap must close as soon as the expression in it ends, but it can go on.",
            "i",
            "Iobi",
            "Ibi",
        ),
        _following(
            "no b after o",
            "An expression in a gap must come first there, but it can follow o.",
            "o",
            "Iob",
            "Io",
        ),
        _following(
            "i after o",
            "i may follow o, but an expression in a gap has no gap of its own.",
            "o",
            "Iob",
            "Iobi",
        ),
        _following(
            "I after O", "I may follow O, but a word in a gap would be a small o.", "O", "OB", "OBI"
        ),
        edit(
            "gap left open",
            "O or B may follow a word in a gap, but only I can close a gap.",
            ('"o": "Iob"', '"o": "IobOB"'),
            ('"Iobi"', '"IobiOB"'),
        ),
        edit(
            "stop after B",
            "A sentence may end with B, but an expression has at least two words.",
            ('a in "OI"', 'a in "OIB"'),
        ),
        edit("stop in a gap", "A sentence may end inside a gap.", ('a in "OI"', 'a in "OIoi"')),
        edit(
            "free stop",
            "A sentence may end with any tag, even with an expression unfinished.",
            ('a in "OI"', "a"),
        ),
        edit("start in a gap", "A sentence may start inside a gap.", ('b in "OB"', 'b in "OBob"')),
        edit(
            "free start",
            "A sentence may start with any tag, even inside an expression.",
            ('b in "OB"', "b"),
        ),
        edit(
            "labels matter",
            "A tag with a label is not read by its letter.",
            ("tag[0] for", "tag for"),
            ("may_follow[a]", 'may_follow.get(a, "")'),
        ),
        *_wrong_scores("return np.array(transition), np.array(start), np.array(stop)"),
    ],
    right=[by_rules, from_an_example],
)
