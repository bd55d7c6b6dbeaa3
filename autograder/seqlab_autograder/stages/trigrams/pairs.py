"""Viterbi over pairs of tags."""

import numpy as np

from seqlab_autograder.checks import Case, Close, Draw, Exercise, Parts, counted, edit, rewrite
from seqlab_autograder.stages.trigrams import search_mistakes
from seqlab_autograder.stages.trigrams.trellises import (
    BELOW_ANY_FLOOR,
    MOST_TIES,
    SHIFTS,
    any_of,
    draw_scores,
    tied_paths,
)
from seqlab_solutions.trigrams import pair_viterbi


def trellis(
    draw: Draw,
    T: int = 0,
    K: int = 0,
    impossible: float = 0.0,
    shift: float = 0.0,
    dead: bool = False,
) -> Case:
    T, K = T or draw.size(2, 6), K or draw.size(2, 3)
    emission = draw_scores(draw, (T, K), impossible) + shift
    trigram = draw_scores(draw, (K + 1,) * 3, impossible)
    if dead:
        draw.choice([*emission, trigram[:, :, K]])[:] = -np.inf
    paths = tied_paths(emission, trigram)
    draw.require(len(paths) <= MOST_TIES)
    traits = {
        "there is one word": T == 1,
        "there are only one or two words": T <= 2,
        "there is one tag": K == 1,
        "some scores are -inf": np.isinf(emission).any() or np.isinf(trigram).any(),
        "every path is impossible": not paths,
        "the scores are far from 0": shift != 0,
    }
    size = f"{counted(T, 'word')}, {counted(K, 'tag')}"
    return Case({"emission": emission, "trigram": trigram}, size, traits, tied=len(paths) != 1)


def best_path_and_score(emission: np.ndarray, trigram: np.ndarray) -> Parts:
    return Parts(path=any_of(tied_paths(emission, trigram), *emission.shape), score=Close())


def with_whole_paths(emission: np.ndarray, trigram: np.ndarray) -> tuple[list[int], float]:
    K = len(emission[0])
    cells: dict[tuple[int, int], tuple[float, list[int]]] = {(K, K): (0.0, [])}
    for row in emission:
        options: dict[tuple[int, int], list] = {}
        for (a, b), (score, path) in cells.items():
            for c in range(K):
                options.setdefault((b, c), []).append(
                    (row[c] + trigram[a, b, c] + score, path + [c])
                )
        cells = {state: max(rivals) for state, rivals in options.items()}
    return max((score + trigram[a, b, K], path) for (a, b), (score, path) in cells.items())[::-1]


def from_the_right(emission: np.ndarray, trigram: np.ndarray) -> tuple[np.ndarray, float]:
    K = emission.shape[1]
    future, choices = trigram[:, :, K], []
    for row in emission[::-1]:
        options = trigram[:, :, :K] + row + future[:, :K]
        future = options.max(axis=2)
        choices.append(options.argmax(axis=2))
    path = [K, K]
    for choice in choices[::-1]:
        path.append(choice[path[-2], path[-1]])
    return np.array(path[2:]), float(future[K, K])


@rewrite("greedy", "Each word takes the tag that looks best then, and no choice is ever revised.")
def greedy(emission: np.ndarray, trigram: np.ndarray) -> tuple[list[int], float]:
    K = emission.shape[1]
    path, total = [K, K], 0.0
    for row in emission:
        options = trigram[path[-2], path[-1], :K] + row
        path, total = [*path, int(options.argmax())], total + options.max()
    return path[2:], total + trigram[path[-2], path[-1], K]


@rewrite(
    "one tag a state",
    "Only the best path into each tag is kept, but with trigrams each pair of tags needs its own.",
)
def one_tag_a_state(emission: np.ndarray, trigram: np.ndarray) -> tuple[list[int], float]:
    K = emission.shape[1]
    cells = [(0.0, [K, K])]
    for row in emission:
        cells = [
            max((score + trigram[p[-2], p[-1], c] + row[c], [*p, c]) for score, p in cells)
            for c in range(K)
        ]
    score, path = max((score + trigram[p[-2], p[-1], K], p) for score, p in cells)
    return path[2:], score


@rewrite("too slow")
def every_path(emission: np.ndarray, trigram: np.ndarray) -> tuple[list[int], float]:
    from itertools import product

    def score(path: tuple[int, ...]) -> float:
        padded = (K, K, *path, K)
        moves = sum(trigram[padded[t : t + 3]] for t in range(T + 1))
        return moves + sum(emission[t, c] for t, c in enumerate(path))

    T, K = emission.shape
    best = max(product(range(K), repeat=T), key=score)
    return list(best), score(best)


