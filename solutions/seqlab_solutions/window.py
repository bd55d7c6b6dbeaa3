"""Stage 4: tag each word with a linear classifier that looks at a window round it."""

from collections.abc import Iterable

import numpy as np

from seqlab.corpus import Sentence
from seqlab_solutions.log_space import logsumexp


def word_shape(word: str) -> str:
    """The word with capitals as X, small letters as x and digits as d, and each run cut to one.

    Letters and digits of any alphabet count, as `str.isupper`, `islower` and `isdigit` see them.
    Any other character stands for itself, and its runs are cut too: "McCoy" gives "XxXx",
    "3.14" gives "d.d" and "wow!!!" gives "x!". The empty word gives "".
    """
    shape = ""
    for char in word:
        kind = "X" if char.isupper() else "x" if char.islower() else "d" if char.isdigit() else char
        if not shape.endswith(kind):
            shape += kind
    return shape


def word_features(word: str) -> list[str]:
    """The names of the features of one non-empty word, each once, in any order.

    Always: "word=" + the word as written, "lower=" + the word in lower case, "shape=" + its shape.
    "prefix=" and "suffix=" + the first and last 1, 2, 3 and 4 characters of the lower-case word,
    for those lengths that it has: a word of two letters has two prefixes and two suffixes.
    Only when true: "capital" (its first character is a capital), "digit" (it has a digit of
    any alphabet, anywhere) and "hyphen" (it has a "-" anywhere).
    """
    lower = word.lower()
    features = [f"word={word}", f"lower={lower}", f"shape={word_shape(word)}"]
    for n in range(1, min(4, len(lower)) + 1):
        features += [f"prefix={lower[:n]}", f"suffix={lower[-n:]}"]
    if word[0].isupper():
        features.append("capital")
    if any(char.isdigit() for char in word):
        features.append("digit")
    if "-" in word:
        features.append("hyphen")
    return features


def window_features(words: list[str], t: int, width: int) -> list[str]:
    """The names of the features at position t, 0 <= t < len(words), each once, in any order.

    They are "bias", the `word_features` of words[t], and one for each of the `width` (0 or more)
    neighbours on either side: its signed offset, "=", and the neighbour in lower case, as in
    "-2=the" or "+1=runs". Every place before the first word holds "<s>", and every place after
    the last holds "</s>".
    """
    features = ["bias", *word_features(words[t])]
    for offset in range(1, width + 1):
        left = words[t - offset].lower() if t - offset >= 0 else "<s>"
        right = words[t + offset].lower() if t + offset < len(words) else "</s>"
        features += [f"-{offset}={left}", f"+{offset}={right}"]
    return features


def sentence_features(words: list[str], width: int = 2) -> list[list[str]]:
    """The `window_features` of every position."""
    return [window_features(words, t, width) for t in range(len(words))]


def build_index(feature_lists: Iterable[list[str]]) -> dict[str, int]:
    """Number the features 0, 1, 2, ... in the order in which they are first met."""
    index: dict[str, int] = {}
    for features in feature_lists:
        for feature in features:
            index.setdefault(feature, len(index))
    return index


def feature_ids(features: list[str], index: dict[str, int]) -> list[int]:
    """The numbers that `index` gives the features, in any order.

    A feature that is not in the index is left out, so the result may be empty. A feature that
    is listed twice gives its number twice.
    """
    return [index[feature] for feature in features if feature in index]


def tag_scores(ids: list[int], weights: np.ndarray) -> np.ndarray:
    """The score of each tag, shape (K,), for a word whose features have the numbers `ids`.

    `weights[f, b]`, shape (F, K), is what feature f adds to the score of tag b. A number that is
    listed twice counts twice. With no features, every tag scores 0.
    """
    return weights[ids].sum(axis=0)


def naive_bayes_weights(
    examples: list[tuple[list[int], int]], n_features: int, n_tags: int, alpha: float
) -> np.ndarray:
    """Naive Bayes as weights of shape (F, K), with F = n_features >= 2 and K = n_tags.

    Each example is (ids, gold): one word's feature numbers and its tag. Feature 0 is the bias,
    which every example has once; any other feature counts as often as it is listed.
    Add alpha > 0, an integer or a float, to every (feature, tag) count, the bias included. Then
    row 0 is log P(tag), whose probabilities sum to 1 over the K tags, and each other row f is
    log P(f | tag), whose probabilities sum to 1 over the F - 1 features other than the bias.
    """
    counts = np.full((n_features, n_tags), float(alpha))
    for ids, gold in examples:
        for f in ids:
            counts[f, gold] += 1
    prior = counts[0] / counts[0].sum()
    likelihood = counts[1:] / counts[1:].sum(axis=0)
    return np.log(np.vstack([prior, likelihood]))


