"""How each linear model is trained. The settings were chosen on dev splits."""

from dataclasses import replace

from seqlab_solutions.taggers import losses
from seqlab_solutions.taggers.learning import Recipe
from seqlab_solutions.taggers.optimisers import Adagrad, Averaged

# The perceptron's step only sets the scale of its scores; a power of two keeps their ties exact.
_PERCEPTRON = Recipe(losses.best_rival, Averaged, 1 / 32, epochs=8, dropout=0.1, word_dropout=0.3)
_CRF = replace(
    _PERCEPTRON, loss=losses.likelihood, optimiser=Adagrad, step=0.14, cost=3.0, negligible=0.02
)

RECIPES = {
    "window": replace(_CRF, loss=losses.logistic),
    "perceptron": _PERCEPTRON,
    "mira": replace(_PERCEPTRON, loss=losses.mira, step=1.0, cost=1.0),
    "hinge": replace(_CRF, loss=losses.best_rival, cost=8.0),
    "crf": _CRF,
}

# Spans are few and their words mostly new, so a model must memorise less and dare more.
_SPAN_CRF = replace(_CRF, step=0.05, cost=1.0, miss_cost=4.0, dropout=0.4, word_dropout=0.5)

SPAN_RECIPES = {
    "window": replace(_SPAN_CRF, loss=losses.logistic),
    "perceptron": _PERCEPTRON,
    "mira": replace(RECIPES["mira"], miss_cost=2.0),
    "hinge": replace(_SPAN_CRF, loss=losses.best_rival, cost=2.0),
    "crf": _SPAN_CRF,
}
