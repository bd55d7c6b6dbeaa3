"""Stage 9: find spans, and expressions with gaps, by tagging one word at a time."""

import numpy as np


def spans_to_tags(spans: list[tuple[int, int, str]], length: int) -> list[str]:
    """One tag for each of `length` words (0 or more): "B-" or "I-" and a label, or "O".

    A span (start, end, label) covers words[start:end], so `end` is one past its last word.
    Its first word gets "B-" + label, and the others "I-" + label. The spans are not empty and do
    not overlap, but they may touch, and may come in any order.
    """
    tags = ["O"] * length
    for start, end, label in spans:
        tags[start] = "B-" + label
        for t in range(start + 1, end):
            tags[t] = "I-" + label
    return tags


def tags_to_spans(tags: list[str], strict: bool) -> list[tuple[int, int, str]]:
    """The spans (start, end, label) that the tags mark, in any order; `end` is one past the last.

    A tag is "O", or "B-" or "I-" and a label; a label may itself hold "-". "B-x" always opens a
    span. "I-x" continues a span if the word just before is in a span labelled x. Any other "I-x"
    is a stray: if `strict`, it is read as "O"; if not, as "B-x". No tags give [].
    """
    spans: list[tuple[int, int, str]] = []
    for t, tag in enumerate(tags):
        kind, label = tag[0], tag[2:]
        if kind == "I" and spans and spans[-1][1] == t and spans[-1][2] == label:
            spans[-1] = (spans[-1][0], t + 1, label)
        elif kind == "B" or (kind == "I" and not strict):
            spans.append((t, t + 1, label))
    return spans


def span_scores(
    gold: list[list[tuple[int, int, str]]], predicted: list[list[tuple[int, int, str]]]
) -> tuple[float, float, float]:
    """(precision, recall, F1), each from 0 to 1, from one list of spans for each sentence.

    A predicted span is right if the same sentence has a gold span with the same start, end and
    label. Count over all the sentences, then divide once. Spans come in any order, and none is
    listed twice in a sentence. A score whose denominator is 0 is 0.
    """
    right = sum(len(set(wanted) & set(found)) for wanted, found in zip(gold, predicted))
    if right == 0:
        return 0.0, 0.0, 0.0
    precision = right / sum(len(found) for found in predicted)
    recall = right / sum(len(wanted) for wanted in gold)
    return precision, recall, 2 * precision * recall / (precision + recall)


def bio_constraints(tags: list[str]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """(transition, start, stop) scores that are 0 for what is allowed and -inf for what is not.

    `tags` lists K >= 1 different B/I/O tags in any order; a label may hold "-". The shapes are
    (K, K), (K,) and (K,), and transition[a, b] is from tags[a] to tags[b]. Forbid just what would
    make an "I-" tag a stray, as `tags_to_spans` defines it.
    """
    transition = np.zeros((len(tags), len(tags)))
    start, stop = np.zeros(len(tags)), np.zeros(len(tags))
    for b, tag in enumerate(tags):
        if tag.startswith("I-"):
            start[b] = -np.inf
            for a, before in enumerate(tags):
                if before not in ("B-" + tag[2:], tag):
                    transition[a, b] = -np.inf
    return transition, start, stop


def gazetteer_spans(
    words: list[str], gazetteer: dict[tuple[str, ...], str]
) -> list[tuple[int, int, str]]:
    """The spans (start, end, label) of the listed phrases in the words, in any order.

    `gazetteer` maps a phrase, a tuple of one or more lower-case words, to its label; compare
    each word's `lower()`. Go from left to right. Take the longest phrase that starts at the current
    word and go on just after it; if none starts there, go on to the next word. No words give [].
    A real gazetteer is large: look phrases up in it, and do not loop over it.
    """
    lower = tuple(word.lower() for word in words)
    spans, start = [], 0
    while start < len(words):
        ends = [end for end in range(start + 1, len(words) + 1) if lower[start:end] in gazetteer]
        if ends:
            spans.append((start, max(ends), gazetteer[lower[start : max(ends)]]))
            start = max(ends)
        else:
            start += 1
    return spans


def recall_costs(gold: list[str], tags: list[str], miss: float) -> np.ndarray:
    """costs[t, b], shape (T, K): the cost of giving word t the tag tags[b], when gold[t] is right.

    The right tag costs 0. A wrong tag costs 1, except that a wrong "O" costs `miss` (any number
    from 0 up) instead. There are T >= 1 words. `tags` holds "O" and every gold tag, in any order.
    """
    costs = np.ones((len(gold), len(tags)))
    costs[:, tags.index("O")] = miss
    for t, tag in enumerate(gold):
        costs[t, tags.index(tag)] = 0
    return costs


def expressions_to_tags(expressions: list[list[int]], length: int) -> list[str]:
    """One of "O", "o", "B", "b", "I", "i" for each of `length` words (0 or more).

    An expression lists the positions of its two or more words, in rising order. Its first word
    is B and its others are I; a word in no expression is O. The letter is small if the word lies
    in a gap: between the first and last words of an expression that it does not belong to.
    Expressions share no word and come in any order. One that starts in a gap ends in the same
    gap, and has no gap of its own.
    """
    tags = ["O"] * length
    for first, *others in expressions:
        tags[first] = "B"
        for t in others:
            tags[t] = "I"
    for positions in expressions:
        for t in range(positions[0], positions[-1]):
            if t not in positions:
                tags[t] = tags[t].lower()
    return tags


def tags_to_expressions(tags: list[str]) -> list[list[int]]:
    """The expressions that the tags mark, in any order: for each, its positions in rising order.

    The tags are a sequence that `expressions_to_tags` could give, except that a label may follow
    any tag's letter, as in "B-motion" or "o-FOOD". Labels make no difference. No tags give [].
    """
    outer: list[list[int]] = []
    inner: list[list[int]] = []
    for t, tag in enumerate(tags):
        level = outer if tag[0].isupper() else inner
        if tag[0] in "Bb":
            level.append([t])
        elif tag[0] in "Ii":
            level[-1].append(t)
    return outer + inner


def gappy_constraints(tags: list[str]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """(transition, start, stop) scores that are 0 for what is allowed and -inf for what is not.

    `tags` lists K >= 1 different tags in any order. Each is a letter of "OoBbIi", perhaps with a
    label ("B-motion"), and only the letter matters. The shapes are (K, K), (K,) and (K,), and
    transition[a, b] is from tags[a] to tags[b]. Allow a step, a first letter or a last letter if
    and only if `expressions_to_tags` can give it.
    """
    may_follow = {"O": "OB", "B": "Iob", "I": "OBIob", "o": "Iob", "b": "i", "i": "Iobi"}
    letters = [tag[0] for tag in tags]
    transition = [[0.0 if b in may_follow[a] else -np.inf for b in letters] for a in letters]
    start = [0.0 if b in "OB" else -np.inf for b in letters]
    stop = [0.0 if a in "OI" else -np.inf for a in letters]
    return np.array(transition), np.array(start), np.array(stop)


def domain_features(features: list[list[str]], domain: str) -> list[list[str]]:
    """For each word, its features as they are, followed by a copy of each for this domain.

    `features[t]` lists the feature names of word t, and may be empty. The copy of "bias" for the
    domain "web" is "web:bias". The copies come in the same order as the originals.
    """
    return [own + [f"{domain}:{name}" for name in own] for own in features]
