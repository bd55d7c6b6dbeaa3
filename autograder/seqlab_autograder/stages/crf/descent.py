"""Adagrad and the two penalties."""

import numpy as np

from seqlab_autograder.checks import Case, Close, Draw, Exercise, Parts, counted, edit
from seqlab_autograder.stages.crf import likelihood_mistakes
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.crf import adagrad_step, l2_penalty, soft_threshold

_AMOUNTS = (1.0, 0.5, 2.0, 0.1)


def _weights(draw: Draw) -> np.ndarray:
    return draw.scores((draw.size(1, 3), draw.size(1, 3)))


def _descent(draw: Draw, fresh: bool = False, idle: bool = False, scale: float = 1.0) -> Case:
    """A fresh run has no squares yet, and some weights that it has no gradient for."""
    weights = _weights(draw)
    gradient = scale * draw.scores(weights.shape)
    squares = draw.scores(weights.shape) ** 2
    if fresh:
        squares, gradient = 0 * squares, np.where(gradient > 2, 0, gradient)
    if idle:
        gradient[0] = 0
    return Case(
        {
            "weights": weights,
            "squares": squares,
            "gradient": gradient,
            "step": draw.choice(_AMOUNTS),
        },
        counted(weights.size, "weight"),
        {
            "a weight has had no gradient yet": not (squares + gradient**2).all(),
            "a gradient is 0": not gradient.all(),
            "a gradient is negative": gradient.min() < 0,
            "the gradient is tiny": scale < 1,
        },
    )


def _penalised(draw: Draw, each: bool = False, scale: float = 1.0, edges: bool = False) -> Case:
    """With `edges`, there are weights of 0, and of exactly the strength on each side of it."""
    weights, strength = scale * _weights(draw), scale * draw.choice([*_AMOUNTS, 0.0, 3])
    if edges:
        weights = np.array([draw.distinct([0.0, strength, -strength, 1.5 * strength], 4)])
    amount = np.abs(draw.scores(weights.shape)) if each else strength
    return Case(
        {"weights": weights, "strength": strength, "amount": amount},
        counted(weights.size, "weight"),
        {
            "a weight is negative": weights.min() < 0,
            "each weight has its own amount": each,
            "a weight is 0": not weights.all(),
            "the strength or amount is 0": not np.any(amount),
            "the weights are tiny": 0 < scale < 1,
        },
    )


def _unpenalised(draw: Draw) -> Case:
    weights = _weights(draw)
    traits = {"the strength or amount is 0": True}
    return Case({"weights": weights, "strength": 0.0}, counted(weights.size, "weight"), traits)


def weight_by_weight(
    weights: np.ndarray, squares: np.ndarray, gradient: np.ndarray, step: float
) -> tuple[np.ndarray, np.ndarray]:
    weights, squares = weights.copy(), squares.copy()
    for cell, slope in np.ndenumerate(gradient):
        squares[cell] += slope * slope
        weights[cell] -= step * slope / (squares[cell] ** 0.5 + 1e-8)
    return weights, squares


def through_rates(
    weights: np.ndarray, squares: np.ndarray, gradient: np.ndarray, step: float
) -> list[np.ndarray]:
    lengths = np.hypot(np.sqrt(squares), gradient)
    return [weights - gradient * (step / (1e-8 + lengths)), np.square(lengths)]


_ROOT, _GROW = "(np.sqrt(squares) + 1e-8)", "squares = squares + gradient**2"
ADAGRAD_STEP = Exercise(
    adagrad_step,
    cases=[
        _descent,
        repetitive(_descent),
        lambda draw: _descent(draw, fresh=True),
        lambda draw: _descent(draw, fresh=True, scale=1e-4),
        lambda draw: _descent(draw, idle=True),
        lambda draw: _descent(draw, fresh=True, scale=1e-9),
    ],
    expect=Parts(weights=Close(), squares=Close()),
    wrong=[
        edit(
            "no square root",
            "The step is divided by the sum of squares itself, not by its square root.",
            ("np.sqrt(squares)", "squares"),
        ),
        edit(
            "old squares",
            "The step is divided by the old squares, which lack this gradient's.",
            (_GROW, "old, squares = squares, squares + gradient**2"),
            ("np.sqrt(squares)", "np.sqrt(old)"),
        ),
        edit(
            "squares not summed",
            "The earlier squares are forgotten, so the steps never shrink.",
            ("squares + gradient", "gradient"),
        ),
        edit(
            "uphill",
            "The weights move along the gradient, which raises the loss.",
            ("weights - ", "weights + "),
        ),
        edit(
            "no small constant",
            "Nothing is added to the root, so a weight with no gradient yet meets 0 / 0.",
            (" + 1e-8", ""),
        ),
        edit(
            "constant under the root",
            "The 1e-8 is added under the square root; here it goes after it.",
            (_ROOT, "np.sqrt(squares + 1e-8)"),
        ),
        edit("changes its arguments", "", (_GROW, "squares += gradient**2")),
        edit(
            "gradient not squared",
            "The gradient is added to the squares without being squared.",
            ("gradient**2", "gradient"),
        ),
        edit(
            "old squares returned",
            "The step is right, but the squares come back without this gradient's.",
            ("), squares", "), squares - gradient**2"),
        ),
        edit(
            "one step for all",
            "All the weights share one sum of squares, but each needs its own.",
            ("gradient**2", "(gradient**2).sum()"),
        ),
        *likelihood_mistakes.ADAGRAD_STEP,
    ],
    right=[weight_by_weight, through_rates],
)


