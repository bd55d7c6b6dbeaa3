"""Starts, transitions and stops: counted, then smoothed."""

from collections import Counter

import numpy as np

from seqlab.corpus import Sentence
from seqlab_autograder.checks import Case, Close, Draw, Exercise, Parts, counted, edit, rare
from seqlab_autograder.stages.estimation.corpora import CORPORA, draw_sentences, draw_tags
from seqlab_autograder.stages.estimation.smoothing import ALPHAS, LINED_UP
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.estimation import (
    count_transitions,
    smooth_transitions,
)

Tables = tuple[np.ndarray, np.ndarray, np.ndarray]
THREE_TABLES = Parts(start=Close(), transition=Close(), stop=Close())


def with_a_boundary_tag(sentences: list[Sentence], tags: list[str]) -> Tables:
    K = len(tags)
    table = np.zeros((K + 1, K + 1), dtype=int)
    for sentence in sentences:
        previous = K
        for _, tag in sentence:
            table[previous, tags.index(tag)] += 1
            previous = tags.index(tag)
        table[previous, K] += 1
    return table[K, :K], table[:K, :K], table[:K, K]


def in_lists(sentences: list[Sentence], tags: list[str]) -> tuple[list, list, list]:
    pairs = Counter((s[t - 1][1], s[t][1]) for s in sentences for t in range(1, len(s)))
    return (
        [sum(s[0][1] == b for s in sentences) for b in tags],
        [[pairs[a, b] for b in tags] for a in tags],
        [sum(s[-1][1] == a for s in sentences) for a in tags],
    )


_PAIRS = "zip(path, path[1:])"

COUNT_TRANSITIONS = Exercise(
    count_transitions,
    cases=CORPORA,
    expect=THREE_TABLES,
    wrong=[
        edit(
            "across sentences",
            "One sentence's last tag and the next one's first are counted as a transition.",
            ("K = len(tags)", "K, last = len(tags), []"),
            (_PAIRS, "zip(last + path, (last + path)[1:])"),
            ("stop[path[-1]] += 1", "stop[path[-1]] += 1; last = path[-1:]"),
        ),
        edit(
            "last pair missed",
            "The last pair of tags in each sentence is not counted.",
            (_PAIRS, "zip(path, path[1:-1])"),
        ),
        edit(
            "first pair missed",
            "The first pair of tags in each sentence is not counted.",
            (_PAIRS, "zip(path[1:], path[2:])"),
        ),
        edit(
            "wraps round",
            "Each sentence's last tag is counted as leading to its first: index -1 wraps round.",
            (_PAIRS, "zip(path[-1:] + path, path)"),
        ),
        edit(
            "previous tag stuck",
            "Every transition is counted from the sentence's first tag, not from the tag before.",
            ("transition[a, b]", "transition[path[0], b]"),
        ),
        edit(
            "transposed",
            "Transitions go from the column to the row, but should go from the row to the column.",
            ("transition[a, b]", "transition[b, a]"),
        ),
        edit(
            "once a sentence",
            "A pair that occurs twice in one sentence is counted once, as `+=` does when an index "
            "array repeats a place.",
            (_PAIRS, f"set({_PAIRS})"),
        ),
        edit(
            "set to one",
            "A transition's cell says whether the pair occurs, not how often.",
            ("transition[a, b] += 1", "transition[a, b] = 1"),
        ),
        edit("no stop", "The stops are never counted.", ("stop[path[-1]] += 1", "pass")),
        edit("no start", "The starts are never counted.", ("start[path[0]] += 1", "pass")),
        edit(
            "one word does not stop",
            "A sentence of one word is counted as starting, but not as stopping.",
            ("stop[path[-1]] += 1", "stop[path[-1]] += len(path) > 1"),
        ),
        edit(
            "stop one word early",
            "The stop is counted for the last tag but one.",
            ("stop[path[-1]]", "stop[path[-2:][0]]"),
        ),
        edit(
            "stop in the inner loop",
            "A sentence's stop is counted once for each of its transitions, not once in all.",
            ("stop[path[-1]] += 1", "stop[path[-1]] += len(path) - 1"),
        ),
        edit(
            "one array for two",
            "`start` and `stop` each hold the counts of both, as when they name one array.",
            ("    for sentence in", "    stop = start\n    for sentence in"),
        ),
        edit(
            "tags sorted",
            "Tags are numbered in alphabetical order, not by their place in `tags`.",
            ("tags.index", "sorted(tags).index"),
        ),
        edit(
            "last token by value",
            "A token that merely equals the sentence's last is counted as a stop: compare places.",
            ("stop[path[-1]] += 1", "stop[path[-1]] += sentence.count(sentence[-1])"),
        ),
        rare(
            "first token by value",
            "A token that merely equals the sentence's first is counted as a start.",
            ("start[path[0]] += 1", "start[path[0]] += sentence.count(sentence[0])"),
        ),
        rare(
            "one word skipped",
            "A sentence of one word is skipped, but it both starts and stops.",
            ("in sentences:", "in (s for s in sentences if s[1:]):"),
        ),
        rare(
            "no self-transitions",
            "A tag that follows itself is not counted.",
            ("b] += 1", "b] += a != b"),
        ),
    ],
    right=[with_a_boundary_tag, in_lists],
)


