"""Random sentences under a linear model, for stages 5 and 8."""

from dataclasses import replace

import numpy as np

from seqlab_autograder.checks import Case, Draw, best_paths, counted
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.window.cases import feature_traits
from seqlab_solutions.perceptron import global_features, linear_lattice, perceptron_epoch

Ids = list[list[int]]
Cells = dict[tuple[int, int], float]
Examples = list[tuple[Ids, list[int]]]
_STEPS = (1.0, 0.5, 2.0, 0.1)


def _ids(draw: Draw, T: int, rows: range, odd: bool) -> Ids:
    """An odd sentence may have words with no features, or with one feature twice."""
    if odd:
        return [draw.several(rows, draw.size(0, 3)) for _ in range(T)]
    return [draw.distinct(rows, draw.size(1, min(2, len(rows)))) for _ in range(T)]


def sentence(
    draw: Draw, T: int | None = None, K: int | None = None, odd: bool = False, scale: int = 1
) -> Case:
    """A sentence, its weights, its gold path, and another path that goes by several names."""
    T, K = T or draw.size(1, 5), K or draw.size(2, 4)
    rows = range(K + 2, K + 2 + draw.size(1, 3))
    ids, gold = _ids(draw, T, rows, odd), draw.several(range(K), T)
    other = [draw.integer(0, K - 1) if draw.chance(0.7) else tag for tag in gold]
    weights = scale * draw.scores((rows.stop, K))
    return Case(
        {
            **dict.fromkeys(("path", "predicted", "rival"), other),
            **{"ids": ids, "gold": gold, "weights": weights, "n_tags": K},
        },
        f"{counted(T, 'word')}, {counted(K, 'tag')}",
        {
            **feature_traits(ids),
            "there is one word": T == 1,
            "there is more than one word": T > 1,
            "there is one tag": K == 1,
            "the numbers of words and tags differ": T != K,
            "a score is far from 0": scale > 1,
        },
    )


SENTENCES = (
    sentence,
    lambda draw: sentence(draw, T=draw.size(3, 6)),
    lambda draw: sentence(draw, odd=True),
    lambda draw: sentence(draw, T=1, K=draw.size(1, 3)),
)
REPETITIVE = repetitive(lambda draw: sentence(draw, odd=True))
# The first has a million paths: enough to stop an answer that lists them, and no more.
LONG_SENTENCES = (lambda draw: sentence(draw, T=10, K=4), lambda draw: sentence(draw, T=60, K=3))


def with_arguments(case: Case, **arguments: object) -> Case:
    return replace(case, arguments={**case.arguments, **arguments})


def with_impossible_cells(draw: Draw) -> Case:
    """Some weights are -inf, as an HMM's are, but none that the gold path uses."""
    case = sentence(draw, odd=True)
    ids, gold, weights, K = (case.arguments[name] for name in ("ids", "gold", "weights", "n_tags"))
    used = global_features(ids, gold, K)
    for cell in np.ndindex(weights.shape):
        if cell not in used and draw.chance(0.4):
            weights[cell] = -np.inf
    traits = {**case.traits, "a weight is -inf": np.isinf(weights).any()}
    return replace(case, traits=traits, tied=True)


def near_miss(draw: Draw) -> Case:
    """A longer sentence whose two paths share cells, and differ at one word or at none."""
    case = sentence(draw, T=draw.size(1, 7), K=2, odd=True)
    predicted = list(case.arguments["gold"])
    predicted[draw.integer(0, len(predicted) - 1)] = draw.integer(0, 1)
    traits = {**case.traits, "the two paths are the same": predicted == case.arguments["gold"]}
    step = draw.choice((1, 0.25, 0.001))
    return with_arguments(replace(case, traits=traits), predicted=predicted, step=step)


def two_paths(draw: Draw, odd: bool = False) -> Case:
    return with_arguments(sentence(draw, odd=odd), step=draw.choice(_STEPS))


def _cells(draw: Draw, shape: tuple[int, int], fewest: int, most: int) -> Cells:
    places = [(row, tag) for row in range(shape[0]) for tag in range(shape[1])]
    chosen = draw.distinct(places, draw.size(fewest, min(most, len(places))))
    return {cell: draw.choice([1.0, -1.0, 2.0, -3.0, 0.5]) for cell in chosen}


