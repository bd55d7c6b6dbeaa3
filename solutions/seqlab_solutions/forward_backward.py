"""Stage 7: the probability of each tag given the words, and learning from words alone."""

import numpy as np

from seqlab_solutions.estimation import maximum_likelihood
from seqlab_solutions.log_space import forward_table, log_forward, logsumexp, safe_log


def backward_table(emission: np.ndarray, transition: np.ndarray, stop: np.ndarray) -> np.ndarray:
    """The backward table in log space, of shape (T, K) with T >= 1.

    Scores are any reals, or -inf. Entry [t, a] is the log of the sum of exp(score) over all ways
    to finish the sentence from tag a at word t. A way to finish holds the later transitions, the
    later words' emissions and the stop, but not word t's own emission.
    """
    table = np.zeros(emission.shape)
    table[-1] = stop
    for t in reversed(range(len(emission) - 1)):
        table[t] = logsumexp(transition + (emission[t + 1] + table[t + 1]), axis=1)
    return table


def tag_posteriors(
    emission: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> np.ndarray:
    """P(word t has tag b | all the words) at [t, b]: probabilities, not logs, of shape (T, K).

    The arguments are in log space (any reals, or -inf), T >= 1, and at least one path is
    possible. Each row of the result sums to 1.
    """
    through = forward_table(emission, transition, start)
    through = through + backward_table(emission, transition, stop)
    return np.exp(through - logsumexp(through[-1]))


def pair_posteriors(
    emission: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> np.ndarray:
    """P(word t has tag a and word t + 1 has tag b | all the words) at [t, a, b].

    The arguments are as for `tag_posteriors`. The result holds probabilities, not logs, and its
    shape is (T - 1, K, K): for one word, an empty array of shape (0, K, K).
    """
    before = forward_table(emission, transition, start)
    after = emission + backward_table(emission, transition, stop)
    through = before[:-1, :, None] + transition + after[1:, None, :]
    return np.exp(through - logsumexp(before[-1] + stop))


def posterior_decode(
    emission: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> list[int]:
    """For each word, the index of the tag that is most probable given all the words.

    The arguments are as for `tag_posteriors`. On a tie, any of the tied tags will do. Each word
    is decided alone, even if the tags then make an impossible path.
    """
    return tag_posteriors(emission, transition, start, stop).argmax(axis=1).tolist()


def perplexity(
    texts: list[list[int]],
    lexicon: np.ndarray,
    transition: np.ndarray,
    start: np.ndarray,
    stop: np.ndarray,
) -> float:
    """exp(-log P(texts) / N), where N counts every word, and one stop for each text.

    `texts` holds one or more sentences, each a list of one or more word indices. `lexicon` is
    (K, V), with log P(word w | tag b) at [b, w]; the other arguments are log probabilities too.
    Do not rely on their summing to 1. If a text is impossible, the perplexity is inf.
    """
    total = sum(log_forward(lexicon[:, text].T, transition, start, stop) for text in texts)
    events = sum(len(text) + 1 for text in texts)
    return float(np.exp(-total / events))


def expected_counts(
    texts: list[list[int]],
    lexicon: np.ndarray,
    transition: np.ndarray,
    start: np.ndarray,
    stop: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """How often the model expects each event to have happened, summed over the texts.

    The arguments are as for `perplexity`, and every text is possible. Return plain counts, not
    logs, as (emitted, moved, started, stopped), with the shapes of (lexicon, transition, start,
    stop): emitted[b, w] counts tag b on word w, and moved[a, b] counts tag b after tag a.
    """
    emitted, moved = np.zeros(lexicon.shape), np.zeros(transition.shape)
    started, stopped = np.zeros(start.shape), np.zeros(stop.shape)
    for text in texts:
        emission = lexicon[:, text].T
        posteriors = tag_posteriors(emission, transition, start, stop)
        for t, w in enumerate(text):
            emitted[:, w] += posteriors[t]
        moved += pair_posteriors(emission, transition, start, stop).sum(axis=0)
        started += posteriors[0]
        stopped += posteriors[-1]
    return emitted, moved, started, stopped


def reestimate(
    emitted: np.ndarray, moved: np.ndarray, started: np.ndarray, stopped: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Unsmoothed estimates from counts, as log probabilities: (lexicon, transition, start, stop).

    The counts are as `expected_counts` returns them. In probabilities, each row of the
    lexicon sums to 1, so does start, and so does each row of transition together with its stop.
    A count of 0 gives -inf, never NaN: a tag with no counts at all gets rows of -inf.
    """
    lexicon = safe_log(maximum_likelihood(emitted))
    start = safe_log(maximum_likelihood(started[None, :]))[0]
    after = safe_log(maximum_likelihood(np.column_stack([moved, stopped])))
    return lexicon, after[:, :-1], start, after[:, -1]


def train_em(
    texts: list[list[int]],
    lexicon: np.ndarray,
    transition: np.ndarray,
    start: np.ndarray,
    stop: np.ndarray,
    steps: int,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The model (lexicon, transition, start, stop), in log space, after `steps` >= 0 steps of EM.

    The other arguments are as for `expected_counts`. One step takes expected counts over all the
    texts under the latest model, then estimates a new model from those counts alone.
    """
    model = lexicon, transition, start, stop
    for _ in range(steps):
        model = reestimate(*expected_counts(texts, *model))
    return model


def dictionary_lexicon(allowed: list[set[int]], K: int) -> np.ndarray:
    """A (K, V) lexicon in log space in which each tag emits its allowed words equally often.

    allowed[w] is the set of tag indices that word w may have, for each of V >= 1 words. Every
    other entry is -inf, and so is the whole row of a tag that no word may have.
    """
    permitted = np.array([[b in tags for tags in allowed] for b in range(K)], dtype=float)
    return safe_log(maximum_likelihood(permitted))
