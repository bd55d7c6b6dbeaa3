"""The features of a window, and their numbers."""

from seqlab_autograder.checks import Bag, Case, Draw, Exercise, counted, edit, rare, rewrite
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.window import feature_ids, window_features, word_features

_WORDS = ("a", "b", "The", "dogs", "run", "NASA", "co-op", "42", ".", "Über", "walking", "Maß")
_NAMES = ("bias", "word=a", "word=A", "suffix=s", "capital", "-1=the", "+1=dog", "shape=Xx")


def _sentence(
    draw: Draw, width: int | None = None, inner: bool = False, kinds: int = len(_WORDS)
) -> Case:
    width = draw.size(1, 3) if width is None else width
    margin = width if inner else 0
    words = draw.several(_WORDS[:kinds], draw.size(1, 5) + 2 * margin)
    t = draw.integer(margin, len(words) - 1 - margin)
    traits = {
        "there is one word": len(words) == 1,
        "a word is repeated": len(set(words)) < len(words),
        "the width is 0": width == 0,
        "the width is more than 1": width > 1,
        "the window reaches past the first word": t < width,
        "the window reaches past the last word": t + width >= len(words),
    }
    return Case({"words": words, "t": t, "width": width}, counted(len(words), "word"), traits)


def _lookup(draw: Draw, all_known: bool = False) -> Case:
    names = draw.distinct(_NAMES, draw.size(1, 6))
    numbers = draw.distinct(range(len(names)), len(names))
    features = draw.several(names if all_known else _NAMES, draw.size(0, 7))
    traits = {
        "there are no features": not features,
        "a feature is not in the index": not set(features) <= set(names),
        "a feature is listed twice": len(set(features)) < len(features),
    }
    arguments = {"features": features, "index": dict(zip(names, numbers))}
    return Case(arguments, counted(len(features), "feature"), traits)


def by_padding(words: list[str], t: int, width: int) -> list[str]:
    padded = ["<s>"] * width + [word.lower() for word in words] + ["</s>"] * width
    around = [f"{d:+d}={padded[t + width + d]}" for d in range(-width, width + 1) if d]
    return around + word_features(words[t]) + ["bias"]


def by_position(words: list[str], t: int, width: int) -> list[str]:
    found = word_features(words[t])
    for i in range(t - width, t + width + 1):
        word = "<s>" if i < 0 else "</s>" if i >= len(words) else words[i].lower()
        found.append("bias" if i == t else f"{'+' * (i > t)}{i - t}={word}")
    return found


@rewrite("padded by two", "Each end is padded by two places, which is too few for a wider window.")
def padded_by_two(words: list[str], t: int, width: int) -> list[str]:
    padded = ["<s>", "<s>", *map(str.lower, words), "</s>", "</s>"]
    around = [f"{d:+d}={padded[t + 2 + d]}" for d in range(-width, width + 1) if d]
    return ["bias", *word_features(words[t]), *around]


