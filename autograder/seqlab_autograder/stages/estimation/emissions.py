"""The vocabulary, and counting emissions."""

from collections import Counter

import numpy as np

from seqlab.corpus import Sentence
from seqlab_autograder.checks import Exercise, edit, rare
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
        rare(
            "unknown class sorted in, then 0",
            "UNKNOWN is sorted among the words before it is given 0, which misnumbers those ahead.",
            ("[UNKNOWN, *kept])}", "sorted([UNKNOWN, *kept]))} | {UNKNOWN: 0}"),
        ),
        rare(
            "exactly",
            "Only words seen exactly `min_count` times are kept, not those seen more often.",
            (">=", "=="),
        ),
        rare("threshold ignored", "Every word is kept, however rare it is.", ("min_count", "0")),
        rare(
            "lower case counted together",
            "A word's count includes its other cases, but a capital makes a different word.",
            ("counts[word] >=", "sum(counts[w] for w in counts if w.lower() == word.lower()) >="),
        ),
        rare(
            "by frequency, then sorted",
            "Words are numbered from the commonest down, not in sorted order.",
            ("*kept]", "*sorted(kept, key=lambda word: -counts[word])]"),
        ),
        rare(
            "numbered from 1",
            "The numbers start at 1, but UNKNOWN should be number 0.",
            ("*kept]", "*kept], 1"),
        ),
        rare(
            "only letters",
            "Words that are not all letters are dropped, but every word counts.",
            ("if counts", "if word.isalpha() and counts"),
        ),
        rare(
            "last sentence only",
            "Only the last sentence is counted, as when the counts restart at each sentence.",
            ("in sentences", "in sentences[-1:]"),
        ),
        rare(
            "sorted in reverse",
            "The words are numbered in reverse order.",
            ("*kept]", "*kept[::-1]]"),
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
        rare(
            "lower case as a fallback",
            "An unknown word is looked up again in lower case, but it should count as UNKNOWN.",
            ("word, 0)", "word, vocabulary.get(word.lower(), 0))"),
        ),
        rare(
            "unknown words overwrite",
            "Different unknown words with one tag overwrite each other's counts in column 0.",
            ("+= 1", "= sum(s.count((word, tag)) for s in sentences)"),
        ),
        rare(
            "last new word overwrites",
            "Different unknown words with one tag overwrite each other's counts in column 0.",
            ("in sentences:", "in [Counter(sum(sentences, []))]:"),
            ("+= 1", "= sentence[word, tag]"),
        ),
        rare(
            "order of the keys",
            "A word's column is its place among the dict's keys, not the number that it is given.",
            (
                "vocabulary.get(word, 0)",
                "[*vocabulary].index(word if word in vocabulary else UNKNOWN)",
            ),
        ),
        rare(
            "every word unknown too",
            "Known words are counted in column 0 as well as in their own.",
            ("+= 1", "+= 1; counts[tags.index(tag), 0] += word in vocabulary"),
        ),
        rare(
            "last tag of each sentence",
            "Within a sentence only a word's last token is counted, as when it is made a dict.",
            ("in sentence:", "in dict(sentence).items():"),
        ),
        rare("starts at one", "The counts start at 1, not at 0.", ("np.zeros", "np.ones")),
        rare(
            "first sentence only",
            "Only the first sentence is counted, as when a `return` is inside the loop.",
            ("in sentences:", "in sentences[:1]:"),
        ),
        rare(
            "unseen tags dropped",
            "A tag that never occurs has no row, but every tag in `tags` needs one.",
            ("return counts", "return counts[counts.any(axis=1)]"),
        ),
    ],
    right=[cell_by_cell, all_at_once],
)
