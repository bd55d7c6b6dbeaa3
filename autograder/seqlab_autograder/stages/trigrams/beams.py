"""Beam search."""

import numpy as np

from seqlab_autograder.checks import (
    Case,
    Close,
    Draw,
    Exercise,
    OneOf,
    Parts,
    counted,
    edit,
    rewrite,
)
from seqlab_autograder.stages.trigrams import search_mistakes
from seqlab_autograder.stages.trigrams.trellises import (
    BELOW_ANY_FLOOR,
    MOST_TIES,
    SHIFTS,
    draw_scores,
    tied_paths,
)
from seqlab_solutions.trigrams import beam_search, prune

Found = tuple[list[int], float, int]


def survivors(
    emission: np.ndarray, trigram: np.ndarray, width: int, threshold: float
) -> list[list[int]]:
    return tied_paths(emission, trigram, lambda beam: prune(beam, width, threshold))


def search(
    draw: Draw, rules: str, T: int = 0, K: int = 0, impossible: float = 0.0, shift: float = 0.0
) -> Case:
    """`rules` names the rules of pruning that are in force."""
    T, K = T or draw.size(2, 5), K or draw.size(2, 3)
    emission = draw_scores(draw, (T, K), impossible) + shift
    draw.require(np.isfinite(emission).any(axis=1).all())
    trigram = draw_scores(draw, (K + 1,) * 3)
    width = draw.size(1, 4) if "count" in rules else K * K
    threshold = draw.choice((1.0, 2.0, 4.0, 6.0, 0.0)) if "threshold" in rules else np.inf
    threshold = 0.0 if "best only" in rules else threshold
    paths = survivors(emission, trigram, width, threshold)
    draw.require(len(paths) <= MOST_TIES)
    return Case(
        {"emission": emission, "trigram": trigram, "width": width, "threshold": threshold},
        f"{counted(T, 'word')}, {counted(K, 'tag')}",
        {
            "there is one word": T == 1,
            "`threshold` is 0": threshold == 0,
            "`width` is 1": width == 1,
            "some emissions are -inf": np.isinf(emission).any(),
            "the scores are far from 0": shift != 0,
        },
        tied=len(paths) > 1,
    )


def best_survivor(emission: np.ndarray, trigram: np.ndarray, width: int, threshold: float) -> Parts:
    paths = survivors(emission, trigram, width, threshold)
    return Parts(path=OneOf(paths), score=Close(), number_kept=Close())


def with_backpointers(
    emission: np.ndarray, trigram: np.ndarray, width: int, threshold: float
) -> Found:
    T, K = emission.shape
    beams, back = [{(K, K): 0.0}], {}
    for t in range(T):
        options: dict[tuple[int, int], float] = {}
        for a, b in beams[-1]:
            for c in np.where(np.isfinite(emission[t]))[0]:
                score = emission[t, c] + trigram[a, b, c] + beams[-1][a, b]
                if (b, c) not in options or score >= options[b, c]:
                    options[b, c], back[t, b, c] = score, a
        beams.append(prune(options, width, threshold))
    finals = {state: score + trigram[state][K] for state, score in beams[-1].items()}
    path = list(max(finals, key=finals.__getitem__))
    for t in reversed(range(T)):
        path.insert(0, back[t, path[0], path[1]])
    return path[2:], max(finals.values()), sum(map(len, beams[1:]))


def in_one_sorted_list(
    emission: np.ndarray, trigram: np.ndarray, width: int, threshold: float
) -> Found:
    K = emission.shape[1]
    living, kept = [(0.0, (K, K), [K, K])], 0
    for row in emission:
        longer = sorted(
            (cost - trigram[a, b, c] - row[c], (b, c), [*path, c])
            for cost, (a, b), path in living
            for c in range(K)
            if row[c] != -np.inf
        )
        merged = sorted({item[1]: item for item in reversed(longer)}.values())
        living = [item for item in merged[:width] if item[0] <= merged[0][0] + threshold]
        kept += len(living)
    cost, path = min((cost - trigram[a, b, K], path) for cost, (a, b), path in living)
    return path[2:], -cost, kept


@rewrite(
    "paths not merged",
    "Paths that end in the same pair of tags each take a place in the beam, but only the best "
    "of them should.",
)
def never_merged(emission: np.ndarray, trigram: np.ndarray, width: int, threshold: float) -> Found:
    K = emission.shape[1]
    living, kept = [(0.0, [K, K])], 0
    for row in emission:
        tags = [c for c in range(K) if row[c] > -np.inf]
        longer = [(s + trigram[p[-2], p[-1], c] + row[c], [*p, c]) for s, p in living for c in tags]
        longer.sort(key=lambda item: (-item[0], item[1][-2:]))
        living = [item for item in longer[:width] if item[0] >= longer[0][0] - threshold]
        kept += len(living)
    score, path = max((s + trigram[p[-2], p[-1], K], p) for s, p in living)
    return path[2:], score, kept


