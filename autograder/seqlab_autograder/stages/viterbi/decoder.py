"""The way back, and the whole decoder."""

import numpy as np
from numpy import ndarray

from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit, rare, rewrite
from seqlab_autograder.stages import lattice_causes as causes
from seqlab_autograder.stages import lattice_mistakes as shared
from seqlab_autograder.stages.lattices import PROBABILITIES
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.viterbi.paths import best_path_and_probability
from seqlab_autograder.stages.viterbi.table import TABLE_MISTAKES
from seqlab_solutions.viterbi import (
    brute_force,
    follow_pointers,
    greedy_path,
    path_probability,
    viterbi,
    viterbi_table,
)


def pointer_table(draw: Draw, T: int | None = None) -> Case:
    T, K = T or draw.size(2, 7), draw.size(1, 5)
    pointers = np.array([draw.several(range(K), K) for _ in range(T)])
    return Case(
        {"pointers": pointers, "last": draw.integer(0, K - 1)},
        size=f"{counted(T, 'word')}, {counted(K, 'tag')}",
        traits={"there is one word": T == 1, "the numbers of words and tags differ": T != K},
    )


def by_recursion(pointers: ndarray, last: int) -> list[int]:
    if len(pointers) == 1:
        return [last]
    return [*follow_pointers(pointers[:-1], pointers[-1, last]), last]


def in_an_array(pointers: ndarray, last: int) -> ndarray:
    path = np.full(len(pointers), last)
    for t in reversed(range(1, len(path))):
        path[t - 1] = pointers[t][path[t]]
    return path


_BACKWARDS = "range(len(pointers) - 1, 0, -1)"
FOLLOW_POINTERS = Exercise(
    follow_pointers,
    cases=[
        pointer_table,
        pointer_table,
        repetitive(pointer_table),
        lambda draw: pointer_table(draw, T=1),
    ],
    large=[lambda draw: pointer_table(draw, T=300)],
    wrong=[
        edit("not reversed", causes.NOT_REVERSED, ("[::-1]", "")),
        edit("first tag dropped", causes.FIRST_TAG_DROPPED, ("1, 0, -1)", "1, 1, -1)")),
        edit("last tag dropped", causes.LAST_TAG_DROPPED, ("return path", "return path[1:]")),
        edit("one pointer too many", causes.ONE_TOO_MANY, ("1, 0, -1)", "1, -1, -1)")),
        edit("pointers read a word early", causes.READ_EARLY, ("[t, ", "[t - 1, ")),
        edit("pointers from one column", causes.ONE_COLUMN, ("path[-1]]", "last]")),
        edit(
            "shifted by a word",
            "Each tag is recorded after its pointer is followed, so the path lacks the last tag "
            "and begins with row 0's pointer.",
            (_BACKWARDS, "reversed(range(len(pointers)))"),
            ("return path", "return path[1:]"),
        ),
        edit(
            "rows read forwards",
            "The rows are read from first to last, but the way back starts at the last word.",
            (_BACKWARDS, "range(1, len(pointers))"),
        ),
        edit(
            "transposed",
            "The pointers are indexed tag first, but `pointers[t, b]` has the word first.",
            ("[t, path[-1]]", "[path[-1], t]"),
        ),
        edit(
            "first tag never set",
            "The way back ends one step early, so the first word keeps the tag 0.",
            ("return path[::-1]", "return [0, *path[-2::-1]] if path[1:] else path"),
        ),
        rare(
            "first tag left as last",
            "The way back ends one step early, so the first word keeps the tag `last`.",
            ("return path[::-1]", "return [last, *path[-2::-1]]"),
        ),
        rare(
            "read early, first tag left",
            "Each pointer is read a row early, and the first word is never given its tag.",
            ("[t, ", "[t - 1, "),
            ("return path[::-1]", "return [last, *path[-2::-1]]"),
        ),
        rare(
            "stops at tag 0",
            "The way back stops at a pointer of 0, but 0 is a tag like any other.",
            (
                "        path.append",
                "        if not pointers[t, path[-1]]: break\n        path.append",
            ),
        ),
        rare(
            "last tag ignored",
            "The way back starts from tag 0, whatever `last` is.",
            ("[last]", "[0]"),
        ),
        rare("last row throughout", "Every pointer is read from the last row.", ("[t, ", "[-1, ")),
        rare(
            "largest pointer",
            "It takes the place of its row's largest pointer, but pointers are tags, not scores.",
            ("pointers[t, path[-1]]", "pointers[t].argmax()"),
        ),
    ],
    right=[by_recursion, in_an_array],
)


@rewrite("greedy", causes.GREEDY)
def greedy(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> tuple:
    path = greedy_path(emission, transition, start)
    return path, path_probability(path, emission, transition, start, stop)


@rewrite("greedy, with the stop", causes.GREEDY)
def greedy_stop(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> tuple:
    path = greedy_path(np.vstack([emission[:-1], emission[-1] * stop]), transition, start)
    return path, path_probability(path, emission, transition, start, stop)


@rewrite("too slow")
def every_path(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> tuple:
    import itertools

    paths = map(list, itertools.product(range(len(start)), repeat=len(emission)))
    return max((path_probability(p, emission, transition, start, stop), p) for p in paths)[::-1]


@rewrite("calls brute_force")
def borrowed(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> tuple:
    return brute_force(emission, transition, start, stop)


def right_to_left(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> tuple:
    table, pointers = viterbi_table(emission[::-1], transition.T, stop)
    first = np.argmax(table[-1] * start)
    return np.array(follow_pointers(pointers, int(first))[::-1]), table[-1, first] * start[first]


def carrying_paths(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> tuple:
    tags = range(len(start))
    best = [(start[b] * emission[0][b], [b]) for b in tags]
    for row in emission[1:]:
        best = [
            max((p * transition[way[-1]][b] * row[b], [*way, b]) for p, way in best) for b in tags
        ]
    probability, path = max((p * stop[way[-1]], way) for p, way in best)
    return path, probability


_CALL = "table, pointers = viterbi_table(emission, transition, start)"
VITERBI = Exercise(
    viterbi,
    cases=[*PROBABILITIES.all, PROBABILITIES.beyond_any_floor],
    large=PROBABILITIES.large,
    expect=best_path_and_probability,
    forbids=["brute_force"],
    wrong=[
        *shared.decoder_mistakes("*"),
        *shared.in_a_decoder(shared.unfolding(_CALL, viterbi_table), TABLE_MISTAKES),
        edit(
            "sum of the last row",
            "The number returned is the sum over all last tags, not the best path's own.",
            ("finished[last]", "finished.sum()"),
        ),
        rare(
            "stop added",
            "The stop is added, but the probabilities along a path multiply.",
            ("* stop", "+ stop"),
        ),
        greedy,
        greedy_stop,
        every_path,
        borrowed,
        rare(
            "log returned",
            "It returns the log of the probability, not the probability.",
            ("finished[last]", "np.log(finished[last])"),
        ),
        rare(
            "last tag within a tolerance",
            "Tiny probabilities are taken to be equal when the last tag is chosen.",
            ("finished.argmax()", "np.isclose(finished, finished.max()).argmax()"),
        ),
        rare(
            "tiny taken for 0",
            "A tiny best probability is taken for 0, but only an exact 0 means no path.",
            (
                "    last = ",
                "    if np.isclose(finished.max(), 0):\n"
                "        return [0] * len(emission), 0.0\n    last = ",
            ),
        ),
        rare(
            "stop twice",
            "The stop is multiplied in twice.",
            ("finished[last]", "finished[last] * stop[last]"),
        ),
    ],
    right=[right_to_left, carrying_paths],
)
