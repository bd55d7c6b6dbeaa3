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
from seqlab_autograder.stages.crf import margin_mistakes
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.crf import vote_tags


def _tally(paths: list[list[int]], votes: list[int], n_tags: int) -> np.ndarray:
    return np.tensordot(votes, np.eye(n_tags)[paths], axes=1)


def _winners(paths: list[list[int]], votes: list[int], n_tags: int) -> Choices:
    return best_choices(_tally(paths, votes, n_tags))


def _election(draw: Draw, fewest: int = 3, ties: bool = False) -> Case:
    T, K, N = draw.size(1, 6), draw.size(2, 4), draw.size(fewest, 7)
    paths = [draw.several(range(K), T) for _ in range(N)]
    votes = draw.several([1, 2], N) if ties else draw.distinct([2, 3, 4, 1, 8, 10, 15, 21], N)
    return _case(draw, paths, votes, K, ties)


def _twins(draw: Draw) -> Case:
    """Two equal paths outvote a third only together, and perhaps by one vote in many."""
    T, K, many = draw.size(1, 3), draw.size(2, 3), draw.choice([2, 200, 20_000])
    twin = draw.several(range(K), T)
    voters = draw.distinct(
        [(twin, many), (twin, many + 2), ([(b + 1) % K for b in twin], 2 * many + 1)], 3
    )
    return _case(draw, [path for path, _ in voters], [votes for _, votes in voters], K)


def _split_vote(draw: Draw) -> Case:
    """No tag has half of the votes."""
    tags = draw.distinct(range(4), 4)
    return _case(draw, [[b, (b + 1) % 4] for b in tags], draw.distinct([2, 3, 4, 5], 4), 4)


def _case(draw: Draw, paths: list[list[int]], votes: list[int], K: int, ties: bool = False) -> Case:
    N, T = len(paths), len(paths[0])
    tied = _winners(paths, votes, K).allowed.sum() > T
    draw.require(ties or not tied)
    return Case(
        {"paths": paths, "votes": votes, "n_tags": K},
        f"{counted(N, 'path')} of {counted(T, 'word')}",
        {
            "there is one path": N == 1,
            "there is one word": T == 1,
            "two tags tie": tied,
            "two paths are equal": len(set(map(tuple, paths))) < N,
            "the votes are many": max(votes) > 100,
        },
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
        _twins,
        repetitive(lambda draw: _election(draw, ties=True)),
        _split_vote,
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
        *margin_mistakes.VOTE_TAGS,
    ],
    right=[with_bincount, last_of_a_tie],
    equivalent={
        "tally = np.ones((len(paths[0]), n_tags))": "A vote for every tag changes no winner.",
        "tally = np.zeros((len(paths[-1]), n_tags))": "All the paths have the same length.",
    },
)