WINDOW_FEATURES = Exercise(
    window_features,
    cases=[
        _sentence,
        lambda draw: _sentence(draw, inner=True),
        lambda draw: _sentence(draw, width=draw.choice([1, 5, 11])),
        lambda draw: _sentence(draw, width=0),
        repetitive(lambda draw: _sentence(draw, width=0)),
        lambda draw: _sentence(draw, kinds=3),
        repetitive(lambda draw: _sentence(draw, inner=True)),
    ],
    expect=Bag(),
    wrong=[
        edit(
            "wraps round",
            "A place before the first word wraps round to the end of the sentence.",
            ("t - offset >= 0", "t - offset >= -len(words)"),
        ),
        edit(
            "first word padded",
            "The first word is taken for padding when it is a neighbour.",
            (">= 0", "> 0"),
        ),
        edit(
            "last word padded",
            "The last word is taken for padding when it is a neighbour.",
            ("< len(words)", "< len(words) - 1"),
        ),
        edit(
            "one name for both sides",
            "Left and right neighbours get the same name, so the model cannot tell them apart.",
            ('f"-{offset}', 'f"+{offset}'),
        ),
        edit(
            "no plus sign",
            "The offsets of the right neighbours are written without their plus sign.",
            ('f"+{offset}={right}', 'f"{offset}={right}'),
        ),
        edit(
            "neighbours keep their case",
            "The neighbours are not put in lower case.",
            ("- offset].lower()", "- offset]"),
            ("+ offset].lower()", "+ offset]"),
        ),
        edit(
            "own neighbour",
            "The word itself is listed as a neighbour, at offset 0.",
            ("return features", "return features + [f'+0={words[t].lower()}']"),
        ),
        edit("no bias", "The bias feature is missing.", ('"bias", ', "")),
        edit(
            "left side not padded",
            "Places before the first word are not padded: a negative index counts from the end.",
            (' if t - offset >= 0 else "<s>"', ""),
        ),
        edit(
            "padding left out",
            "A place outside the sentence gives no feature, but it should give padding.",
            ("return features", "return [f for f in features if not f.endswith('s>')]"),
        ),
        edit(
            "one padding for both ends",
            "The end of the sentence is padded with the start's mark.",
            ('"</s>"', '"<s>"'),
        ),
        edit(
            "sides swapped",
            "The left neighbours get the plus sign, and the right ones the minus.",
            ("features +=", "left, right = right, left; features +="),
        ),
        edit(
            "centre in lower case",
            "The word itself loses its capitals before its own features are taken.",
            ("words[t])", "words[t].lower())"),
        ),
        edit(
            "farthest on the right missed",
            "The window stops one place short on the right.",
            ("return features", "return features[:-1] if width else features"),
        ),
        padded_by_two,
        rare(
            "padded once",
            "Only the first place beyond each end is padded, but every place should be.",
            (
                "return features",
                "return [f for f in features if not f.endswith('s>') "
                "or int(f.split('=')[0]) + t in (-1, len(words))]",
            ),
        ),
        rare(
            "width 0 takes the left",
            "With width 0 it takes every word to the left, as the slice [-0:] does.",
            (
                "return features",
                "return features + [f'{i - t}={words[i].lower()}' "
                "for i in range(t * (width == 0))]",
            ),
        ),
        rare(
            "width 0 taken for 1",
            "A width of 0 still gives a neighbour on each side.",
            ("width + 1", "max(width, 1) + 1"),
        ),
        rare("one short", "The window stops one place short on each side.", ("width + 1", "width")),
        rare(
            "width fixed at 2",
            "The window is two places wide, whatever `width` is.",
            ("width + 1", "3"),
        ),
        rare(
            "place by value",
            "The word's place is found by its spelling, which fails when it is repeated.",
            ("    for offset", "    t = words.index(words[t])\n    for offset"),
        ),
        rare(
            "left side reversed",
            "The left neighbours are numbered from the far end of the window.",
            ('f"-{offset}', 'f"-{width + 1 - offset}'),
        ),
        rare(
            "left keeps its case",
            "The neighbours on the left are not put in lower case.",
            ("- offset].lower()", "- offset]"),
        ),
        rare(
            "right keeps its case",
            "The neighbours on the right are not put in lower case.",
            ("+ offset].lower()", "+ offset]"),
        ),
        rare(
            "right side not padded",
            "Places after the last word are looked up, where they should be padded.",
            (' if t + offset < len(words) else "</s>"', ""),
        ),
    ],
    right=[by_padding, by_position],
)


@rewrite("the index grows", "An unseen feature is given a new number, but has no row of weights.")
def growing(features: list[str], index: dict[str, int]) -> list[int]:
    return [index.setdefault(feature, len(index)) for feature in features]


def by_get(features: list[str], index: dict[str, int]) -> list[int]:
    return sorted(number for number in map(index.get, features) if number is not None)


def from_the_index(features: list[str], index: dict[str, int]) -> list[int]:
    return [number for name, number in index.items() for _ in range(features.count(name))]


_ONLY_KNOWN = " if feature in index"
FEATURE_IDS = Exercise(
    feature_ids,
    cases=[_lookup, repetitive(_lookup), lambda draw: _lookup(draw, all_known=True)],
    expect=Bag(),
    wrong=[
        growing,
        edit(
            "unseen looked up",
            "A feature that is not in the index is looked up all the same.",
            (_ONLY_KNOWN, ""),
        ),
        edit(
            "unseen becomes 0",
            "An unseen feature is given the number 0, which belongs to another feature.",
            ("index[feature]", "index.get(feature, 0)"),
            (_ONLY_KNOWN, ""),
        ),
        edit(
            "unseen becomes None",
            "An unseen feature leaves a None in the list.",
            ("index[feature]", "index.get(feature)"),
            (_ONLY_KNOWN, ""),
        ),
        edit(
            "feature 0 dropped",
            "The feature with the number 0 is taken for an unseen one, because 0 is false.",
            (_ONLY_KNOWN, " if index.get(feature)"),
        ),
        edit(
            "repeats dropped",
            "A feature that is listed twice gives its number only once.",
            ("in features", "in dict.fromkeys(features)"),
        ),
        edit(
            "unseen becomes -1",
            "An unseen feature is given the number -1, which picks the last row of weights.",
            ("index[feature]", "index.get(feature, -1)"),
            (_ONLY_KNOWN, ""),
        ),
        edit(
            "stops at an unseen feature",
            "It gives up at the first unseen feature, and loses those after it.",
            ("in features if", "in features[: [*map(index.get, features), None].index(None)] if"),
        ),
        rare(
            "lower case as a fallback",
            "An unseen feature is looked up again in lower case, but it should be left out.",
            ("in features if", "in (f if f in index else f.lower() for f in features) if"),
        ),
        rare(
            "order of the keys",
            "A feature gets its place among the dict's keys, not the number that it is given.",
            ("index[feature]", "[*index].index(feature)"),
        ),
        rare(
            "names for numbers",
            "It returns the known features' names, not their numbers.",
            ("index[feature]", "feature"),
        ),
        rare(
            "never empty",
            "With no known feature it gives [0], but the result may be empty.",
            ("in index]", "in index] or [0]"),
        ),
    ],
    right=[by_get, from_the_index],
)
