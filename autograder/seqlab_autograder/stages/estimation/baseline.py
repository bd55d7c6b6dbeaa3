"""The most frequent tag."""

from collections import Counter
from collections.abc import Sequence

from seqlab.corpus import Sentence
from seqlab_autograder.checks import Case, Draw, Exercise, edit, rare, rewrite
from seqlab_autograder.stages.estimation.corpora import (
    ALIKE_TAGS,
    ODD_WORDS,
    TAGS,
    WORDS,
    draw_sentences,
    size_of,
)
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.estimation import most_frequent_tags


def tagged_words(sentences: list[Sentence]) -> Case:
    pairs = Counter(token for sentence in sentences for token in sentence)
    tallies = [sorted(n for (w, _), n in pairs.items() if w == word) for word, _ in pairs]
    tie = any(len(tally) > 1 and tally[-1] == tally[-2] for tally in tallies)
    traits = {"two tags tie for a word": tie, "there are no sentences": not sentences}
    return Case({"sentences": sentences}, size_of(sentences), traits)


def lexicon(draw: Draw, words: Sequence[str] = WORDS) -> Case:
    return tagged_words(draw_sentences(draw, TAGS[:4], words))


def clear_winner(draw: Draw) -> Case:
    winner, loser = draw.distinct(TAGS, 2)
    n = draw.size(1, 11)
    tokens = [("fish", winner)] * (n + 1) + [("fish", loser)] * n
    return tagged_words([draw.distinct(tokens, len(tokens))])


def tie(draw: Draw) -> Case:
    """Tags that begin alike tie for a word, perhaps with a rarer one beside them."""
    *tied, rarer = draw.distinct(ALIKE_TAGS, draw.size(3, 4))
    n = draw.size(1, 2)
    tokens = [("fish", tag) for tag in tied * n + [rarer] * (n - 1)]
    return tagged_words([draw.distinct(tokens, len(tokens))])


def repeated_sentences(draw: Draw) -> Case:
    sentences = draw_sentences(draw, TAGS[:3], WORDS[:2], longest=2)
    return tagged_words(draw.several(sentences, draw.size(3, 6)))


def by_sorting(sentences: list[Sentence]) -> dict[str, str]:
    pairs = Counter(token for sentence in sentences for token in sentence)
    usual: dict[str, str] = {}
    for word, tag in sorted(pairs, key=lambda pair: (-pairs[pair], pair[1])):
        usual.setdefault(word, tag)
    return usual


def from_lists_of_tags(sentences: list[Sentence]) -> dict[str, str]:
    from collections import defaultdict

    seen = defaultdict(list)
    for sentence in sentences:
        for word, tag in sentence:
            seen[word].append(tag)
    return {word: min((-tags.count(tag), tag) for tag in tags)[1] for word, tags in seen.items()}


@rewrite(
    "tie to the early leader",
    "A tie goes to the tag that reached the count first, not to the first in the alphabet.",
)
def early_leader(sentences: list[Sentence]) -> dict[str, str]:
    pairs: Counter[tuple[str, str]] = Counter()
    usual: dict[str, str] = {}
    for sentence in sentences:
        for word, tag in sentence:
            pairs[word, tag] += 1
            if pairs[word, tag] > pairs[word, usual.setdefault(word, tag)]:
                usual[word] = tag
    return usual


_CHOICE = "max(sorted(seen), key=seen.__getitem__)"

