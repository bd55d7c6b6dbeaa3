"""Trellises over tag pairs, and every best path through one."""

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from seqlab_autograder.checks import Draw, OneOf, Route

Beam = dict[tuple[int, int], float]

MOST_TIES = 12
# With 0 first, a case shrinks to ordinary scores unless their size is what matters.
SHIFTS = (0, -1000, 1000, -1000, 1000)
BELOW_ANY_FLOOR = -2e9  # worse than the numbers that get written for minus infinity


def draw_scores(draw: Draw, shape: tuple[int, ...], impossible: float = 0.0) -> np.ndarray:
    """Multiples of 1/32, whose sums are exact: no order of adding can move a tie or a threshold."""
    return np.round(32 * draw.scores(shape, impossible)) / 32 + 0.0


def tied_paths(
    emission: np.ndarray, trigram: np.ndarray, keep: Callable[[Beam], Beam] = dict
) -> list[list[int]]:
    """The best possible paths through the states that `keep` spares, cut off past MOST_TIES."""
    K, moves = emission.shape[1], trigram.tolist()
    beams: list[Beam] = [{(K, K): 0.0}]
    for scores in emission.tolist():
        grown: Beam = {}
        for (a, b), so_far in beams[-1].items():
            for c in range(K):
                if (score := so_far + moves[a][b][c] + scores[c]) > grown.get((b, c), -np.inf):
                    grown[b, c] = score
        if not grown:
            return []
        beams.append(keep(grown))

    def best(beam: Beam, c: int) -> list[tuple[int, int]]:
        totals = {(a, b): score + moves[a][b][c] for (a, b), score in beam.items()}
        top = max(totals.values())
        return [state for state in totals if totals[state] == top > -np.inf]

    def paths_into(t: int, b: int, c: int) -> Iterator[list[int]]:
        if t == 0:
            yield []
            return
        before = {state: score for state, score in beams[t - 1].items() if state[1] == b}
        for state in best(before, c):
            yield from ([*path, c] for path in paths_into(t - 1, *state))

    ends = best(beams[-1], K)
    paths = (path for state in ends for path in paths_into(len(emission), *state))
    return list(islice(paths, MOST_TIES + 1))


def any_of(paths: list[list[int]], T: int, K: int) -> OneOf | Route:
    """One of these paths, or with none possible, any path at all."""
    return OneOf(paths) if paths else Route(np.ones(K, bool), np.ones((T - 1, K, K), bool))
