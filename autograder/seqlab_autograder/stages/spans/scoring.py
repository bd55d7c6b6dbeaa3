"""Scoring spans, and the cost that trades precision for recall."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from seqlab_autograder.checks import Case, Close, Draw, Exercise, Parts, counted, edit, rewrite
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.spans import scoring_mistakes
from seqlab_autograder.stages.spans.cases import AWKWARD_LABELS, LABELS, Span, bio_tags, some_spans
from seqlab_solutions.spans import recall_costs, span_scores


def _attempt(draw: Draw, gold: list[Span]) -> list[Span]:
    """The gold spans as a tagger might find them: right, missed, mislabelled or cut."""
    found = []
    for start, end, label in gold:
        right, other = (start, end, label), (start, end, "MISC")
        cut = [(start, end - 1, label), (start + 1, end, label)] if end - start > 1 else []
        found += draw.choice([[right], [], [other], [right], *([span] for span in cut)])
    last = gold[-1][1] if gold else 0
    found += [
        (last + start, last + end, label) for start, end, label in some_spans(draw, 2, LABELS)
    ]
    return draw.distinct(found, len(found))


def _scores_case(gold: list[list[Span]], predicted: list[list[Span]]) -> Case:
    return Case(
        {"gold": gold, "predicted": predicted},
        size=counted(len(gold), "sentence"),
        traits={
            "there are several sentences": len(gold) > 1,
            "a sentence has no gold span": [] in gold,
            "a sentence has no predicted span": [] in predicted,
            "two gold spans share a start": any(len({s[0] for s in x}) < len(x) for x in gold),
            "no span is predicted": not any(predicted),
            "there is no gold span": not any(gold),
            "no predicted span is right": span_scores(gold, predicted)[0] == 0,
        },
    )


def attempted(draw: Draw, fewest: int = 1, most: int = 4) -> Case:
    gold = [some_spans(draw, 4, LABELS[:2]) for _ in range(draw.size(fewest, most))]
    return _scores_case(gold, [_attempt(draw, spans) for spans in gold])


def in_the_wrong_sentence(draw: Draw) -> Case:
    gold = [some_spans(draw, 2, LABELS[:1]) for _ in range(draw.size(2, 3))]
    return _scores_case(gold, [_attempt(draw, spans) for spans in gold[::-1]])


def empty_sentences(draw: Draw) -> Case:
    """A right span, beside a sentence with only a false alarm and one with only a miss."""
    span = (0, draw.size(1, 2), LABELS[0])
    more = some_spans(draw, 2, LABELS[1:])
    sentences = draw.distinct([([span], [span]), ([], more or [span]), (more or [span], [])], 3)
    return _scores_case([gold for gold, _ in sentences], [found for _, found in sentences])


def overlapping(draw: Draw) -> Case:
    """Spans that share a start, an end or a whole place."""
    spans = [(0, 2, "PER"), (0, 2, "LOC"), (0, 1, "PER"), (1, 2, "PER")]
    gold, found = (draw.distinct(spans, draw.integer(3, 4)) for _ in range(2))
    return _scores_case([gold], [found])


def no_spans(draw: Draw) -> Case:
    count = draw.size(0, 2)
    return _scores_case([[] for _ in range(count)], [[] for _ in range(count)])


def one_side_empty(draw: Draw) -> Case:
    spans = [some_spans(draw, 2, LABELS) for _ in range(draw.size(0, 2))]
    none: list[list[Span]] = [[] for _ in spans]
    return _scores_case(spans, none) if draw.chance(0.5) else _scores_case(none, spans)


@rewrite(
    "mean of sentences",
    "Each sentence is scored alone and the scores are averaged: count first, divide once.",
)
def mean_of_sentences(gold: list[list[Span]], predicted: list[list[Span]]) -> tuple:
    rows = []
    for wanted, found in zip(gold, predicted):
        right = len(set(wanted) & set(found))
        sizes = (len(found), len(wanted), (len(found) + len(wanted)) / 2)
        rows.append([right / size if size else 0.0 for size in sizes])
    return tuple(np.mean(rows or [[0, 0, 0]], axis=0))


@rewrite(
    "sentences pooled",
    "The sentences' spans go into one set, which forgets the sentence that each is in.",
)
def sentences_pooled(gold: list[list[Span]], predicted: list[list[Span]]) -> tuple:
    wanted, found = ({span for spans in side for span in spans} for side in (gold, predicted))
    sizes = (len(found), len(wanted), (len(found) + len(wanted)) / 2)
    return tuple(len(wanted & found) / size if size else 0.0 for size in sizes)


@rewrite(
    "words counted", "Words are counted, not spans, so a span that is partly right earns something."
)
def words_counted(gold: list[list[Span]], predicted: list[list[Span]]) -> tuple:
    wanted, found = (
        {(n, t, x) for n, spans in enumerate(side) for s, e, x in spans for t in range(s, e)}
        for side in (gold, predicted)
    )
    sizes = (len(found), len(wanted), (len(found) + len(wanted)) / 2)
    return tuple(len(wanted & found) / size if size else 0.0 for size in sizes)


def by_counting_errors(gold: list[list[Span]], predicted: list[list[Span]]) -> list[float]:
    hits = false_alarms = misses = 0
    for wanted, found in zip(gold, predicted):
        hits += sum(span in wanted for span in found)
        false_alarms += sum(span not in wanted for span in found)
        misses += sum(span not in found for span in wanted)
    errors = (false_alarms, misses, (false_alarms + misses) / 2)
    return [hits / (hits + wrong) if hits else 0 for wrong in errors]


def by_numbering_sentences(gold: list[list[Span]], predicted: list[list[Span]]) -> np.ndarray:
    wanted, found = (
        {(n, span) for n, spans in enumerate(side) for span in spans} for side in (gold, predicted)
    )
    sizes = [len(found), len(wanted), (len(found) + len(wanted)) / 2]
    return len(wanted & found) / np.maximum(sizes, 1)


_MATCHES = "len(set(wanted) & set(found))"
_F1 = "2 * precision * recall / (precision + recall)"
_GUARD = "if right == 0:"

SPAN_SCORES = Exercise(
    span_scores,
    cases=[
        partial(attempted, most=1),
        partial(attempted, fewest=2),
        in_the_wrong_sentence,
        attempted,
        repetitive(attempted),
        one_side_empty,
        empty_sentences,
        no_spans,
        overlapping,
    ],
    expect=Parts(precision=Close(), recall=Close(), F1=Close()),
    wrong=[
        edit(
            "labels ignored",
            "A span with the right place but the wrong label is counted as right.",
            (_MATCHES, "len({s[:2] for s in wanted} & {s[:2] for s in found})"),
        ),
        edit(
            "compared in order",
            "Spans are compared by their place in the two lists, but they come in any order.",
            (_MATCHES, "sum(a == b for a, b in zip(wanted, found))"),
        ),
        edit(
            "any sentence",
            "A span is counted as right if any sentence has it, not just its own.",
            (_MATCHES, "sum(any(s in spans for spans in gold) for s in found)"),
        ),
        edit(
            "precision for recall",
            "Precision and recall have changed places.",
            ("return precision, recall,", "return recall, precision,"),
        ),
        edit(
            "arithmetic mean",
            "F1 is the plain mean of precision and recall, not their harmonic mean.",
            (_F1, "(precision + recall) / 2"),
        ),
        edit("half of F1", "F1 lacks its factor of 2.", ("2 * precision", "precision")),
        edit(
            "no guard",
            "A denominator is 0 when there are no spans, or none is right.",
            (_GUARD, "if False:"),
        ),
        edit(
            "F1 unguarded",
            "F1 divides by precision plus recall, which is 0 when no span is right.",
            (_GUARD, "if not any(gold) or not any(predicted):"),
        ),
        mean_of_sentences,
        sentences_pooled,
        words_counted,
        *scoring_mistakes.SPAN_SCORES,
    ],
    right=[by_counting_errors, by_numbering_sentences],
)


def tagged_words(
    draw: Draw,
    labels: Sequence[str] = LABELS,
    shuffle: bool = True,
    misses: Sequence[float] = (5.0, 2.5, 100.0, 1.0, 0.5),
) -> Case:
    tags = bio_tags(labels[: draw.size(1, len(labels))])
    gold = draw.several(tags, draw.size(1, 5))
    tags = draw.distinct(tags, len(tags)) if shuffle else tags
    miss = draw.choice(misses)
    return Case(
        {"gold": gold, "tags": tags, "miss": miss},
        size=f"{counted(len(gold), 'word')}, {counted(len(tags), 'tag')}",
        traits={
            '"O" is not the first tag': tags[0] != "O",
            'a gold tag is "O"': "O" in gold,
            "`miss` is not a whole number": miss % 1 != 0,
            "`miss` is 0": miss == 0,
            "`miss` is less than 1": miss < 1,
            "`miss` is an integer": type(miss) is int,
        },
    )


def cell_by_cell(gold: list[str], tags: list[str], miss: float) -> list[list[float]]:
    return [[0 if tag == right else miss if tag == "O" else 1 for tag in tags] for right in gold]


def by_broadcasting(gold: list[str], tags: list[str], miss: float) -> np.ndarray:
    names = np.array(tags)
    return (np.array(gold)[:, None] != names) * np.where(names == "O", miss, 1.0)


_MISS = 'costs[:, tags.index("O")] = miss'
_GOLD_IS_O = 'np.array(gold) == "O"'

RECALL_COSTS = Exercise(
    recall_costs,
    cases=[
        partial(tagged_words, shuffle=False),
        tagged_words,
        partial(tagged_words, labels=AWKWARD_LABELS[2:]),
        partial(tagged_words, misses=(0.0, 0)),
        partial(tagged_words, misses=(0.5, 0.25, 0.001)),
        partial(tagged_words, misses=(3, 1000)),
    ],
    wrong=[
        edit(
            "O taken to be first",
            'The first column is taken to be "O", but the tags come in any order.',
            ('tags.index("O")', "0"),
        ),
        edit(
            "a right O is charged",
            '"O" costs `miss` even where it is the right tag.',
            ("return costs", f"{_MISS}\n    return costs"),
        ),
        edit(
            "miss added",
            'A wrong "O" costs 1 + `miss`, but `miss` takes the place of the 1.',
            ("= miss", "+= miss"),
        ),
        edit(
            "false alarms charged",
            "`miss` is charged for marking a word outside a span, not for missing one inside.",
            (_MISS, f"costs[{_GOLD_IS_O}] = miss"),
        ),
        edit(
            "any error in a span charged",
            'Every wrong tag of a word in a span costs `miss`, not just "O".',
            (_MISS, f"costs[~({_GOLD_IS_O})] = miss"),
        ),
        edit(
            "whole numbers",
            "The array holds integers, so the fraction in `miss` is lost.",
            ("len(tags)))", "len(tags)), dtype=int)"),
        ),
        edit(
            "other errors free", 'Wrong tags other than "O" cost 0, not 1.', ("np.ones", "np.zeros")
        ),
        *scoring_mistakes.RECALL_COSTS,
    ],
    right=[cell_by_cell, by_broadcasting],
)
