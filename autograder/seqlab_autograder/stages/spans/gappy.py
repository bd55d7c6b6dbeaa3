"""From expressions with gaps to tags, and back."""

from functools import partial

from seqlab_autograder.checks import Bag, Case, Draw, Exercise, counted, edit, rare, rewrite
from seqlab_solutions.spans import expressions_to_tags, tags_to_expressions

_GAPS = ("", "o", "bi", "", "oo", "bii", "obi", "bio", "bibi")


_CROWDED_GAPS = ("bibi", "biobi", "biibi", "bibibi")


def _letters(draw: Draw, crowded: bool) -> str:
    letters = "O" * draw.integer(0, 1)
    for _ in range(draw.size(0, 1 if crowded else 3)):
        rest = [gap + "I" for gap in draw.several(_GAPS, draw.size(1, 3))]
        letters += "B" + "".join(rest) + "O" * draw.integer(0, 1)
    return letters + f"BoI{draw.choice(_CROWDED_GAPS)}I" if crowded else letters


def _traits(letters: str) -> dict[str, bool]:
    return {
        "there are no words": not letters,
        "an expression has a gap": letters != letters.upper(),
        "an expression lies in a gap": "b" in letters,
        "a gap holds several expressions": "ib" in letters.replace("o", ""),
        "several expressions lie outside gaps": letters.count("B") > 1,
    }


def marked_expressions(draw: Draw, shuffle: bool = False, crowded: bool = False) -> Case:
    letters = _letters(draw, crowded)
    expressions = sorted(tags_to_expressions(list(letters)))
    given = draw.distinct(expressions, len(expressions)) if shuffle else expressions
    return Case(
        {"expressions": given, "length": len(letters)},
        size=f"{counted(len(letters), 'word')}, {counted(len(given), 'expression')}",
        traits={**_traits(letters), "the expressions are out of order": given != expressions},
    )


@rewrite(
    "outer first",
    "An expression in a gap comes out right only if it is listed after the one around it.",
)
def outer_first(expressions: list[list[int]], length: int) -> list[str]:
    tags = ["O"] * length
    for positions in expressions:
        letters = "bi" if tags[positions[0]] == "o" else "BI"
        for t in range(positions[0], positions[-1] + 1):
            tags[t] = letters[t != positions[0]] if t in positions else "o"
    return tags


def word_by_word(expressions: list[list[int]], length: int) -> list[str]:
    tags = []
    for t in range(length):
        letter = next(("I" if e.index(t) else "B" for e in expressions if t in e), "O")
        in_gap = any(e[0] < t < e[-1] and t not in e for e in expressions)
        tags.append(letter.lower() if in_gap else letter)
    return tags


def from_left_to_right(expressions: list[list[int]], length: int) -> tuple[str, ...]:
    tags = ["O"] * length
    for positions in sorted(expressions):
        first, later = "bi" if tags[positions[0]] == "o" else "BI"
        tags[positions[0]] = first
        for before, t in zip(positions, positions[1:]):
            tags[before + 1 : t + 1] = ["o"] * (t - before - 1) + [later]
    return tuple(tags)


_LOWER = "tags[t].lower()"
_IN_GAP = "if t not in positions:"

EXPRESSIONS_TO_TAGS = Exercise(
    expressions_to_tags,
    cases=[
        marked_expressions,
        partial(marked_expressions, shuffle=True),
        partial(marked_expressions, shuffle=True, crowded=True),
    ],
    wrong=[
        edit("no small letters", "Words in a gap keep their capital letters.", (_LOWER, "tags[t]")),
        edit(
            "gap overwritten",
            "Every word in a gap becomes o, even one in an expression of its own.",
            (_LOWER, '"o"'),
        ),
        edit(
            "inner in capitals",
            "An expression inside a gap keeps its capital letters.",
            (_IN_GAP, 'if tags[t] == "O":'),
        ),
        edit(
            "o in capitals",
            "A word in a gap that is in no expression keeps its capital O.",
            (_IN_GAP, 'if t not in positions and tags[t] != "O":'),
        ),
        edit(
            "own words small",
            "An expression's own middle words get small letters, as if they were in its gap.",
            (_IN_GAP, "if t != positions[0]:"),
        ),
        edit(
            "gap filled",
            "The words in a gap are tagged as part of the expression.",
            (_LOWER, '"I"'),
        ),
        edit(
            "B after a gap",
            "The word after a gap starts a new expression, but it continues the old one.",
            ('tags[t] = "I"', 'tags[t] = "I" if t - 1 in [first, *others] else "B"'),
        ),
        edit(
            "first gap only",
            "Only a gap straight after the first word gets small letters.",
            ("positions[-1]", "positions[1]"),
        ),
        outer_first,
        rare(
            "one gap only",
            "Only an expression's first gap gets small letters.",
            (
                _IN_GAP,
                "if t not in positions and sum(p + 1 not in positions for p in positions if p < "
                "t) == 1:",
            ),
        ),
        rare(
            "last gap only",
            "Only an expression's last gap gets small letters.",
            (
                _IN_GAP,
                "if t not in positions and sum(p - 1 not in positions for p in positions if p > "
                "t) == 1:",
            ),
        ),
        rare(
            "one word of a gap",
            "Only the first word of a gap gets a small letter.",
            (_IN_GAP, "if t not in positions and t - 1 in positions:"),
        ),
        rare(
            "second inner in capitals",
            "Only the first expression inside another gets small letters.",
            (
                _IN_GAP,
                "if t not in positions and not any(t in e for e in "
                "sorted(expressions)[sorted(expressions).index(positions) + 2 :]):",
            ),
        ),
        rare(
            "last expression's gaps",
            "Only the gaps of the last expression listed get small letters.",
            ("positions in expressions", "positions in expressions[-1:]"),
        ),
    ],
    right=[word_by_word, from_left_to_right],
)


