"""The voted perceptron's count."""

import numpy as np

from seqlab_autograder.checks import (
    Case,
    Choices,
    Draw,
    Exercise,
    best_choices,
    counted,
    edit,
    rewrite,
)
from seqlab_solutions.crf import vote_tags


def _tally(paths: list[list[int]], votes: list[int], n_tags: int) -> np.ndarray:
    return np.tensordot(votes, np.eye(n_tags)[paths], axes=1)


def _winners(paths: list[list[int]], votes: list[int], n_tags: int) -> Choices:
    return best_choices(_tally(paths, votes, n_tags))


def _election(draw: Draw, fewest: int = 3, ties: bool = False) -> Case:
    T, K, N = draw.size(1, 6), draw.size(2, 4), draw.size(fewest, 7)
    paths = [draw.several(range(K), T) for _ in range(N)]
    votes = draw.several([1, 2], N) if ties else draw.distinct([2, 3, 4, 1, 8, 10, 15, 21], N)
    tied = _winners(paths, votes, K).allowed.sum() > T
    draw.require(ties or not tied)
    return Case(
        {"paths": paths, "votes": votes, "n_tags": K},
        f"{counted(N, 'path')} of {counted(T, 'word')}",
        {"there is one path": N == 1, "there is one word": T == 1, "two tags tie": tied},
        tied=ties,
    )


@rewrite("whole paths", "It elects one whole path, but each word should be decided alone.")
def whole_paths(paths: list[list[int]], votes: list[int], n_tags: int) -> list[int]:
    return max(paths, key=lambda path: sum(v for p, v in zip(paths, votes) if p == path))


@rewrite("tags averaged", "It averages the tags' numbers, which are only names.")
def averaged(paths: list[list[int]], votes: list[int], n_tags: int) -> list[int]:
    return np.average(paths, axis=0, weights=votes).round().astype(int).tolist()


def with_bincount(paths: list[list[int]], votes: list[int], n_tags: int) -> np.ndarray:
    return np.array([np.bincount(column, votes).argmax() for column in zip(*paths)])


def last_of_a_tie(paths: list[list[int]], votes: list[int], n_tags: int) -> list[int]:
    return [
        max((sum(v for p, v in zip(paths, votes) if p[t] == b), b) for b in range(n_tags))[1]
        for t in range(len(paths[0]))
    ]


VOTE_TAGS = Exercise(
    vote_tags,
    cases=[
        _election,
        lambda draw: _election(draw, fewest=1),
        lambda draw: _election(draw, ties=True),
    ],
    expect=_winners,
    wrong=[
        edit(
            "one vote each",
            "Every path has one vote, however many it was given.",
            ("+= count", "+= 1"),
        ),
        edit(
            "votes overwritten",
            "A path's votes replace those that its tag had, where they should be added.",
            ("+= count", "= count"),
        ),
        edit(
            "tally not reset",
            "Each word's tally starts from the previous word's, not from 0.",
            ("tally.argmax", "tally.cumsum(axis=0).argmax"),
        ),
        edit(
            "the count for the tag",
            "It returns each winner's number of votes, not its tag.",
            ("argmax", "max"),
        ),
        whole_paths,
        averaged,
    ],
    right=[with_bincount, last_of_a_tie],
    equivalent={
        "tally = np.ones((len(paths[0]), n_tags))": "A vote for every tag changes no winner.",
        "tally = np.zeros((len(paths[-1]), n_tags))": "All the paths have the same length.",
    },
)
