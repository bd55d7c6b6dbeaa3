"""Stage 3: the best path and the sum over all paths, in logarithms."""

import numpy as np

from seqlab_solutions.estimation import HMM
from seqlab_solutions.viterbi import follow_pointers, lattice_for


def safe_log(probabilities: np.ndarray) -> np.ndarray:
    """The natural log of every entry, as a new array of floats of the same shape.

    Entries are integers or floats, 0 or more. The log of 0 is exactly -inf, and a tiny
    probability such as 1e-300 keeps its own log.
    """
    with np.errstate(divide="ignore"):
        return np.log(probabilities)


def log_path_score(
    path: list[int],
    emission: np.ndarray,
    transition: np.ndarray,
    start: np.ndarray,
    stop: np.ndarray,
) -> float:
    """The sum of a path's scores: its start, T emissions, T - 1 transitions and its stop.

    `path` holds a tag index for each of T >= 1 words. `emission` is (T, K), `transition` is
    (K, K), and `start` and `stop` are (K,). They are in log space already: any reals, or -inf.
    """
    emitted = emission[np.arange(len(path)), path].sum()
    moved = transition[path[:-1], path[1:]].sum()
    return float(start[path[0]] + emitted + moved + stop[path[-1]])


def log_viterbi_table(
    emission: np.ndarray, transition: np.ndarray, start: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Viterbi's trellis in log space, as (table, pointers), each of shape (T, K) with T >= 1.

    Scores are any reals, or -inf. table[t, b] is the score of the best path over words 0 to t
    that ends in tag b, with word t's emission and without a stop. The integer pointers[t, b] is
    that path's tag at word t - 1. Any integer will do in row 0, and in a cell that holds -inf.
    """
    table, pointers = np.zeros(emission.shape), np.zeros(emission.shape, dtype=int)
    table[0] = start + emission[0]
    for t in range(1, len(emission)):
        candidates = table[t - 1][:, None] + transition
        pointers[t] = candidates.argmax(axis=0)
        table[t] = candidates.max(axis=0) + emission[t]
    return table, pointers


def log_viterbi(
    emission: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> tuple[list[int], float]:
    """A best path and the sum of its scores, in time proportional to T * K * K.

    `emission` is (T, K) with T >= 1, `transition` is (K, K), and `start` and `stop` are (K,).
    Scores are any reals, positive too, or -inf. Any best path will do. If every path scores
    -inf, return any list of T integers, and -inf.
    """
    table, pointers = log_viterbi_table(emission, transition, start)
    finished = table[-1] + stop
    last = int(finished.argmax())
    return follow_pointers(pointers, last), float(finished[last])


def logsumexp(values: np.ndarray, axis: int | None = None) -> np.ndarray:
    """log(sum(exp(values))), without overflow or underflow.

    `values` is a non-empty array of any shape that holds reals (1000 and -1000 too) or -inf.
    `axis` works as in np.sum: None gives one number, and an integer, which may be negative,
    names the one axis that disappears. A sum of nothing but -inf is -inf, not NaN.
    """
    peak = values.max(axis=axis, keepdims=True)
    shift = np.where(peak == -np.inf, 0.0, peak)
    return safe_log(np.exp(values - shift).sum(axis=axis)) + shift.squeeze(axis)


def log_normalise(scores: np.ndarray) -> np.ndarray:
    """Turn each row of scores into log probabilities, whose exponentials sum to 1.

    `scores` is (K,), which is one row, or (N, K). It holds reals (1000 and -1000 too) or -inf,
    with at least one real in each row. Return a new array of the same shape.
    """
    return scores - logsumexp(scores, axis=-1)[..., None]


def forward_table(emission: np.ndarray, transition: np.ndarray, start: np.ndarray) -> np.ndarray:
    """The forward table in log space, of shape (T, K) with T >= 1.

    Scores are any reals, or -inf. Entry [t, b] is the log of the sum of exp(score) over all
    paths over words 0 to t that end in tag b, with word t's emission and without a stop.
    """
    table = np.zeros(emission.shape)
    table[0] = start + emission[0]
    for t in range(1, len(emission)):
        table[t] = logsumexp(table[t - 1][:, None] + transition, axis=0) + emission[t]
    return table


def log_forward(
    emission: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> float:
    """The log of the sum of exp(score) over all whole paths, in time proportional to T * K * K.

    `emission` is (T, K) with T >= 1, `transition` is (K, K), and `start` and `stop` are (K,).
    Scores are any reals, or -inf. If every path scores -inf, return -inf.
    """
    return float(logsumexp(forward_table(emission, transition, start)[-1] + stop))


def best_path_posterior(
    emission: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> float:
    """The probability of a best path given the words: from 0 to 1, and not a log.

    The arguments are in log space, as for `log_viterbi`, and at least one path is possible. If
    several paths tie for best, give the probability of one of them.
    """
    _, best = log_viterbi(emission, transition, start, stop)
    return float(np.exp(best - log_forward(emission, transition, start, stop)))


def log_lattice_for(hmm: HMM, words: list[str]) -> tuple[np.ndarray, ...]:
    """The lattice (emission, transition, start, stop) that `hmm` gives these words, in logs."""
    return tuple(safe_log(factors) for factors in lattice_for(hmm, words))
