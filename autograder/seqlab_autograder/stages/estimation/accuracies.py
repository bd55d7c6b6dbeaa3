"""Accuracy, on all tokens and on unknown words."""

from collections import Counter

import numpy as np

from seqlab.corpus import Sentence
from seqlab_autograder.checks import Case, Draw, Exercise, edit, rewrite
from seqlab_autograder.stages.estimation.corpora import TAGS, WORDS, draw_sentences, size_of
from seqlab_solutions.estimation import accuracy, unknown_accuracy


def marked(draw: Draw, sentences: list[Sentence], known: set[str]) -> Case:
    gold = [[tag for _, tag in sentence] for sentence in sentences]
    predicted = [[draw.choice(TAGS[:3]) if draw.chance(0.6) else b for b in tags] for tags in gold]
    words = [word for sentence in sentences for word, _ in sentence]
    return Case(
        {"sentences": sentences, "gold": gold, "predicted": predicted, "known": known},
        size_of(sentences),
        {"there is no token to score": known.issuperset(words)},
    )


def tagging(draw: Draw, known: int = 0) -> Case:
    sentences = draw_sentences(draw, TAGS[:3], WORDS[:5])
    return marked(draw, sentences, set(draw.distinct(WORDS[:5], known)))


def no_tokens(draw: Draw) -> Case:
    return marked(draw, [[] for _ in range(draw.size(0, 1))], set())


def with_two_counters(gold: list[list[str]], predicted: list[list[str]]) -> float:
    right = total = 0
    for i in range(len(gold)):
        for t in range(len(gold[i])):
            right += gold[i][t] == predicted[i][t]
            total += 1
    return right / max(total, 1)


def from_the_errors(gold: list[list[str]], predicted: list[list[str]]) -> float:
    if not any(gold):
        return 0
    return 1 - np.mean(np.concatenate(gold) != np.concatenate(predicted))


@rewrite(
    "mean of sentences",
    "The sentences' accuracies are averaged, so a token in a short sentence counts for more.",
)
def mean_of_sentences(gold: list[list[str]], predicted: list[list[str]]) -> float:
    shares = [np.mean(np.array(g) == p) for g, p in zip(gold, predicted) if g]
    return sum(shares) / max(len(shares), 1)


@rewrite("whole sentences", "Whole sentences are compared, not the tags within them.")
def whole_sentences(gold: list[list[str]], predicted: list[list[str]]) -> float:
    return float(np.mean([g == p for g, p in zip(gold, predicted)])) if any(gold) else 0.0


_SLIPS_IN_A_SHARE = [
    edit("percentage", "The result is in per cent, not from 0 to 1.", ("sum(", "100 * sum(")),
    edit("not divided", "The result is a count of tokens, not a share.", (" / len(hits)", "")),
    edit("floor division", "The division rounds down to a whole number.", (" / ", " // ")),
    edit(
        "nothing to score",
        "It divides by zero when there is no token to score.",
        (" if hits else 0.0", ""),
    ),
    edit(
        "full marks for nothing",
        "With no token to score it gives 1, where the docstring asks for 0.",
        ("else 0.0", "else 1.0"),
    ),
    edit(
        "error rate", "It counts the tags that are wrong, not those that are right.", ("==", "!=")
    ),
]

ACCURACY = Exercise(
    accuracy,
    cases=[tagging, tagging, tagging, tagging, no_tokens],
    wrong=[
        mean_of_sentences,
        whole_sentences,
        edit(
            "divided by sentences",
            "The right tokens are divided by the number of sentences, not of tokens.",
            ("len(hits)", "len(gold)"),
        ),
        edit(
            "place ignored",
            "A predicted tag counts as right if it is anywhere among the sentence's gold tags.",
            ("g == p", "p in tags"),
        ),
        edit(
            "last sentence only",
            "Only the last sentence is scored, as when the counts restart at each sentence.",
            ("zip(gold, predicted)", "zip(gold[-1:], predicted[-1:])"),
        ),
        edit(
            "first sentence only",
            "Only the first sentence is scored, as when a `return` is inside the loop.",
            ("zip(gold, predicted)", "zip(gold[:1], predicted)"),
        ),
        *_SLIPS_IN_A_SHARE,
    ],
    right=[with_two_counters, from_the_errors],
)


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
        *_SLIPS_IN_A_SHARE,
        edit(
            "known words counted right",
            "The numerator counts every token that is right, those of known words too.",
            (
                "sum(hits)",
                "sum(b == p for s in zip(sentences, predicted) for (_, b), p in zip(*s))",
            ),
        ),
    ],
    right=[by_calling_accuracy, by_skipping],
)
