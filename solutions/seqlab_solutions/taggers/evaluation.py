"""How well a tagger does on sentences whose tags are known."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import tee

from seqlab.corpus import Sentence
from seqlab.errors import SeqlabError
from seqlab_solutions.spans import span_scores, tags_to_spans
from seqlab_solutions.taggers.span_tags import mark_spans
from seqlab_solutions.taggers.tagger import Tagger

_CONFUSIONS = 10

_Spans = list[list[tuple[int, int, str]]]


@dataclass(frozen=True)
class Confusion:
    gold: str
    predicted: str
    count: int


@dataclass(frozen=True)
class SpanScores:
    precision: float
    recall: float
    f1: float
    gold: int  # how many spans there are
    predicted: int


@dataclass(frozen=True)
class Evaluation:
    """Shares run from 0 to 1. An unknown word is one that was not in the training text."""

    accuracy: float
    tokens: int
    sentences: int
    unknown_accuracy: float | None  # None if no word is unknown
    unknown_tokens: int
    confusions: list[Confusion]  # the commonest, first to last
    unseen_tags: dict[str, int]  # gold tags that the tagger does not have, and their counts
    spans: SpanScores | None  # None unless the tags are B/I/O
    spans_by_label: dict[str, SpanScores]


def evaluate(tagger: Tagger, sentences: Iterable[Sentence]) -> Evaluation:
    """Tag the sentences' words and compare. A span counts only if its ends and label are right."""
    answered, asked = tee(filter(None, sentences))
    predictions = tagger.tag_all([word for word, _ in sentence] for sentence in asked)
    pairs: Counter[tuple[str, str]] = Counter()
    unknown: Counter[bool] = Counter()
    gold_spans, found_spans, n_sentences = [], [], 0
    on_spans, known = mark_spans(tagger.tags), tagger.vocabulary
    for predicted, sentence in zip(predictions, answered):
        gold = [tag for _, tag in sentence]
        n_sentences += 1
        pairs.update(zip(gold, predicted))
        unknown.update(g == p for (word, g), p in zip(sentence, predicted) if word not in known)
        on_spans = on_spans and mark_spans(set(gold))
        if on_spans:
            gold_spans.append(tags_to_spans(gold, strict=False))
            found_spans.append(tags_to_spans(predicted, strict=False))
    if not pairs:
        raise SeqlabError("There are no tagged words to evaluate on.")

    wrong = [Confusion(g, p, count) for (g, p), count in pairs.items() if g != p]
    wrong.sort(key=lambda confusion: (-confusion.count, confusion.gold, confusion.predicted))
    unseen: Counter[str] = Counter()
    for confusion in wrong:
        if confusion.gold not in tagger.tags:
            unseen[confusion.gold] += confusion.count
    return Evaluation(
        accuracy=(pairs.total() - sum(confusion.count for confusion in wrong)) / pairs.total(),
        tokens=pairs.total(),
        sentences=n_sentences,
        unknown_accuracy=unknown[True] / unknown.total() if unknown else None,
        unknown_tokens=unknown.total(),
        confusions=wrong[:_CONFUSIONS],
        unseen_tags=dict(unseen.most_common()),
        spans=_scores(gold_spans, found_spans) if on_spans else None,
        spans_by_label=_scores_by_label(gold_spans, found_spans) if on_spans else {},
    )


def _scores(gold: _Spans, found: _Spans) -> SpanScores:
    return SpanScores(*span_scores(gold, found), sum(map(len, gold)), sum(map(len, found)))


def _scores_by_label(gold: _Spans, found: _Spans) -> dict[str, SpanScores]:
    def only(label: str, sentences: _Spans) -> _Spans:
        return [[span for span in spans if span[2] == label] for spans in sentences]

    labels = sorted({label for spans in gold + found for _, _, label in spans})
    return {label: _scores(only(label, gold), only(label, found)) for label in labels}
