"""Stage 2: the most probable path through a lattice of probabilities."""

import itertools

import numpy as np

from seqlab_solutions.estimation import HMM, emission_table


def path_probability(
    path: list[int],
    emission: np.ndarray,
    transition: np.ndarray,
    start: np.ndarray,
    stop: np.ndarray,
) -> float:
    """The product of a path's factors: its start, T emissions, T - 1 transitions and its stop.

    `path` holds a tag index for each of T >= 1 words. `emission` is (T, K), `transition` is
    (K, K), from the row's tag to the column's, and `start` and `stop` are (K,).
    """
    probability = start[path[0]] * stop[path[-1]]
    for t, b in enumerate(path):
        probability *= emission[t, b]
    for a, b in zip(path, path[1:]):
        probability *= transition[a, b]
    return float(probability)


def brute_force(
    emission: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> tuple[list[int], float]:
    """A best path and its probability, found by trying all K ** T paths.

    Any best path will do. If every path has probability 0, return any list of T integers, and 0.0.
    """
    T, K = emission.shape
    paths = (list(path) for path in itertools.product(range(K), repeat=T))
    best = max(paths, key=lambda path: path_probability(path, emission, transition, start, stop))
    return best, path_probability(best, emission, transition, start, stop)


def greedy_path(emission: np.ndarray, transition: np.ndarray, start: np.ndarray) -> list[int]:
    """Tag T >= 1 words from left to right, never going back on a choice.

    The first word takes the tag b with the largest start[b] * emission[0, b]. After choosing
    tag a, word t takes the b with the largest transition[a, b] * emission[t, b]. On a tie, any
    of the tied tags will do.
    """
    path = [int(np.argmax(start * emission[0]))]
    for row in emission[1:]:
        path.append(int(np.argmax(transition[path[-1]] * row)))
    return path


def viterbi_step(
    previous: np.ndarray, transition: np.ndarray, word_emission: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Extend the best paths by one word, and return (best, pointers), each of shape (K,).

    previous[a] is the probability of the best path that ends in tag a at the word before, and
    word_emission[b] is this word's emission for tag b. best[b] is the probability of the best
    path that ends in b at this word, and the integer pointers[b] is the tag a that it came from.
    On a tie any of the tied tags will do, and where best[b] is 0 any integer will.
    """
    K = len(previous)
    best, pointers = np.zeros(K), np.zeros(K, dtype=int)
    for b in range(K):
        candidates = previous * transition[:, b]
        pointers[b] = candidates.argmax()
        best[b] = candidates[pointers[b]] * word_emission[b]
    return best, pointers


def viterbi_table(
    emission: np.ndarray, transition: np.ndarray, start: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Fill in the trellis for T >= 1 words, and return (table, pointers), each of shape (T, K).

    table[t, b] is the probability of the best path over words 0 to t that ends in tag b, with
    word t's emission and without a stop. The integer pointers[t, b] is that path's tag at word
    t - 1. Any integer will do in row 0, and in a cell whose probability is 0.
    """
    table, pointers = np.zeros(emission.shape), np.zeros(emission.shape, dtype=int)
    table[0] = start * emission[0]
    for t in range(1, len(emission)):
        table[t], pointers[t] = viterbi_step(table[t - 1], transition, emission[t])
    return table, pointers


def follow_pointers(pointers: np.ndarray, last: int) -> list[int]:
    """The path of T tags, first word first, that ends in the tag `last`.

    `pointers` is (T, K) with T >= 1: a path with tag b at word t has pointers[t, b] at word
    t - 1. Row 0 means nothing.
    """
    path = [last]
    for t in range(len(pointers) - 1, 0, -1):
        path.append(int(pointers[t, path[-1]]))
    return path[::-1]


def viterbi(
    emission: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> tuple[list[int], float]:
    """A best path and the product of its factors, in time proportional to T * K * K.

    `emission` is (T, K) with T >= 1, `transition` is (K, K), and `start` and `stop` are (K,).
    They hold probabilities: zeros are allowed, and rows need not sum to 1. Any best path will
    do. If every path has probability 0, return any list of T integers, and 0.0.
    """
    table, pointers = viterbi_table(emission, transition, start)
    finished = table[-1] * stop
    last = int(finished.argmax())
    return follow_pointers(pointers, last), float(finished[last])


def lattice_for(hmm: HMM, words: list[str]) -> tuple[np.ndarray, ...]:
    """The lattice (emission, transition, start, stop) that `hmm` gives these words."""
    return emission_table(hmm, words), hmm.transition, hmm.start, hmm.stop
