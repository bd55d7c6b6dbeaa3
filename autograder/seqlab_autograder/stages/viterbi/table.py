"""One step of Viterbi, and the whole table."""

import numpy as np
from numpy import ndarray

from seqlab.checks.patterns import Close, Parts, Pattern
from seqlab_autograder.checks import (
    Case,
    Draw,
    Exercise,
    best_choices,
    counted,
    edit,
    rare,
    rewrite,
)
from seqlab_autograder.stages import lattice_causes as causes
from seqlab_autograder.stages import lattice_mistakes as shared
from seqlab_autograder.stages.lattices import PROBABILITIES, best_pointers
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.log_space import safe_log
from seqlab_solutions.viterbi import viterbi_step, viterbi_table


def step(draw: Draw, zeros: float = 0.0, exponent: int = 0, K: int = 0) -> Case:
    K = K or draw.size(1, 4)
    previous = [float(f"{value}e{exponent}") for value in draw.probabilities(K, zeros)]
    arguments = {
        "previous": np.array(previous),
        "transition": draw.probabilities((K, K), zeros),
        "word_emission": draw.probabilities(K, zeros),
    }
    traits = {
        "there is one tag": K == 1,
        "the input holds 0": not all(part.all() for part in arguments.values()),
        "probabilities are tiny": exponent,
    }
    return Case(arguments, counted(K, "tag"), traits, tied=zeros > 0)


def any_best_step(previous: ndarray, transition: ndarray, word_emission: ndarray) -> Pattern:
    candidates = (previous[:, None] * transition * word_emission).T
    return Parts(best=Close(floor=0), pointers=best_choices(safe_log(candidates)))


def all_at_once(previous: ndarray, transition: ndarray, word_emission: ndarray) -> tuple:
    candidates = transition.T * previous * word_emission[:, None]
    return candidates.max(axis=1), candidates.argmax(axis=1)


def in_lists(previous: ndarray, transition: ndarray, word_emission: ndarray) -> tuple:
    tags = range(len(previous))
    best, pointers = [0.0 for _ in tags], [-1 for _ in tags]
    for a in reversed(tags):
        for b in tags:
            if (candidate := previous[a] * transition[a][b] * word_emission[b]) > best[b]:
                best[b], pointers[b] = candidate, a
    return np.array(best), pointers


@rewrite(
    "compared without the emission",
    "A candidate without its emission is compared with a best so far that includes it.",
)
def unlike_compared(previous: ndarray, transition: ndarray, word_emission: ndarray) -> tuple:
    best, pointers = np.zeros(len(previous)), np.zeros(len(previous), dtype=int)
    for a, b in np.ndindex(transition.shape):
        if previous[a] * transition[a, b] > best[b]:
            best[b], pointers[b] = previous[a] * transition[a, b] * word_emission[b], a
    return best, pointers


