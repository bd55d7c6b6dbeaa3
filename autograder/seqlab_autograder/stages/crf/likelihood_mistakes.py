"""Mistakes in the CRF and its descent that are too unusual to be tried in pairs."""

from seqlab_autograder.checks import rare

_GOLD, _LATTICE = "- gold_score", "*linear_lattice(ids, weights)"
_COUNTS = "global_features(ids, gold, weights.shape[1])"

CRF_LOSS = [
    rare(
        "log of a probability",
        "The gold path's probability is worked out first; when it rounds to 0, its log is lost.",
        (
            f"log_forward({_LATTICE}) {_GOLD}",
            f"-np.log(np.exp(gold_score - log_forward({_LATTICE})))",
        ),
    ),
    rare(
        "gold cells once",
        "A cell that the gold path uses twice counts once in its score.",
        (_COUNTS, f"dict.fromkeys({_COUNTS}, 1)"),
    ),
    rare(
        "start missing from the gold score",
        "The gold path's score lacks its start, although Z has it.",
        (_GOLD, f"{_GOLD} + weights[weights.shape[1], gold[0]]"),
    ),
    rare(
        "ends missing from the gold score",
        "The gold path's score lacks its start and stop, although Z has them.",
        (
            _GOLD,
            f"{_GOLD} + weights[weights.shape[1], gold[0]] + weights[weights.shape[1] + 1, "
            "gold[-1]]",
        ),
    ),
    rare(
        "gold transitions missing",
        "The gold path's score lacks its transitions.",
        (_GOLD, f"{_GOLD} + weights[gold[:-1], gold[1:]].sum()"),
    ),
    rare(
        "gold transitions backwards",
        "The gold path's transitions are read from the later tag to the earlier.",
        (_GOLD, f"{_GOLD} + (weights[gold[:-1], gold[1:]] - weights[gold[1:], gold[:-1]]).sum()"),
    ),
    rare(
        "first word missing from the gold score",
        "The gold path's score lacks its first word's features.",
        (_GOLD, f"{_GOLD} + weights[ids[0], gold[0]].sum()"),
    ),
    rare(
        "stop missing from Z",
        "Z lacks the stop, although the gold score has it.",
        (_LATTICE, f"{_LATTICE}[:3], np.zeros(weights.shape[1])"),
    ),
    rare(
        "repeats once in the gold score",
        "A feature that a word lists twice counts once in the gold score.",
        ("global_features(ids,", "global_features([list(set(rows)) for rows in ids],"),
    ),
    rare(
        "probability returned",
        "It returns the gold path's probability, not minus its log.",
        ("return log", "return np.exp(-log"),
        (_GOLD, "+ gold_score)"),
    ),
]

_PAIRS, _ENDS = "pair_posteriors(*lattice).sum(axis=0)", "posteriors[0], posteriors[-1]"
_WORDS = "zip(ids, posteriors)"

EXPECTED_FEATURES = [
    rare("no start", "The start row is left at 0.", (_ENDS, "0, posteriors[-1]")),
    rare(
        "one word, no stop",
        "A one-word sentence gets a start but no stop.",
        (_ENDS, f"{_ENDS} * (len(ids) > 1)"),
    ),
    rare(
        "last pair missed",
        "The last pair of words is not counted.",
        (").sum(axis=0)", ")[:-1].sum(axis=0)"),
    ),
    rare(
        "first pair missed",
        "The first pair of words is not counted.",
        (").sum(axis=0)", ")[1:].sum(axis=0)"),
    ),
    rare(
        "first word missed",
        "The first word's features are not counted.",
        (_WORDS, "zip(ids[1:], posteriors[1:])"),
    ),
    rare(
        "last word missed",
        "The last word's features are not counted.",
        (_WORDS, "zip(ids[:-1], posteriors)"),
    ),
    rare(
        "likeliest tag only",
        "A word's features count only for its likeliest tag, not for every tag by its posterior.",
        ("rows, posterior)", "rows, posterior == posterior.max())"),
    ),
    rare(
        "first feature only",
        "Only the first feature of each word is counted.",
        ("expected, rows,", "expected, rows[:1],"),
    ),
]

CRF_GRADIENT = [
    rare(
        "zero when gold wins",
        "The gradient is 0 when the gold path is the best, but other paths still have probability.",
        ("return gradient", "return gradient * (predict_path(ids, weights) != gold)"),
    ),
    rare(
        "perceptron's gradient",
        "The best path's features stand in for the expected ones, as in the perceptron.",
        (
            "expected_features(ids, weights)",
            "np.zeros(weights.shape)\n    best = predict_path(ids, weights)\n"
            "    for cell, n in global_features(ids, best, weights.shape[1]).items():\n        "
            "gradient[cell] = n",
        ),
    ),
    rare(
        "gradient per word",
        "The gradient is divided by the number of words.",
        ("return gradient", "return gradient / len(ids)"),
    ),
    rare(
        "observed repeats once",
        "A feature that a word lists twice is subtracted only once.",
        ("global_features(ids,", "global_features([list(set(rows)) for rows in ids],"),
    ),
    rare(
        "observed transitions backwards",
        "The gold path's step from a to b is subtracted at (b, a); the earlier tag is the row.",
        ("gradient[cell]", "gradient[cell[::-1] if cell[0] < weights.shape[1] else cell]"),
    ),
]

