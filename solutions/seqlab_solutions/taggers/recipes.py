"""How each linear model is trained. The settings were chosen on dev splits."""

from dataclasses import replace

from seqlab_solutions.taggers import losses
from seqlab_solutions.taggers.learning import Recipe

_NOISY = Recipe(losses.best_rival, epochs=8, dropout=0.15, word_dropout=0.25)
_SMOOTH = replace(_NOISY, step=0.1, adagrad=True, cost=3.0, miss_cost=4.0, negligible=0.02)

RECIPES = {
    "window": replace(_SMOOTH, loss=losses.logistic),
    # The step only sets the scale of the scores; a power of two keeps their ties exact.
    "perceptron": replace(_NOISY, step=1 / 32),
    "mira": replace(_NOISY, loss=losses.mira, cost=1.0, miss_cost=1.0),
    "hinge": replace(_SMOOTH, cost=8.0),
    "crf": replace(_SMOOTH, loss=losses.likelihood),
}