def softmax(scores: np.ndarray) -> np.ndarray:
    """Probabilities, shape (K,), in proportion to exp(scores).

    The scores, integers or floats, are finite, but may be as far from 0 as ±1000.
    """
    powers = np.exp(scores - scores.max())
    return powers / powers.sum()


def logistic_loss(scores: np.ndarray, gold: int) -> tuple[float, np.ndarray]:
    """(loss, gradient): -log P(gold) under the softmax, and its derivative by each score.

    `scores` and the gradient have shape (K,). The scores, integers or floats, are finite, and so
    is the loss, even when the gold tag is 1000 behind and its probability rounds to 0.
    """
    loss = logsumexp(scores) - scores[gold]
    gradient = softmax(scores)
    gradient[gold] -= 1
    return float(loss), gradient


def logistic_epoch(
    examples: list[tuple[list[int], int]], weights: np.ndarray, step: float
) -> tuple[np.ndarray, float]:
    """(new weights, total loss) after one pass of gradient descent over the examples, in order.

    For each (ids, gold): score the word with the weights as they now are, add its loss to the
    total, and move the row of each of its features by `step` times the gradient, downhill.
    A feature that is listed twice moves twice. With no examples, the total is 0.
    `weights`, floats of shape (F, K), must not change: copy it once, and work on the copy.
    """
    weights = weights.copy()
    total = 0.0
    for ids, gold in examples:
        loss, gradient = logistic_loss(tag_scores(ids, weights), gold)
        total += loss
        np.subtract.at(weights, ids, step * gradient)
    return weights, total


def history_features(previous: list[str]) -> list[str]:
    """The features of the last tag, and of the last two, given all the tags so far."""
    before_last, last = ["<s>", "<s>", *previous][-2:]
    return [f"tag={last}", f"tags={before_last} {last}"]


def tag_left_to_right(
    features: list[list[str]], tags: list[str], index: dict[str, int], weights: np.ndarray
) -> list[str]:
    """One tag name for each word, chosen from left to right and never revised.

    Word t has the features `features[t]` and the `history_features` of the tags chosen before it.
    It gets the tag with the highest score, or on a tie the first of them in `tags`.
    `weights` has shape (len(index), len(tags)). No words give [].
    """
    predicted: list[str] = []
    for own in features:
        ids = feature_ids(own + history_features(predicted), index)
        predicted.append(tags[int(tag_scores(ids, weights).argmax())])
    return predicted


def word_examples(
    sentences: list[Sentence], tags: list[str], width: int = 2, history: bool = False
) -> tuple[list[tuple[list[int], int]], dict[str, int]]:
    """An (ids, gold) example for each word, and the index, in which the bias is feature 0.

    With `history`, each word also has the features of the gold tags before it.
    """
    named, gold = [], []
    for sentence in sentences:
        words, answers = [word for word, _ in sentence], [tag for _, tag in sentence]
        for t, own in enumerate(sentence_features(words, width)):
            named.append(own + history_features(answers[:t]) if history else own)
        gold += [tags.index(tag) for tag in answers]
    index = build_index([["bias"], *named])
    return [(feature_ids(features, index), b) for features, b in zip(named, gold)], index


def train_logistic(
    examples: list[tuple[list[int], int]], n_features: int, n_tags: int, epochs: int = 3
) -> tuple[np.ndarray, list[float]]:
    """Weights, and each epoch's loss per word. The order is shuffled, and the step shrinks."""
    weights, losses = np.zeros((n_features, n_tags)), []
    for epoch in range(epochs):
        order = np.random.RandomState(epoch).permutation(len(examples))
        weights, total = logistic_epoch([examples[i] for i in order], weights, 0.2 / (1 + epoch))
        losses.append(total / len(examples))
    return weights, losses


def tag_each_word(
    features: list[list[str]], tags: list[str], index: dict[str, int], weights: np.ndarray
) -> list[str]:
    """The best tag of each word, chosen with no regard to the other words' tags."""
    return [tags[np.argmax(tag_scores(feature_ids(own, index), weights))] for own in features]
