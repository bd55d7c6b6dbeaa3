"""The direction in which each learning rule moves the scores of a batch.

Each takes `emission` with any cost of a wrong tag already added, and the chain's scores.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seqlab_solutions.taggers.batches import Batch
from seqlab_solutions.taggers.lattice import Chain, best_paths, posteriors, relative_odds
from seqlab_solutions.taggers.packing import Packing

MIRA_CAP = 0.1


@dataclass(frozen=True)
class Gradient:
    """The derivative of a batch's summed loss."""

    emission: np.ndarray  # (tokens, K)
    chain: np.ndarray  # (K + 1, K + 1), as `Chain.from_table` reads it


Loss = Callable[[np.ndarray, Chain, Batch], Gradient]


def logistic(emission: np.ndarray, chain: Chain, batch: Batch) -> Gradient:
    """Each word on its own: the chain stays at 0."""
    shares = relative_odds(emission)
    shares /= shares.sum(axis=1, keepdims=True)
    shares[np.arange(len(shares)), batch.gold] -= 1
    return Gradient(shares, np.zeros((len(chain.start) + 1,) * 2))


def likelihood(emission: np.ndarray, chain: Chain, batch: Batch) -> Gradient:
    """The CRF: expected less observed counts."""
    packing = batch.packing
    shares, pairs = posteriors(emission, chain, packing)
    table = np.zeros((len(pairs) + 1,) * 2)
    table[:-1, :-1] = pairs
    table[-1, :-1] = shares[: packing.width].sum(axis=0)
    table[:-1, -1] = shares[packing.last].sum(axis=0)
    np.subtract.at(table.ravel(), _chain_cells(batch.gold, packing, len(pairs)), 1.0)
    shares[np.arange(len(shares)), batch.gold] -= 1
    return Gradient(shares, table)


def best_rival(emission: np.ndarray, chain: Chain, batch: Batch) -> Gradient:
    """The best path's counts less the gold path's: the perceptron, or with costs the hinge."""
    rival = best_paths(emission, chain, batch.packing)
    return _difference(rival, batch, np.ones(batch.packing.width), emission.shape[1])


def mira(emission: np.ndarray, chain: Chain, batch: Batch) -> Gradient:
    """As `best_rival`, with each sentence scaled by the least step that would mend it."""
    packing, gold, n_tags = batch.packing, batch.gold, emission.shape[1]
    rival = best_paths(emission, chain, packing)
    loss = _path_scores(rival, emission, chain, packing)
    loss -= _path_scores(gold, emission, chain, packing)
    squared = _squared_distances(rival, batch, n_tags)
    steps = np.clip(loss / np.maximum(squared, 1), 0, MIRA_CAP) * (squared > 0)
    return _difference(rival, batch, steps, n_tags)


def _chain_cells(path: np.ndarray, packing: Packing, n_tags: int) -> np.ndarray:
    """The cells of the flattened chain table that lead into each row, then out of each sentence."""
    boundary = np.full(packing.width, n_tags)
    leaving = np.concatenate([boundary, path[packing.previous], path[packing.last]])
    return leaving * (n_tags + 1) + np.concatenate([path, boundary])


def _chain_sentences(packing: Packing) -> np.ndarray:
    """The sentence of each of the `_chain_cells`."""
    return np.concatenate([packing.sentence, np.arange(packing.width)])


def _difference(rival: np.ndarray, batch: Batch, steps: np.ndarray, n_tags: int) -> Gradient:
    packing, tokens = batch.packing, np.arange(len(rival))
    emission, table = np.zeros((len(rival), n_tags)), np.zeros((n_tags + 1, n_tags + 1))
    for path, signed in ((rival, steps), (batch.gold, -steps)):
        emission[tokens, path] += signed[packing.sentence]
        cells = _chain_cells(path, packing, n_tags)
        np.add.at(table.ravel(), cells, signed[_chain_sentences(packing)])
    return Gradient(emission, table)


def _path_scores(
    path: np.ndarray, emission: np.ndarray, chain: Chain, packing: Packing
) -> np.ndarray:
    first, later = path[: packing.width], path[packing.width :]
    arriving = np.concatenate([chain.start[first], chain.transition[path[packing.previous], later]])
    scores = np.bincount(packing.sentence, arriving + emission[np.arange(len(path)), path])
    return scores + chain.stop[path[packing.last]]


def _squared_distances(rival: np.ndarray, batch: Batch, n_tags: int) -> np.ndarray:
    """For each sentence, the squared length of the rival's feature counts less the gold path's."""
    packing, wrong = batch.packing, rival != batch.gold
    rows = batch.rows[:, wrong].astype(np.int64)
    present = rows > 0
    owners = np.broadcast_to(packing.sentence[wrong], rows.shape)[present]
    owners = np.concatenate([_chain_sentences(packing), owners])
    keys = []
    for path in (rival, batch.gold):
        word_cells = (n_tags + 1) ** 2 + (rows * n_tags + path[wrong])[present]
        cells = np.concatenate([_chain_cells(path, packing, n_tags), word_cells])
        keys.append(cells * packing.width + owners)
    distinct, which = np.unique(np.concatenate(keys), return_inverse=True)
    counts = np.bincount(which, np.repeat([1.0, -1.0], len(owners)))
    return np.bincount(distinct % packing.width, counts**2, packing.width)