_CLOSING = "best + trigram[:, :, K]"

PAIR_VITERBI = Exercise(
    pair_viterbi,
    cases=[
        trellis,
        lambda draw: trellis(draw, T=draw.size(4, 8), K=2),
        lambda draw: trellis(draw, T=draw.size(1, 2)),
        lambda draw: trellis(draw, T=draw.size(1, 4), K=draw.size(1, 2), shift=draw.choice(SHIFTS)),
        lambda draw: trellis(draw, impossible=0.15),
        lambda draw: trellis(draw, T=draw.size(1, 4), K=2, impossible=0.45),
        lambda draw: trellis(draw, T=1),
        lambda draw: trellis(draw, T=draw.size(1, 3), K=2, dead=True),
        lambda draw: trellis(draw, T=2, K=2, shift=BELOW_ANY_FLOOR),
    ],
    large=[lambda draw: trellis(draw, T=13, K=3), lambda draw: trellis(draw, T=120, K=4)],
    expect=best_path_and_score,
    forbids=["beam_search"],
    wrong=[
        greedy,
        one_tag_a_state,
        every_path,
        edit(
            "no closing trigram",
            "The trigram that ends in the boundary is left out.",
            (_CLOSING, "best"),
        ),
        edit(
            "closed after choosing",
            "The closing trigram is added after the last state is chosen, so it cannot change the "
            "choice.",
            ("finished.argmax()", "best.argmax()"),
            ("finished.max()", "finished.flat[best.argmax()]"),
        ),
        edit(
            "closing not in the score",
            "The closing trigram helps to choose the path, but is missing from its score.",
            ("finished.max()", "best.flat[finished.argmax()]"),
        ),
        edit(
            "closed twice",
            "A second closing trigram is added, but only one boundary follows the sentence.",
            (_CLOSING, f"{_CLOSING} + trigram[:, K, K]"),
        ),
        edit(
            "starts anywhere",
            "Paths may begin from any pair of tags, but at first only (K, K) is possible.",
            ("np.full((K + 1, K + 1), -np.inf)", "np.zeros((K + 1, K + 1))"),
        ),
        edit(
            "boundary as a tag",
            "A word may be tagged as the boundary, at no cost for its emission.",
            ("np.append(scores, -np.inf)", "np.append(scores, 0)"),
        ),
        edit(
            "history swapped",
            "The trigram's two history tags are read in the wrong order: the older comes first.",
            ("    pointers = []", "    pointers, trigram = [], trigram.transpose(1, 0, 2)"),
        ),
        edit(
            "nothing is possible",
            "The score is -inf even where a path is possible: follow (K, K) into the "
            "first word's states, minding which axis is which.",
            ("best[:, :, None]", "best[None, :, :]"),
        ),
        edit(
            "best cell of each word",
            "Each word's tag is read from its own best state, not by following the backpointers.",
            ("scores, -np.inf)", "scores, -np.inf); pointers[-1] = best.max(axis=0).argmax()"),
            ("int(c)", "int(back if path else c)"),
            ("b, c = back[b, c], b", "pass"),
        ),
        edit(
            "first emission missed",
            "The first word's emission is left out.",
            ("in emission:", "in [np.zeros(K), *emission[1:]]:"),
        ),
        edit(
            "best starts at 0",
            "The search for a cell's best predecessor starts from 0, so no negative score can win.",
            ("candidates.max(axis=0)", "candidates.max(axis=0, initial=0)"),
        ),
        edit("not reversed", "The path comes back last tag first.", ("path[::-1]", "path")),
        edit(
            "path one word late",
            "The path records the first tag of each state, so it lags one word behind.",
            ("int(c)", "int(b)"),
        ),
        edit(
            "boundaries in the path",
            "The path still has the two boundaries that stand before the sentence.",
            ("path[::-1]", "[K, K, *path[::-1]]"),
        ),
        edit(
            "state turned round",
            "Going back from (b, c) with the pointer a, it moves to (b, a) and not to (a, b).",
            ("back[b, c], b", "b, back[b, c]"),
        ),
        edit(
            "pointers off by one",
            "Each backpointer is read from the table of the word before.",
            ("reversed(pointers)", "reversed(pointers[:1] + pointers[:-1])"),
        ),
        *search_mistakes.PAIR_VITERBI,
    ],
    right=[with_whole_paths, from_the_right],
)
