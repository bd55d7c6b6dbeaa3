"""Random spans and tags that several exercises draw on."""

from collections.abc import Sequence

from seqlab_autograder.checks import Draw

Span = tuple[int, int, str]

LABELS = ("PER", "LOC", "ORG")
# Labels that trip up `split("-")`, `strip("BI-")`, `endswith` and a test for the letter O.
AWKWARD_LABELS = ("art-work", "art-fair", "work", "ID", "BIO")
# Each pair has one label that begins or ends the other, or one that holds a tag's prefix.
KINDRED_LABELS = (("work", "art-work"), ("art", "art-work"), ("ID", "SUB-ID"), ("ANTI-WAR", "BIO"))


def bio_tags(labels: Sequence[str]) -> list[str]:
    return ["O", *(f"{kind}-{label}" for label in labels for kind in "BI")]


def some_spans(draw: Draw, most: int, labels: Sequence[str]) -> list[Span]:
    """Spans from left to right, which often touch."""
    spans, end = [], 0
    for _ in range(draw.size(0, most)):
        start = end + draw.choice((0, 1, 0, 2))
        end = start + draw.size(1, 4)
        spans.append((start, end, draw.choice(labels)))
    return spans


def has_hyphen(labels: Sequence[str]) -> dict[str, bool]:
    return {"a label holds a hyphen": any("-" in label for label in labels)}