def through_the_norm(weights: np.ndarray, strength: float) -> tuple[np.floating, np.ndarray]:
    return 0.5 * strength * np.linalg.norm(weights) ** 2, weights * strength


def from_the_gradient(weights: np.ndarray, strength: float) -> tuple[float, list[list[float]]]:
    gradient = [[strength * weight for weight in row] for row in weights]
    return float(np.vdot(gradient, weights)) / 2, gradient


L2_PENALTY = Exercise(
    l2_penalty,
    cases=[
        _penalised,
        repetitive(_penalised),
        lambda draw: _penalised(draw, scale=0.001),
        _unpenalised,
    ],
    expect=Parts(penalty=Close(), gradient=Close()),
    wrong=[
        edit(
            "the other convention",
            "Both parts are twice too large: our penalty has a half, and its gradient no 2.",
            (" / 2", ""),
            ("strength * weights", "2 * strength * weights"),
        ),
        edit("no half", "The penalty lacks its factor of a half.", (" / 2", "")),
        edit(
            "gradient doubled",
            "The gradient has a factor of 2, which the penalty's half should cancel.",
            ("strength * weights", "2 * strength * weights"),
        ),
        edit(
            "norm not squared",
            "The penalty uses the length of the weights, not the square of their length.",
            (".sum()", ".sum() ** 0.5"),
        ),
        edit(
            "square of the sum",
            "The weights are summed and then squared, not squared and then summed.",
            ("(weights**2).sum()", "weights.sum() ** 2"),
        ),
        edit(
            "gradient halved",
            "The gradient keeps the penalty's half, which differentiating cancels.",
            ("strength * weights", "strength / 2 * weights"),
        ),
        edit(
            "gradient without the strength",
            "The gradient is not multiplied by the strength.",
            ("strength * weights", "1 * weights"),
        ),
        edit(
            "mean for sum", "The squared weights are averaged, not added up.", (".sum()", ".mean()")
        ),
        edit(
            "sizes for squares",
            "The penalty adds up the weights' sizes, as L1 does, not their squares.",
            ("(weights**2)", "abs(weights)"),
        ),
        *likelihood_mistakes.L2_PENALTY,
    ],
    right=[through_the_norm, from_the_gradient],
)


def by_clipping(weights: np.ndarray, amount: float | np.ndarray) -> np.ndarray:
    return weights - np.clip(weights, -amount, amount)


def case_by_case(weights: np.ndarray, amount: float | np.ndarray) -> np.ndarray:
    return np.select([weights > amount, weights < -amount], [weights - amount, weights + amount])


_SHRUNK = "np.maximum(np.abs(weights) - amount, 0)"
SOFT_THRESHOLD = Exercise(
    soft_threshold,
    cases=[
        _penalised,
        repetitive(_penalised),
        lambda draw: _penalised(draw, each=True),
        lambda draw: _penalised(draw, edges=True),
        lambda draw: _penalised(draw, scale=1e-6),
    ],
    wrong=[
        edit(
            "jumps across zero",
            "A weight smaller than the amount is carried past 0, where it should stop.",
            (_SHRUNK, "(np.abs(weights) - amount)"),
        ),
        edit(
            "hard threshold",
            "Small weights become 0, but the others are not moved.",
            (_SHRUNK, "np.abs(weights) * (np.abs(weights) > amount)"),
        ),
        edit("signs lost", "Negative weights come back positive.", ("np.sign(weights) * ", "")),
        edit(
            "negative weights cut",
            "Every negative weight becomes 0, however far from 0 it is.",
            ("np.abs(weights)", "weights"),
        ),
        edit(
            "negative weights pushed away",
            "The amount is subtracted from negative weights too, which moves them away from 0.",
            (f"np.sign(weights) * {_SHRUNK}", "(weights - amount) * (np.abs(weights) > amount)"),
        ),
        edit(
            "small weights kept",
            "A weight no larger than the amount is left as it was, but should become 0.",
            (_SHRUNK, "(np.abs(weights) - amount * (np.abs(weights) > amount))"),
        ),
        *likelihood_mistakes.SOFT_THRESHOLD,
    ],
    right=[by_clipping, case_by_case],
)
