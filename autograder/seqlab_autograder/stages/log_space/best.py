"""A path's score and the best path, in log space."""

import numpy as np
from numpy import ndarray

from seqlab.checks.patterns import Close, Parts, Pattern
from seqlab_autograder.checks import Exercise, edit, rare, rewrite
from seqlab_autograder.stages import lattice_causes as causes
from seqlab_autograder.stages import lattice_mistakes as shared
from seqlab_autograder.stages.lattices import SCORES, adding, any_best_path, any_path, best_pointers
from seqlab_solutions.log_space import log_path_score, log_viterbi, log_viterbi_table


def running_sum(
    path: list[int], emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> float:
    score, entering = 0.0, start
    for row, tag in zip(emission, path):
        score += entering[tag] + row[tag]
        entering = transition[tag]
    return score + stop[path[-1]]


def from_the_right(
    path: list[int], emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> float:
    steps = [transition[path[t - 1], path[t]] + emission[t, path[t]] for t in range(1, len(path))]
    return sum([stop[path[-1]], *steps[::-1], emission[0, path[0]], start[path[0]]])


_EMITTED, _MOVED = "emission[np.arange(len(path)), path]", "transition[path[:-1], path[1:]]"
_TOTAL = "start[path[0]] + emitted + moved + stop[path[-1]]"
LOG_PATH_SCORE = Exercise(
    log_path_score,
    cases=adding(any_path, SCORES.all),
    large=adding(any_path, [SCORES.long]),
    wrong=[
        edit("no start", causes.NO_START, ("start[path[0]] + ", "")),
        edit("no stop", causes.NO_STOP, (" + stop[path[-1]]", "")),
        edit("transposed", causes.TRANSPOSED, (_MOVED, "transition[path[1:], path[:-1]]")),
        edit("no transitions", causes.NO_TRANSITIONS, (" + moved", "")),
        edit("no first emission", causes.NO_FIRST_EMISSION, (_EMITTED, f"{_EMITTED}[1:]")),
        edit("no last emission", causes.NO_LAST_EMISSION, (_EMITTED, f"{_EMITTED}[:-1]")),
        edit(
            "first emission twice",
            causes.FIRST_EMISSION_TWICE,
            (" + emitted", " + emitted + emission[0, path[0]]"),
        ),
        edit("wraps round", causes.WRAPS_ROUND, (_MOVED, "transition[np.roll(path, 1), path]")),
        edit("last pair missed", causes.LAST_PAIR_MISSED, (_MOVED, f"{_MOVED}[:-1]")),
        edit("stop of the first tag", causes.STOP_OF_FIRST, ("stop[path[-1]]", "stop[path[0]]")),
        edit("stop of the last index", causes.STOP_OF_INDEX, ("stop[path[-1]]", "stop[-1]")),
        edit(
            "whole columns",
            "Every word's emission is added for each tag of the path, not only its own word's.",
            (_EMITTED, "emission[:, path]"),
        ),
        edit("starts at 1", "The sum starts at 1, as a product would.", ("float(", "float(1 + ")),
        edit(
            "multiplied",
            causes.MULTIPLIED,
            (_TOTAL, f"np.prod([start[path[0]], *{_EMITTED}, *{_MOVED}, stop[path[-1]]])"),
        ),
        edit("through probabilities", causes.LEAVES_LOGS, (_TOTAL, f"np.log(np.exp({_TOTAL}))")),
        shared.logs_again("emitted =", "emission, transition, start, stop"),
        rare(
            "-inf skipped",
            "Scores of -inf are skipped, but one of them makes the whole path impossible.",
            (
                _TOTAL,
                f"sum(x for x in [start[path[0]], *{_EMITTED}, *{_MOVED}, stop[path[-1]]] "
                "if x > -np.inf)",
            ),
        ),
        rare(
            "tag 0 is false",
            "After tag 0 the start is used for the transition, as when 0 is taken for no tag.",
            (_MOVED, f"np.where(path[:-1], {_MOVED}, start[path[1:]])"),
        ),
        rare(
            "place by value",
            "A tag's place is found by its value, so a repeated tag reuses its first emission.",
            ("np.arange(len(path))", "[*map(path.index, path)]"),
        ),
        rare(
            "one word does not stop",
            "A sentence of one word gets no stop.",
            ("stop[path[-1]]", "(stop[path[-1]] if path[1:] else 0)"),
        ),
    ],
    right=[running_sum, from_the_right],
)


def any_best_table(*lattice: ndarray) -> Pattern:
    return Parts(table=Close(), pointers=best_pointers(*lattice))


def with_running_best(emission: ndarray, transition: ndarray, start: ndarray) -> tuple:
    table, pointers = np.full(emission.shape, -np.inf), np.full(emission.shape, -1)
    table[0] = emission[0] + start
    for t, b, a in np.ndindex(len(emission) - 1, len(start), len(start)):
        candidate = table[t, a] + (transition[a, b] + emission[t + 1, b])
        if candidate >= table[t + 1, b]:
            table[t + 1, b], pointers[t + 1, b] = candidate, a
    return table, pointers


def by_arriving_tag(emission: ndarray, transition: ndarray, start: ndarray) -> tuple:
    rows, pointers = [start + emission[0]], [np.arange(len(start))]
    for row in emission[1:]:
        candidates = rows[-1] + transition.T + row.reshape(-1, 1)
        rows.append(np.max(candidates, 1))
        pointers.append(np.argmax(candidates, 1))
    return np.array(rows), np.array(pointers)


_STARTS_AT_0 = "The best candidate so far starts at 0, which beats every negative score."
_LARGEST, _WINNER = "candidates.max(axis=0)", "candidates.argmax(axis=0)"
_POINTS_IF_POSITIVE = (_WINNER, f"{_WINNER} * ({_LARGEST} > 0)")
_TABLE_MISTAKES = [
    *shared.recurrence_mistakes("+"),
    *shared.maximum_mistakes("+"),
    edit(
        "running best starts at 0",
        _STARTS_AT_0,
        (f"{_LARGEST} + ", f"np.maximum({_LARGEST}, 0) + "),
        _POINTS_IF_POSITIVE,
    ),
    rare(
        "cells start at 0",
        _STARTS_AT_0,
        (f"{_LARGEST} + emission[t]", f"np.maximum({_LARGEST}, 0)"),
        ("+ transition", "+ transition + emission[t]"),
        _POINTS_IF_POSITIVE,
    ),
    rare(
        "running best starts at -1",
        "The best candidate so far starts at -1, which beats every score below it.",
        (f"{_LARGEST} + emission[t]", f"np.maximum({_LARGEST}, -1)"),
        ("+ transition", "+ transition + emission[t]"),
        (_WINNER, f"{_WINNER} * ({_LARGEST} > -1)"),
    ),
    *(
        rare(
            f"running best starts at {low}",
            "The best candidate so far starts at a large negative number, not -inf, so an "
            "impossible cell gets a finite score.",
            (f"{_LARGEST} + ", f"np.maximum({_LARGEST}, {low}) + "),
        )
        for low in ("-1e9", "-1e10", "-1e18", "-1e30")
    ),
]
LOG_VITERBI_TABLE = Exercise(
    log_viterbi_table,
    cases=[*SCORES.all, SCORES.beyond_any_floor],
    large=SCORES.large,
    expect=any_best_table,
    wrong=[
        *_TABLE_MISTAKES,
        shared.logs_again("table, pointers =", "emission, transition, start"),
        edit("changes its arguments", "", ("np.zeros(emission.shape),", "emission,")),
        edit(
            "pointers as floats",
            "The pointers hold floats, which cannot be used as indices.",
            (", dtype=int", ""),
        ),
    ],
    right=[with_running_best, by_arriving_tag],
    equivalent=shared.ANY_POINTERS,
)


def best_path_and_score(
    emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> Pattern:
    return Parts(path=any_best_path(emission, transition, start, stop), score=Close())


@rewrite("greedy", causes.GREEDY)
def greedy(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> tuple:
    path = [int(np.argmax(start + emission[0]))]
    for row in emission[1:]:
        path.append(int(np.argmax(transition[path[-1]] + row)))
    return path, log_path_score(path, emission, transition, start, stop)


@rewrite("through probabilities", causes.LEAVES_LOGS)
def in_products(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> tuple:
    from seqlab_solutions.viterbi import viterbi

    path, probability = viterbi(*map(np.exp, (emission, transition, start, stop)))
    return path, np.log(probability)


@rewrite("multiplied", causes.MULTIPLIED)
def multiplied(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> tuple:
    from seqlab_solutions.viterbi import viterbi

    return viterbi(emission, transition, start, stop)


def by_recursion(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> tuple:
    from functools import cache

    @cache
    def rest(t: int, a: int) -> tuple[float, tuple[int, ...]]:
        if t == len(emission):
            return stop[a], ()
        entering = transition[a] if t else start
        ways = [(b, *rest(t + 1, b)) for b in range(len(start))]
        return max((entering[b] + emission[t, b] + score, (b, *way)) for b, score, way in ways)

    return rest(0, 0)[::-1]


def without_pointers(
    emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> tuple:
    path, leaving = [], stop
    for row in np.array(log_viterbi_table(emission, transition, start)[0])[::-1]:
        path.append(int(np.argmax(row + leaving)))
        leaving = transition[:, path[-1]]
    return path[::-1], log_path_score(path[::-1], emission, transition, start, stop)


_CALL = "table, pointers = log_viterbi_table(emission, transition, start)"
LOG_VITERBI = Exercise(
    log_viterbi,
    cases=[*SCORES.all, SCORES.extreme, SCORES.beyond_any_floor],
    large=SCORES.large,
    expect=best_path_and_score,
    wrong=[
        *shared.decoder_mistakes("+"),
        *shared.in_a_decoder(shared.unfolding(_CALL, log_viterbi_table), _TABLE_MISTAKES),
        rare("stop multiplied", causes.STOP_MULTIPLIED, ("+ stop", "* stop")),
        rare(
            "probability returned",
            "It returns the path's probability, but the score should stay in log space.",
            ("finished[last]", "np.exp(finished[last])"),
        ),
        rare(
            "final best starts at 0",
            "The best finished score so far starts at 0, which beats every negative score.",
            ("table[-1] + stop", "np.maximum(table[-1] + stop, 0)"),
        ),
        shared.logs_again("table, pointers =", "emission, transition, start, stop"),
        greedy,
        in_products,
        multiplied,
        rare(
            "last tag by probability",
            "The last tag is chosen after `exp`, which cannot tell scores far from 0 apart.",
            ("finished.argmax()", "np.exp(finished).argmax()"),
        ),
        rare(
            "nearest to zero",
            "The last tag is the one whose score is nearest 0, but scores can be positive.",
            ("finished.argmax()", "abs(finished).argmin()"),
        ),
        rare(
            "sum of the last row",
            "The number returned is the sum over all last tags, not the best path's own.",
            ("finished[last]", "logsumexp(finished)"),
        ),
    ],
    right=[by_recursion, without_pointers],
)
