"""Sentences in which a rival path runs the gold one close."""

from dataclasses import replace

from seqlab_autograder.checks import Case, Draw
from seqlab_autograder.stages.perceptron import cases
from seqlab_solutions.crf import cost_augmented_path, hamming_cost, hinge_loss
from seqlab_solutions.perceptron import (
    perceptron_update,
    predict_path,
)


def close_race(draw: Draw, T: int | None = None, odd: bool = False) -> Case:
    """Weights so small that a cost of 1 a word often decides."""
    case = cases.sentence(draw, T, odd=odd)
    return cases.with_arguments(case, weights=case.arguments["weights"] / draw.choice([2, 4]))


def cost_decides(draw: Draw) -> Case:
    """Weights so near 0 that the cost changes the winner."""
    case = cases.sentence(draw, T=draw.size(2, 5), K=draw.size(2, 3))
    ids, gold, weights = (
        case.arguments["ids"],
        case.arguments["gold"],
        case.arguments["weights"] / 8,
    )
    draw.require(cost_augmented_path(ids, gold, weights) != predict_path(ids, weights))
    return cases.with_arguments(case, weights=weights)


def _narrow_lead(draw: Draw) -> Case:
    """The gold path is ahead, but by less than the margin."""
    case = close_race(draw, T=draw.size(2, 5))
    ids, gold, rival, weights = map(case.arguments.__getitem__, ("ids", "gold", "rival", "weights"))
    draw.require(0.01 < hinge_loss(ids, gold, rival, weights) < hamming_cost(gold, rival) - 0.01)
    return case


def _look_alikes(draw: Draw) -> Case:
    """Two different paths with the same global features."""
    case = cases.sentence(draw, T=4)
    same_words = case.arguments["ids"][:1] * 4
    a, b = draw.distinct(range(case.arguments["n_tags"]), 2)
    case = cases.with_arguments(case, ids=same_words, gold=[a, b, a, a], rival=[a, a, b, a])
    return replace(case, traits={})


def _with_margin(draw: Draw, case: Case) -> Case:
    ids, gold, rival, weights = map(case.arguments.__getitem__, ("ids", "gold", "rival", "weights"))
    difference = perceptron_update(ids, gold, rival, weights.shape[1], 1.0)
    traits = {
        **case.traits,
        "the rival is the gold path": rival == gold,
        "the paths have the same features": not difference,
        "the margin is already met": not hinge_loss(ids, gold, rival, weights),
    }
    cap = draw.choice([10.0, 1.0, 0.5, 0.1, 100])
    return replace(cases.with_arguments(case, cap=cap), traits=traits)


CONTESTS = (
    lambda draw: _with_margin(draw, cases.sentence(draw)),
    lambda draw: _with_margin(draw, close_race(draw, T=draw.size(2, 6))),
    lambda draw: _with_margin(draw, close_race(draw, odd=True)),
    lambda draw: _with_margin(draw, _look_alikes(draw) if draw.chance(0.7) else close_race(draw)),
    lambda draw: _with_margin(draw, _narrow_lead(draw)),
)
