"""From spans to tags, and back."""

from collections.abc import Sequence
from functools import partial

from seqlab_autograder.checks import Bag, Case, Draw, Exercise, counted, edit, rewrite
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.spans import tag_mistakes
from seqlab_autograder.stages.spans.cases import (
    AWKWARD_LABELS,
    KINDRED_LABELS,
    LABELS,
    Span,
    bio_tags,
    has_hyphen,
    some_spans,
)
from seqlab_solutions.spans import spans_to_tags, tags_to_spans


def marked_spans(
    draw: Draw, labels: Sequence[str] = LABELS, shuffle: bool = False, most: int = 4
) -> Case:
    spans = some_spans(draw, most, labels)
    length = (spans[-1][1] if spans else 0) + draw.integer(0, 2)
    given = draw.distinct(spans, len(spans)) if shuffle else spans
    return Case(
        {"spans": given, "length": length},
        size=f"{counted(length, 'word')}, {counted(len(spans), 'span')}",
        traits={
            "there are no spans": not spans,
            "there are no words": not length,
            "two spans touch": any(a[1] == b[0] for a, b in zip(spans, spans[1:])),
            "the spans are out of order": given != spans,
            "a span ends the sentence": bool(spans) and spans[-1][1] == length,
        },
    )


@rewrite(
    "needs sorted spans", "The spans are taken to come from left to right, which they may not."
)
def needs_sorted_spans(spans: list[Span], length: int) -> list[str]:
    tags: list[str] = []
    for start, end, label in spans:
        tags += ["O"] * (start - len(tags)) + ["B-" + label] + ["I-" + label] * (end - start - 1)
    return tags + ["O"] * (length - len(tags))


@rewrite("touching spans merged", "Two spans that touch and share a label are tagged as one.")
def touching_spans_merged(spans: list[Span], length: int) -> list[str]:
    labels = {t: label for start, end, label in spans for t in range(start, end)}
    return [
        ("I-" if labels.get(t - 1) == labels[t] else "B-") + labels[t] if t in labels else "O"
        for t in range(length)
    ]


def word_by_word(spans: list[Span], length: int) -> list[str]:
    def tag(t: int) -> str:
        around = [(start, label) for start, end, label in spans if start <= t < end]
        return next((f"{'B' if start == t else 'I'}-{label}" for start, label in around), "O")

    return [tag(t) for t in range(length)]


def by_slices(spans: list[Span], length: int) -> tuple[str, ...]:
    tags = ["O"] * length
    for start, end, label in sorted(spans):
        tags[start:end] = [f"B-{label}"] + [f"I-{label}"] * (end - start - 1)
    return tuple(tags)


_INSIDE = "range(start + 1, end)"
_END_INCLUDED = "The word at `end` is tagged too, but `end` is one past the span's last word."

SPANS_TO_TAGS = Exercise(
    spans_to_tags,
    cases=[
        marked_spans,
        repetitive(marked_spans),
        partial(marked_spans, shuffle=True),
        partial(marked_spans, labels=LABELS[:1]),
        partial(marked_spans, labels=AWKWARD_LABELS),
        partial(marked_spans, labels=AWKWARD_LABELS[:2], shuffle=True),
        lambda draw: marked_spans(draw, most=0),
    ],
    wrong=[
        edit("end included", _END_INCLUDED, (_INSIDE, "range(start + 1, end + 1)")),
        edit(
            "end included, if there",
            _END_INCLUDED,
            (_INSIDE, "range(start + 1, min(end + 1, length))"),
        ),
        edit(
            "last word left out",
            "The last word of a longer span is left as O.",
            (_INSIDE, "range(start + 1, end - 1)"),
        ),
        edit(
            "no B",
            "The first word of a span ends up with I-, not B-.",
            (_INSIDE, "range(start, end)"),
        ),
        edit(
            "all B", "Every word of a span gets B-, so each is a span of its own.", ('"I-"', '"B-"')
        ),
        edit("I without a label", "The I tags lack the span's label.", ('"I-" + label', '"I"')),
        edit(
            "no labels",
            "The tags lack the span's label.",
            ('"I-" + label', '"I"'),
            ('"B-" + label', '"B"'),
        ),
        edit(
            "zero for O",
            "Words outside the spans get the digit 0, not the letter O.",
            ('"O"', '"0"'),
        ),
        edit("first span only", "Only the first span is tagged.", ("in spans:", "in spans[:1]:")),
        needs_sorted_spans,
        touching_spans_merged,
        *tag_mistakes.SPANS_TO_TAGS,
    ],
    right=[word_by_word, by_slices],
)


def _tags_case(tags: list[str], strict: bool) -> Case:
    strays = tags_to_spans(tags, True) != tags_to_spans(tags, False)
    return Case(
        {"tags": tags, "strict": strict},
        size=counted(len(tags), "word"),
        traits={
            "there are no tags": not tags,
            "an I- tag is a stray": strays,
            "`strict` is true": strict,
            "`strict` is false": not strict,
            "a span ends the sentence": bool(tags) and tags[-1] != "O",
            **has_hyphen([tag[2:] for tag in tags]),
        },
    )


def any_tags(draw: Draw, labels: Sequence[str] = LABELS[:2]) -> Case:
    tags = draw.several(bio_tags(labels), draw.size(0, 9))
    return _tags_case(tags, draw.chance(0.5))


