"""Features from a gazetteer."""

from functools import partial

from seqlab_autograder.checks import Bag, Case, Draw, Exercise, counted, edit, rare, rewrite
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.spans.cases import LABELS, Span
from seqlab_solutions.spans import gazetteer_spans

Gazetteer = dict[tuple[str, ...], str]

_WORDS = ("new", "york", "times", "square")
_ALPHABET = "abcdefghijklmn"


def listed_phrases(draw: Draw, capitals: bool = False, longest: int = 3) -> Case:
    """Phrases are mostly cut from the sentence, so that they nest, overlap and repeat."""
    lower = draw.several(_WORDS, draw.size(longest if longest > 3 else 0, 8))
    gazetteer = {}
    for _ in range(draw.size(1, 4)):
        start = draw.integer(0, len(lower))
        phrase = lower[start : start + draw.integer(1, longest)] or draw.several(_WORDS, 2)
        gazetteer[tuple(phrase)] = draw.choice(LABELS)
    words = (
        [draw.choice((word, word.title(), word.upper())) for word in lower] if capitals else lower
    )
    return _case(words, gazetteer)


def rival_phrases(draw: Draw, first: int, second: int, shift: int) -> Case:
    """Two phrases of these lengths, the second starting `shift` words later; perhaps twice over."""
    words = list(_ALPHABET[: max(first, shift + second)])
    phrases = [(tuple(words[:first]), "LOC"), (tuple(words[shift : shift + second]), "ORG")]
    return _case(
        ["x"] * draw.integer(0, 1) + words * draw.size(1, 2), dict(draw.distinct(phrases, 2))
    )


def _case(words: list[str], gazetteer: Gazetteer) -> Case:
    return Case(
        {"words": words, "gazetteer": gazetteer},
        size=f"{counted(len(words), 'word')}, {counted(len(gazetteer), 'phrase')}",
        traits={
            "there are no words": not words,
            "a word has a capital": any(word != word.lower() for word in words),
            "the gazetteer is empty": not gazetteer,
            "a phrase has more than three words": any(len(phrase) > 3 for phrase in gazetteer),
            "a phrase has several words": any(len(phrase) > 1 for phrase in gazetteer),
        },
    )


@rewrite("every match", "Every listed phrase is returned, even inside or across another.")
def every_match(words: list[str], gazetteer: Gazetteer) -> list[Span]:
    lower = tuple(word.lower() for word in words)
    places = [(s, e) for s in range(len(words)) for e in range(s + 1, len(words) + 1)]
    return [(s, e, gazetteer[lower[s:e]]) for s, e in places if lower[s:e] in gazetteer]


@rewrite("stops growing", "A phrase is given up as soon as its beginning is not itself listed.")
def stops_growing(words: list[str], gazetteer: Gazetteer) -> list[Span]:
    lower = tuple(word.lower() for word in words)
    spans, start = [], 0
    while start < len(words):
        end = start
        while end < len(words) and lower[start : end + 1] in gazetteer:
            end += 1
        if end > start:
            spans.append((start, end, gazetteer[lower[start:end]]))
        start = max(end, start + 1)
    return spans


@rewrite(
    "end past the sentence",
    "A slice that runs past the last word still matches, so `end` is too large.",
)
def end_past_the_sentence(words: list[str], gazetteer: Gazetteer) -> list[Span]:
    lower = tuple(word.lower() for word in words)
    spans, start = [], 0
    while start < len(words):
        ends = range(start + max(map(len, gazetteer), default=0), start, -1)
        end = next((end for end in ends if lower[start:end] in gazetteer), start)
        if end > start:
            spans.append((start, end, gazetteer[lower[start:end]]))
        start = max(end, start + 1)
    return spans


@rewrite(
    "longest anywhere",
    "The longest phrases are taken first wherever they are, not from left to right.",
)
def longest_anywhere(words: list[str], gazetteer: Gazetteer) -> list[Span]:
    lower = tuple(word.lower() for word in words)
    spans: list[Span] = []
    for size in range(len(words), 0, -1):
        for start in range(len(words) - size + 1):
            end = start + size
            if lower[start:end] in gazetteer and all(e <= start or end <= s for s, e, _ in spans):
                spans.append((start, end, gazetteer[lower[start:end]]))
    return spans


def longest_first(words: list[str], gazetteer: Gazetteer) -> list[list]:
    spans, free = [], 0
    for start in range(len(words)):
        for end in range(len(words), start, -1) if start >= free else ():
            if label := gazetteer.get(tuple(word.lower() for word in words[start:end])):
                spans.append([start, end, label])
                free = end
                break
    return spans


