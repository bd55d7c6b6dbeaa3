"""Figures for stage 8: the family of models, their losses, and what L1 does."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from seqlab.plots.canvas import BLUE, GREEN, GREY, INK, ORANGE, canvas


def _graph(axes: Any, name: str, words: int, generative: bool) -> None:
    """Tags above words, joined by arrows if the model generates them and by lines if it scores."""
    style = {"arrowstyle": "-|>" if generative else "-", "shrinkA": 13, "shrinkB": 13, "color": INK}
    places = np.arange(words) - (words - 1) / 2
    for x in places:
        for y, label, colour in ((1, "tag", "#cfe6f5"), (0, "word", "#e4e6e9")):
            axes.scatter(x, y, s=680, color=colour, edgecolor=INK, clip_on=False)
            axes.text(x, y, label, ha="center", va="center", size=8)
        axes.annotate("", (x, 0), (x, 1), arrowprops=style)
    for x in places[1:]:
        axes.annotate("", (x, 1), (x - 1, 1), arrowprops=style)
    axes.set(xlim=(-1.6, 1.6), ylim=(-0.4, 1.4), xticks=[], yticks=[], title=name)
    axes.spines[:].set_visible(False)


def family() -> None:
    """Naive Bayes, the HMM, logistic regression and the CRF in a square."""
    title = "The CRF is to logistic regression as the HMM is to naive Bayes"
    alt = (
        "Four diagrams. Naive Bayes and the HMM have arrows from tags to words; logistic "
        "regression and the CRF have plain lines. The HMM and the CRF also link their tags."
    )
    with canvas(title, alt, (7, 4), nrows=2, ncols=2) as panels:
        _graph(panels[0, 0], "naive Bayes (stage 4)", 1, generative=True)
        _graph(panels[0, 1], "HMM (stages 1 to 3)", 3, generative=True)
        _graph(panels[1, 0], "logistic regression (stage 4)", 1, generative=False)
        _graph(panels[1, 1], "CRF (this stage)", 3, generative=False)
        panels[0, 0].set_ylabel("P(words, tags)\nby counting")
        panels[1, 0].set_ylabel("P(tags | words)\nby gradient")
        panels[1, 0].set_xlabel("one tag at a time")
        panels[1, 1].set_xlabel("a chain of tags")


def losses(leads: np.ndarray, curves: Mapping[str, list[float]]) -> None:
    """Each loss as the gold path's lead over its only rival grows."""
    title = "The perceptron stops at a tie, the hinge at a margin, and the CRF never"
    alt = "Losses against the gold path's lead: a step, two bent lines and a smooth curve."
    with canvas(title, alt, (7, 3.4)) as axes:
        axes.fill_between(leads, leads < 0, step="mid", color=GREY, alpha=0.25, label="errors")
        for (name, curve), colour, dashes in zip(
            curves.items(), (ORANGE, GREEN, BLUE), ("--", "-.", "-")
        ):
            axes.plot(leads, curve, dashes, color=colour, linewidth=2, label=name)
        axes.set(xlabel="the gold path's score minus the rival's", ylabel="loss")
        axes.legend()


def weight_sizes(models: Mapping[str, np.ndarray]) -> None:
    """Each model's weights, sorted by size."""
    alive = {name: np.count_nonzero(weights) / weights.size for name, weights in models.items()}
    sparsest = min(alive, key=alive.__getitem__)
    title = f"With {sparsest}, {1 - alive[sparsest]:.0%} of the weights are exactly 0"
    alt = "For each penalty, a falling curve of the sizes of all the weights, largest first."
    shares = np.linspace(0, 100, 401)
    with canvas(title, alt, (7, 3.2)) as axes:
        for (name, weights), dashes in zip(models.items(), ("-", "--", "-.", ":")):
            sizes = np.percentile(np.abs(weights), 100 - shares)
            axes.plot(shares, sizes, dashes, linewidth=2, label=name)
        axes.set(xlabel="the weights, largest first (%)", ylabel="size of the weight")
        axes.legend()
