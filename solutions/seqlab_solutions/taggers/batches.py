"""The training text cut into mini-batches of sentences of like length."""

from dataclasses import dataclass

import numpy as np

from seqlab_solutions.taggers.packing import Packing, first_tokens, pack

_MOST_SENTENCES = 32
_MOST_TOKENS = 2_000
_FEWEST_BATCHES = 100  # so that a small corpus, too, gets many updates an epoch


@dataclass(frozen=True)
class Batch:
    """Sentences with their answers. The arrays are in the packing's order."""

    packing: Packing
    rows: np.ndarray  # (templates, tokens): each token's rows of the weights
    gold: np.ndarray


def plan_batches(lengths: np.ndarray, random: np.random.RandomState) -> list[Packing]:
    size = np.clip(len(lengths) // _FEWEST_BATCHES, 1, _MOST_SENTENCES)
    shuffled, firsts = random.permutation(len(lengths)), first_tokens(lengths)
    waiting = shuffled[np.argsort(-lengths[shuffled], kind="stable")]
    packings = []
    while len(waiting):
        count = np.clip(_MOST_TOKENS // lengths[waiting[0]], 1, size)
        chosen, waiting = waiting[:count], waiting[count:]
        packings.append(pack(lengths[chosen], firsts[chosen]))
    return packings


def fill_batches(packings: list[Packing], rows: np.ndarray, gold: np.ndarray) -> list[Batch]:
    """`gold` is in reading order, and `rows` in that of the packings, one after another."""
    ends = np.cumsum([len(packing.order) for packing in packings])
    parts = np.split(rows, ends[:-1], axis=1)
    return [Batch(packing, part, gold[packing.order]) for packing, part in zip(packings, parts)]
