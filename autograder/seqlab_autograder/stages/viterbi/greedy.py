"""Choosing greedily."""

import numpy as np
from numpy import ndarray

from seqlab.checks.patterns import Pattern, Route
from seqlab_autograder.checks import Case, Draw, Exercise, best_choices, edit, rare
from seqlab_autograder.stages import lattice_causes as causes
from seqlab_autograder.stages.lattices import PROBABILITIES
from seqlab_solutions.log_space import safe_log
from seqlab_solutions.viterbi import greedy_path


def any_greedy_path(emission: ndarray, transition: ndarray, start: ndarray) -> Pattern:
    first = best_choices(safe_log(start * emission[0]))
    steps = best_choices(safe_log(transition * emission[1:, None, :]))
    return Route(first.allowed, steps.allowed)


def fading(draw: Draw) -> Case:
    """Each choice is clear, but the product of the choices so far underflows."""
    parts = PROBABILITIES.parts(draw, draw.size(3, 5), draw.size(2, 3))
    parts[0] = np.vectorize(lambda value: float(f"{value}e-170"))(parts[0])
    return PROBABILITIES.case(parts)


def last_on_a_tie(emission: ndarray, transition: ndarray, start: ndarray) -> list[int]:
    path, before = [], start
    for row in emission:
        path.append(max((before[b] * row[b], b) for b in range(len(row)))[1])
        before = transition[path[-1]]
    return path


def choices_first(emission: ndarray, transition: ndarray, start: ndarray) -> ndarray:
    choices = (emission[:, None, :] * transition).argmax(axis=2)
    path = np.full(len(emission), (emission[0] * start).argmax())
    for t in range(1, len(path)):
        path[t] = choices[t, path[t - 1]]
    return path


_FROM = "transition[path[-1]]"
GREEDY_PATH = Exercise(
    greedy_path,
    cases=[*PROBABILITIES.all, fading],
    expect=any_greedy_path,
    wrong=[
        edit("no start", causes.NO_START, ("start * emission[0]", "emission[0]")),
        edit("no first emission", causes.NO_FIRST_EMISSION, ("start * emission[0]", "start")),
        edit("transposed", causes.TRANSPOSED, (_FROM, "transition[:, path[-1]]")),
        edit("no transitions", causes.NO_TRANSITIONS, (f"{_FROM} * ", "")),
        edit("no later emissions", "Emissions are left out after the first word.", (" * row", "")),
        edit(
            "always from the first tag",
            "Every transition is taken from the first word's tag, not from the tag just chosen.",
            (_FROM, "transition[path[0]]"),
        ),
        edit(
            "start at every word",
            "The start is used at every word, where the transition from the last choice belongs.",
            (_FROM, "start"),
        ),
        edit(
            "previous word's emission",
            "After the first word, each choice uses the emissions of the word before.",
            ("emission[1:]", "emission[:-1]"),
        ),
        edit(
            "first word twice",
            "The first word is tagged twice: once from the start, and again in the loop.",
            ("emission[1:]", "emission"),
        ),
        edit(
            "added",
            "The two factors are added, but probabilities multiply.",
            ("start * ", "start + "),
            (" * row", " + row"),
        ),
        edit(
            "not greedy",
            "It finds the best whole path, but a greedy decoder never goes back on a choice.",
            ("return path", "return viterbi(emission, transition, start, start**0)[0]"),
        ),
        rare(
            "running product",
            "Choices are scaled by the path's probability so far, and once that is 0 all tags tie.",
            ("    for row", "    so_far = (start * emission[0]).max()\n    for row"),
            (
                "        path.append(int(np.argmax(transition[path[-1]] * row)))",
                "        scores = so_far * transition[path[-1]] * row\n"
                "        path.append(int(scores.argmax())); so_far = scores.max()",
            ),
        ),
        rare(
            "best cell, not last choice",
            "Each transition is taken from the best tag of the word before by emission alone.",
            ("transition[path[-1]]", "transition[emission[len(path) - 1].argmax()]"),
        ),
        rare(
            "emissions alone",
            "Each word takes its largest emission, whatever the start and the transitions.",
            ("start * ", ""),
            ("transition[path[-1]] * ", ""),
        ),
    ],
    right=[last_on_a_tie, choices_first],
)
