"""Counting trigrams, and mixing them with shorter histories."""

from collections import Counter

import numpy as np

from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit, rewrite
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.trigrams import estimating_mistakes
from seqlab_solutions.trigrams import count_trigrams, interpolate

_WEIGHTS = (
    (0.2, 0.3, 0.5),
    (0.1, 0.7, 0.2),
    (0.6, 0.15, 0.25),
    (0.0, 0.0, 1.0),
    (0.25, 0.75, 0.0),
    (1.0, 0.0, 0.0),
)

AS_OFTEN_SECOND_AS_THIRD = "with the padding, each tag is second in as many trigrams as it is third"


def tag_paths(
    draw: Draw, longest: int = 6, most: int = 5, spare: int = 0, repeat: bool = False
) -> Case:
    """Up to `most` paths, with their counts. `spare` tags never occur."""
    K = draw.size(1, 3 - spare) + spare
    used = draw.distinct(range(K), K - spare)
    paths = [draw.several(used, draw.size(1, longest)) for _ in range(draw.size(1, most))]
    paths += [list(paths[0])] * repeat
    counts = count_trigrams(paths, K)
    if draw.chance(0.25):
        counts = counts.astype(int)
    return Case(
        {"paths": paths, "K": K, "counts": counts, "weights": np.array(draw.choice(_WEIGHTS))},
        f"{counted(len(paths), 'sentence')}, {counted(K, 'tag')}",
        {
            "a sentence has one word": min(map(len, paths)) == 1,
            "a sentence occurs twice": len(set(map(tuple, paths))) < len(paths),
            "a tag never occurs": not counts.sum(axis=(0, 1)).all(),
            "the counts are integers": counts.dtype.kind == "i",
        },
    )


PATHS = [
    tag_paths,
    lambda draw: tag_paths(draw, longest=2, most=6),
    lambda draw: tag_paths(draw, longest=9, most=2),
    lambda draw: tag_paths(draw, spare=1),
]


def no_paths(draw: Draw) -> Case:
    return Case({"paths": [], "K": draw.size(1, 3)}, "", {"there are no sentences": True})


def many_repeats(draw: Draw) -> Case:
    """One trigram occurs more often than a byte can count."""
    return Case({"paths": [[draw.integer(0, 1)] * 300], "K": 2}, "1 sentence of 300 words")


def with_a_moving_history(paths: list[list[int]], K: int) -> np.ndarray:
    counts = np.zeros([K + 1] * 3, dtype=int)
    for path in paths:
        a = b = K
        for c in path + [K]:
            counts[a][b][c] += 1
            a, b = b, c
    return counts


def from_slices(paths: list[list[int]], K: int) -> list:
    seen = Counter(tuple([K, K, *p, K][t : t + 3]) for p in paths for t in range(len(p) + 1))
    places = range(K + 1)
    return [[[seen[a, b, c] for c in places] for b in places] for a in places]


_PADDED, _WINDOWS = "[K, K, *path, K]", "zip(padded, padded[1:], padded[2:])"

COUNT_TRIGRAMS = Exercise(
    count_trigrams,
    cases=[
        *PATHS,
        no_paths,
        repetitive(lambda draw: tag_paths(draw, most=3)),
        lambda draw: tag_paths(draw, most=2, repeat=True),
    ],
    large=[many_repeats],
    wrong=[
        edit("no padding", "Trigrams that touch a boundary are not counted.", (_PADDED, "path")),
        edit(
            "one boundary in front",
            "The trigram that predicts the first tag is missed: its history is two boundaries.",
            (_PADDED, "[K, *path, K]"),
        ),
        edit(
            "no closing trigram",
            "Each sentence's last trigram, which ends in the boundary, is not counted.",
            (_PADDED, "[K, K, *path]"),
        ),
        edit(
            "two boundaries behind",
            "Two boundaries are put after each sentence, where there should be one.",
            (_PADDED, "[K, K, *path, K, K]"),
        ),
        edit(
            "boundary is a real tag",
            "The boundary is numbered K - 1, which is a real tag's number.",
            (_PADDED, "[K - 1, K - 1, *path, K - 1]"),
        ),
        edit(
            "across sentences",
            "The history runs on from one sentence into the next, and does not start afresh.",
            ("in paths:", "in [sum(([*p, K] for p in paths), [])[:-1]] if paths else []:"),
        ),
        edit(
            "axes reversed",
            "The predicted tag is on the first axis, but belongs on the last.",
            ("counts[a, b, c]", "counts[c, b, a]"),
        ),
        edit(
            "history swapped",
            "The two tags of the history are in the wrong order: the older comes first.",
            ("counts[a, b, c]", "counts[b, a, c]"),
        ),
        edit(
            "once a sentence",
            "A trigram that is repeated within a sentence is counted once, as `+=` does when an "
            "index array repeats a place.",
            (_WINDOWS, f"set({_WINDOWS})"),
        ),
        edit("set to one", "A cell says whether a trigram occurs, not how often.", ("+=", "=")),
        edit("changes its arguments", "", (_PADDED, "[K, K, *(path.append(K) or path)]")),
        *estimating_mistakes.COUNT_TRIGRAMS,
    ],
    right=[with_a_moving_history, from_slices],
)


