"""The training text cut into mini-batches of sentences of like length."""

from dataclasses import dataclass

import numpy as np

from seqlab_solutions.taggers.packing import Packing, first_tokens, pack

_MOST_SENTENCES = 32
_LONGEST_PIECE = 200  # a longer sentence is learnt in pieces, or it would be one huge step
_FEWEST_BATCHES = 100  # so that a small corpus, too, gets many updates an epoch


@dataclass(frozen=True)
class Batch:
    """Sentences with their answers. The arrays are in the packing's order."""

    packing: Packing
    rows: np.ndarray  # (templates, tokens): each token's rows of the weights
    gold: np.ndarray


def plan_batches(lengths: np.ndarray, random: np.random.RandomState) -> list[Packing]:
    ends = np.cumsum(lengths)
    cuts = [
        np.arange(end - length, end, _LONGEST_PIECE)
        for end, length in zip(ends[lengths > _LONGEST_PIECE], lengths[lengths > _LONGEST_PIECE])
    ]
    firsts = np.unique(np.concatenate([first_tokens(lengths), *cuts]))
    lengths = np.diff(firsts, append=ends[-1])
    shuffled = random.permutation(len(lengths))
    ranked = shuffled[np.argsort(lengths[shuffled], kind="stable")]
    size = min(max(len(lengths) // _FEWEST_BATCHES, 1), _MOST_SENTENCES)
    groups = np.split(ranked, range(size, len(ranked), size))
    return [pack(lengths[group], firsts[group]) for group in groups]


def fill_batches(packings: list[Packing], rows: np.ndarray, gold: np.ndarray) -> list[Batch]:
    """`gold` is in reading order, and `rows` in that of the packings, one after another."""
    ends = np.cumsum([len(packing.order) for packing in packings])
    parts = np.split(rows, ends[:-1], axis=1)
    return [Batch(packing, part, gold[packing.order]) for packing, part in zip(packings, parts)]
