"""Transition scores that forbid bad sequences of gappy tags."""

from functools import partial

import numpy as np

from seqlab_autograder.checks import Case, Draw, Exercise, Mistake, counted, edit, rare
from seqlab_autograder.stages.spans.constraints import TABLES, wrong_scores
from seqlab_solutions.spans import gappy_constraints

_LETTERS = "OBIobi"


def gappy_tag_list(draw: Draw, labelled: bool = False, fewest: int = 1) -> Case:
    labels = ("", "-motion", "-BODY") if labelled else ("",)
    known = [letter + label for label in labels for letter in _LETTERS]
    tags = draw.distinct(known, draw.size(fewest, 8 if labelled else 6))
    traits = {
        "a tag has a label": any(len(tag) > 1 for tag in tags),
        "two tags share a letter": len({tag[0] for tag in tags}) < len(tags),
    }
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


def _followers(letter: str, old: str, new: str) -> tuple[str, str]:
    return f'"{letter}": "{old}"', f'"{letter}": "{new}"'


def _following(name: str, cause: str, letter: str, old: str, new: str) -> Mistake:
    return edit(name, cause, _followers(letter, old, new))


def _one_step(a: str, b: str, old: str) -> Mistake:
    """The table's only fault is in the step from `a`, whose followers are `old`, to `b`."""
    new = old.replace(b, "") if b in old else old + b
    cause = (
        f"It forbids {b} straight after {a}, but some expressions give that step."
        if b in old
        else f"It allows {b} straight after {a}, but no expressions give that step."
    )
    return rare(f"{a} then {b}", cause, _followers(a, old, new))


# For each letter: what may follow it, and the steps from it that no other mistake is about.
_OTHER_STEPS = {
    "O": ("OB", "obi"),
    "B": ("Iob", "OBIoi"),
    "I": ("OBIob", "Ooi"),
    "o": ("Iob", "OBIo"),
    "b": ("i", "Iob"),
    "i": ("Iobi", "OBI"),
}
_ONE_A_LETTER = "Of the tags that share a letter, only the {} is ever allowed."
_TABLES = "return np.array(transition), np.array(start), np.array(stop)"


def _one_tag_a_letter(which: str, others: str) -> Mistake:
    bans = f"x = np.array([-np.inf if a in {others} else 0 for n, a in enumerate(letters)])"
    result = "return transition + x + x[:, None], start + x, stop + x"
    return rare(
        f"{which} of a letter", _ONE_A_LETTER.format(which), (_TABLES, f"{bans}\n    {result}")
    )


GAPPY_CONSTRAINTS = Exercise(
    gappy_constraints,
    cases=[
        partial(gappy_tag_list, fewest=6),
        gappy_tag_list,
        partial(gappy_tag_list, labelled=True),
        partial(gappy_tag_list, labelled=True, fewest=7),
    ],
    expect=TABLES,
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
        _following(
            "no b after I",
            "A gap that opens after I may not begin with b, but it can.",
            "I",
            "OBIob",
            "OBIo",
        ),
        *wrong_scores(_TABLES),
        *(_one_step(a, b, old) for a, (old, steps) in _OTHER_STEPS.items() for b in steps),
        _one_tag_a_letter("last", "letters[n + 1 :]"),
        _one_tag_a_letter("first", "letters[:n]"),
        _following(
            "no b in a gap's start",
            "A gap may not begin with an expression of its own, but it can.",
            "B",
            "Iob",
            "Io",
        ),
        rare(
            "stop after o", "A sentence may end with o, inside a gap.", ('a in "OI"', 'a in "OIo"')
        ),
        rare(
            "stop after i", "A sentence may end with i, inside a gap.", ('a in "OI"', 'a in "OIi"')
        ),
        rare(
            "no stop after I",
            "A sentence may not end with I, but an expression can end it.",
            ('a in "OI"', 'a in "O"'),
        ),
        rare(
            "start with o",
            "A sentence may start with o, inside a gap.",
            ('b in "OB"', 'b in "OBo"'),
        ),
        rare(
            "start with b",
            "A sentence may start with b, inside a gap.",
            ('b in "OB"', 'b in "OBb"'),
        ),
        rare(
            "fixed order",
            "The tables are laid out for one order of the letters, but the tags come in any order.",
            ("[tag[0] for tag in tags]", 'sorted([tag[0] for tag in tags], key="OoBbIi".index)'),
        ),
    ],
    right=[by_rules, from_an_example],
)
