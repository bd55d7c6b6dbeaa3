"""From counts to probabilities, with and without add-alpha."""

import numpy as np

from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit, rare, rewrite
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.estimation import (
    add_alpha,
    maximum_likelihood,
)

ALPHAS = (1.0, 0.5, 2.0, 0.1, 0.01, 0.3, 0.0001, 7.0, 2)


def table(draw: Draw, square: bool = False, empty_row: bool = False, unit: float = 1.0) -> Case:
    """Counts in steps of `unit`, whose type they take."""
    rows = draw.size(1, 4)
    outcomes = rows if square else draw.size(1, 5)
    counts = np.array([draw.several((0, 1, 2, 3, 7, 40), outcomes) for _ in range(rows)]) * unit
    if empty_row:
        counts[draw.integer(0, rows - 1)] = 0
    totals = counts.sum(axis=1)
    return Case(
        {"counts": counts, "alpha": draw.choice(ALPHAS)},
        f"{counted(rows, 'row')}, {counted(outcomes, 'outcome')}",
        {
            "a row's total is 0": (totals == 0).any(),
            "a row's total is between 0 and 1": ((totals > 0) & (totals < 1)).any(),
            "the counts are tiny": unit < 1e-6,
            "there is one row or one outcome": 1 in counts.shape,
            "the counts are integers": isinstance(unit, int),
            "the table is not square": rows != outcomes,
        },
    )


_TABLES = [
    table,
    repetitive(table),
    lambda draw: table(draw, square=True),
    lambda draw: table(draw, unit=1),
    lambda draw: table(draw, unit=1, empty_row=draw.chance(0.5)),
    lambda draw: table(draw, unit=draw.choice((1e-20, 10**8))),
    lambda draw: table(draw, empty_row=True),
    lambda draw: table(draw, unit=draw.choice((0.125, 0.01))),
]
_COLUMNS = "Each column is made to sum to 1, where each row should."
_GRAND_TOTAL = "The whole table is made to sum to 1, where each row should."
LINED_UP = "The rows' totals are lined up with the columns, as a vector of shape (rows,) is."
_NO_FRACTIONS = "With integer counts, it tries to store fractions in an array of integers."
_TRUNCATED = "With integer counts the result is an integer array, which cuts the fractions off."


def row_by_row(counts: np.ndarray) -> np.ndarray:
    return np.array([[n / sum(row) if n else 0 for n in row] for row in counts.tolist()])


def mending_nan(counts: np.ndarray) -> np.ndarray:
    return np.nan_to_num((counts.T / counts.sum(axis=1)).T)


@rewrite("changes its arguments")
def divided_in_place(counts: np.ndarray) -> np.ndarray:
    shares = np.asarray(counts, dtype=float)
    for row in shares:
        row /= row.sum() or 1
    return shares


_GUARDED = "A small number guards the division, so a row can sum to less than 1. Only 0 needs care."
_SAFE = "np.where(totals > 0, totals, 1)"

MAXIMUM_LIKELIHOOD = Exercise(
    maximum_likelihood,
    cases=_TABLES,
    wrong=[
        edit("down the columns", _COLUMNS, ("axis=1", "axis=0")),
        edit("grand total", _GRAND_TOTAL, ("axis=1, ", "")),
        edit("totals lined up with columns", LINED_UP, (", keepdims=True", "")),
        edit(
            "empty row",
            "A row of zeros is divided by its total, and 0 / 0 is NaN.",
            (_SAFE, "totals"),
        ),
        edit(
            "empty row made uniform",
            "A row of zeros gets equal probabilities, but should stay all zeros.",
            (f"counts / {_SAFE}", "np.where(totals > 0, counts / totals, 1 / counts.shape[1])"),
        ),
        edit(
            "small totals",
            "A total below 1 is treated as 1, but fractional counts must be scaled up too.",
            (_SAFE, "np.maximum(totals, 1)"),
        ),
        edit(
            "integer table",
            _TRUNCATED,
            (f"counts / {_SAFE}", f"(counts / {_SAFE}).astype(counts.dtype)"),
        ),
        edit(
            "largest for total",
            "Each row is divided by its largest count, not by its total.",
            ("counts.sum", "counts.max"),
        ),
        divided_in_place,
        edit(
            "fractions into integers",
            _NO_FRACTIONS,
            (f"counts / {_SAFE}", f"np.divide(counts, {_SAFE}, out=np.zeros_like(counts))"),
        ),
        *(
            edit(
                f"{tiny} added",
                _GUARDED,
                (_SAFE, f"(totals + {tiny})"),
            )
            for tiny in ("1e-6", "1e-8", "1e-9", "1e-10", "1e-12")
        ),
        *(
            rare(
                f"totals at least {tiny}",
                _GUARDED,
                (_SAFE, f"np.maximum(totals, {tiny})"),
            )
            for tiny in ("1e-12", "1e-15")
        ),
        rare(
            "empty rows dropped",
            "A row of zeros is dropped, but should stay in the table.",
            ("return counts /", "return (counts /"),
            ("totals, 1)", "totals, 1))[counts.any(axis=1)]"),
        ),
    ],
    right=[row_by_row, mending_nan],
    equivalent={"return counts / np.where(totals > 0, totals, 2)": "only zeros are divided by it"},
)


def through_maximum_likelihood(counts: np.ndarray, alpha: float) -> np.ndarray:
    return maximum_likelihood(counts + alpha)