def gappy_tags(draw: Draw, labels: tuple[str, ...] = ("",), crowded: bool = False) -> Case:
    letters = _letters(draw, crowded)
    tags = [letter + draw.choice(labels) for letter in letters]
    traits = {**_traits(letters), "a tag has a label": tags != list(letters)}
    return Case({"tags": tags}, size=counted(len(tags), "word"), traits=traits)


@rewrite(
    "outer ends at a gap", "An expression is closed when a gap opens, so its later words are lost."
)
def outer_ends_at_a_gap(tags: list[str]) -> list[list[int]]:
    expressions = []
    for t, tag in enumerate(tags):
        if tag[0] in "Bb":
            expressions.append([t])
        elif tag[0] in "Ii" and tags[t - 1][0] in ("BI" if tag[0] == "I" else "bi"):
            expressions[-1] += [t] * (expressions[-1][-1] == t - 1)
    return expressions


def by_looking_back(tags: list[str]) -> list[tuple[int, ...]]:
    letters = "".join(tag[0] for tag in tags)
    members: dict[int, list[int]] = {}
    for t, letter in enumerate(letters):
        if letter not in "Oo":
            first = letters.rindex("B" if letter.isupper() else "b", 0, t + 1)
            members.setdefault(first, []).append(t)
    return [tuple(positions) for positions in members.values()]


def by_regular_expression(tags: list[str]) -> set[tuple[int, ...]]:
    import re

    letters = "".join(tag.split("-")[0] for tag in tags)
    outer = [range(*match.span()) for match in re.finditer("B[Iobi]*I", letters)]
    inner = {tuple(range(*match.span())) for match in re.finditer("bi+", letters)}
    return inner | {tuple(t for t in reach if letters[t] in "BI") for reach in outer}


_LEVEL = "outer if tag[0].isupper() else inner"
_BOTH = "return outer + inner"

TAGS_TO_EXPRESSIONS = Exercise(
    tags_to_expressions,
    cases=[
        gappy_tags,
        partial(gappy_tags, crowded=True),
        partial(gappy_tags, labels=("", "-motion", "-BODY")),
        partial(gappy_tags, labels=("-Idiom", "-body-part")),
    ],
    expect=Bag(),
    wrong=[
        edit(
            "one level",
            "I joins the latest expression even if that lies in a gap, not the latest B.",
            (_LEVEL, "outer"),
        ),
        edit("inner lost", "Expressions that lie in a gap are left out.", (_BOTH, "return outer")),
        edit(
            "last lost",
            "The expression that is open when the sentence ends is lost.",
            (_BOTH, "return [e for e in outer + inner if e[-1] < len(tags) - 1]"),
        ),
        edit(
            "only B closes",
            "The last expression outside the gaps is never added to the result.",
            (_BOTH, "return outer[:-1] + inner"),
        ),
        edit(
            "gap included",
            "The words in a gap are listed as part of the expression.",
            (_BOTH, "return [list(range(e[0], e[-1] + 1)) for e in outer + inner]"),
        ),
        edit(
            "ends only",
            "Only an expression's first and last positions are listed.",
            (_BOTH, "return [[e[0], e[-1]] for e in outer + inner]"),
        ),
        edit(
            "case of the label",
            "The case of the whole tag is tested, label and all, not that of its letter.",
            ("tag[0].isupper()", "tag.isupper()"),
        ),
        edit(
            "labels matter",
            "A tag with a label is not read by its letter.",
            ('tag[0] in "Bb"', 'tag in ("B", "b")'),
            ('tag[0] in "Ii"', 'tag in ("I", "i")'),
        ),
        outer_ends_at_a_gap,
        rare(
            "b drops the open one",
            "A b discards the expression that ends just before it in the same gap.",
            (_BOTH, "return outer + [e for e in inner if tags[e[-1] + 1][0] != 'b']"),
        ),
        rare(
            "one inner a gap",
            "Of the expressions in one gap, only the last is kept.",
            (
                _BOTH,
                "return outer + list({sum(x[0] == 'I' for x in tags[: e[0]]): e for e in "
                "inner}.values())",
            ),
        ),
        rare(
            "last inner lost",
            "The last expression that lies in a gap is never added to the result.",
            (_BOTH, "return outer + inner[:-1]"),
        ),
        rare(
            "labelled I dropped",
            "An I or i with a label is not read by its letter.",
            ('tag[0] in "Ii"', 'tag in ("I", "i")'),
        ),
        rare(
            "touching inner merged",
            "A b straight after an i continues its expression, but should open a new one.",
            ('in "Bb"', 'in "Bb" and tags[t - 1][0] + tag[0] != "ib"'),
            ('in "Ii"', 'in "Iib"'),
        ),
        rare(
            "two words only",
            "An expression is closed at its first I or i, so its later words are lost.",
            (_BOTH, "return [e[:2] for e in outer + inner]"),
        ),
    ],
    right=[by_looking_back, by_regular_expression],
)
