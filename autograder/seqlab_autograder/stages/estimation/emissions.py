"""The vocabulary, and counting emissions."""

from collections import Counter

import numpy as np

from seqlab.corpus import Sentence
from seqlab_autograder.checks import Exercise, edit
from seqlab_autograder.stages.estimation.corpora import CORPORA
from seqlab_solutions.estimation import (
    UNKNOWN,
    build_vocabulary,
    count_emissions,
)


def by_growing(sentences: list[Sentence], min_count: int) -> dict[str, int]:
    words = [token[0] for sentence in sentences for token in sentence]
    vocabulary = {UNKNOWN: 0}
    for word in sorted(set(words)):
        if words.count(word) >= min_count:
            vocabulary[word] = len(vocabulary)
    return vocabulary


def with_unique(sentences: list[Sentence], min_count: int) -> dict[str, int]:
    words, counts = np.unique([word for s in sentences for word, _ in s], return_counts=True)
    kept = words[counts >= min_count]
    return {**dict(zip(kept, np.arange(1, len(kept) + 1))), UNKNOWN: 0}


_NUMBERED = "{word: w for w, word in enumerate([UNKNOWN, *kept])}"
_TOKENS = "word for sentence in sentences for word, _ in sentence"

BUILD_VOCABULARY = Exercise(
    build_vocabulary,
    cases=CORPORA,
    wrong=[
        edit("strictly more", "A word seen exactly `min_count` times is left out.", (">=", ">")),
        edit("rare words kept", "It keeps the rare words and drops the others.", (">=", "<")),
        edit("threshold fixed", "The threshold is 2, whatever `min_count` is.", ("min_count", "2")),
        edit(
            "no unknown class",
            "UNKNOWN is left out, so the words are numbered from 0.",
            ("[UNKNOWN, *kept]", "kept"),
        ),
        edit(
            "column 0 left empty",
            "The words are numbered from 1, but UNKNOWN itself is missing.",
            ("[UNKNOWN, *kept]", "kept, 1"),
        ),
        edit(
            "unknown class last",
            "UNKNOWN gets the last number, not 0.",
            ("[UNKNOWN, *kept]", "[*kept, UNKNOWN]"),
        ),
        edit(
            "unknown class sorted in",
            "UNKNOWN is sorted among the words, so it is not always number 0.",
            ("[UNKNOWN, *kept]", "sorted([UNKNOWN, *kept])"),
        ),
        edit(
            "two zeros",
            "The first word shares the number 0 with UNKNOWN.",
            (_NUMBERED, "{UNKNOWN: 0} | {word: w for w, word in enumerate(kept)}"),
        ),
        edit(
            "name for value",
            "The key is the text 'UNKNOWN', not the value of the constant of that name.",
            ("[UNKNOWN,", "['UNKNOWN',"),
        ),
        edit(
            "gaps",
            "Words are numbered before the rare ones are dropped, which leaves gaps.",
            (_NUMBERED, "{UNKNOWN: 0} | {word: sorted(counts).index(word) + 1 for word in kept}"),
        ),
        edit(
            "not sorted",
            "Words are numbered in the order in which they first occur, not in sorted order.",
            ("kept = sorted(", "kept = list("),
        ),
        edit(
            "by frequency",
            "Words are numbered from the commonest down, not in sorted order.",
            (
                "sorted(word for word in counts if",
                "list(word for word, _ in counts.most_common() if",
            ),
        ),
        edit(
            "once a sentence",
            "A word is counted once for each sentence that has it, not for each occurrence.",
            (_TOKENS, "word for sentence in sentences for word in dict(sentence)"),
        ),
        edit(
            "counted by tag",
            "A word's occurrences with different tags are not added together.",
            (
                f"Counter({_TOKENS})",
                "{w: n for (w, _), n in Counter(sum(sentences, [])).most_common()[::-1]}",
            ),
        ),
        edit(
            "case folded",
            "Words are put in lower case, but a capital makes a different word.",
            ("Counter(word for", "Counter(word.lower() for"),
        ),
        edit(
            "numbers to words",
            "The dict goes from numbers to words, but should go from words to numbers.",
            ("{word: w for", "{w: word for"),
        ),
        edit(
            "sorted without case",
            "The order ignores case, but plain `sorted` puts capitals before small letters.",
            ("kept = sorted(", "kept = sorted(("),
            ("min_count)", "min_count), key=str.lower)"),
        ),
    ],
    right=[by_growing, with_unique],
)


def cell_by_cell(sentences: list[Sentence], tags: list[str], vocabulary: dict[str, int]) -> list:
    seen = Counter((b, w if w in vocabulary else UNKNOWN) for s in sentences for w, b in s)
    return [
        [seen[tag, word] for word in sorted(vocabulary, key=vocabulary.__getitem__)] for tag in tags
    ]


def all_at_once(
    sentences: list[Sentence], tags: list[str], vocabulary: dict[str, int]
) -> np.ndarray:
    counts = np.zeros((len(vocabulary), len(tags)), dtype=int)
    for sentence in sentences:
        rows = [vocabulary.get(word, vocabulary[UNKNOWN]) for word, _ in sentence]
        np.add.at(counts, (rows, [tags.index(tag) for _, tag in sentence]), 1)
    return counts.T


COUNT_EMISSIONS = Exercise(
    count_emissions,
    cases=CORPORA,
    wrong=[
        edit(
            "unknown words skipped",
            "Words that are not in the vocabulary are skipped, not counted in column 0.",
            ("+= 1", "+= word in vocabulary"),
        ),
        edit(
            "unknown words looked up",
            "A word that is not in the vocabulary is looked up all the same.",
            (".get(word, 0)", "[word]"),
        ),
        edit(
            "unknown words last",
            "Unknown words are counted in the last column, not in column 0.",
            ("word, 0)", "word, -1)"),
        ),
        edit(
            "unknown words everywhere",
            "An unknown word adds 1 to its tag's whole row, as an index of None does.",
            ("word, 0)", "word)"),
        ),
        edit(
            "extra column",
            "The table has a column too many: `vocabulary` already includes UNKNOWN.",
            ("len(vocabulary)", "len(vocabulary) + 1"),
        ),
        edit(
            "first word missed",
            "The first word of each sentence is not counted.",
            ("in sentence:", "in sentence[1:]:"),
        ),
        edit(
            "last word missed",
            "The last word of each sentence is not counted.",
            ("in sentence:", "in sentence[:-1]:"),
        ),
        edit(
            "types for tokens",
            "A cell says whether the tag and the word occur together, not how often.",
            ("+= 1", "= 1"),
        ),
        edit(
            "once a sentence",
            "A token that is repeated within a sentence is counted once, as `+=` does when an "
            "index array repeats a place.",
            ("in sentence:", "in set(sentence):"),
        ),
        edit(
            "case folded",
            "A word is put in lower case to be looked up, but the vocabulary keeps capitals.",
            ("get(word,", "get(word.lower(),"),
        ),
        edit(
            "transposed",
            "The table has a row for each word, but should have a row for each tag.",
            ("return counts", "return counts.T"),
        ),
        edit(
            "tags sorted",
            "Tags are numbered in alphabetical order, not by their place in `tags`.",
            ("tags.index", "sorted(tags).index"),
        ),
    ],
    right=[cell_by_cell, all_at_once],
)