_LARGEST, _WINNER = "candidates[pointers[b]]", "candidates.argmax()"
VITERBI_STEP = Exercise(
    viterbi_step,
    cases=[
        step,
        lambda draw: step(draw, zeros=0.3),
        step,
        lambda draw: step(draw, exponent=draw.choice([-40, -250])),
        repetitive(step, tied=True),
    ],
    large=[lambda draw: step(draw, K=12)],
    expect=any_best_step,
    wrong=[
        edit("transposed", causes.TRANSPOSED, ("transition[:, b]", "transition[b]")),
        edit("no emission", "The word's emission is left out.", (" * word_emission[b]", "")),
        edit("sum for max", causes.SUM_FOR_MAX, (_LARGEST, "candidates.sum()")),
        edit(
            "previous tag's emission",
            causes.PREVIOUS_TAGS_EMISSION,
            (" * word_emission[b]", ""),
            ("previous * ", "previous * word_emission * "),
        ),
        edit(
            "previous cell of the same tag",
            "Each candidate takes `previous` for the tag it arrives at, not the tag it comes from.",
            ("previous * ", "previous[b] * "),
        ),
        edit(
            "wrong axis",
            causes.WRONG_AXIS,
            ("previous * transition[:, b]", "previous[b] * transition[b]"),
        ),
        edit(
            "wrong axis, with the emission",
            causes.WRONG_AXIS,
            ("previous * transition[:, b]", "previous[b] * transition[b] * word_emission"),
            (" * word_emission[b]", ""),
        ),
        edit("always from the best cell", causes.FROM_BEST_CELL, (_WINNER, "previous.argmax()")),
        edit(
            "pointers ignore the transition",
            causes.POINTS_TO_BEST_CELL,
            (_WINNER, "previous.argmax()"),
            (_LARGEST, "candidates.max()"),
        ),
        edit(
            "best transition wins",
            "The winner is chosen by its transition alone, whatever `previous` holds.",
            (_WINNER, "transition[:, b].argmax()"),
        ),
        edit(
            "running best not reset",
            causes.NOT_RESET,
            ("for b in range(K):", "most = 0\n    for b in range(K):"),
            (_WINNER, "candidates.argmax() if candidates.max() > most else pointers[b - 1]"),
            (_LARGEST, "(most := max(most, candidates.max()))"),
        ),
        edit(
            "last candidate",
            "Each cell ends up with its last candidate, not its largest.",
            (_LARGEST, "candidates[-1]"),
        ),
        edit("integer table", causes.INTEGER_TABLE, ("np.zeros(K),", "np.zeros(K, int),")),
        edit(
            "added",
            causes.ADDED,
            ("previous * ", "previous + "),
            (" * word_emission", " + word_emission"),
        ),
        edit(
            "changes its arguments",
            "",
            ("return best,", "previous[:] = best\n    return previous,"),
        ),
        rare(
            "read while written",
            "New cells overwrite the previous ones while those are still being read.",
            ("np.zeros(K),", "(previous := previous.copy()),"),
        ),
        rare(
            "pointers ignore previous",
            "The pointers follow the largest transition alone, whatever `previous` holds.",
            (_WINNER, "transition[:, b].argmax()"),
            (_LARGEST, "candidates.max()"),
        ),
        rare(
            "pointers along the wrong axis",
            "The pointers pick the best tag to go to, not the best tag to come from.",
            (_WINNER, "transition[b].argmax()"),
            (_LARGEST, "candidates.max()"),
        ),
        rare(
            "within a tolerance",
            "Tiny candidates are taken to be equal, so the first of them wins.",
            (_WINNER, "np.isclose(candidates, candidates.max()).argmax()"),
        ),
        unlike_compared,
        rare(
            "pointers within a tolerance",
            "The pointer is found with a tolerance, so among tiny candidates the first wins.",
            (_WINNER, "np.isclose(candidates, candidates.max()).argmax()"),
            (_LARGEST, "candidates.max()"),
        ),
        rare(
            "emission of the winner",
            "The emission is that of the winning previous tag, not of the tag arrived at.",
            ("word_emission[b]", "word_emission[pointers[b]]"),
        ),
        rare(
            "no previous",
            "The candidates leave out `previous`, so no path builds up.",
            ("previous * ", ""),
        ),
        rare(
            "min for max",
            "Each cell keeps its smallest candidate, not its largest.",
            ("argmax", "argmin"),
        ),
        rare(
            "last tag never a candidate",
            "The last tag is never tried as the tag to come from.",
            (_WINNER, "candidates[: max(K - 1, 1)].argmax()"),
        ),
    ],
    right=[all_at_once, in_lists],
    equivalent={
        "best, pointers = (np.ones(K), np.zeros(K, dtype=int))": shared.OVERWRITTEN,
        "best, pointers = (np.zeros(K), np.ones(K, dtype=int))": shared.OVERWRITTEN,
    },
)


def any_best_table(*lattice: ndarray) -> Pattern:
    return Parts(table=Close(floor=0), pointers=best_pointers(*map(safe_log, lattice)))


def appending_rows(emission: ndarray, transition: ndarray, start: ndarray) -> tuple:
    rows = [(emission[0] * start, np.full(len(start), -1))]
    for word_emission in emission[1:]:
        rows.append(viterbi_step(rows[-1][0], transition, word_emission))
    return tuple(map(np.array, zip(*rows)))


def three_loops(emission: ndarray, transition: ndarray, start: ndarray) -> tuple:
    tags = range(len(start))
    table = [[start[b] * emission[0, b] for b in tags]]
    pointers = [[*tags]]
    for row in emission[1:]:
        best = [max((table[-1][a] * transition[a, b] * row[b], a) for a in tags) for b in tags]
        table.append([value for value, _ in best])
        pointers.append([a for _, a in best])
    return np.array(table), np.array(pointers)


# The step written out, so that the mistakes of stage 3's loop can be made in this one too.
UNFOLDED_STEP = (
    "table[t], pointers[t] = viterbi_step(table[t - 1], transition, emission[t])",
    """candidates = table[t - 1][:, None] * transition
        pointers[t] = candidates.argmax(axis=0)
        table[t] = candidates.max(axis=0) * emission[t]""",
)
TABLE_MISTAKES = shared.after(
    [UNFOLDED_STEP],
    [
        *shared.recurrence_mistakes("*"),
        *shared.maximum_mistakes("*"),
        rare(
            "rows rescaled",
            "Each row of the table is divided by its sum, so it no longer holds the probabilities "
            "of paths.",
            ("* emission[t]", "* emission[t]\n        table[t] /= table[t].sum() or 1"),
        ),
        rare(
            "gives up at a zero",
            "It stops at a row that holds a 0, but paths through the other tags go on.",
            ("* emission[t]", "* emission[t]\n        if not table[t].all():\n            break"),
        ),
    ],
)
VITERBI_TABLE = Exercise(
    viterbi_table,
    cases=[*PROBABILITIES.all, PROBABILITIES.beyond_any_floor],
    large=PROBABILITIES.large,
    expect=any_best_table,
    wrong=[
        *TABLE_MISTAKES,
        edit("changes its arguments", "", ("np.zeros(emission.shape),", "emission,")),
        edit(
            "pointers as floats",
            "The pointers hold floats, which cannot be used as indices.",
            (", dtype=int", ""),
        ),
    ],
    right=[appending_rows, three_loops],
    equivalent=shared.ANY_POINTERS,
)
