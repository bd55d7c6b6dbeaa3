"""Linear scores, and naive Bayes as weights for them."""

import numpy as np

from seqlab_autograder.checks import Exercise, edit, rare
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.window import cases
from seqlab_autograder.stages.window.cases import COUNTED_ONCE, Examples
from seqlab_solutions.log_space import logsumexp
from seqlab_solutions.window import (
    naive_bayes_weights,
    tag_scores,
)


def row_by_row(ids: list[int], weights: np.ndarray) -> list[float]:
    return [sum(weights[f][b] for f in ids) for b in range(len(weights[0]))]


def as_a_product(ids: list[int], weights: np.ndarray) -> np.ndarray:
    return np.array([ids.count(f) for f in range(len(weights))]) @ weights


_SUM = "weights[ids].sum(axis=0)"
TAG_SCORES = Exercise(
    tag_scores,
    cases=[
        cases.one_word,
        lambda draw: cases.one_word(draw, repeats=True),
        lambda draw: cases.one_word(draw, fewest=0),
        cases.no_features,
        repetitive(lambda draw: cases.one_word(draw, repeats=True)),
    ],
    wrong=[
        edit("repeats counted once", COUNTED_ONCE, ("[ids]", "[sorted(set(ids))]")),
        edit(
            "summed over tags",
            "It adds along each feature's row, where it should add down each tag's column.",
            ("axis=0", "axis=1"),
        ),
        edit(
            "one total",
            "It adds all the tags' weights into one number; each tag needs its own.",
            ("axis=0", ""),
        ),
        edit(
            "mean for sum",
            "The features' weights are averaged, not added up.",
            (".sum(", ".mean("),
        ),
        edit(
            "no features",
            "With no features it returns a single 0, not a 0 for each tag.",
            (_SUM, "sum(weights[f] for f in ids)"),
        ),
        edit(
            "whole numbers",
            "The scores are added up in an array of integers, which drops the fractions.",
            ("[ids]", "[ids].astype(int)"),
        ),
        edit(
            "the tag for the scores",
            "It returns the best tag, but the scores of all the tags are wanted.",
            ("axis=0)", "axis=0).argmax()"),
        ),
        rare(
            "last feature only",
            "Each feature's row replaces the one before, where they should be added up.",
            ("[ids]", "[ids[-1:]]"),
        ),
        rare("first feature only", "Only the first feature's row is used.", ("[ids]", "[ids[:1]]")),
        rare(
            "feature 0 dropped",
            "Feature 0 is left out, as when 0 is taken for false.",
            ("[ids]", "[[f for f in ids if f]]"),
        ),
        rare(
            "only feature 0 is none",
            "A word whose only feature is number 0 is taken to have none, because 0 is false.",
            ("[ids]", "[ids if any(ids) else []]"),
        ),
        rare("bias added", "Row 0 is added whether or not it is listed.", ("[ids]", "[[0, *ids]]")),
        rare(
            "places for numbers",
            "The rows are picked by the features' places in the list, not by their numbers.",
            ("[ids]", "[[*range(len(ids))]]"),
        ),
        rare(
            "every row", "All the rows are added up, not only those that are listed.", ("[ids]", "")
        ),
        rare(
            "no features, every row",
            "With no features all the rows are added up, where none should be.",
            ("[ids]", "[ids or slice(None)]"),
        ),
        rare(
            "largest for sum",
            "Each tag gets its largest weight, not the sum of its weights.",
            (".sum(axis=0)", ".max(axis=0) if ids else 0 * weights[0]"),
        ),
    ],
    right=[row_by_row, as_a_product],
)


def cell_by_cell(examples: Examples, n_features: int, n_tags: int, alpha: float) -> np.ndarray:
    weights = np.zeros((n_features, n_tags))
    for b in range(n_tags):
        seen = [f for ids, gold in examples if gold == b for f in ids]
        weights[0, b] = (seen.count(0) + alpha) / (len(examples) + alpha * n_tags)
        total = len(seen) - seen.count(0) + alpha * (n_features - 1)
        weights[1:, b] = [(seen.count(f) + alpha) / total for f in range(1, n_features)]
    return np.log(weights)


def in_logs(examples: Examples, n_features: int, n_tags: int, alpha: float) -> np.ndarray:
    counts = np.zeros((n_tags, n_features))
    for ids, gold in examples:
        counts[gold] += np.bincount(ids, minlength=n_features)
    weights = np.log(counts.T + alpha)
    weights[0] -= logsumexp(weights[0])
    weights[1:] -= logsumexp(weights[1:], axis=0)
    return weights


