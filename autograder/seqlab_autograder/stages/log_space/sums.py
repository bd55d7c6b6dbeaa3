"""Adding and dividing in log space."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy import ndarray

from seqlab_autograder.checks import Case, Draw, Exercise, edit
from seqlab_autograder.stages import lattice_causes as causes
from seqlab_autograder.stages.log_space.twists import (
    Twist,
    all_far,
    all_impossible,
    as_drawn,
    repeated,
    some_far,
    some_impossible,
)
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.log_space import log_normalise, logsumexp


def scores(draw: Draw, twist: Twist, axes: int) -> Case:
    values = draw.scores(tuple(draw.size(1, 4 if axes < 3 else 3) for _ in range(axes)))
    twist(draw, values)
    return _case(values)


def _case(values: ndarray) -> Case:
    values, axes = values.round(4), values.ndim
    finite = values[np.isfinite(values)]
    traits = {
        "the input holds -inf": finite.size < values.size,
        "the input holds large positive values": (finite > 100).any(),
        "the input holds very negative values": (finite < -100).any(),
        "values are far from 0": (np.abs(finite) > 100).any(),
        "the input has one axis": axes == 1,
        "the input has more than one axis": axes > 1,
        "the input has three axes": axes == 3,
    }
    return Case({"values": values, "scores": values}, f"shape {values.shape}", traits)


def one_sum_apart(draw: Draw) -> Case:
    """Of several sums, one is impossible or lies far below the others."""
    values, axis = draw.scores((draw.size(2, 3), draw.size(2, 3))), draw.choice([1, 0])
    (values if axis else values.T)[draw.integer(0, 1)] -= draw.choice([np.inf, 1000, np.inf])
    return _summed(_case(values), axis)


def a_sum(draw: Draw, twist: Twist, along_an_axis: bool) -> Case:
    axes = draw.choice([2, 2, 1, 3] if along_an_axis else [1, 2])
    case = scores(draw, twist, axes)
    axis = draw.choice([*range(axes), *range(-1, -axes - 1, -1)]) if along_an_axis else None
    return _summed(case, axis)


def _summed(case: Case, axis: int | None) -> Case:
    traits = {
        "`axis` is given": axis is not None,
        "`axis` is None": axis is None,
        "`axis` is 0": axis == 0,
        "`axis` is negative": axis is not None and axis < 0,
        "a sum holds nothing but -inf": np.isinf(case.arguments["values"]).all(axis).any(),
    }
    # Without an axis the call leaves it out, as callers do.
    arguments = {**case.arguments, "axis": axis} if axis is not None else case.arguments
    return replace(case, arguments=arguments, traits={**case.traits, **traits})


def pair_by_pair(values: ndarray, axis: int | None = None) -> ndarray:
    return np.logaddexp.reduce(values, axis=axis)


def sum_by_sum(values: ndarray, axis: int | None = None) -> ndarray | float:
    import math

    def one(row: np.ndarray) -> float:
        top = max(row)
        return top if top == -math.inf else top + math.log(sum(math.exp(x - top) for x in row))

    return one(values.ravel()) if axis is None else np.apply_along_axis(one, axis, values)


_PEAK = "values.max(axis=axis, keepdims=True)"
_SHIFT = "np.where(peak == -np.inf, 0.0, peak)"
_BACK = " + shift.squeeze(axis)"
_SUM = "safe_log(np.exp(values - shift).sum(axis=axis))"
_TWISTS = [as_drawn, all_far, some_far, some_impossible]
LOGSUMEXP = Exercise(
    logsumexp,
    cases=[
        *(
            partial(a_sum, twist=twist, along_an_axis=along)
            for twist in [*_TWISTS, all_impossible, repeated]
            for along in (False, True)
        ),
        repetitive(partial(a_sum, twist=as_drawn, along_an_axis=False)),
        one_sum_apart,
        one_sum_apart,
    ],
    wrong=[
        edit("no shift", causes.NO_SHIFT, (_SHIFT, "np.zeros_like(peak)")),
        edit("shift not added back", "The shift is taken out but never put back.", (_BACK, "")),
        edit("NaN for all -inf", causes.NAN_FOR_IMPOSSIBLE, (_SHIFT, "peak")),
        edit(
            "NaN for one impossible sum",
            "An input of nothing but -inf is handled, but not one such sum among others: there "
            "-inf minus -inf gives NaN.",
            (_SHIFT, f"{_SHIFT} if np.isinf(peak).all() else peak"),
        ),
        edit(
            "one shift for all", causes.ONE_SHIFT, (_PEAK, f"np.full_like({_PEAK}, values.max())")
        ),
        edit(
            "axis ignored",
            "`axis` is ignored: everything is summed into one number.",
            ("peak = ", "axis = None\n    peak = "),
        ),
        edit(
            "axis 0 taken for None",
            "An `axis` of 0 is treated like None. Both are false, but 0 is a real axis.",
            ("peak = ", "axis = axis or None\n    peak = "),
        ),
        edit(
            "always the last axis",
            "Whichever `axis` is given, the sum runs over the last one.",
            ("peak = ", "axis = None if axis is None else -1\n    peak = "),
        ),
        edit(
            "summed axis kept",
            "The axis that was summed over is still there, with length 1.",
            (f"axis=axis)){_BACK}", "axis=axis, keepdims=True)) + shift"),
        ),
        edit(
            "summed axis kept when given",
            "The axis that was summed over is still there, with length 1.",
            (
                f"axis=axis)){_BACK}",
                "axis=axis, keepdims=True)) + shift\n"
                "    return kept.item() if axis is None else kept",
            ),
            ("return safe_log", "kept = safe_log"),
        ),
        edit(
            "shift keeps its axis",
            "The shift that is added back still has the summed axis, so it is broadcast against "
            "the sums into the wrong shape.",
            (_BACK, " + shift"),
        ),
        edit(
            "every short axis dropped",
            "Every axis of length 1 is dropped from the result, not only the one summed over.",
            (f"{_SUM}{_BACK}", f"({_SUM}{_BACK}).squeeze()"),
        ),
        edit(
            "shift along the wrong axis",
            "The maxima lose their axis before they are subtracted, so they line up with the "
            "wrong axis of the values.",
            ("values - shift", "values - shift.squeeze(axis)"),
        ),
        edit(
            "shifted by the smallest",
            "The shift is the smallest value, so the largest can still overflow.",
            ("values.max(", "values.min("),
        ),
        edit(
            "shift at least 0",
            "The shift is never below 0, so very negative values still underflow.",
            (_SHIFT, "np.maximum(peak, 0)"),
        ),
        edit(
            "0 for all -inf",
            "A sum of nothing but -inf comes out as 0, which in log space means certain.",
            (f"{_SUM}{_BACK}", f"np.nan_to_num({_SUM}{_BACK}, neginf=0)"),
        ),
        edit(
            "small number added",
            causes.SMALL_FOR_ZERO,
            (".sum(axis=axis)", ".sum(axis=axis) + 1e-300"),
        ),
        edit("no log", "The log of the shifted sum is never taken.", ("safe_log(", "(")),
        edit("mean for sum", "The exponentials are averaged, not summed.", (".sum(", ".mean(")),
        edit(
            "only the maximum",
            "It gives the largest value, and the others add nothing to it.",
            (".sum(", ".max("),
        ),
        edit(
            "changes its arguments",
            "",
            ("values - shift", "np.subtract(values, shift, out=values)"),
        ),
    ],
    right=[pair_by_pair, sum_by_sum],
    equivalent={
        f"shift = np.where(peak == -np.inf, {shift}, peak)": "-inf stays -inf under any shift."
        for shift in (1.0, -1.0)
    },
)


def rows(draw: Draw, twist: Twist, axes: int) -> Case:
    case = scores(draw, twist, axes)
    draw.require(np.isfinite(case.arguments["scores"]).any(axis=-1).all())
    return case


def row_by_row(scores: ndarray) -> ndarray:
    if scores.ndim == 1:
        return scores - logsumexp(scores)
    return np.array([log_normalise(row) for row in scores])


def shifted_first(scores: ndarray) -> ndarray:
    shifted = scores - scores.max(axis=-1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True))


_TOTAL = "logsumexp(scores, axis=-1)[..., None]"
LOG_NORMALISE = Exercise(
    log_normalise,
    cases=[
        *(partial(rows, twist=twist, axes=axes) for twist in _TWISTS for axes in (1, 2)),
        repetitive(partial(rows, twist=as_drawn, axes=2)),
    ],
    wrong=[
        edit(
            "one total for all rows",
            "The whole array is normalised together, but each row must sum to 1 by itself.",
            (_TOTAL, "logsumexp(scores)"),
        ),
        edit(
            "down the columns",
            "The columns are normalised, not the rows.",
            (_TOTAL, "logsumexp(scores, axis=0)"),
        ),
        edit(
            "totals along the wrong axis",
            "The rows' totals are lined up with the columns: they need an axis of length 1.",
            ("[..., None]", ""),
        ),
        edit(
            "divided",
            "The scores are divided by the total, but in log space dividing is subtracting.",
            ("scores - ", "scores / "),
        ),
        edit(
            "maximum for total",
            "The largest score is subtracted, where the log of the row's total belongs.",
            ("logsumexp(scores, axis=-1)", "scores.max(axis=-1)"),
        ),
        edit(
            "sum of the scores",
            "The plain sum of the scores is subtracted, which is the log of a product, not a sum.",
            ("logsumexp(scores, axis=-1)", "scores.sum(axis=-1)"),
        ),
        edit(
            "no shift",
            causes.NO_SHIFT,
            ("logsumexp(scores, axis=-1)", "np.log(np.exp(scores).sum(axis=-1))"),
        ),
        edit(
            "normalised as probabilities",
            causes.NO_SHIFT,
            (f"scores - {_TOTAL}", "np.log(np.exp(scores) / np.exp(scores).sum(-1)[..., None])"),
        ),
        edit(
            "log of the softmax",
            "It leaves log space and comes back, so a very unlikely entry underflows to -inf.",
            (f"scores - {_TOTAL}", f"np.log(np.exp(scores - {_TOTAL}))"),
        ),
        edit(
            "probabilities returned",
            "It returns probabilities, not their logs.",
            (f"scores - {_TOTAL}", f"np.exp(scores - {_TOTAL})"),
        ),
        edit("changes its arguments", "", (f"scores - {_TOTAL}", f"scores.__isub__({_TOTAL})")),
    ],
    right=[row_by_row, shifted_first],
)