def by_recursion(words: list[str], gazetteer: Gazetteer) -> list[Span]:
    if not words:
        return []
    heads = [tuple(map(str.lower, words[: n + 1])) for n in range(len(words))]
    phrase = max((head for head in heads if head in gazetteer), key=len, default=())
    skip = len(phrase) or 1
    later = [
        (s + skip, e + skip, label) for s, e, label in gazetteer_spans(words[skip:], gazetteer)
    ]
    return later + ([(0, skip, gazetteer[phrase])] if phrase else [])


_ENDS = "range(start + 1, len(words) + 1)"
_TRIED = "ends = [end for end in range({}, len(words) + 1) if lower[start:end] in gazetteer]"
_NEXT = "start = max(ends)"

GAZETTEER_SPANS = Exercise(
    gazetteer_spans,
    cases=[
        listed_phrases,
        repetitive(listed_phrases),
        partial(listed_phrases, capitals=True),
        partial(listed_phrases, longest=2),
        partial(listed_phrases, longest=7),
        lambda draw: rival_phrases(draw, 2, draw.size(3, 4), shift=1),
        lambda draw: rival_phrases(draw, draw.size(1, 2), draw.size(4, 6), shift=0),
        lambda draw: rival_phrases(draw, 1, draw.size(11, 13), shift=1),
        lambda draw: _case(draw.several(_WORDS, draw.size(0, 2)), {}),
    ],
    expect=Bag(),
    wrong=[
        edit(
            "case matters",
            "The words are looked up as written, but the phrases are in lower case.",
            ("word.lower()", "word"),
        ),
        edit(
            "shortest match",
            "The shortest phrase that starts at a word is taken, not the longest.",
            ("if ends:", "if ends := ends[:1]:"),
        ),
        edit(
            "overlaps",
            "After a match the search goes on from its second word, so spans can overlap.",
            (_NEXT, "start += 1"),
        ),
        edit(
            "a word skipped",
            "The word just after a match is skipped.",
            (_NEXT, "start = max(ends) + 1"),
        ),
        edit(
            "last word missed",
            "A phrase that ends the sentence is never tried.",
            (_ENDS, "range(start + 1, len(words))"),
        ),
        edit(
            "single words missed",
            "A phrase of one word is never tried.",
            (_ENDS, "range(start + 2, len(words) + 1)"),
        ),
        edit("single words only", "Only phrases of one word are tried.", (_ENDS, "[start + 1]")),
        edit(
            "end off by one",
            "`end` is the phrase's last word, but it should be one past it.",
            ("(start, max(ends),", "(start, max(ends) - 1,"),
        ),
        every_match,
        stops_growing,
        end_past_the_sentence,
        longest_anywhere,
        rare(
            "stops at a hole",
            "After a match it stops at the first longer phrase that is not listed, but a still "
            "longer one may be.",
            ("if ends:", "if ends := [end for n, end in enumerate(ends) if end == ends[0] + n]:"),
        ),
        *(
            rare(
                f"at most {most} words",
                "Phrases are tried only up to a fixed length, but a listed one may be longer.",
                (_ENDS, f"range(start + 1, min(start + {most}, len(words)) + 1)"),
            )
            for most in (2, 3, 4, 5, 10)
        ),
        rare(
            "first listed",
            "Of the phrases that start at a word, the first in the gazetteer is taken, not the "
            "longest.",
            (
                "if ends:",
                "if ends := sorted(ends, key=lambda e: list(gazetteer).index(lower[start:e]))[:1]:",
            ),
        ),
        rare(
            "once a phrase",
            "A phrase that occurs again is found only the first time.",
            ("return spans", "return list({lower[s[0] : s[1]]: s for s in spans[::-1]}.values())"),
        ),
        rare("first match only", "The search ends at the first match.", (_NEXT, "break")),
        rare(
            "empty gazetteer",
            "It takes the longest of the gazetteer's phrases, but there may be none.",
            ("    spans, start", "    max(map(len, gazetteer))\n    spans, start"),
        ),
    ],
    right=[longest_first, by_recursion],
    equivalent={
        "while start <= len(words):": "no phrase starts after the last word",
        _TRIED.format("start + 0"): "no phrase is empty",
        _TRIED.format("start - 1"): "the end -1 is listed only when the larger len(words) - 1 is",
    },
)