_PRIOR, _TOTALS = "counts[0] / counts[0].sum()", "counts[1:].sum(axis=0)"
NAIVE_BAYES_WEIGHTS = Exercise(
    naive_bayes_weights,
    cases=[
        cases.counted_words,
        lambda draw: cases.counted_words(draw, repeats=True),
        lambda draw: cases.counted_words(draw, repeats=True, empty=draw.chance(0.3)),
        lambda draw: cases.examples_again(draw, cases.counted_words(draw)),
        repetitive(lambda draw: cases.counted_words(draw, repeats=True)),
    ],
    wrong=[
        edit(
            "no prior",
            "Row 0 is left at 0, so common tags get no head start: it should hold the log prior.",
            (_PRIOR, "np.ones(n_tags)"),
        ),
        edit(
            "prior not smoothed",
            "Alpha is not added to the counts of the prior.",
            (_PRIOR, "(counts[0] - alpha) / len(examples)"),
        ),
        edit(
            "bias in the totals",
            "The bias is counted in each tag's total of features.",
            (_TOTALS, "counts.sum(axis=0)"),
        ),
        edit(
            "normalised across tags",
            "Each feature's row sums to 1, which gives P(tag | feature), not P(feature | tag).",
            (_TOTALS, "counts[1:].sum(axis=1, keepdims=True)"),
        ),
        edit(
            "alpha above only",
            "Alpha is added to each feature's count, but not to the totals that divide them.",
            (_TOTALS, "(counts[1:] - alpha).sum(axis=0)"),
        ),
        edit(
            "one alpha too many",
            "The totals get alpha F times, but only F - 1 features share a tag's probability.",
            (_TOTALS, f"({_TOTALS} + alpha)"),
        ),
        edit("repeats counted once", COUNTED_ONCE, ("in ids", "in set(ids)")),
        edit("no logs", "It returns the probabilities, not their logs.", ("np.log(", "(")),
        edit(
            "bias like any feature",
            "Whole columns are normalised, bias and all, so row 0 is not the prior.",
            ("np.vstack([prior, likelihood])", "counts / counts.sum(axis=0)"),
        ),
        edit(
            "prior from all features",
            "The prior counts each tag's features, where it should count its examples.",
            (_PRIOR, "counts.sum(axis=0) / counts.sum()"),
        ),
        edit(
            "prior's alpha above only",
            "Alpha is added to each tag's count in the prior, but not to their total.",
            (_PRIOR, "counts[0] / len(examples)"),
        ),
        edit(
            "tags for features",
            "The totals get alpha once for each tag, not once for each feature.",
            (_TOTALS, "((counts[1:] - alpha).sum(axis=0) + alpha * n_tags)"),
        ),
        edit(
            "divided by examples",
            "Feature counts are divided by the tag's count of examples, not of features.",
            (_TOTALS, "counts[0]"),
        ),
        rare(
            "bias taken to be first",
            "Each example's first feature is taken for the bias, but the bias may stand anywhere.",
            ("in ids", "in [0, *ids[1:]]"),
        ),
        rare(
            "first feature skipped",
            "Each example's first feature is taken for the bias, but the bias may stand anywhere.",
            ("in ids", "in [0, *filter(None, ids[1:])]"),
        ),
        rare(
            "bias counted as the last feature",
            "Each example's first feature is taken for the bias, but the bias may stand anywhere.",
            ("in ids", "in [0, *(f or -1 for f in ids[1:])]"),
        ),
        rare(
            "prior's total gains K",
            "The prior's total gains 1 for each tag, where it should gain alpha for each.",
            (_PRIOR, "counts[0] / (len(examples) + n_tags)"),
        ),
        rare(
            "bias twice", "The bias is counted twice for each example.", ("in ids", "in [0, *ids]")
        ),
        rare("alpha fixed at 1", "It adds 1, whatever alpha is.", ("float(alpha)", "1.0")),
        rare(
            "alpha cut down",
            "The counts are integers, so alpha loses its fraction.",
            ("float(alpha)", "int(alpha)"),
        ),
        rare(
            "integer table",
            "With an integer alpha the table holds integers, which cuts the probabilities off.",
            ("[prior, likelihood])", "[prior, likelihood]).astype(type(alpha))"),
        ),
        rare(
            "grand total",
            "The features' counts are divided by the total over all tags, not by their own tag's.",
            ("counts[1:].sum(axis=0)", "counts[1:].sum()"),
        ),
        rare(
            "one alpha in the total",
            "Each tag's total gets alpha once, not once for each feature.",
            (_TOTALS, "((counts[1:] - alpha).sum(axis=0) + alpha)"),
        ),
        rare("base 2", "The logs are to base 2, not natural.", ("np.log(", "np.log2(")),
    ],
    right=[cell_by_cell, in_logs],
)
