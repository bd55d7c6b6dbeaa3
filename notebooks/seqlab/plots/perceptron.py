"""Figures for stage 5: the weight matrix, and how it learns."""

from collections.abc import Mapping, Sequence

import numpy as np

from seqlab.plots.canvas import BLUE, INK, ORANGE, canvas
from seqlab.plots.window import signed_table

Cells = Mapping[tuple[int, int], float]


def weight_tables(
    title: str, tables: Mapping[str, np.ndarray | Cells], rows: Sequence[str], tags: Sequence[str]
) -> None:
    """Small matrices in the weights' layout, dense or sparse, side by side."""
    alt = f"Tables with a row for each feature and a column for each tag: {'; '.join(tables)}."
    size = (max(6.0, 1.5 + 2.1 * len(tables)), 1.3 + 0.27 * len(rows))
    numbered = [f"{name}  {row}" for row, name in enumerate(rows)]
    with canvas(title, alt, size, ncols=len(tables), sharey=True, squeeze=False) as panels:
        for axes, (name, table) in zip(panels[0], tables.items()):
            values = np.zeros((len(rows), len(tags)))
            for cell, value in table.items() if isinstance(table, Mapping) else [(..., table)]:
                values[cell] = value
            signed_table(axes, values, numbered, tags, digits=0)
            for edge in (len(tags), len(tags) + 2):
                axes.axhline(edge - 0.5, color=INK, linewidth=0.8)
            axes.set(title=name, xlabel="tag")
        panels[0, 0].set_ylabel("row")


def transitions(weights: np.ndarray, tags: list[str]) -> None:
    """The learnt score of each tag after each other."""
    table = weights[: len(tags)]
    a, b = np.unravel_index(table.argmax(), table.shape)
    title = f"The perceptron's favourite step is from {tags[a]} to {tags[b]}"
    alt = "A table of transition weights, blue where a step is favoured and red where it is not."
    with canvas(title, alt, (7.5, 5)) as axes:
        signed_table(axes, table, tags, tags, digits=0)
        axes.tick_params(axis="x", rotation=90)
        axes.set(xlabel="to tag b", ylabel="from tag a")


def restless_weight(
    updates: Sequence[Cells], index: Mapping[str, int], tags: list[str], feature: str
) -> None:
    """The history of a feature's most often changed weight, beside its running mean."""
    row = index[feature]
    changes = np.array([[update.get((row, b), 0) for b in range(len(tags))] for update in updates])
    b = int(np.count_nonzero(changes, axis=0).argmax())
    values = changes[:, b].cumsum()
    seen = np.arange(1, len(values) + 1)
    title = f"The weight of ({feature}, {tags[b]}) never rests, but its average settles"
    alt = "A jagged line for one weight during training, and a smooth line for its average."
    with canvas(title, alt, (7.5, 2.8)) as axes:
        axes.plot(seen, values, color=ORANGE, linewidth=0.7, label="the weight")
        axes.plot(seen, values.cumsum() / seen, color=BLUE, linewidth=2.5, label="its average")
        axes.set(xlabel="sentences seen", ylabel="weight")
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def learning_curves(curves: Mapping[str, Sequence[float]]) -> None:
    """Each learner's accuracy on development data after each epoch."""
    final = sorted(curves, key=lambda name: -curves[name][-1])
    lead = 100 * (curves[final[0]][-1] - curves[final[-1]][-1])
    title = f"At the end, {final[0]} leads {final[-1]} by {lead:.1f} points"
    alt = f"Accuracy by epoch for {', '.join(curves)}."
    with canvas(title, alt, (7, 3.2)) as axes:
        for (name, curve), marker in zip(curves.items(), "os^Dv<>"):
            epochs = range(1, len(curve) + 1)
            axes.plot(epochs, 100 * np.array(curve), marker=marker, label=name)
            axes.set_xticks(epochs)
        axes.set(xlabel="epochs", ylabel="accuracy on dev (%)")
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
