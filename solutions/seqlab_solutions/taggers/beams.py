"""Beam search over tag pairs, with the states of many sentences in one flat list."""

import numpy as np

from seqlab_solutions.taggers.packing import Packing, first_tokens
from seqlab_solutions.taggers.trigram_table import TrigramTable

BEAM_WIDTH = 100
BEAM_THRESHOLD = float(np.log(1000))


def beam_paths(
    emission: np.ndarray, trigrams: TrigramTable, rules: np.ndarray, packing: Packing
) -> np.ndarray:
    """The tag of each packed row on the best path that survives the beam.

    `rules[b, c]` is added to a step. Each word needs a finite emission that they always allow.
    """
    boundary = emission.shape[1]
    rows, options = np.nonzero(emission > -np.inf)
    n_options = np.bincount(rows)
    first_option = first_tokens(n_options)

    # A state is a sentence and its last two tags. States stay sorted by sentence.
    sentence, score = np.arange(packing.width), np.zeros(packing.width)
    a = b = np.full(packing.width, boundary)
    history = []
    going_on = [count for _, count in packing.steps[1:]] + [0]
    for (first_row, _), continuing in zip(packing.steps, going_on):
        fan = n_options[first_row + sentence]
        parent = np.repeat(np.arange(len(fan)), fan)
        place = np.arange(len(parent)) - first_tokens(fan)[parent]
        sentence, a, b = sentence[parent], a[parent], b[parent]
        c = options[first_option[first_row + sentence] + place]
        score = score[parent] + trigrams.scores(a, b, c) + rules[b, c]
        score += emission[first_row + sentence, c]

        kept = _survivors(sentence, b * boundary + c, score)
        sentence, a, b, score = sentence[kept], b[kept], c[kept], score[kept]
        live = np.searchsorted(sentence, continuing)
        ended, last = sentence[live:], b[live:]
        closed = score[live:] + trigrams.scores(a[live:], last, np.full(len(last), boundary))
        ranked = np.lexsort((-closed, ended))
        history.append((parent[kept], b, live + ranked[_firsts_of_runs(ended)]))
        sentence, a, b, score = sentence[:live], a[:live], b[:live], score[:live]

    path, states = np.empty(len(emission), np.intp), np.zeros(0, np.intp)
    for (first_row, count), (parents, tags, winners) in zip(packing.steps[::-1], history[::-1]):
        states = np.concatenate([states, winners])
        path[first_row : first_row + count] = tags[states]
        states = parents[states]
    return path


def _survivors(sentence: np.ndarray, pair: np.ndarray, score: np.ndarray) -> np.ndarray:
    """The indices of the best way into each state, for the states that pass both of the rules."""
    best = np.maximum.reduceat(score, _firsts_of_runs(sentence))
    near = np.flatnonzero(score >= best[sentence] - BEAM_THRESHOLD)
    near = near[np.lexsort((pair[near], -score[near], sentence[near]))]
    _, first_ways = np.unique(sentence[near] * (pair.max() + 1) + pair[near], return_index=True)
    near = near[np.sort(first_ways)]
    rank = np.arange(len(near)) - _firsts_of_runs(sentence[near])[sentence[near]]
    return near[rank < BEAM_WIDTH]


def _firsts_of_runs(values: np.ndarray) -> np.ndarray:
    begins = np.ones(len(values), bool)
    begins[1:] = values[1:] != values[:-1]
    return np.flatnonzero(begins)