def well_formed_tags(draw: Draw, labels: Sequence[str] = LABELS) -> Case:
    return _tags_case(spans_to_tags(**marked_spans(draw, labels).arguments), draw.chance(0.5))


def interrupted_span(draw: Draw, strict: bool) -> Case:
    """Strays at the start and in the middle of a span, with labels that are nearly its own."""
    labels = draw.choice(KINDRED_LABELS[:1] * 2 + KINDRED_LABELS[2:3])
    one, other = (f"I-{label}" for label in draw.distinct(labels, 2))
    tags = [other] * draw.size(0, 2) + [f"B{one[1:]}"] + [one] * draw.size(0, 2)
    return _tags_case([*tags, other, *[one] * draw.size(1, 2), other], strict)


def prefix_in_a_label(draw: Draw) -> Case:
    labels = draw.distinct([*KINDRED_LABELS[2], *KINDRED_LABELS[3], "API"], 3)
    return _tags_case([f"{kind}-{x}" for x in labels for kind in "BI"], draw.chance(0.5))


def by_scanning_ahead(tags: list[str], strict: bool) -> set[Span]:
    spans, start = set(), 0
    while start < len(tags):
        end = start + 1
        if tags[start].startswith("B-" if strict else ("B-", "I-")):
            label = tags[start].split("-", 1)[1]
            while tags[end : end + 1] == ["I-" + label]:
                end += 1
            spans.add((start, end, label))
        start = end
    return spans


def by_closing_spans(tags: list[str], strict: bool) -> list[list]:
    spans, start, label = [], None, ""
    for t, tag in enumerate([*tags, "O"]):
        if start is not None and tag != "I-" + label:
            spans.append([start, t, label])
            start = None
        if start is None and tag[0] in ("B" if strict else "BI"):
            start, label = t, tag[2:]
    return spans[::-1]


_RETURN = "return spans"
_CONTINUES = 'kind == "I" and spans'
_SAME_LABEL = " and spans[-1][2] == label"

TAGS_TO_SPANS = Exercise(
    tags_to_spans,
    cases=[
        well_formed_tags,
        any_tags,
        repetitive(any_tags),
        partial(any_tags, labels=LABELS[:1]),
        partial(well_formed_tags, labels=AWKWARD_LABELS),
        partial(any_tags, labels=AWKWARD_LABELS[:3]),
        partial(interrupted_span, strict=True),
        partial(interrupted_span, strict=False),
        prefix_in_a_label,
    ],
    expect=Bag(),
    wrong=[
        edit(
            "last span dropped",
            "A span that is still open when the sentence ends is lost.",
            (_RETURN, "return [s for s in spans if s[1] < len(tags)]"),
        ),
        edit(
            "end off by one",
            "`end` is the span's last word, but it should be one past it.",
            (_RETURN, "return [(s, e - 1, x) for s, e, x in spans]"),
        ),
        edit(
            "last end off by one",
            "A span that ends the sentence comes out one word short.",
            (_RETURN, "return [(s, min(e, len(tags) - 1), x) for s, e, x in spans]"),
        ),
        edit(
            "first span dropped",
            "A span that starts at position 0 is lost, as if 0 meant that none is open.",
            (_RETURN, "return [s for s in spans if s[0]]"),
        ),
        edit(
            "B drops the open span",
            "When a span opens, the one that was still open is lost.",
            (_RETURN, "return [s for s in spans if all(s[1] != other[0] for other in spans)]"),
        ),
        edit(
            "touching spans merged",
            "A B- tag continues a span with the same label, but it should open a new one.",
            (_CONTINUES, 'kind != "O" and spans'),
        ),
        edit(
            "label change ignored",
            "An I- tag continues the open span even when their labels differ.",
            (_SAME_LABEL, ""),
            ("[0], t + 1, label)", "[0], t + 1, spans[-1][2])"),
        ),
        edit(
            "label change renames",
            "An I- tag with another label continues the open span, and renames it.",
            (_SAME_LABEL, ""),
        ),
        edit(
            "continues across O",
            "An I- tag continues an earlier span that had already ended.",
            (" and spans[-1][1] == t", ""),
        ),
        edit(
            "always strict",
            "A stray I- tag is dropped even when `strict` is false.",
            (' or (kind == "I" and not strict)', ""),
        ),
        edit(
            "never strict",
            "A stray I- tag opens a span even when `strict` is true.",
            (" and not strict", ""),
        ),
        edit("strict reversed", "`strict` works the wrong way round.", ("not strict", "strict")),
        edit(
            "label cut at a hyphen",
            "A label is cut short at its own hyphen.",
            ("tag[2:]", 'tag[2:].split("-")[0]'),
        ),
        edit(
            "label's tail",
            "Only the part of a label after its own hyphen is kept.",
            ("tag[2:]", 'tag.split("-")[-1]'),
        ),
        edit(
            "prefix kept",
            "A span's label still has its B- or I- in front.",
            (_RETURN, "return [(s, e, tags[s]) for s, e, _ in spans]"),
        ),
        *tag_mistakes.TAGS_TO_SPANS,
    ],
    right=[by_scanning_ahead, by_closing_spans],
)
