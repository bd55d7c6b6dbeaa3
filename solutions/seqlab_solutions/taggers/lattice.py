"""Viterbi and forward-backward over many sentences at once."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from seqlab_solutions.taggers.packing import Packing, pack

# Candidate scores held at a time: few enough to stay in the processor's cache.
CACHED_SCORES = 1 << 16
_MANY_TAGS = 128
# Odds below exp of this are raised to it: products of smaller ones go subnormal, which is slow.
_HOPELESS = -35.0


@dataclass(frozen=True)
class Chain:
    """The scores that do not depend on the words: `transition[a, b]`, `start[b]`, `stop[a]`."""

    transition: np.ndarray
    start: np.ndarray
    stop: np.ndarray

    @classmethod
    def from_table(cls, table: np.ndarray) -> "Chain":
        """A view of a (K + 1, K + 1) table whose last index is the boundary of the sentence."""
        return cls(table[:-1, :-1], table[-1, :-1], table[:-1, -1])


def decode_text(emission: np.ndarray, table: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Viterbi for sentences written one after another, with the chain's scores in one table."""
    packing = pack(lengths)
    packed = emission.take(packing.order, axis=0)
    return packing.unpack(best_paths(packed, Chain.from_table(table), packing))


def best_paths(emission: np.ndarray, chain: Chain, packing: Packing) -> np.ndarray:
    """The tag of each packed row on a best path of its sentence.

    No backpointers are kept. An argmax over K x K candidates costs several times their max, and
    the way back needs only one of the K pointers of a word, which it can work out again.
    """
    transition = np.ascontiguousarray(chain.transition)
    arrivals = _all_arrivals
    if len(transition) > _MANY_TAGS:
        arrivals = partial(_likely_arrivals, transition.min(axis=1), transition.max(axis=1))
    table = emission.copy()
    table[: packing.width] += chain.start
    for (before, _), (row, count) in zip(packing.steps, packing.steps[1:]):
        table[row : row + count] += arrivals(table[before : before + count], transition)

    arriving = np.ascontiguousarray(transition.T)
    path = np.empty(len(table), dtype=np.intp)
    path[packing.last] = (table[packing.last] + chain.stop).argmax(axis=1)
    for (before, _), (row, count) in zip(packing.steps[-2::-1], packing.steps[:0:-1]):
        scores = arriving.take(path[row : row + count], axis=0)
        scores += table[before : before + count]
        scores.argmax(axis=1, out=path[before : before + count])
    return path


def _all_arrivals(scores: np.ndarray, transition: np.ndarray) -> np.ndarray:
    """`max over a of scores[n, a] + transition[a, b]`, with the longer axis innermost."""
    count, tags = scores.shape
    if count <= tags:
        return np.maximum.reduce(scores.T[:, :, None] + transition[:, None, :])
    leaving = np.ascontiguousarray(scores.T)[:, None, :]
    block = max(1, CACHED_SCORES // (count * tags))
    best = np.full((tags, count), -np.inf, scores.dtype)
    for a in range(0, tags, block):
        candidates = leaving[a : a + block] + transition[a : a + block, :, None]
        np.maximum(best, np.maximum.reduce(candidates) if block > 1 else candidates[0], out=best)
    return best.T


def _likely_arrivals(
    worst: np.ndarray, best: np.ndarray, scores: np.ndarray, transition: np.ndarray
) -> np.ndarray:
    """As `_all_arrivals`, given each tag's worst and best step.

    A tag is passed over if its best step leaves it behind another's worst, so nothing is lost.
    """
    contenders = scores + best >= (scores + worst).max(axis=1, keepdims=True)
    arrivals = np.empty_like(scores)
    for own, chosen, arriving in zip(scores, contenders, arrivals):
        candidates = transition[chosen]
        candidates += own[chosen, None]
        np.maximum.reduce(candidates, out=arriving)
    return arrivals


def relative_odds(scores: np.ndarray) -> np.ndarray:
    """exp(scores), with each row scaled so that its largest is 1."""
    # NumPy finds where the largest of a short row is faster than what it is.
    odds = scores - np.take_along_axis(scores, scores.argmax(axis=1)[:, None], axis=1)
    return np.exp(np.maximum(odds, _HOPELESS, out=odds), out=odds)


def posteriors(
    emission: np.ndarray, chain: Chain, packing: Packing
) -> tuple[np.ndarray, np.ndarray]:
    """P(tag) for each packed row, and the expected count of each transition over all sentences.

    Probabilities rescaled at each word stand in for logs, so a step is one matrix product.
    """
    factor = relative_odds(emission)
    step = np.exp(chain.transition)
    factor[: packing.width] *= np.exp(chain.start)
    factor[packing.last] *= np.exp(chain.stop)
    ones = np.ones((len(step), 1), step.dtype)

    forward = factor.copy()
    scale = np.empty((len(factor), 1), step.dtype)
    before = None
    for row, count in packing.steps:
        here = forward[row : row + count]
        if before is not None:
            here *= before[:count].dot(step)
        here /= here.dot(ones, out=scale[row : row + count])
        before = here

    factor /= scale
    backward = np.ones_like(factor)
    back_step = np.ascontiguousarray(step.T)
    for (earlier, _), (row, count) in zip(packing.steps[-2::-1], packing.steps[:0:-1]):
        onward = factor[row : row + count]
        onward *= backward[row : row + count]
        onward.dot(back_step, out=backward[earlier : earlier + count])
    pairs = step * (forward[packing.previous].T @ factor[packing.width :])
    return forward * backward, pairs
