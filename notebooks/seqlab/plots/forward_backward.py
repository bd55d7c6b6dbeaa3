"""Figures for stage 7: tag posteriors, the ice-cream diary, and the course of EM."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.ticker import LogLocator

from seqlab.plots.canvas import GREY, INK, ORANGE, canvas, log_scale

_VISIBLE = 0.005


def posterior_map(
    words: Sequence[str], tags: Sequence[str], posteriors: np.ndarray, gold: Sequence[str]
) -> None:
    """A column of posteriors for each word. Tags that get next to nothing are left out."""
    posteriors = np.asarray(posteriors)
    rows = [b for b, tag in enumerate(tags) if posteriors[:, b].max() >= _VISIBLE or tag in gold]
    sureness = posteriors.max(axis=1)
    doubtful = words[int(sureness.argmin())]
    title = f"The model is least sure of “{doubtful}”, whose best tag has {sureness.min():.0%}"
    alt = f"A grid of tags by words, darker where the posterior is higher, for: {' '.join(words)}"
    with canvas(title, alt, size=(7.5, 1.4 + 0.28 * len(rows))) as axes:
        axes.imshow(posteriors[:, rows].T, cmap="Blues", vmin=0, vmax=1, aspect="auto")
        for t, row in np.ndindex(len(words), len(rows)):
            share, right = posteriors[t, rows[row]], tags[rows[row]] == gold[t]
            if share >= _VISIBLE or right:
                ring = {"boxstyle": "round", "fill": False, "edgecolor": ORANGE, "linewidth": 2}
                ink = "white" if share > 0.6 else INK
                place = {"ha": "center", "va": "center", "bbox": ring if right else None}
                axes.text(t, row, f"{share:.0%}", color=ink, fontsize=9, **place)
        axes.set_xticks(range(len(words)), words)
        axes.set_yticks(range(len(rows)), [tags[b] for b in rows])
        axes.set_xlabel("P(tag | all the words), with a ring round the gold tag")


def diary(cones: Sequence[int], hot: Mapping[str, Sequence[float]]) -> None:
    """The cones eaten each day, under each named model's probability that the day was hot."""
    *_, latest = hot.values()
    sure = sum(not 0.1 < chance < 0.9 for chance in latest)
    title = f"From cones alone, the weather is over 90% certain on {sure} of {len(cones)} days"
    alt = "The probability of a hot day is high in runs of three cones and low in runs of one."
    days = range(1, len(cones) + 1)
    with canvas(title, alt, nrows=2, sharex=True, height_ratios=[3, 1]) as (above, below):
        for (name, chances), style in zip(hot.items(), ["o--", "s-", "^:"]):
            above.plot(days, chances, style, markersize=4, label=name)
        above.set_ylabel("P(hot | diary)")
        above.legend(loc="lower left")
        below.bar(days, cones, color=GREY)
        below.set(xlabel="day", ylabel="cones", yticks=[1, 2, 3])


def em_curves(histories: Mapping[str, Sequence[tuple[float, float]]]) -> None:
    """Each history holds (perplexity, accuracy) before the first step of EM and after each step."""
    better = sum(history[-1][1] > history[0][1] for history in histories.values())
    title = (
        f"EM lowers the perplexity in all {len(histories)} runs, but raises accuracy in {better}"
    )
    alt = "Left, perplexity falls at every step. Right, accuracy need not rise with it."
    with canvas(title, alt, ncols=2, size=(7.5, 3.8)) as (left, right):
        for (name, history), style in zip(histories.items(), ["o-", "s-", "^-", "d-"]):
            perplexities, accuracies = zip(*history)
            left.plot(perplexities, style, markersize=4, label=name)
            right.plot(accuracies, style, markersize=4)
        log_scale(left.yaxis)
        left.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        left.set(xlabel="steps of EM", ylabel="perplexity (lower is more likely)")
        left.legend()
        right.yaxis.set_major_formatter(lambda share, _: f"{share:.0%}")
        right.set(xlabel="steps of EM", ylabel="accuracy", ylim=(0, 1))
