"""One training loop for all the linear taggers: mini-batches, dropout and sparse steps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seqlab_solutions.taggers.batches import Batch
from seqlab_solutions.taggers.features import sum_rows
from seqlab_solutions.taggers.lattice import Chain
from seqlab_solutions.taggers.losses import Gradient, Loss
from seqlab_solutions.taggers.optimisers import Adagrad, Averaged

# Told the number of batches done, and the number in all.
Progress = Callable[[int, int], None]

_MASK_PLACES = 20_000


@dataclass(frozen=True)
class Recipe:
    """How a linear model is trained."""

    loss: Loss
    optimiser: type[Averaged | Adagrad]
    step: float
    epochs: int
    cost: float = 0.0  # of a wrong tag, added to its score in training
    miss_cost: float = 0.0  # more for O on a word that is in a span
    dropout: float = 0.0  # the chance that a feature is hidden from a token
    word_dropout: float = 0.0  # the chance that all those which memorise its word are
    negligible: float = 0.0  # a token's gradient for a tag moves no weight if it is this small


class Learner:
    """The feature weights and the chain's, in training."""

    def __init__(self, n_rows: int, n_tags: int, recipe: Recipe, outside: int | None) -> None:
        self._recipe, self._n_tags = recipe, n_tags
        self._features = recipe.optimiser((n_rows, n_tags), recipe.step)
        self._chain = recipe.optimiser((n_tags + 1, n_tags + 1), recipe.step)
        self._costs = np.full((n_tags, n_tags), recipe.cost, np.float32)
        if outside is not None:
            self._costs[:, outside] += recipe.miss_cost
        np.fill_diagonal(self._costs, 0)

    def learn(self, batch: Batch, elapsed: float) -> None:
        emission = sum_rows(self._features.now, batch.rows)
        emission *= np.float32(1 / (1 - self._recipe.dropout))
        emission += self._costs.take(batch.gold, axis=0)
        gradient = self._recipe.loss(emission, Chain.from_table(self._chain.now), batch)
        self._descend(gradient, batch.rows, elapsed)

    def _descend(self, gradient: Gradient, rows: np.ndarray, elapsed: float) -> None:
        cells = np.flatnonzero(gradient.chain)
        self._chain.descend(cells, gradient.chain.take(cells).astype(np.float32), elapsed)
        # Most tokens are soon right by a wide margin, so few gradients are worth spreading.
        worthwhile = np.flatnonzero(np.abs(gradient.emission) > self._recipe.negligible)
        tokens, tags = np.divmod(worthwhile, self._n_tags)
        cells = rows.take(tokens, axis=1).astype(np.intp) * self._n_tags + tags
        values = np.tile(gradient.emission.take(worthwhile).astype(np.float32), len(rows))
        self._features.descend(cells.ravel(), values, elapsed)
        self._features.now[0] = 0

    def finish(self) -> tuple[np.ndarray, np.ndarray]:
        """The final feature weights and chain table."""
        weights = self._features.finish()
        weights[0] = 0
        return weights, self._chain.finish()


def run_epochs(
    learner: Learner,
    batches: list[Batch],
    recipe: Recipe,
    memorising: np.ndarray,
    random: np.random.RandomState,
    progress: Progress,
) -> None:
    """Show each batch once an epoch. `memorising` marks the templates that word dropout hides."""
    # One long random mask, entered at a random place, costs far less than a new one a batch.
    places = _MASK_PLACES + max(len(batch.gold) for batch in batches)
    shown = random.random_sample((len(memorising), places)) >= recipe.dropout
    shown[memorising] &= random.random_sample(places) >= recipe.word_dropout
    order = np.concatenate([random.permutation(len(batches)) for _ in range(recipe.epochs)])
    for clock, (b, first) in enumerate(zip(order, random.randint(_MASK_PLACES, size=len(order)))):
        batch = batches[b]
        rows = batch.rows * shown[:, first : first + len(batch.gold)]
        learner.learn(Batch(batch.packing, rows, batch.gold), clock / len(order))
        progress(clock + 1, len(order))
