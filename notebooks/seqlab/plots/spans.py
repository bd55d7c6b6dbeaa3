"""Figures for stage 9: spans, expressions with gaps, constraints and the recall cost."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from seqlab.plots.canvas import BLUE, GREEN, GREY, INK, ORANGE, PALETTE, RED, canvas

Span = tuple[int, int, str]


def _lay_out(axes: Any, words: Sequence[str], tags: Sequence[str]) -> np.ndarray:
    """Write the words on the line y = 0 with their tags below, and return their edges."""
    widths = [max(len(word), len(tag)) + 2 for word, tag in zip(words, tags or words)]
    edges = np.cumsum([0, *widths])
    for t, middle in enumerate((edges[:-1] + edges[1:]) / 2):
        axes.text(middle, 0, words[t], ha="center", va="center", fontsize=11)
        if tags:
            axes.text(middle, -0.6, tags[t], ha="center", va="center", color=BLUE, weight="bold")
    axes.set_xlim(0, edges[-1])
    axes.axis("off")
    return edges


def marked(
    title: str, words: Sequence[str], rows: Mapping[str, Sequence[Span]], tags: Sequence[str] = ()
) -> None:
    """A sentence, with a row of labelled bars above it for each named list of spans."""
    labels = sorted({label for spans in rows.values() for _, _, label in spans})
    alt = " ".join(
        f"{name or 'Spans'}: "
        + ("; ".join(f"{' '.join(words[s:e])} is {x}" for s, e, x in sorted(spans)) or "none")
        + "."
        for name, spans in rows.items()
    )
    with canvas(title, alt, (7.5, 0.95 + 0.4 * len(rows) + 0.25 * bool(tags))) as axes:
        edges = _lay_out(axes, words, tags)
        for y, (name, spans) in zip(0.8 * np.arange(len(rows), 0, -1), rows.items()):
            axes.text(-1, y, name, ha="right", va="center")
            for start, end, label in spans:
                colour = PALETTE[labels.index(label) % len(PALETTE)]
                left, width = edges[start] + 0.3, edges[end] - edges[start] - 0.6
                axes.barh(y, width, 0.6, left, color=colour + "44", edgecolor=colour)
                axes.text(left + width / 2, y, label, ha="center", va="center", fontsize=9)
        axes.set_ylim(-0.9 if tags else -0.3, 0.8 * len(rows) + 0.4)


def linked(
    title: str, words: Sequence[str], tags: Sequence[str], expressions: Sequence[Sequence[int]]
) -> None:
    """A sentence, with an arc from each word of an expression to its next."""
    alt = "Arcs join: " + "; ".join(" ".join(words[t] for t in each) for each in expressions)
    with canvas(title, alt, (7.5, 1.9)) as axes:
        edges = _lay_out(axes, words, tags)
        middles, angles = (edges[:-1] + edges[1:]) / 2, np.linspace(0, np.pi, 40)
        for n, positions in enumerate(sorted(map(list, expressions))):
            for before, after in zip(positions, positions[1:]):
                x = np.interp(np.cos(angles), (-1, 1), (middles[before], middles[after]))
                height = 0.5 if after == before + 1 else 1.1
                axes.plot(x, 0.3 + height * np.sin(angles), color=f"C{n}", linewidth=2)
        axes.set_ylim(-0.9, 1.5)


def allowed(tags: Sequence[str], constraints: Sequence[Any]) -> None:
    """Which tag may follow which, with the start as one more row and the stop as a column."""
    transition, start, stop = (np.asarray(part, dtype=float) for part in constraints)
    table = np.block([[start, np.nan], [transition, stop[:, None]]])
    forbidden = int(np.isinf(table).sum())
    title = f"{forbidden} of the {table.size - 1} steps are forbidden"
    rows, columns = ["start", *tags], [*tags, "stop"]
    alt = "A grid of allowed steps. " + " ".join(
        f"After {name}: {', '.join(b for b, score in zip(columns, row) if score == 0)}."
        for name, row in zip(rows, table)
    )
    with canvas(title, alt, (5.2, 1.2 + 0.32 * len(rows))) as axes:
        for (a, b), score in np.ndenumerate(table):
            if not np.isnan(score):
                colour, text = (BLUE, "0") if score == 0 else (RED, "−∞")
                axes.barh(a, 0.94, 0.9, b - 0.47, color=colour + ("22" if score == 0 else "66"))
                axes.text(b, a, text, ha="center", va="center", color=INK)
        axes.set_xticks(range(len(columns)), columns)
        axes.set_yticks(range(len(rows)), rows)
        axes.set(xlabel="to", ylabel="from", xlim=(-0.5, len(tags) + 0.5))
        axes.set_ylim(len(tags) + 0.5, -0.5)
        axes.spines[:].set_visible(False)
        axes.tick_params(length=0)


def compared(title: str, rows: Mapping[str, Mapping[str, float]]) -> None:
    """Groups of bars, from `{"a tagger": {"precision": 0.7, "recall": 0.5}, ...}`."""
    measures = list(next(iter(rows.values())))
    with canvas(title, f"Bar chart. {_spelt_out(rows)}", (7.5, 3.2)) as axes:
        width = 0.8 / len(measures)
        for n, measure in enumerate(measures):
            places = np.arange(len(rows)) - 0.4 + width * (n + 0.5)
            bars = axes.bar(places, [100 * row[measure] for row in rows.values()], 0.92 * width)
            bars.set_label(measure)
            axes.bar_label(bars, fmt="%.1f", padding=2, fontsize=9)
        axes.set_xticks(range(len(rows)), [textwrap.fill(name, 20) for name in rows])
        axes.set_ylabel("%")
        axes.margins(y=0.12)
        axes.figure.legend(loc="outside lower center", ncols=len(measures))


def _spelt_out(rows: Mapping[Any, Mapping[str, float]]) -> str:
    return " ".join(
        f"{key}: " + ", ".join(f"{name} {value:.1%}" for name, value in row.items()) + "."
        for key, row in rows.items()
    )


def trade_off(scores: Mapping[float, Mapping[str, float]]) -> None:
    """Precision, recall and F1 for each cost of a miss."""
    costs = list(scores)
    first, last = scores[costs[0]], scores[costs[-1]]
    title = (
        f"As a miss costs more, recall goes from {first['recall']:.0%} to {last['recall']:.0%} "
        f"and precision from {first['precision']:.0%} to {last['precision']:.0%}"
    )
    alt = f"Line chart, by the cost of a miss. {_spelt_out(scores)}"
    looks = {"precision": (BLUE, "o"), "recall": (ORANGE, "s"), "F1": (GREEN, "^")}
    with canvas(title, alt, (7.5, 3.2)) as axes:
        for name, (colour, marker) in looks.items():
            values = [100 * scores[cost][name] for cost in costs]
            axes.plot([f"{cost:g}" for cost in costs], values, marker=marker, c=colour, label=name)
        axes.set(xlabel="the cost of a miss in training", ylabel="% on dev data")
        axes.grid(axis="y", color=GREY, alpha=0.2)
        axes.figure.legend(loc="outside right center")