_GROW, _ROOT = "squares = squares + gradient**2", "(np.sqrt(squares) + 1e-8)"

ADAGRAD_STEP = [
    rare(
        "positive gradients only",
        "Only weights with a positive gradient are updated.",
        (_GROW, f"gradient = np.maximum(gradient, 0)\n    {_GROW}"),
    ),
    rare(
        "sizes for squares",
        "The gradient's size is added to the squares, not its square.",
        ("gradient**2", "abs(gradient)"),
    ),
    rare(
        "root returned",
        "It returns the roots of the squares, not the squares.",
        ("), squares", "), np.sqrt(squares)"),
    ),
    rare(
        "constant as a floor",
        "1e-8 is used as the root's least value, but it should be added.",
        (_ROOT, "np.maximum(np.sqrt(squares), 1e-8)"),
    ),
    rare(
        "constant outside",
        "The 1e-8 is added after the division, so it guards nothing.",
        (_ROOT, "np.sqrt(squares) + 1e-8"),
    ),
    rare(
        "step in the squares",
        "The squares add up the squared steps, not the squared gradients.",
        ("gradient**2", "(step * gradient) ** 2"),
    ),
    rare(
        "plain descent", "The step is not divided by the root of the squares.", (f" / {_ROOT}", "")
    ),
    *(
        rare(f"constant {other}", "The constant added to the root is not 1e-8.", ("1e-8", other))
        for other in ("1e-6", "1e-7", "1e-9")
    ),
]

_SQUARES, _GRADIENT = "(weights**2).sum()", "strength * weights"

L2_PENALTY = [
    rare(
        "matrix norm",
        "It uses a matrix's 2-norm, its largest singular value, which is not the root of its "
        "squares' sum.",
        (_SQUARES, "np.linalg.norm(weights, 2) ** 2"),
    ),
    rare(
        "column by column",
        "The squares are summed down the columns only, as the built-in `sum` does.",
        ("float(", "("),
        (_SQUARES, "sum(weights**2)"),
    ),
    rare(
        "gradient of sizes",
        "The gradient has the weights' sizes, but not their signs.",
        (_GRADIENT, "strength * abs(weights)"),
    ),
    rare(
        "gradient of signs",
        "The gradient has only the weights' signs, as L1's does.",
        (_GRADIENT, "strength * np.sign(weights)"),
    ),
    rare("gradient reversed", "The gradient has its sign reversed.", (_GRADIENT, f"-{_GRADIENT}")),
    rare(
        "penalty without the strength",
        "The penalty is not multiplied by the strength.",
        ("strength / 2", "0.5"),
    ),
    rare(
        "divided by the squares",
        "The strength is divided by twice the sum of squares, not multiplied by half of it.",
        (f"/ 2 * {_SQUARES}", f"/ (2 * {_SQUARES})"),
    ),
]

_SHRUNK = "np.maximum(np.abs(weights) - amount, 0)"

SOFT_THRESHOLD = [
    *(
        rare(
            f"tested after shrinking{bound}",
            "Weights are tested for smallness after they are moved, so some that should survive "
            "become 0.",
            (f"np.sign(weights) * {_SHRUNK}", f"np.where(abs(moved) {below} amount, 0, moved)"),
            ("return ", "moved = weights - np.sign(weights) * amount\n    return "),
        )
        for below, bound in (("<", ""), ("<=", ", bound included"))
    ),
    rare(
        "negative weights kept",
        "Negative weights are not moved.",
        (f"np.sign(weights) * {_SHRUNK}", f"np.where(weights < 0, weights, {_SHRUNK})"),
    ),
    rare(
        "clipped",
        "It returns the part of each weight that should be taken away.",
        (_SHRUNK, "np.minimum(np.abs(weights), amount)"),
    ),
    rare(
        "scaled",
        "The weights shrink in proportion, as under L2, not by a fixed amount.",
        (_SHRUNK, "np.abs(weights) * (1 - amount)"),
    ),
    rare(
        "bounces back",
        "A weight smaller than the amount bounces back from 0, where it should stop.",
        (_SHRUNK, "abs(np.abs(weights) - amount)"),
    ),
    rare(
        "on the amount",
        "A weight exactly as large as the amount is left as it was, but should become 0.",
        (_SHRUNK, f"np.where(abs(weights) == amount, amount, {_SHRUNK})"),
    ),
    rare(
        "one amount for all",
        "With an amount for each weight, their mean is used for all.",
        ("- amount", "- np.mean(amount)"),
    ),
]
