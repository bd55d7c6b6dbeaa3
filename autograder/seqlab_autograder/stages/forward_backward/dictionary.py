"""A first lexicon from a tag dictionary."""

from functools import partial

import numpy as np
from numpy import ndarray

from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit
from seqlab_autograder.stages.forward_backward import learning_mistakes
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.forward_backward import (
    dictionary_lexicon,
)


def tag_dictionary(draw: Draw, idle_tag: bool = False, idle_word: bool = False) -> Case:
    K, V = draw.size(1 + idle_tag, 4), draw.size(1, 6)
    tags = draw.distinct(range(K), K - idle_tag)
    allowed = [set(draw.distinct(tags, draw.size(1, len(tags)))) for _ in range(V)]
    if idle_word:
        allowed[draw.integer(0, V - 1)] = set()
    traits = {
        "a word has no tags": idle_word,
        "a tag has no words": len(set().union(*allowed)) < K,
        "a word has several tags": max(map(len, allowed)) > 1,
        "the numbers of tags and words differ": K != V,
    }
    return Case({"allowed": allowed, "K": K}, f"{counted(V, 'word')}, {counted(K, 'tag')}", traits)


def tag_by_tag(allowed: list[set[int]], K: int) -> ndarray:
    lexicon = np.full((K, len(allowed)), -np.inf)
    for b in range(K):
        if words := [w for w, tags in enumerate(allowed) if b in tags]:
            lexicon[b, words] = -np.log(len(words))
    return lexicon


def with_a_counter(allowed: list[set[int]], K: int) -> list:
    import math
    from collections import Counter

    sizes = Counter(b for tags in allowed for b in tags)
    return [[math.log(1 / sizes[b]) if b in t else -math.inf for t in allowed] for b in range(K)]


_SHARES = "maximum_likelihood(permitted)"
DICTIONARY_LEXICON = Exercise(
    dictionary_lexicon,
    cases=[
        tag_dictionary,
        repetitive(tag_dictionary),
        tag_dictionary,
        partial(tag_dictionary, idle_tag=True),
        partial(tag_dictionary, idle_word=True),
    ],
    wrong=[
        edit(
            "shared among tags",
            "Each word is shared among its tags, giving P(tag | word) for P(word | tag).",
            (_SHARES, "maximum_likelihood(permitted.T).T"),
        ),
        edit(
            "not normalised",
            "Every allowed word gets probability 1, but a tag's words must share it.",
            (_SHARES, "permitted"),
        ),
        edit(
            "shared among all words",
            "Each allowed word gets 1 / V, but only the tag's own words share its probability.",
            (_SHARES, "permitted / len(allowed)"),
        ),
        edit(
            "NaN for an idle tag",
            "A tag with no words is divided by its total of 0, which gives NaN.",
            (_SHARES, "permitted / permitted.sum(axis=1)[:, None]"),
        ),
        edit(
            "0 for impossible",
            "Entries that are not allowed hold 0, which in log space means certain.",
            (f"safe_log({_SHARES})", f"np.nan_to_num(safe_log({_SHARES}), neginf=0)"),
        ),
        edit("probabilities returned", "It returns probabilities, not logs.", ("safe_log(", "(")),
        *learning_mistakes.DICTIONARY_LEXICON,
    ],
    right=[tag_by_tag, with_a_counter],
)