def with_loops(counts: np.ndarray, alpha: float) -> np.ndarray:
    smoothed = np.empty(counts.shape)
    for i, row in enumerate(counts):
        for j, count in enumerate(row):
            smoothed[i][j] = (count + alpha) / (sum(row) + len(row) * alpha)
    return smoothed


@rewrite("changes its arguments")
def added_in_place(counts: np.ndarray, alpha: float) -> np.ndarray:
    counts = np.asarray(counts, dtype=float)
    counts += alpha
    return counts / counts.sum(axis=1, keepdims=True)


ADD_ALPHA = Exercise(
    add_alpha,
    cases=_TABLES,
    wrong=[
        edit(
            "not added below",
            "α is added to the counts but not to their total, so a row sums to more than 1.",
            (" + alpha * outcomes", ""),
        ),
        edit(
            "added once below",
            "The total grows by one α, but every outcome in the row has gained one.",
            ("alpha * outcomes", "alpha"),
        ),
        edit(
            "outcomes without alpha",
            "The total grows by the number of outcomes, as if each had gained 1 and not α.",
            ("alpha * outcomes", "outcomes"),
        ),
        edit(
            "added twice below",
            "The total gains α for each outcome twice, as when the counts have it already.",
            ("alpha * outcomes", "2 * alpha * outcomes"),
        ),
        edit(
            "not added above",
            "α is added to the total but not to the counts, so the zeros stay.",
            ("(counts + alpha)", "counts"),
        ),
        edit(
            "one added above",
            "Each count gains 1, whatever α is.",
            ("(counts + alpha)", "(counts + 1)"),
        ),
        edit(
            "only zeros smoothed",
            "Only the zeros get α, but every outcome should.",
            ("(counts + alpha)", "np.where(counts == 0, alpha, counts)"),
            ("alpha * outcomes", "alpha * (counts == 0).sum(axis=1, keepdims=True)"),
        ),
        edit(
            "rows for outcomes",
            "The total gains α for each row of the table (each tag), not for each outcome.",
            ("shape[1]", "shape[0]"),
        ),
        edit(
            "cells for outcomes",
            "The total gains α for each cell of the whole table, not for each in its own row.",
            ("shape[1]", "size"),
        ),
        edit(
            "an outcome too many",
            "The total gains α for one outcome more than the row has.",
            ("shape[1]", "shape[1] + 1"),
        ),
        edit(
            "an outcome too few",
            "The total gains α for one outcome fewer than the row has: UNKNOWN is one too.",
            ("shape[1]", "shape[1] - 1"),
        ),
        edit(
            "alpha fixed at 1",
            "It adds 1, whatever α is.",
            ("outcomes = counts.shape[1]", "outcomes, alpha = counts.shape[1], 1"),
        ),
        edit("down the columns", _COLUMNS, ("axis=1", "axis=0"), ("shape[1]", "shape[0]")),
        edit("column totals", "The totals are of the columns, not the rows.", ("axis=1", "axis=0")),
        edit("grand total", _GRAND_TOTAL, ("axis=1, ", ""), ("shape[1]", "size")),
        edit("totals lined up with columns", LINED_UP, (", keepdims=True", "")),
        edit(
            "integer table",
            _TRUNCATED,
            ("return (", "return (("),
            ("* outcomes)", "* outcomes)).astype(counts.dtype)"),
        ),
        added_in_place,
        edit(
            "fractions into integers",
            _NO_FRACTIONS,
            ("(counts + alpha)", "np.add(counts, alpha, out=counts.copy())"),
        ),
        edit(
            "numerator not bracketed",
            "Only α is divided by the total: division binds more tightly than addition.",
            ("(counts + alpha)", "counts + alpha"),
        ),
        edit(
            "denominator not bracketed",
            "The outcomes' α is added to the quotient, not to the total below the line.",
            ("/ (counts", "/ counts"),
            ("* outcomes)", "* outcomes"),
        ),
        rare(
            "alpha cut down",
            "With integer counts, α is stored as an integer and loses its fraction.",
            ("    outcomes =", "    alpha = counts.dtype.type(alpha)\n    outcomes ="),
        ),
        rare(
            "seen outcomes only",
            "The total gains α only for the outcomes that the row has seen.",
            ("counts.shape[1]", "(counts > 0).sum(axis=1, keepdims=True)"),
        ),
        rare(
            "shares smoothed",
            "α is added to each row's shares, where it should be added to its counts.",
            ("    outcomes =", "    counts = maximum_likelihood(counts)\n    outcomes ="),
        ),
        rare(
            "empty row left",
            "A row of zeros stays zeros, but with α it has equal probabilities.",
            ("(counts + alpha)", "(counts + alpha * counts.any(axis=1, keepdims=True))"),
        ),
        rare(
            "alpha shared out",
            "One α is shared among a row's outcomes, but each should get a whole α.",
            ("(counts + alpha)", "(counts + alpha / outcomes)"),
            ("alpha * outcomes", "alpha"),
        ),
        rare(
            "alpha cut down, then shares",
            "With integer counts, α is stored as an integer and loses its fraction.",
            (
                "    outcomes =",
                "    return maximum_likelihood(counts + np.full_like(counts, alpha))\n"
                "    outcomes =",
            ),
        ),
    ],
    right=[through_maximum_likelihood, with_loops],
)
