"""Scoring a path, and trying every path."""

import itertools

import numpy as np
from numpy import ndarray

from seqlab.checks.patterns import Close, Parts, Pattern
from seqlab_autograder.checks import Exercise, edit, rare
from seqlab_autograder.stages import lattice_causes as causes
from seqlab_autograder.stages.lattices import (
    PROBABILITIES,
    Lattices,
    adding,
    any_best_path,
    any_path,
)
from seqlab_solutions.log_space import safe_log
from seqlab_solutions.viterbi import brute_force, path_probability


def word_by_word(
    path: list[int], emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> float:
    product = 1.0
    for t in range(len(path)):
        product *= transition[path[t - 1]][path[t]] if t else start[path[t]]
        product *= emission[t][path[t]]
    return product * stop[path[-1]]


def through_logs(
    path: list[int], emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> float:
    factors = [start[path[0]], stop[path[-1]], *emission[range(len(path)), path]]
    return np.exp(np.log([*factors, *transition[path[:-1], path[1:]]]).sum())


_PAIRS = "zip(path, path[1:])"
PATH_PROBABILITY = Exercise(
    path_probability,
    cases=adding(any_path, [*PROBABILITIES.all, PROBABILITIES.beyond_any_floor]),
    large=adding(any_path, [PROBABILITIES.long]),
    expect=Close(floor=0),
    wrong=[
        edit("no start", causes.NO_START, ("start[path[0]] * ", "")),
        edit("no stop", causes.NO_STOP, (" * stop[path[-1]]", "")),
        edit("transposed", causes.TRANSPOSED, ("transition[a, b]", "transition[b, a]")),
        edit("no transitions", causes.NO_TRANSITIONS, ("transition[a, b]", "1")),
        edit("no first emission", causes.NO_FIRST_EMISSION, ("[t, b]", "[t, b] if t else 1")),
        edit(
            "no last emission",
            causes.NO_LAST_EMISSION,
            ("enumerate(path)", "enumerate(path[:-1])"),
        ),
        edit(
            "first emission twice",
            causes.FIRST_EMISSION_TWICE,
            ("start[path[0]]", "start[path[0]] * emission[0, path[0]]"),
        ),
        edit(
            "previous word's emission",
            "After the first word, each tag takes its emission from the word before.",
            ("emission[t, b]", "emission[max(t - 1, 0), b]"),
        ),
        edit(
            "emission transposed",
            "The emissions are indexed tag first, but `emission[t, b]` has the word first.",
            ("emission[t, b]", "emission[b, t]"),
        ),
        edit(
            "wraps round",
            causes.WRAPS_ROUND,
            (_PAIRS, "zip([path[-1], *path], path)"),
        ),
        edit("last pair missed", causes.LAST_PAIR_MISSED, ("path[1:]", "path[1:-1]")),
        edit(
            "always from the first tag",
            "Every transition is taken from the first tag, not from the tag just before.",
            ("transition[a, b]", "transition[path[0], b]"),
        ),
        edit(
            "stop of the first tag",
            causes.STOP_OF_FIRST,
            ("stop[path[-1]]", "stop[path[0]]"),
        ),
        edit(
            "stop of the last index",
            causes.STOP_OF_INDEX,
            ("stop[path[-1]]", "stop[-1]"),
        ),
        edit(
            "added",
            causes.ADDED,
            ("* stop", "+ stop"),
            ("*= emission", "+= emission"),
            ("*= transition", "+= transition"),
        ),
        rare(
            "tag 0 is false",
            "After tag 0 the start is used for the transition, as when 0 is taken for no tag.",
            ("transition[a, b]", "transition[a, b] if a else start[b]"),
        ),
        rare(
            "no transition from tag 0",
            "The transition out of tag 0 is left out, as when 0 is taken for no tag.",
            ("transition[a, b]", "transition[a, b] if a else 1"),
        ),
        rare(
            "place by value",
            "A tag's place is found by its value, so a repeated tag reuses its first emission.",
            ("[t, b]", "[path.index(b), b]"),
        ),
        rare(
            "each transition once",
            "A transition that is repeated is multiplied in only once.",
            ("zip(path, path[1:])", "set(zip(path, path[1:]))"),
        ),
        rare(
            "one word does not stop",
            "A sentence of one word gets no stop.",
            ("stop[path[-1]]", "(stop[path[-1]] if path[1:] else 1)"),
        ),
        rare(
            "stop at every word",
            "Every tag's stop is multiplied in, but the sentence stops only once.",
            ("stop[path[-1]]", "stop[path].prod()"),
        ),
        rare(
            "start of tag 0",
            "The start is that of tag 0, not of the path's first tag.",
            ("start[path[0]]", "start[0]"),
        ),
        rare(
            "zeros skipped",
            "Factors of 0 are skipped, but one of them makes the whole product 0.",
            ("start[path[0]] * stop[path[-1]]", "(start[path[0]] or 1) * (stop[path[-1]] or 1)"),
            ("[a, b]", "[a, b] or 1"),
            ("[t, b]", "[t, b] or 1"),
        ),
    ],
    right=[word_by_word, through_logs],
)


def best_path_and_probability(*lattice: ndarray) -> Pattern:
    return Parts(path=any_best_path(*map(safe_log, lattice)), probability=Close(floor=0))


def last_of_the_best(
    emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> tuple:
    best, most = None, 0.0
    for path in itertools.product(range(len(start)), repeat=len(emission)):
        probability = path_probability(list(path), emission, transition, start, stop)
        if probability >= most:
            best, most = path, probability
    return best, most


def growing_paths(emission: ndarray, transition: ndarray, start: ndarray, stop: ndarray) -> tuple:
    tags = range(len(start))
    paths = [(start[b] * emission[0, b], [b]) for b in tags]
    for row in emission[1:]:
        paths = [(p * transition[way[-1], b] * row[b], [*way, b]) for p, way in paths for b in tags]
    return max((p * stop[way[-1]], way) for p, way in paths)[::-1]


_FEW_PATHS = Lattices(in_logs=False, most_words=3, most_tags=3)
_ALL_PATHS = "itertools.product(range(K), repeat=T)"
_RETURN = "return best, path_probability(best, emission, transition, start, stop)"
BRUTE_FORCE = Exercise(
    brute_force,
    cases=[*_FEW_PATHS.all, _FEW_PATHS.unlikely, _FEW_PATHS.beyond_any_floor],
    expect=best_path_and_probability,
    wrong=[
        edit("no stop", causes.NO_STOP, ("T, K = ", "stop = np.ones_like(stop)\n    T, K = ")),
        edit(
            "permutations",
            "Only paths that never repeat a tag are tried.",
            (_ALL_PATHS, "itertools.permutations(range(K), T)"),
        ),
        edit(
            "permutations, or nothing",
            "Only paths that never repeat a tag are tried, so with few tags there are none.",
            (_ALL_PATHS, "itertools.permutations(range(K), T)"),
            ("    best = max(", "    if T > K:\n        return None, -1\n    best = max("),
        ),
        edit(
            "combinations",
            "Only paths whose tags never go down are tried, but the order of tags matters.",
            (_ALL_PATHS, "itertools.combinations_with_replacement(range(K), T)"),
        ),
        edit(
            "words and tags swapped",
            "The numbers of words and of tags are swapped: a path has T entries, each below K.",
            ("T, K =", "K, T ="),
        ),
        edit("last tag never tried", "The last tag is never tried.", ("(K)", "(max(K - 1, 1))")),
        edit("worst path", "It keeps the least probable path.", ("best = max(", "best = min(")),
        edit(
            "last path",
            "The path returned is the last one tried, not the one with the best probability.",
            ("return best,", "return [K - 1] * T,"),
        ),
        edit(
            "last probability",
            "The probability returned is that of the last path tried, not of the best one.",
            ("path_probability(best,", "path_probability([K - 1] * T,"),
        ),
        edit(
            "nothing beats zero",
            "When every path has probability 0, none beats the starting value, so none is kept.",
            (_RETURN, f"most = {_RETURN[13:]}\n    return best if most else None, most"),
        ),
        edit(
            "empty path for zero",
            "When every path has probability 0 it returns an empty path, not one of T tags.",
            (_RETURN, f"most = {_RETURN[13:]}\n    return best if most else [], most"),
        ),
        rare(
            "within a tolerance",
            "Tiny probabilities are taken to be equal, so the first of those paths is kept.",
            ("path: path_", "path: round(path_"),
            ("stop))", "stop), 12))"),
        ),
        rare(
            "paths compared",
            "The paths themselves are compared, not their probabilities.",
            (", key=lambda path: path_probability(path, emission, transition, start, stop)", ""),
        ),
        rare(
            "last path missed",
            "The path made only of the last tag is never tried: the count stops one short.",
            (_ALL_PATHS, f"list({_ALL_PATHS})[: max(K**T - 1, 1)]"),
        ),
        rare(
            "sum for best",
            "The number returned is the sum over all paths, not the best path's own.",
            (
                _RETURN,
                f"return best, sum(path_probability(p, emission, transition, start, stop) "
                f"for p in map(list, {_ALL_PATHS}))",
            ),
        ),
        rare("first tag never tried", "Tag 0 is never tried.", ("range(K)", "range(K > 1, K)")),
    ],
    right=[last_of_the_best, growing_paths],
)
