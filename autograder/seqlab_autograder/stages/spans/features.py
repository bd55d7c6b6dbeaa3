"""Features from a gazetteer, and features for each domain."""

from functools import partial

from seqlab_autograder.checks import Bag, Case, Draw, Exercise, counted, edit, rewrite
from seqlab_autograder.stages.spans.cases import LABELS, Span
from seqlab_solutions.spans import domain_features, gazetteer_spans

Gazetteer = dict[tuple[str, ...], str]

_WORDS = ("new", "york", "times", "square")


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
    return Case(
        {"words": words, "gazetteer": gazetteer},
        size=f"{counted(len(words), 'word')}, {counted(len(gazetteer), 'phrase')}",
        traits={
            "there are no words": not words,
            "a word has a capital": words != lower,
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
        partial(listed_phrases, capitals=True),
        partial(listed_phrases, longest=2),
        partial(listed_phrases, longest=7),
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
    ],
    right=[longest_first, by_recursion],
    equivalent={
        "while start <= len(words):": "no phrase starts after the last word",
        _TRIED.format("start + 0"): "no phrase is empty",
        _TRIED.format("start - 1"): "the end -1 is listed only when the larger len(words) - 1 is",
    },
)


def word_features(draw: Draw) -> Case:
    names = ("bias", "capital", "word=lol", "suffix=ing", "+1=:")
    features = [draw.distinct(names, draw.integer(0, 3)) for _ in range(draw.size(0, 4))]
    return Case(
        {"features": features, "domain": draw.choice(("web", "tweets", "law"))},
        size=counted(len(features), "word"),
        traits={
            "a word has no features": [] in features,
            "there are several words": len(features) > 1,
        },
    )


def by_copying(features: list[list[str]], domain: str) -> list[list[str]]:
    extended = [list(own) for own in features]
    for own, more in zip(features, extended):
        more.extend(domain + ":" + name for name in own)
    return extended


def by_prefixes(features: list[list[str]], domain: str) -> list[tuple[str, ...]]:
    return [tuple(p + name for p in ("", f"{domain}:") for name in own) for own in features]


_COPIES = '[f"{domain}:{name}" for name in own]'
_BOTH = f"own + {_COPIES}"

DOMAIN_FEATURES = Exercise(
    domain_features,
    cases=[word_features],
    wrong=[
        edit(
            "copies only",
            "The shared features are gone, so the domains could learn nothing from each other.",
            ("own + ", ""),
        ),
        edit(
            "copies first",
            "The copies come before the shared features, not after.",
            (_BOTH, f"{_COPIES} + own"),
        ),
        edit(
            "interleaved",
            "Each copy comes straight after its original, not after all of them.",
            (_BOTH, '[x for name in own for x in (name, f"{domain}:{name}")]'),
        ),
        edit("no colon", "The domain and the feature lack the colon between them.", ("}:{", "}{")),
        edit(
            "domain last",
            "The domain is put after the feature's name, not before it.",
            ("{domain}:{name}", "{name}:{domain}"),
        ),
        edit(
            "flattened",
            "All the words' features are in one list, not in a list for each word.",
            (f"[{_BOTH} for own in features]", f"[x for own in features for x in {_BOTH}]"),
        ),
        edit("changes its arguments", "", (_BOTH, f"own.extend({_COPIES}) or own")),
    ],
    right=[by_copying, by_prefixes],
)