def sparse_vector(draw: Draw, fewest: int = 1, most: int = 6) -> Case:
    shape = draw.size(1, 6), draw.size(1, 3)
    counts = _cells(draw, shape, fewest, most)
    return Case(
        {"counts": counts, "weights": draw.scores(shape)},
        counted(len(counts), "count"),
        {
            "there are no counts": not counts,
            "a count is a fraction": any(count % 1 for count in counts.values()),
            "a count is negative": any(count < 0 for count in counts.values()),
        },
    )


def hmm(draw: Draw, zeros: float = 0.0, square: bool = False, tiny: bool = False) -> Case:
    K = draw.size(1, 3)
    V = K if square else draw.size(1, 4)
    shapes = {"lexicon": (K, V), "transition": (K, K), "start": (K,), "stop": (K,)}
    tables = {name: draw.probabilities(shape, zeros) for name, shape in shapes.items()}
    if tiny:
        draw.choice([*tables.values()]).flat[0] = draw.choice([1e-20, 1e-305])
    traits = {
        "a probability is tiny": tiny,
        "a probability is 0": not all(table.all() for table in tables.values()),
        "the numbers of words and tags differ": V != K,
    }
    return Case(tables, f"{counted(V, 'word')}, {counted(K, 'tag')}", traits)


def training_run(draw: Draw, fewest: int = 2, most: int = 4, odd: bool = False) -> Case:
    """Examples for an epoch in which no two paths ever tie for best."""
    K = draw.size(2, 3)
    rows = range(K + 2, K + 2 + draw.size(1, 3))
    weights, step = draw.scores((rows.stop, K)), draw.choice(_STEPS)
    examples: Examples = []
    now, was_right = weights, False
    for _ in range(draw.size(fewest, most)):
        T = draw.size(1, 3)
        fresh = not examples or not draw.chance(0.4)
        ids, gold = (_ids(draw, T, rows, odd), draw.several(range(K), T)) if fresh else examples[-1]
        best = best_paths(*linear_lattice(ids, now))
        draw.require(best.first.sum() + best.steps.sum() == len(ids))
        examples.append((ids, gold))
        now, (update,) = perceptron_epoch([(ids, gold)], now, step)
        was_right = was_right or not update
    return Case(
        {"examples": examples, "weights": weights, "step": step},
        f"{counted(len(examples), 'sentence')}, {counted(K, 'tag')}",
        {
            "there are no examples": not examples,
            "there is more than one example": len(examples) > 1,
            "a sentence is tagged rightly": was_right,
        },
        tied=draw.rounded,  # a wrong answer's weights go their own way, and may meet a tie
    )


def history(draw: Draw, fewest: int = 1, from_zero: bool = False) -> Case:
    """Weights and their updates, of which each has at least `fewest` cells."""
    shape = draw.size(1, 3), draw.size(1, 3)
    weights = np.zeros(shape) if from_zero else draw.scores(shape)
    updates = [_cells(draw, shape, fewest, 2) for _ in range(draw.size(1, 7))]
    return Case(
        {"weights": weights, "updates": updates},
        counted(len(updates), "update"),
        {
            "there is more than one update": len(updates) > 1,
            "an update is empty": not all(updates),
            "the weights do not start at 0": weights.any(),
        },
    )


def repeating_history(draw: Draw) -> Case:
    """Updates that recur, undo one another or change a cell by 0; perhaps all are empty."""
    case = history(draw, fewest=0)
    first = case.arguments["updates"][0]
    kinds = [{cell: sign * change for cell, change in first.items()} for sign in (1, -1, 0)]
    updates = [dict(draw.choice([*kinds, {}])) for _ in case.arguments["updates"]]
    traits = {**case.traits, "an update is empty": not all(updates)}
    return with_arguments(replace(case, traits=traits), updates=updates)


HISTORIES = (
    history,
    lambda draw: history(draw, fewest=0),
    lambda draw: history(draw, fewest=0, from_zero=True),
    repeating_history,
    repetitive(history),
)


def long_history(draw: Draw) -> Case:
    """As large as real training, so that a pass over the matrix for each update takes too long."""
    weights = np.zeros((50_000, 17))
    cells = [(draw.integer(0, len(weights) - 1), tag) for tag in range(17)]
    weights[cells[0]] = 1
    updates = [{cells[n % 17]: 1.0} if n % 5 < 2 else {} for n in range(12_000)]
    size = f"{weights.size:,} weights, {len(updates):,} updates"
    return Case({"weights": weights, "updates": updates}, size)