def transition_counts(draw: Draw, fewest: int = 1, spare: int = 0, kind: type = float) -> Case:
    """Counts from a corpus, so that every identity between real counts holds."""
    tags = draw_tags(draw, fewest)
    sentences = draw_sentences(draw, tags[spare:], ["fish"])
    tables: list[np.ndarray] = [n.astype(kind) for n in count_transitions(sentences, tags)]
    start, transition, stop = tables
    return Case(
        {"start": start, "transition": transition, "stop": stop, "alpha": draw.choice(ALPHAS)},
        counted(len(tags), "tag"),
        {
            "a tag never occurs": (transition.sum(axis=1) + stop == 0).any(),
            "the counts are integers": kind is int,
        },
    )


def by_the_formulas(
    start: np.ndarray, transition: np.ndarray, stop: np.ndarray, alpha: float
) -> Tables:
    K = len(start)
    totals = transition.sum(axis=1) + stop + alpha * (K + 1)
    first = (start + alpha) / (start.sum() + alpha * K)
    return first, (transition + alpha) / totals[:, None], (stop + alpha) / totals


def stop_as_the_rest(
    start: np.ndarray, transition: np.ndarray, stop: np.ndarray, alpha: float
) -> list:
    rows = [(row + alpha) / (sum(row + alpha) + end + alpha) for row, end in zip(transition, stop)]
    return [list((start + alpha) / sum(start + alpha)), rows, [1 - sum(row) for row in rows]]


_JOINED = "np.column_stack([transition, stop])"
_AFTER = f"add_alpha({_JOINED}, alpha)"
_FIRST = "add_alpha(start[None, :], alpha)[0]"


def _after_divided_by(total: str) -> tuple[str, str]:
    return _AFTER, f"({_JOINED} + alpha) / ({total})[:, None]"


SMOOTH_TRANSITIONS = Exercise(
    smooth_transitions,
    cases=[
        transition_counts,
        repetitive(transition_counts),
        lambda draw: transition_counts(draw, fewest=2),
        lambda draw: transition_counts(draw, fewest=2, spare=1),
        lambda draw: transition_counts(draw, kind=int),
    ],
    expect=THREE_TABLES,
    wrong=[
        edit(
            "three separate tables",
            "The transitions and the stops are smoothed apart, each to sum to 1, but a row and "
            "its stop share one total.",
            (
                "after[:, :-1], after[:, -1]",
                "add_alpha(transition, alpha), add_alpha(stop[None], alpha)[0]",
            ),
        ),
        edit(
            "stop left out of the row",
            "Each transition row sums to 1 by itself, which leaves no room for its stop.",
            ("after[:, :-1]", "add_alpha(transition, alpha)"),
        ),
        edit(
            "stops sum to 1",
            "The stops are made to sum to 1 over the tags, but each belongs with its own row.",
            ("after[:, -1]", "add_alpha(stop[None], alpha)[0]"),
        ),
        edit(
            "stop left out of the total",
            "A row's total has α for the stop, but not the stop's own count.",
            _after_divided_by("transition.sum(axis=1) + alpha * (len(stop) + 1)"),
        ),
        edit(
            "stop left out of the denominator",
            "The denominator covers the K tags only: it has neither the stop's count nor its α.",
            _after_divided_by("transition.sum(axis=1) + alpha * len(stop)"),
        ),
        edit(
            "K outcomes",
            "A row's total gains α for K outcomes, but with the stop there are K + 1.",
            _after_divided_by("transition.sum(axis=1) + stop + alpha * len(stop)"),
        ),
        edit(
            "not added below",
            "α is added to the transitions and stops, but not to their total.",
            _after_divided_by("transition.sum(axis=1) + stop"),
        ),
        edit(
            "column totals",
            "A tag's total counts the transitions into it, not those out of it.",
            _after_divided_by("transition.sum(axis=0) + stop + alpha * (len(stop) + 1)"),
        ),
        edit(
            "totals lined up with columns",
            LINED_UP,
            ("after[:, :-1]", "(transition + alpha) * after[:, -1] / (stop + alpha)"),
        ),
        edit(
            "stop not smoothed",
            "The stop's count gets no α, though the total includes it.",
            ("after[:, -1]", "after[:, -1] * stop / (stop + alpha)"),
        ),
        edit(
            "stop as a column",
            "The stop comes back as a table of one column, not as a vector of shape (K,).",
            ("after[:, -1]", "after[:, -1:]"),
        ),
        edit(
            "start as a row",
            "The start comes back as a table of one row, not as a vector of shape (K,).",
            ("alpha)[0]", "alpha)"),
        ),
        edit(
            "start can stop",
            "The start's total gains α for K + 1 outcomes, but a sentence starts in one of K ways.",
            (_FIRST, "(start + alpha) / (start.sum() + alpha * (len(start) + 1))"),
        ),
        edit(
            "start not smoothed",
            "The start is divided by its total with no α added.",
            (_FIRST, "start / start.sum()"),
        ),
        edit("start left as counts", "The start comes back as counts.", (_FIRST, "start")),
        rare(
            "stop gets 1",
            "A row's total gains 1 for the stop, not α.",
            _after_divided_by("transition.sum(axis=1) + stop + alpha * len(stop) + 1"),
        ),
        rare(
            "alpha fixed at 1",
            "It adds 1, whatever α is.",
            ("    first =", "    alpha = 1\n    first ="),
        ),
        rare(
            "start gains one alpha",
            "The start's total gains one α, but each of its K outcomes has gained one.",
            (_FIRST, "(start + alpha) / (start.sum() + alpha)"),
        ),
    ],
    right=[by_the_formulas, stop_as_the_rest],
    equivalent={"first = add_alpha(start[None, :], alpha)[-1]": "the table has one row"},
)