def history_by_history(counts: np.ndarray, weights: np.ndarray) -> np.ndarray:
    mixture = np.zeros(counts.shape)
    one = counts.sum(axis=0).sum(axis=0) / counts.sum()
    for b in range(len(counts)):
        two = counts[:, b].sum(axis=0) / counts[:, b].sum() if counts[:, b].any() else one
        for a in range(len(counts)):
            three = counts[a, b] / counts[a, b].sum() if counts[a, b].any() else two
            mixture[a, b] = weights @ np.array([one, two, three])
    return mixture


def by_replacing_nan(counts: np.ndarray, weights: np.ndarray) -> np.ndarray:
    one = np.einsum("abc->c", counts) / counts.sum()
    two = np.einsum("abc->bc", counts) / np.einsum("abc->b", counts)[:, None]
    two = np.where(np.isnan(two), one, two)
    three = counts / counts.sum(axis=2)[:, :, None]
    return weights[2] * np.where(np.isnan(three), two, three) + weights[1] * two + weights[0] * one


@rewrite(
    "bigram of the older tag",
    "The bigram estimate is conditioned on a, the older tag of the history, and not on b.",
)
def bigram_lined_up_with_a(counts: np.ndarray, weights: np.ndarray) -> np.ndarray:
    one, bigrams = counts.sum(axis=(0, 1)) / counts.sum(), counts.sum(axis=0)
    two = np.array([row / row.sum() if row.any() else one for row in bigrams])[:, None, :]
    totals = counts.sum(axis=2, keepdims=True)
    three = np.where(totals > 0, counts / totals, two)
    return weights[0] * one + weights[1] * two + weights[2] * three


_BORROWED = ", 1), estimate)"

INTERPOLATE = Exercise(
    interpolate,
    cases=PATHS,
    wrong=[
        edit(
            "weights reversed",
            "The weights are taken in reverse: the first belongs to the unigram estimate.",
            ("weights[0]", "weights[2]"),
            ("weights[1:]", "weights[1::-1]"),
        ),
        edit(
            "unseen history gives zeros",
            "A history that was never seen gets an estimate of zeros, and does not borrow the "
            "next shorter one.",
            (_BORROWED, ", 1), 0)"),
        ),
        edit(
            "unseen history gives NaN",
            "A history that was never seen is divided by its total, and 0 / 0 is NaN.",
            (_BORROWED, ", 1), np.nan)"),
        ),
        edit(
            "unseen history is uniform",
            "A history that was never seen gets equal probabilities, not the shorter estimate.",
            (_BORROWED, ", 1), 1 / len(counts))"),
        ),
        edit(
            "borrows the unigram",
            "An unseen pair of tags borrows the unigram estimate, and skips the bigram's.",
            (_BORROWED, ", 1), counts.sum(axis=(0, 1)) / counts.sum())"),
        ),
        edit(
            "only trigrams borrow",
            "A tag that was never followed by anything gets a bigram estimate of zeros.",
            (_BORROWED, ", 1), estimate * (seen.ndim == 3))"),
        ),
        edit(
            "unseen trigram borrows",
            "An estimate is borrowed wherever a count is 0, but only an unseen history should "
            "borrow.",
            ("totals > 0", "seen > 0"),
        ),
        edit(
            "rescaled, not borrowed",
            "An unseen history's estimate is dropped and the rest scaled up to 1, where the next "
            "shorter estimate should take its place.",
            (_BORROWED, ", 1), 0)"),
            ("return mixture", "return mixture / mixture.sum(axis=2, keepdims=True)"),
        ),
        edit(
            "bigrams summed over c",
            "The bigram counts are the sums over c, but they should drop a, the oldest tag.",
            ("counts.sum(axis=0)", "counts.sum(axis=2)"),
        ),
        edit(
            "bigrams summed over b",
            "The bigram counts are the sums over b, but they should drop a, the oldest tag.",
            ("counts.sum(axis=0)", "counts.sum(axis=1)"),
        ),
        edit(
            "unigrams of the history",
            "The unigram counts are those of a, the oldest tag, and not of c.",
            ("axis=(0, 1)", "axis=(1, 2)"),
        ),
        edit(
            "joint, not conditional",
            "Counts are divided by the total of the whole table, not by their history's total.",
            ("np.maximum(totals, 1)", "seen.sum()"),
        ),
        bigram_lined_up_with_a,
        edit(
            "totals on the wrong axis",
            "The totals are sums over the history's first tag, but should be sums over c.",
            ("axis=-1", "axis=0"),
        ),
        *estimating_mistakes.INTERPOLATE,
    ],
    right=[history_by_history, by_replacing_nan],
    equivalent={
        "estimate = counts.sum(axis=(0, 2)) / counts.sum()": AS_OFTEN_SECOND_AS_THIRD,
        "estimate = np.where(totals > 0, seen / np.maximum(totals, 0), estimate)": (
            "a quotient by 0 is never chosen; the 1 only avoids a warning"
        ),
    },
)
