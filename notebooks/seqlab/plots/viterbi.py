"""Figures for stage 2: a path through a lattice, all the paths, and the cost of trying them."""

import math
import statistics
from collections.abc import Mapping, Sequence

import numpy as np

from seqlab.plots.canvas import BLUE, GREY, INK, ORANGE, canvas


def one_path(
    words: Sequence[str], tags: Sequence[str], lattice: Sequence[np.ndarray], path: Sequence[int]
) -> None:
    """The lattice with every edge, and the factors along one path."""
    emission, transition, start, stop = lattice
    T, middle = len(words), (len(tags) - 1) / 2
    named = " ".join(tags[b] for b in path)
    title = f"A path takes one tag for each word: {named} collects {2 * T + 1} factors"
    alt = f"A column of tags for each word, joined by edges, with the path {named} in blue."
    with canvas(title, alt, size=(7.5, 1.2 + 0.8 * len(tags))) as axes:
        rows = [[middle], *[range(len(tags))] * T, [middle]]
        for t in range(T + 1):
            for a in rows[t]:
                for b in rows[t + 1]:
                    axes.plot([t - 1, t], [a, b], color=GREY, linewidth=0.7)
        heights = [middle, *path, middle]
        axes.plot(range(-1, T + 1), heights, color=BLUE, linewidth=3)
        edges = [
            f"start\n{start[path[0]]:g}",
            *(f"transition\n{transition[path[t - 1], path[t]]:g}" for t in range(1, T)),
            f"stop\n{stop[path[-1]]:g}",
        ]
        centred = {"ha": "center", "va": "center", "fontsize": 9}
        for t, label in enumerate(edges):
            height = (heights[t] + heights[t + 1]) / 2
            axes.text(t - 0.5, height, label, color=BLUE, bbox=_box("white", "white"), **centred)
        for t, b in np.ndindex(emission.shape):
            box, ink = (_box(BLUE, BLUE), "white") if path[t] == b else (_box("white", GREY), INK)
            axes.text(t, b, f"emission\n{emission[t, b]:g}", color=ink, bbox=box, **centred)
        axes.plot([-1, T], [middle, middle], "o", color=BLUE)
        axes.set_xticks(range(T), words, fontweight="bold")
        axes.set_yticks(range(len(tags)), tags)
        axes.set_ylim(len(tags) - 0.6, -0.4)
        axes.tick_params(length=0, labeltop=True, labelbottom=False)
        axes.spines[:].set_visible(False)


def _box(face: str, edge: str) -> dict[str, str]:
    return {"boxstyle": "round,pad=0.3", "facecolor": face, "edgecolor": edge}


def all_paths(probabilities: Mapping[str, float]) -> None:
    """A bar for each path, named by its tags."""
    ranked = sorted(probabilities, key=probabilities.__getitem__)
    title = f"Of the {len(ranked)} paths, {ranked[-1]} is the most probable"
    alt = f"A bar for each path's probability. The longest two are {' and '.join(ranked[:-3:-1])}."
    with canvas(title, alt, size=(7.5, 0.9 + 0.27 * len(ranked))) as axes:
        values = [probabilities[path] for path in ranked]
        bars = axes.barh(ranked, values, color=[GREY] * (len(ranked) - 1) + [BLUE])
        axes.bar_label(bars, [f"{v:.7f}" for v in values], padding=3)
        axes.margins(x=0.16)
        axes.set_xlabel("probability of the words with these tags")


def cost_of_search(tag_count: int, lengths: Sequence[int]) -> None:
    """The paths of a lattice against its edges, up to twice the median of the sentence lengths."""
    median = statistics.median_low(lengths)
    words = np.arange(1, 2 * median + 1)
    paths, edges = tag_count**median, _edges(median, tag_count)
    digit, power = f"{paths:.0e}".split("e")
    title = (
        f"A typical sentence of {median} words has {digit} × {_ten_to(int(power))} paths, "
        f"but only {edges:,} edges"
    )
    alt = "On a log scale the paths climb in a steep line, while the edges stay almost level."
    with canvas(title, alt) as axes:
        axes.plot(words, words * math.log10(tag_count), color=ORANGE, label="paths")
        axes.plot(
            words, [math.log10(_edges(int(T), tag_count)) for T in words], "--", label="edges"
        )
        year = math.log10(1e9 * 3600 * 24 * 365)
        axes.axhline(year, color=GREY, linewidth=0.8)
        axes.annotate(
            "a year, at a billion a second", (1, year), (0, 4), textcoords="offset points"
        )
        axes.axvline(median, color=GREY, linewidth=0.8, linestyle=":", label="median sentence")
        axes.yaxis.set_major_formatter(lambda power, _: _ten_to(power))
        axes.set(xlabel="words in the sentence, T", ylabel=f"number, with K = {tag_count} tags")
        axes.set_ylim(bottom=0)
        axes.locator_params(integer=True)
        axes.legend(loc="upper left")


def _ten_to(power: float) -> str:
    return "10" + f"{power:.0f}".translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def _edges(words: int, tags: int) -> int:
    return (words - 1) * tags**2 + 2 * tags
