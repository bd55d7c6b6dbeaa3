"""Deleted interpolation."""

import numpy as np

from seqlab_autograder.checks import Case, Draw, Exercise, edit
from seqlab_autograder.stages.trigrams import estimating_mistakes
from seqlab_autograder.stages.trigrams.histories import AS_OFTEN_SECOND_AS_THIRD, PATHS, tag_paths
from seqlab_solutions.trigrams import deleted_interpolation


def close_vote(draw: Draw) -> Case:
    """Some trigram's unigram estimate wins or ties, but only just."""
    case = tag_paths(draw)
    counts = case.arguments["counts"]
    total = counts.sum()

    def close(a: int, b: int, c: int) -> bool:
        rows = counts[:, b].sum(axis=0), counts[a, b]
        rival = max((row[c] - 1) / max(row.sum() - 1, 1) for row in rows)
        others = counts[:, :, c].sum() - 1
        return bool(others / total < rival <= others / (total - 1))

    draw.require(any(close(*trigram) for trigram in np.argwhere(counts)))
    return case


def in_exact_fractions(counts: np.ndarray) -> list[float]:
    from fractions import Fraction

    def deleted(part: float, whole: float) -> Fraction:
        return Fraction(int(part) - 1, int(whole) - 1) if whole > 1 else Fraction(0)

    votes = [0.0, 0.0, 0.0]
    for a, b, c in zip(*counts.nonzero()):
        estimates = [
            deleted(counts[:, :, c].sum(), counts.sum()),
            deleted(counts[:, b, c].sum(), counts[:, b].sum()),
            deleted(counts[a, b, c], counts[a, b].sum()),
        ]
        for n in range(3):
            if estimates[n] == max(estimates):
                votes[n] += counts[a, b, c] / estimates.count(max(estimates))
    return [vote / counts.sum() for vote in votes]


def without_loops(counts: np.ndarray) -> np.ndarray:
    tables = [counts.sum(axis=(0, 1)), counts.sum(axis=0), counts]
    shares = [np.nan_to_num((n - 1) / (n.sum(axis=-1, keepdims=True) - 1)) for n in tables]
    estimates = np.stack(np.broadcast_arrays(*shares))[:, counts > 0]
    best = np.isclose(estimates, estimates.max(axis=0))
    return best / best.sum(axis=0) @ counts[counts > 0] / counts.sum()


_WINNERS, _DELETED = "held_out == held_out.max()", "(row[c] - 1) / max(row.sum() - 1, 1)"

DELETED_INTERPOLATION = Exercise(
    deleted_interpolation,
    cases=[*PATHS, close_vote],
    wrong=[
        edit(
            "nothing deleted",
            "The estimates are compared as they stand, without deleting the occurrence.",
            (_DELETED, "row[c] / row.sum()"),
        ),
        edit(
            "deleted above only",
            "1 is taken from each numerator, but not from the denominators.",
            ("row.sum() - 1", "row.sum()"),
        ),
        edit(
            "deleted below only",
            "1 is taken from each denominator, but not from the numerators.",
            (_DELETED, "row[c] / (row.sum() - 1) if row.sum() > 1 else 0"),
        ),
        edit(
            "nothing left counts as 1",
            "0 / 0 is counted as 1, so a history seen once always wins. It should count as 0.",
            (_DELETED, "(row[c] - 1) / (row.sum() - 1) if row.sum() > 1 else 1"),
        ),
        edit(
            "nothing left gives NaN",
            "A history seen only once gives 0 / 0, which is NaN. It should count as 0.",
            ("max(row.sum() - 1, 1)", "(row.sum() - 1)"),
        ),
        edit(
            "tie to the shortest",
            "On a tie the shortest history takes all the votes, but they should be shared.",
            (_WINNERS, "np.arange(3) == held_out.argmax()"),
        ),
        edit(
            "tie to the longest",
            "On a tie the longest history takes all the votes, but they should be shared.",
            (_WINNERS, "np.arange(3) == 2 - held_out[::-1].argmax()"),
        ),
        edit(
            "tie paid twice",
            "On a tie every winner gets all the votes, but they should be shared.",
            (" / winners.sum()", ""),
        ),
        edit(
            "one vote each",
            "Each trigram has one vote, but should have as many as its count.",
            ("counts[a, b, c] * ", ""),
        ),
        edit(
            "votes for the smallest",
            "The votes go to the smallest estimate, not the largest.",
            ("held_out.max()", "held_out.min()"),
        ),
        edit(
            "estimates for votes",
            "The winning estimate itself is added up, where the trigram's count should be.",
            ("counts[a, b, c] * ", "held_out * "),
        ),
        edit(
            "not normalised",
            "It returns the numbers of votes, not their shares.",
            (" / votes.sum()", ""),
        ),
        edit(
            "order reversed",
            "The weights come back with the trigram's first, but the unigram's should be.",
            ("return votes", "return votes[::-1]"),
        ),
        edit(
            "bigram of the older tag",
            "The bigram estimate is looked up for a and c, but the tag before c is b.",
            ("bigrams[b]", "bigrams[a]"),
        ),
        edit(
            "bigrams summed over c",
            "The bigram counts are the sums over c, but they should drop a, the oldest tag.",
            ("counts.sum(axis=0)", "counts.sum(axis=2)"),
        ),
        edit(
            "boundaries skipped",
            "Trigrams that hold the boundary get no votes, as when the loops stop before K.",
            ("np.argwhere(counts)", "np.argwhere(counts[:-1, :-1, :-1])"),
        ),
        *estimating_mistakes.DELETED_INTERPOLATION,
    ],
    right=[in_exact_fractions, without_loops],
    equivalent={
        "bigrams, unigrams = (counts.sum(axis=0), counts.sum(axis=(0, 2)))": (
            AS_OFTEN_SECOND_AS_THIRD
        ),
        "votes -= counts[a, b, c] * winners / winners.sum()": "the sign cancels in the shares",
    },
)
