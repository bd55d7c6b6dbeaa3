"""Stage 9's plumbing: the averaged perceptron with constraints and costs, and its features."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from seqlab.corpus import Sentence
from seqlab.progress import progress
from seqlab_solutions.log_space import log_viterbi
from seqlab_solutions.perceptron import chain_index, sentence_ids, shuffled
from seqlab_solutions.spans import gazetteer_spans, spans_to_tags, tags_to_spans
from seqlab_solutions.window import sentence_features


@dataclass(frozen=True)
class SpanTagger:
    tags: list[str]
    index: dict[str, int]
    weights: np.ndarray


def constrained_path(
    ids: list[list[int]],
    weights: np.ndarray,
    constraints: tuple | None,
    costs: np.ndarray | float = 0.0,
) -> list[int]:
    """The best path, once the costs are added to the words and the constraints to the chain."""
    K = weights.shape[1]
    firsts = np.cumsum([0] + [len(rows) for rows in ids[:-1]])  # every word has the bias
    emission = np.add.reduceat(weights[[f for rows in ids for f in rows]], firsts)
    chain = [weights[:K], weights[K], weights[K + 1]]
    if constraints:
        chain = [scores + allowed for scores, allowed in zip(chain, constraints)]
    return log_viterbi(emission + costs, *chain)[0]


def train_span_tagger(
    features: list[list[list[str]]],
    gold: list[list[str]],
    tags: list[str],
    constraints: tuple | None = None,
    costs: list[np.ndarray] | None = None,
    epochs: int = 3,
) -> SpanTagger:
    """The averaged perceptron, from each sentence's features, gold tags and, if any, costs."""
    index, K = chain_index(features, tags), len(tags)
    examples = [
        (sentence_ids(own, index), [tags.index(tag) for tag in answers], costs[n] if costs else 0)
        for n, (own, answers) in enumerate(zip(features, gold))
    ]
    visits = [example for epoch in range(epochs) for example in shuffled(examples, epoch)]
    weights, total = np.zeros((len(index), K)), np.zeros((len(index), K))
    for clock, (ids, path, cost) in enumerate(progress(visits, "training")):
        rival = constrained_path(ids, weights, constraints, cost)
        if rival == path:
            continue
        wrong = [t for t in range(len(path)) if rival[t] != path[t]]
        for chosen, sign in ((path, 1), (rival, -1)):
            cells = [(K, chosen[0]), (K + 1, chosen[-1]), *zip(chosen, chosen[1:])]
            cells += [(f, chosen[t]) for t in wrong for f in ids[t]]
            where = tuple(np.array(cells).T)
            np.add.at(weights, where, sign)
            np.add.at(total, where, sign * (len(visits) - clock))
    # The sum of the weights over all visits ranks paths as their average does.
    return SpanTagger(tags, index, total)


def tag_sentences(
    tagger: SpanTagger, features: list[list[list[str]]], constraints: tuple | None = None
) -> list[list[str]]:
    """The tags of each sentence, given its features."""
    ids = (sentence_ids(own, tagger.index) for own in features)
    paths = (constrained_path(rows, tagger.weights, constraints) for rows in ids)
    return [[tagger.tags[b] for b in path] for path in paths]


def features_and_tags(sentences: list[Sentence]) -> tuple[list[list[list[str]]], list[list[str]]]:
    """Each sentence's window features, and each sentence's tags."""
    features = [sentence_features([word for word, _ in sentence], 1) for sentence in sentences]
    return features, [[tag for _, tag in sentence] for sentence in sentences]


def build_gazetteer(sentences: list[Sentence]) -> dict[tuple[str, ...], str]:
    """Every phrase that is a span in these sentences, in lower case, with its commonest label."""
    counts: Counter[tuple[tuple[str, ...], str]] = Counter()
    for sentence in sentences:
        for start, end, label in tags_to_spans([tag for _, tag in sentence], False):
            counts[tuple(word.lower() for word, _ in sentence[start:end]), label] += 1
    return {phrase: label for (phrase, label), _ in reversed(counts.most_common())}


def with_gazetteers(
    features: list[list[list[str]]], sentences: list[Sentence], gazetteers: list[dict]
) -> list[list[list[str]]]:
    """Add each word's tag by a gazetteer as a feature. Sentences take the gazetteers in turn."""
    extended = []
    for n, (named, sentence) in enumerate(zip(features, sentences)):
        spans = gazetteer_spans([word for word, _ in sentence], gazetteers[n % len(gazetteers)])
        listed = spans_to_tags(spans, len(sentence))
        extended.append([[*own, f"listed={tag}"] for own, tag in zip(named, listed)])
    return extended


def held_out_gazetteers(sentences: list[Sentence], folds: int = 5) -> list[dict]:
    """Gazetteer k is built without sentences k, k + folds, k + 2 * folds, and so on."""
    return [
        build_gazetteer([sentence for n, sentence in enumerate(sentences) if n % folds != k])
        for k in range(folds)
    ]
