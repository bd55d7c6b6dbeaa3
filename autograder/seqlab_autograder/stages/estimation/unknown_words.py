"""Accuracy on unknown words."""

from collections import Counter

from seqlab.corpus import Sentence
from seqlab_autograder.checks import Exercise, edit, rare, rewrite
from seqlab_autograder.stages.estimation.accuracies import (
    SLIPS_IN_A_SHARE,
    case_pairs,
    no_tokens,
    repeats,
    tagging,
    with_an_empty_sentence,
)
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.estimation import accuracy, unknown_accuracy


def by_calling_accuracy(
    sentences: list[Sentence], predicted: list[list[str]], known: set[str]
) -> float:
    gold, kept = [], []
    for sentence, guesses in zip(sentences, predicted):
        places = [t for t, (word, _) in enumerate(sentence) if word not in known]
        gold.append([sentence[t][1] for t in places])
        kept.append([guesses[t] for t in places])
    return accuracy(gold, kept)


def by_skipping(sentences: list[Sentence], predicted: list[list[str]], known: set[str]) -> float:
    tally: Counter[bool] = Counter()
    for i, sentence in enumerate(sentences):
        for t, (word, tag) in enumerate(sentence):
            if word in known:
                continue
            tally[tag == predicted[i][t]] += 1
    return tally[True] / (tally.total() or 1)


@rewrite("each word once", "An unknown word is scored only the first time that it occurs.")
def each_word_once(sentences: list[Sentence], predicted: list[list[str]], known: set[str]) -> float:
    hits: dict[str, bool] = {}
    for sentence, guesses in zip(sentences, predicted):
        for (word, tag), guess in zip(sentence, guesses):
            if word not in known:
                hits.setdefault(word, guess == tag)
    return sum(hits.values()) / max(len(hits), 1)


@rewrite(
    "mean of sentences",
    "The sentences' accuracies are averaged, but every unknown token should count the same.",
)
def unknown_by_sentence(
    sentences: list[Sentence], predicted: list[list[str]], known: set[str]
) -> float:
    rows = [[b == p for (w, b), p in zip(*s) if w not in known] for s in zip(sentences, predicted)]
    shares = [sum(row) / len(row) for row in rows if row]
    return sum(shares) / max(len(shares), 1)


UNKNOWN_ACCURACY = Exercise(
    unknown_accuracy,
    cases=[
        lambda draw: tagging(draw, known=1),
        lambda draw: tagging(draw, known=2),
        lambda draw: tagging(draw, known=3),
        case_pairs,
        repeats,
        repetitive(lambda draw: tagging(draw, known=1)),
        with_an_empty_sentence,
        lambda draw: tagging(draw, known=draw.size(0, 2)),
        lambda draw: tagging(draw, known=5) if draw.chance(0.7) else no_tokens(draw),
    ],
    wrong=[
        edit("known words", "It scores the known words, not the unknown ones.", ("not in", "in")),
        edit(
            "all words",
            "Every token is scored, whether or not its word is in `known`.",
            ("word not in", "(word, tag) not in"),
        ),
        edit(
            "divided by all tokens",
            "The denominator counts every token, not only those of unknown words.",
            ("len(hits)", "sum(map(len, sentences))"),
        ),
        edit(
            "divided by types",
            "The denominator counts each unknown word once, however often it occurs.",
            ("len(hits)", "len({w for s in sentences for w, _ in s} - known)"),
        ),
        edit(
            "case folded",
            "A word is put in lower case before it is looked up, but `known` keeps its capitals.",
            ("word not in", "word.lower() not in"),
        ),
        edit(
            "tags out of step",
            "Known words are dropped from the sentence but not from the predicted tags, so the "
            "two lists fall out of step.",
            ("zip(sentence, guesses)", "zip([x for x in sentence if x[0] not in known], guesses)"),
        ),
        each_word_once,
        unknown_by_sentence,
        *SLIPS_IN_A_SHARE,
        edit(
            "known words counted right",
            "The numerator counts every token that is right, those of known words too.",
            (
                "sum(hits)",
                "sum(b == p for s in zip(sentences, predicted) for (_, b), p in zip(*s))",
            ),
        ),
        rare(
            "lower case known too",
            "A word counts as known if its lower case is, but a capital makes a different word.",
            ("word not in known", "not {word, word.lower()} & known"),
        ),
        rare(
            "both folded",
            "Words and `known` are compared without case, but a capital makes a different word.",
            ("word not in known", "word.lower() not in map(str.lower, known)"),
        ),
        rare(
            "token by value",
            "A token's place is found by its value, so a repeated one meets its first prediction.",
            ("guess == tag", "guesses[sentence.index((word, tag))] == tag"),
        ),
        rare(
            "word by value",
            "A word's place is found by spelling, so a repeated one meets its first prediction.",
            ("guess == tag", "guesses[[w for w, _ in sentence].index(word)] == tag"),
        ),
        rare(
            "last sentence only",
            "Only the last sentence is scored, as when the counts restart at each sentence.",
            ("zip(sentences, predicted)", "zip(sentences[-1:], predicted[-1:])"),
        ),
    ],
    right=[by_calling_accuracy, by_skipping],
)
