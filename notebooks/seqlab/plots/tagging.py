"""Figures about any tagger: what it confuses, and how it compares with others."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from seqlab.plots.canvas import BLUE, canvas


def confusions(
    gold: Sequence[Sequence[str]], predicted: Sequence[Sequence[str]], count: int = 10
) -> None:
    """The commonest errors, from one list of tags a sentence."""
    pairs = (pair for tags in zip(gold, predicted) for pair in zip(*tags))
    errors = Counter(pair for pair in pairs if pair[0] != pair[1])
    if not errors:
        print("No tag is wrong.")
        return
    commonest = sorted(errors.items(), key=lambda item: (-item[1], item[0]))[:count]
    labels = [f"{right} tagged as {wrong}" for (right, wrong), _ in commonest]
    numbers = [number for _, number in commonest]
    title = f"{labels[0]} is the commonest error: {numbers[0] / errors.total():.0%} of them all"
    alt = "Bar chart of errors: " + "; ".join(f"{a}, {n}" for a, n in zip(labels, numbers))
    with canvas(title, alt, (7.5, 1.1 + 0.26 * len(labels))) as axes:
        axes.bar_label(axes.barh(labels, numbers, color=BLUE), padding=3)
        axes.invert_yaxis()
        axes.set_xlabel(f"words (of {errors.total():,} tagged wrongly)")


def scoreboard(rows: Mapping[str, Mapping[str, float]]) -> None:
    """Taggers side by side: `{"HMM": {"all words": 0.9, "unknown words": 0.5}, ...}`."""
    measures = list(next(iter(rows.values())))
    best = max(rows, key=lambda name: rows[name][measures[0]])
    title = f"Best on {measures[0]}: {best}, with {rows[best][measures[0]]:.1%}"
    alt = "Bar chart. " + "; ".join(
        f"{name}: " + ", ".join(f"{row[measure]:.1%} on {measure}" for measure in measures)
        for name, row in rows.items()
    )
    size = (7.5, 1.3 + 0.32 * len(rows))
    with canvas(title, alt, size, ncols=len(measures), sharey=True) as grid:
        for i, (axes, measure) in enumerate(zip(np.ravel(grid), measures)):
            bars = axes.barh(
                list(rows), [100 * row[measure] for row in rows.values()], color=f"C{i}"
            )
            axes.bar_label(bars, fmt="%.1f", padding=3)
            axes.set(xlabel=f"% on {measure}", xlim=(0, 112), xticks=range(0, 101, 25))
        np.ravel(grid)[0].invert_yaxis()
