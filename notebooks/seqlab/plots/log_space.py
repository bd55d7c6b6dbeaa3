"""Figures for stage 3: underflow, the soft maximum, and how far a tagger's confidence holds."""

import math
from collections.abc import Sequence

import numpy as np

from seqlab.plots.canvas import BLUE, GREY, ORANGE, RED, canvas

_SMALLEST_POWER = math.log10(math.ulp(0.0))


def underflow(probabilities: np.ndarray, scores: np.ndarray | None = None) -> None:
    """The best cell at each word of a table of probabilities and, if given, of one in logs."""
    powers = [math.log10(value) for value in probabilities if value > 0]
    if len(powers) == len(probabilities):
        title = "This text is too short to underflow"
    elif scores is None:
        title = f"From word {len(powers) + 1} on, every cell of the table is exactly 0"
    else:
        title = f"Probabilities give out at word {len(powers) + 1}; their logs carry on"
    alt = "The best probability falls in a straight line on a log scale, to the smallest float."
    if scores is not None:
        alt += " The same numbers, kept as logs, carry on to the end of the text."
    with canvas(title, alt) as axes:
        axes.plot(range(1, len(powers) + 1), powers, color=ORANGE, lw=4, label="in probabilities")
        if scores is not None:
            words = range(1, len(scores) + 1)
            axes.plot(words, np.asarray(scores) / math.log(10), color=BLUE, label="in logs")
            axes.legend(loc="lower left")
        if len(powers) < len(probabilities):
            axes.plot(len(powers), _SMALLEST_POWER, "X", color=RED, markersize=10)
        axes.axhline(_SMALLEST_POWER, color=GREY, linestyle="--", linewidth=1)
        axes.text(len(probabilities), _SMALLEST_POWER + 8, "the smallest float", ha="right")
        axes.yaxis.set_major_formatter(lambda power, _: f"1e{power:.0f}" if power else "1")
        axes.set(xlabel="words read", ylabel="probability of the best path so far")
        axes.set_xlim(0, len(probabilities))


def soft_maximum(xs: Sequence[float], values: Sequence[float]) -> None:
    """`values` holds the log-sum-exp of 0 and each x."""
    title = "Log-sum-exp is a soft maximum: the two part only where the scores are close"
    alt = "A smooth curve lies just above the corner of max(0, x), and meets it on both sides."
    with canvas(title, alt, size=(7.5, 2.9)) as axes:
        axes.plot(xs, values, label="logsumexp([0, x])")
        axes.plot(xs, np.maximum(xs, 0), "--", label="max([0, x])")
        axes.set(xlabel="x", ylabel="result")
        axes.legend()


def reliability(confidences: Sequence[float], right: Sequence[bool]) -> None:
    """How often a tagging is right, by the probability that the model gave it."""
    claimed, hits = np.asarray(confidences), np.asarray(right)
    fifth = np.minimum((claimed * 5).astype(int), 4)
    groups = [fifth == each for each in np.unique(fifth)]
    title = (
        f"The model gives its taggings {claimed.mean():.0%} on average, "
        f"and {hits.mean():.0%} of them are right"
    )
    alt = "The share of taggings that are right against their posterior, beside the diagonal."
    with canvas(title, alt) as axes:
        axes.plot(
            [0, 1], [0, 1], "--", color=GREY, label="a model that is right as often as it says"
        )
        points = [(claimed[group].mean(), hits[group].mean()) for group in groups]
        axes.plot(*zip(*points), "o-", color=BLUE, label="this model, with the number of taggings")
        for point, group in zip(points, groups):
            axes.annotate(f"{group.sum():,}", point, (4, -13), textcoords="offset points")
        for axis in axes.xaxis, axes.yaxis:
            axis.set_major_formatter(lambda share, _: f"{share:.0%}")
        axes.set(xlabel="probability given the words", ylabel="share that are right")
        axes.legend(loc="upper left")
