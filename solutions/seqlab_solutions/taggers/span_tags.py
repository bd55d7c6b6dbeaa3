"""Telling whether tags mark spans, and the rules that then bind a decoder."""

import re
from collections.abc import Iterable

import numpy as np

from seqlab.corpus import Sentence
from seqlab_solutions.spans import bio_constraints, tags_to_spans

_SPAN_TAG = re.compile(r"O|[BI](-.+)?")
_TOLERATED_STRAYS = 0.02  # any more are a scheme in which I may open a span, not slips


def mark_spans(tags: Iterable[str]) -> bool:
    """Whether every tag is O, B or I, the last two with or without a label."""
    return all(map(_SPAN_TAG.fullmatch, tags))


def step_rules(sentences: list[Sentence], tags: list[str]) -> np.ndarray:
    """A (K + 1, K + 1) table of 0, with -inf for a stray I if the sentences do without those."""
    rules = np.zeros((len(tags) + 1, len(tags) + 1), np.float32)
    if mark_spans(tags):
        answers = [[tag for _, tag in sentence] for sentence in sentences]
        proper, every = (
            sum(len(tags_to_spans(answer, strict)) for answer in answers)
            for strict in (True, False)
        )
        if every - proper <= _TOLERATED_STRAYS * every:
            labelled = [f"{tag}-" if tag in ("B", "I") else tag for tag in tags]
            rules[:-1, :-1], rules[-1, :-1], rules[:-1, -1] = bio_constraints(labelled)
    return rules
