"""Accuracy on all tokens, and the taggings on which both accuracies are tried."""

from collections.abc import Sequence

import numpy as np

from seqlab.corpus import Sentence
from seqlab_autograder.checks import Case, Draw, Exercise, edit, rare, rewrite
from seqlab_autograder.stages.estimation.corpora import (
    ALIKE_TAGS,
    TAGS,
    WORDS,
    draw_sentences,
    size_of,
)
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.estimation import accuracy


def marked(
    draw: Draw, sentences: list[Sentence], known: set[str], wrong: Sequence[str] = TAGS[:3]
) -> Case:
    gold = [[tag for _, tag in sentence] for sentence in sentences]
    predicted = [[draw.choice(wrong) if draw.chance(0.6) else b for b in tags] for tags in gold]
    words = [word for sentence in sentences for word, _ in sentence]
    return Case(
        {"sentences": sentences, "gold": gold, "predicted": predicted, "known": known},
        size_of(sentences),
        {
            "there is no token to score": known.issuperset(words),
            "a sentence is empty": not all(sentences),
        },
    )


def tagging(draw: Draw, known: int = 0) -> Case:
    sentences = draw_sentences(draw, TAGS[:3], WORDS[:5])
    return marked(draw, sentences, set(draw.distinct(WORDS[:5], known)))


def case_pairs(draw: Draw) -> Case:
    """One spelling of a word is known and the others are not; the tags' names begin alike."""
    spellings = ("fish", "Fish", "FISH")
    sentences = draw_sentences(draw, ALIKE_TAGS[:4], spellings)
    return marked(draw, sentences, {draw.choice(spellings)}, ALIKE_TAGS[:4])


def repeats(draw: Draw) -> Case:
    """Equal tokens and equal sentences, which need not be tagged alike."""
    sentences = draw_sentences(draw, TAGS[:2], WORDS[:2], longest=4)
    return marked(
        draw,
        sentences + sentences[:1] * draw.size(1, 3),
        set(draw.distinct(WORDS[:2], draw.size(0, 1))),
    )


def with_an_empty_sentence(draw: Draw) -> Case:
    sentences = draw_sentences(draw, TAGS[:3], WORDS[:3])
    sentences.insert(draw.integer(0, len(sentences)), [])
    return marked(draw, sentences, {WORDS[1]})


def no_tokens(draw: Draw) -> Case:
    return marked(draw, [[] for _ in range(draw.size(0, 6))], set())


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


SLIPS_IN_A_SHARE = [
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
    edit("NaN for nothing", "With no token to score it gives NaN, not 0.", ("0.0", "np.nan")),
    edit(
        "error rate", "It counts the tags that are wrong, not those that are right.", ("==", "!=")
    ),
]

ACCURACY = Exercise(
    accuracy,
    cases=[tagging, repetitive(tagging), case_pairs, repeats, with_an_empty_sentence, no_tokens],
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
        rare(
            "hits restart",
            "The count of right tags restarts at each sentence, while all tokens count below.",
            ("sum(hits) /", "sum(g == p for g, p in zip(gold[-1], predicted[-1])) /"),
        ),
        rare(
            "sentence by value",
            "A sentence is found by its value, so a repeated one meets its first prediction.",
            ("zip(gold, predicted)", "((s, predicted[gold.index(s)]) for s in gold)"),
        ),
        edit(
            "first sentence only",
            "Only the first sentence is scored, as when a `return` is inside the loop.",
            ("zip(gold, predicted)", "zip(gold[:1], predicted)"),
        ),
        *SLIPS_IN_A_SHARE,
        rare(
            "tags as a bag",
            "Tags are matched by how often they occur in a sentence, not position by position.",
            (
                "sum(hits)",
                "sum((Counter(g) & Counter(p)).total() for g, p in zip(gold, predicted))",
            ),
        ),
        rare(
            "pairs as a set",
            "A (gold, predicted) pair that a sentence repeats is scored only once.",
            ("zip(tags, guesses)", "set(zip(tags, guesses))"),
        ),
        rare(
            "place by value",
            "A tag's place is found by its value, so a repeated tag meets its first prediction.",
            ("g == p", "g == guesses[tags.index(g)]"),
        ),
        rare(
            "last token missed",
            "The last token of each sentence is not scored.",
            ("zip(tags,", "zip(tags[:-1],"),
        ),
        rare(
            "first token missed",
            "The first token of each sentence is not scored.",
            ("zip(tags, guesses)", "zip(tags[1:], guesses[1:])"),
        ),
        rare(
            "part of the name",
            "A predicted tag counts as right if it is just a part of the gold tag's name.",
            ("g == p", "p in g"),
        ),
        rare(
            "mean of tags",
            "The tags' accuracies are averaged, so a token with a rare tag counts for more.",
            (
                "sum(hits) / len(hits)",
                "np.mean([np.mean(hits, where=np.array(sum(gold, [])) == b) "
                "for b in sorted(set(sum(gold, [])))])",
            ),
        ),
    ],
    right=[with_two_counters, from_the_errors],
)
