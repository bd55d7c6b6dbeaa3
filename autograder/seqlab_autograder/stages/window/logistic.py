"""Softmax and its loss."""

import numpy as np

from seqlab_autograder.checks import Close, Exercise, Parts, edit, rare
from seqlab_autograder.stages.window import cases
from seqlab_solutions.log_space import logsumexp
from seqlab_solutions.window import logistic_loss, softmax


def through_logsumexp(scores: np.ndarray) -> np.ndarray:
    return np.exp(scores - logsumexp(scores))


def by_differences(scores: np.ndarray) -> list[float]:
    return [1 / np.exp(scores - own).sum() for own in scores]


_SHIFT = " - scores.max()"
SOFTMAX = Exercise(
    softmax,
    cases=cases.SCORED_WORDS,
    expect=Close(floor=1e-300),
    wrong=[
        edit(
            "overflows",
            "The scores are not shifted first, so exp overflows near 1000 and gives 0 near -1000.",
            (_SHIFT, ""),
        ),
        edit(
            "shifted by the smallest",
            "Shifting by the smallest score still overflows when the scores are far apart.",
            (_SHIFT, " - scores.min()"),
        ),
        edit(
            "not normalised",
            "The powers are not divided by their sum.",
            (" / powers.sum()", ""),
        ),
        edit(
            "left in logs",
            "It returns log probabilities, not probabilities.",
            ("powers / powers.sum()", "scores - logsumexp(scores)"),
        ),
        edit(
            "changes its arguments",
            "",
            (f"powers = np.exp(scores{_SHIFT})", "scores -= scores.max(); powers = np.exp(scores)"),
        ),
        edit(
            "shifted by the mean",
            "Shifting by the mean score still overflows when the scores are far apart.",
            (_SHIFT, " - scores.mean()"),
        ),
        edit(
            "shifted above only",
            "The powers are shifted, but the sum that divides them is not.",
            ("powers.sum()", "np.exp(scores).sum()"),
        ),
        edit(
            "no powers",
            "The scores are divided by their sum without being exponentiated.",
            ("powers / powers.sum()", "scores / scores.sum()"),
        ),
        rare(
            "shifted by the largest size",
            "The shift is the largest absolute value, so very negative scores underflow to 0 / 0.",
            (" - scores.max()", " - abs(scores).max()"),
        ),
        rare(
            "shift at least 0",
            "The shift is never below 0, so very negative scores underflow to 0 / 0.",
            (" - scores.max()", " - max(scores.max(), 0)"),
        ),
        rare(
            "shifted by the first",
            "Shifting by the first score still overflows when the scores are far apart.",
            (" - scores.max()", " - scores[0]"),
        ),
        rare(
            "integer result",
            "With integer scores the result is an integer array, which cuts the fractions off.",
            ("powers / powers.sum()", "(powers / powers.sum()).astype(scores.dtype)"),
        ),
        rare(
            "scaled for shifted",
            "The scores are divided by the largest, where it should be subtracted.",
            (" - scores.max()", " / scores.max()"),
        ),
        *(
            rare(
                f"clipped at {limit}",
                "The scores are clipped, which loses the differences between those far from 0.",
                (f"scores{_SHIFT}", f"scores.clip(-{limit}, {limit})"),
            )
            for limit in (50, 100, 500, 700)
        ),
        rare(
            "sign reversed",
            "The scores are negated, so the lowest gets the most probability.",
            ("scores - scores.max()", "scores.min() - scores"),
        ),
    ],
    right=[through_logsumexp, by_differences],
)


def from_log_probabilities(scores: np.ndarray, gold: int) -> tuple[float, np.ndarray]:
    logs = scores - np.logaddexp.reduce(scores)
    return -logs[gold], np.exp(logs) - np.eye(len(scores))[gold]


def with_lists(scores: np.ndarray, gold: int) -> tuple[float, list[float]]:
    gradient = [p - (b == gold) for b, p in enumerate(softmax(scores))]
    return float(logsumexp(scores - scores[gold])), gradient


_LOSS = "logsumexp(scores) - scores[gold]"
LOGISTIC_LOSS = Exercise(
    logistic_loss,
    cases=cases.SCORED_WORDS,
    expect=Parts(loss=Close(), gradient=Close()),
    wrong=[
        edit(
            "gradient's sign",
            "The gradient is observed minus expected, which points downhill; it should point up.",
            ("), gradient", "), -gradient"),
        ),
        edit(
            "loss's sign",
            "The loss is the log probability of the gold tag, without the minus.",
            ("float(loss)", "-float(loss)"),
        ),
        edit(
            "log of a probability",
            "The gold tag's probability is worked out first; when it rounds to 0, its log is lost.",
            (_LOSS, "-np.log(softmax(scores)[gold])"),
        ),
        rare(
            "integer gradient",
            "With integer scores the gradient is an integer array, which cuts the fractions off.",
            ("), gradient", "), gradient.astype(scores.dtype)"),
        ),
        edit(
            "overflows",
            "The loss exponentiates the scores without a shift, which fails near ±1000.",
            (_LOSS, "np.log(np.exp(scores).sum()) - scores[gold]"),
        ),
        edit(
            "gold not subtracted",
            "The gradient is only what the model expected; what happened is not subtracted.",
            ("-= 1", "-= 0"),
        ),
        edit(
            "1 taken from every tag",
            "1 is subtracted from every tag's probability, not only from the gold tag's.",
            ("gradient[gold]", "gradient"),
        ),
        edit(
            "no log",
            "The loss is 1 minus the gold tag's probability, not minus its log.",
            (_LOSS, "1 - softmax(scores)[gold]"),
        ),
        edit(
            "not normalised",
            "The loss is minus the gold score, which is not yet a log probability.",
            (_LOSS, "-scores[gold]"),
        ),
        edit(
            "only the gold tag",
            "Only the gold tag has a gradient, but the other scores change the loss too.",
            ("), gradient", "), gradient * (np.arange(len(scores)) == gold)"),
        ),
        edit("gold added", "1 is added at the gold tag, not subtracted.", ("-= 1", "+= 1")),
        *(
            rare(
                f"probability at least {tiny}",
                "A small number keeps the gold tag's probability from 0, which caps the loss.",
                (_LOSS, f"-np.log(max(softmax(scores)[gold], {tiny}))"),
            )
            for tiny in ("1e-10", "1e-12", "1e-15", "1e-300")
        ),
        *(
            rare(
                f"{tiny} added",
                "A small number is added to the gold tag's probability, which caps the loss.",
                (_LOSS, f"-np.log(softmax(scores)[gold] + {tiny})"),
            )
            for tiny in ("1e-9", "1e-10", "1e-12")
        ),
        rare(
            "shift not added back",
            "The loss shifts the scores in the sum, but not the gold score that it subtracts.",
            ("- scores[gold]", "- scores[gold] - scores.max()"),
        ),
        rare(
            "largest for total",
            "The loss measures the gold score against the largest, not against the log of the sum.",
            ("logsumexp(scores)", "scores.max()"),
        ),
        rare(
            "best tag for gold",
            "1 is subtracted at the tag that scores best, not at the gold tag.",
            ("gradient[gold]", "gradient[scores.argmax()]"),
        ),
        rare(
            "gradient in logs",
            "The gradient is built from log probabilities, not probabilities.",
            ("softmax(scores)", "scores - logsumexp(scores)"),
        ),
    ],
    right=[from_log_probabilities, with_lists],
)