MOST_FREQUENT_TAGS = Exercise(
    most_frequent_tags,
    cases=[
        lexicon,
        lambda draw: lexicon(draw, WORDS[:3]),
        lambda draw: lexicon(draw, WORDS[:1]),
        clear_winner,
        tie,
        tie,
        repeated_sentences,
        repetitive(lambda draw: lexicon(draw, WORDS[:3])),
        lambda draw: tagged_words(draw_sentences(draw, ALIKE_TAGS, ODD_WORDS)),
        lambda draw: tagged_words([]),
    ],
    wrong=[
        edit(
            "tie to the first seen",
            "A tie goes to the tag that was seen first, not to the first in the alphabet.",
            ("sorted(seen)", "seen"),
        ),
        edit(
            "tie to the last seen",
            "A tie goes to the tag that turned up last, not to the first in the alphabet.",
            ("sorted(seen)", "reversed(seen)"),
        ),
        edit(
            "tie to the end of the alphabet",
            "A tie goes to the tag that is last in the alphabet, not first.",
            ("sorted(seen)", "sorted(seen, reverse=True)"),
        ),
        edit("least frequent", "Each word gets its rarest tag.", ("max(", "min(")),
        edit(
            "largest name",
            "Each word gets its tag that is last in the alphabet: names are compared, not counts.",
            (_CHOICE, "max(seen)"),
        ),
        edit(
            "types for tokens",
            "Each word gets its tag that is first in the alphabet, as if every count were 1.",
            ("+= 1", "= 1"),
        ),
        edit("first tag", "Each word keeps the first tag that it had.", (_CHOICE, "[*seen][0]")),
        edit(
            "last tag",
            "Each word gets the last tag that it had: later tokens overwrite earlier ones.",
            ("counts.setdefault(word, Counter())[tag] += 1", "counts[word] = Counter([tag])"),
        ),
        edit(
            "count for tag",
            "The dict holds how often the best tag occurs, not the tag itself.",
            (_CHOICE, "max(seen.values())"),
        ),
        edit(
            "tag with its count",
            "The dict holds a (tag, count) pair for each word, where the tag alone is wanted.",
            (_CHOICE, "min(seen.items(), key=lambda pair: (-pair[1], pair[0]))"),
        ),
        edit(
            "case folded",
            "Words are put in lower case, but a capital makes a different word.",
            ("setdefault(word,", "setdefault(word.lower(),"),
        ),
        edit(
            "once a sentence",
            "A word that has the same tag twice in one sentence is counted only once.",
            ("in sentence:", "in dict.fromkeys(sentence):"),
        ),
        edit(
            "word and tag swapped",
            "The dict goes from tags to words: a token is (word, tag), in that order.",
            ("for word, tag in", "for tag, word in"),
        ),
        early_leader,
        edit(
            "one tally for all",
            "The tags are counted over all words together, not word by word.",
            ("    for sentence in", "    shared = Counter()\n    for sentence in"),
            ("Counter())[", "shared)["),
        ),
        rare(
            "tie by first letter",
            "A tie is settled by the tags' first letters alone, not by their whole names.",
            ("sorted(seen)", "sorted(seen, key=lambda tag: tag[0])"),
        ),
        rare(
            "tie to the longer name",
            "Of two tied tags where one begins the other, the longer wins, but it sorts later.",
            ("sorted(seen)", "sorted(seen, key=lambda tag: tag + '~')"),
        ),
        rare(
            "tie to the shortest",
            "A tie goes to the tag with the shortest name, not to the first in the alphabet.",
            ("sorted(seen)", "sorted(sorted(seen), key=len)"),
        ),
        rare(
            "tie among two",
            "Only the two commonest tags are compared on a tie, but more may be tied.",
            ("sorted(seen)", "sorted(dict(seen.most_common(2)))"),
        ),
        rare(
            "tie to the commonest overall",
            "A tie goes to the tag that is commonest over all words, not first in the alphabet.",
            (
                "sorted(seen)",
                "sorted(sorted(seen), key=lambda b: -sum(c[b] for c in counts.values()))",
            ),
        ),
        rare(
            "last tag of each sentence",
            "Within a sentence only a word's last tag is counted, as when it is made a dict.",
            ("in sentence:", "in dict(sentence).items():"),
        ),
        rare(
            "first sentence only",
            "Only the first sentence is counted, as when a `return` is inside the loop.",
            ("in sentences:", "in sentences[:1]:"),
        ),
        rare(
            "last sentence only",
            "Only the last sentence is counted, as when the counts restart at each sentence.",
            ("in sentences:", "in sentences[-1:]:"),
        ),
        rare(
            "repeated sentences dropped",
            "A sentence that occurs twice is counted only once.",
            ("in sentences:", "in set(map(tuple, sentences)):"),
        ),
        rare(
            "single words dropped",
            "A word that occurs only once is left out.",
            ("counts.items()", "counts.items() if seen.total() > 1"),
        ),
    ],
    right=[by_sorting, from_lists_of_tags],
    equivalent={
        "counts.setdefault(word, Counter())[tag] += 2": "doubling every count keeps their order"
    },
)