_BETTER, _PRUNED = "score > grown.get((b, c), -np.inf)", "prune(grown, width, threshold)"
_CLOSING = " + trigram[a, b, K]"

BEAM_SEARCH = Exercise(
    beam_search,
    cases=[
        lambda draw: search(draw, "count"),
        lambda draw: search(draw, "threshold"),
        lambda draw: search(draw, "count and threshold", impossible=0.2),
        lambda draw: search(draw, "neither", T=draw.size(3, 5), K=2, impossible=0.2),
        lambda draw: search(draw, "count", T=1),
        lambda draw: search(draw, "best only", T=2),
        lambda draw: search(draw, "count", T=2, K=2, shift=BELOW_ANY_FLOOR),
        lambda draw: search(draw, "threshold", K=draw.size(1, 2), shift=draw.choice(SHIFTS)),
    ],
    large=[
        lambda draw: search(draw, "count", T=13, K=3),
        lambda draw: search(draw, "neither", T=40, K=3),
    ],
    expect=best_survivor,
    wrong=[
        never_merged,
        edit(
            "never pruned", "No state is ever dropped, so the search is exact.", (_PRUNED, "grown")
        ),
        edit(
            "last word not pruned",
            "The states of the last word are not pruned before the closing trigram is added.",
            ("    score, path = max", "    beam = grown\n    score, path = max"),
        ),
        edit(
            "first arrival wins",
            "Of the paths into a state, the first to arrive is kept, whatever its score.",
            (_BETTER, "(b, c) not in grown"),
        ),
        edit(
            "last arrival wins",
            "Of the paths into a state, the last to arrive is kept, whatever its score.",
            (_BETTER, "True"),
        ),
        edit(
            "best starts at 0",
            "A new state's best score so far is taken to be 0, so no negative score can enter.",
            ("(b, c), -np.inf)", "(b, c), 0)"),
        ),
        edit(
            "path not replaced",
            "When a better path reaches a state, its score is stored but the first path stays.",
            ("[*paths[a, b], c]", "longer.get((b, c), [*paths[a, b], c])"),
        ),
        edit(
            "impossible tags kept",
            "Tags whose emission is -inf are extended too, and their states are counted as kept.",
            ("np.flatnonzero(scores > -np.inf).tolist()", "range(K)"),
            (_BETTER, "(b, c) not in grown or score > grown[b, c]"),
        ),
        edit(
            "score so far dropped",
            "A state's score covers only the last word: the score so far is not added.",
            ("so_far + ", ""),
        ),
        edit(
            "no closing trigram",
            "The trigram that ends in the boundary is left out.",
            (_CLOSING, ""),
        ),
        edit(
            "closed after choosing",
            "The closing trigram is added after the last state is chosen, so it cannot change the "
            "choice.",
            (_CLOSING, ""),
            ("float(score), kept", "score + trigram[(K, *path)[-2:]][K], kept"),
        ),
        edit(
            "history swapped",
            "The trigram's two history tags are read in the wrong order: the older comes first.",
            ("trigram[a, b, c]", "trigram[b, a, c]"),
            ("trigram[a, b, K]", "trigram[b, a, K]"),
        ),
        edit(
            "counted before pruning",
            "`kept` counts the states before they are pruned, not after.",
            ("len(beam)", "len(grown)"),
        ),
        edit(
            "last word counted only",
            "`kept` is the number of states at the last word, not the sum over all the words.",
            ("kept += ", "kept = "),
        ),
        edit(
            "start counted",
            "`kept` is 1 too large, as when the state before the first word is counted.",
            ("0.0}, 0", "0.0}, 1"),
        ),
        edit(
            "boundaries in the path",
            "The path still has the two boundaries that stand before the sentence.",
            ("return path", "return [K, K, *path]"),
        ),
        edit(
            "closing not in the score",
            "The closing trigram helps to choose the path, but is missing from its score.",
            ("float(score), kept", "beam[(K, *path)[-2:]], kept"),
        ),
        edit(
            "first word not pruned",
            "The states of the first word are not pruned.",
            (_PRUNED, f"{_PRUNED} if kept else grown"),
        ),
        *search_mistakes.BEAM_SEARCH,
    ],
    right=[with_backpointers, in_one_sorted_list],
    equivalent={
        "for c in np.flatnonzero(scores >= -np.inf).tolist():": "a score of -inf is never stored",
        "if score >= grown.get((b, c), -np.inf):": "either of two tied paths may be kept",
    },
)
