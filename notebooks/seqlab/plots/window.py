"""Figures for stage 4: what the features say, and what each is worth."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from seqlab.plots.canvas import BLUE, GREY, INK, ORANGE, canvas


def signed_table(
    axes: Any, values: np.ndarray, rows: Sequence[str], tags: Sequence[str], digits: int = 1
) -> None:
    """Draw numbers on a red (below 0) to blue (above 0) ground, leaving zeros blank."""
    limit = float(np.abs(values).max()) or 1.0
    axes.imshow(values, cmap="RdBu", vmin=-limit, vmax=limit, aspect="auto")
    axes.set_xticks(range(len(tags)), tags, fontsize=8 if len(tags) > 8 else 10)
    axes.set_yticks(range(len(rows)), rows, fontsize=9)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    for (row, column), value in np.ndenumerate(values):
        if round(value, digits):
            ink = "white" if abs(value) > 0.6 * limit else INK
            axes.text(
                column, row, f"{value:.{digits}f}", ha="center", va="center", color=ink, size=8
            )


def evidence(
    word: str, features: list[str], tags: list[str], index: Mapping[str, int], weights: np.ndarray
) -> None:
    """What each known feature of one word adds to the scores of its likeliest tags."""
    known = [feature for feature in features if feature in index]
    rows = weights[[index[feature] for feature in known]]
    totals = np.ones(len(known)) @ rows
    leaders = np.argsort(-totals, kind="stable")[:6]
    names = [tags[b] for b in leaders]
    title = f'"{word}" is tagged {names[0]}: the features vote, the sums decide'
    alt = f"A table of the weights of the features of {word} for the {len(names)} leading tags."
    size = (7.5, 1.5 + 0.2 * len(known))
    with canvas(title, alt, size, nrows=2, height_ratios=[len(known), 1]) as (above, below):
        signed_table(above, rows[:, leaders], known, names)
        above.xaxis.tick_top()
        above.tick_params(length=0)
        above.set_ylabel("feature")
        signed_table(below, totals[None, leaders], ["score"], names)
        below.set_xlabel("tag")


def confidence(models: Mapping[str, tuple[Sequence[float], Sequence[bool]]]) -> None:
    """Claimed against real accuracy, from each model's (probabilities, whether it was right)."""
    edges = [0.5, 0.7, 0.9, 0.99]
    gaps = {name: np.mean(sure) - np.mean(right) for name, (sure, right) in models.items()}
    boldest = max(gaps, key=gaps.__getitem__)
    title = f"The confidence of {boldest} runs furthest ahead of its accuracy"
    alt = "Accuracy against the probability that each model claims, with the diagonal for honesty."
    with canvas(title, alt, (6.5, 3.4)) as axes:
        axes.plot([30, 100], [30, 100], color=GREY, linestyle=":", label="as sure as it is right")
        for (name, (sure, right)), marker in zip(models.items(), "os^D"):
            claimed, hits = 100 * np.array(sure), 100 * np.array(right)
            bins = np.digitize(sure, edges)
            groups = [bins == b for b in np.unique(bins) if (bins == b).sum() >= 10]
            points = [claimed[g].mean() for g in groups], [hits[g].mean() for g in groups]
            axes.plot(*points, marker=marker, label=name)
        axes.set(xlabel="probability given to the chosen tag (%)", ylabel="really right (%)")
        axes.legend(loc="upper left")


def ablation(by_width: Mapping[int, float], by_template: Mapping[str, float]) -> None:
    """Accuracy as the window widens, and as templates are added one after another."""
    gains = dict(zip(list(by_template)[1:], np.diff(list(by_template.values()))))
    best = max(gains, key=gains.__getitem__).removeprefix("+ ")
    width = max(by_width, key=by_width.__getitem__)
    title = f"The best width is {width}; the templates that add most are the {best}"
    alt = "Two charts of accuracy: by the width of the window, and as templates are added."
    with canvas(title, alt, (7.5, 3), ncols=2, width_ratios=[2, 3]) as (left, right):
        left.plot(list(by_width), [100 * a for a in by_width.values()], marker="o")
        left.set(xlabel="neighbours on each side", ylabel="accuracy (%)", xticks=list(by_width))
        bars = right.barh(list(by_template), [100 * a for a in by_template.values()], color=BLUE)
        right.bar_label(bars, fmt="%.1f", padding=-28, color="white")
        right.set(xlabel="accuracy (%)", xlim=(0, 100))
        right.invert_yaxis()


def largest_weights(
    shown: list[str], tags: list[str], index: Mapping[str, int], weights: np.ndarray
) -> None:
    """The features that speak most strongly for, and against, each tag in `shown`."""
    names = sorted(index, key=index.__getitem__)
    title = "The largest weights read like rules of grammar, though nobody wrote any"
    alt = f"Bar charts of the largest and smallest weights for {', '.join(shown)}."
    with canvas(title, alt, (8, 3), ncols=len(shown), squeeze=False, sharex=True) as panels:
        for axes, tag in zip(panels[0], shown):
            column = weights[:, tags.index(tag)]
            order = np.argsort(-column, kind="stable")
            rows = [*order[:7], *order[-3:]]
            colours = [BLUE if column[row] > 0 else ORANGE for row in rows]
            axes.barh(range(len(rows)), column[rows], color=colours)
            axes.set_yticks(range(len(rows)), [names[row][:16] for row in rows], fontsize=9)
            axes.set(title=tag, xlabel="weight")
            axes.invert_yaxis()
