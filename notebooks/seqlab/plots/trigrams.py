"""Figures for stage 6: longer histories, word endings and beams."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from seqlab.plots.canvas import BLUE, GREEN, GREY, INK, ORANGE, SKY, canvas, log_scale


def two_histories(tags: list[str], counts: np.ndarray) -> None:
    """The two common histories that end in the same tag and disagree most about the next."""
    K, totals = len(tags), counts.sum(axis=2)
    shares = 100 * counts / np.maximum(totals, 1)[:, :, None]

    def disagreement(choice: tuple[int, ...]) -> float:
        one, other, b = choice
        # Without this weight, the winners would be histories seen once.
        evidence = np.sqrt(min(totals[one, b], totals[other, b]))
        return evidence * np.abs(shares[one, b] - shares[other, b]).sum() ** 2

    one, other, b = max(product(range(K), repeat=3), key=disagreement)
    c = int((shares[one, b, :K] - shares[other, b, :K]).argmax())
    shown = np.argsort(-shares[one, b] - shares[other, b], kind="stable")[:9]
    with canvas(
        f"{tags[c]} comes next {shares[one, b, c]:.0f}% of the time after {tags[one]} {tags[b]}, "
        f"but {shares[other, b, c]:.0f}% after {tags[other]} {tags[b]}",
        f"Paired bars show which tags follow two histories that both end in {tags[b]}.",
        size=(7.5, 3),
    ) as axes:
        for shift, a in [(-0.2, one), (0.2, other)]:
            label = f"after {tags[a]} {tags[b]} (seen {totals[a, b]:,.0f} times)"
            axes.bar(np.arange(len(shown)) + shift, shares[a, b, shown], 0.4, label=label)
        axes.set_xticks(range(len(shown)), [[*tags, "boundary"][n] for n in shown])
        axes.set(xlabel="next tag", ylabel="share (%)")
        axes.legend()


def weights_by_size(sizes: Sequence[int], weights: Sequence[np.ndarray]) -> None:
    """The (unigram, bigram, trigram) weights for training sets of several sizes."""
    with canvas(
        f"The trigram's weight is {weights[0][2]:.2f} with {sizes[0]:,} sentences, "
        f"and {weights[-1][2]:.2f} with {sizes[-1]:,}",
        "Three curves show the unigram, bigram and trigram weights as the training set grows.",
        size=(7.5, 3.2),
    ) as axes:
        lines = [("unigram", "s:", GREY), ("bigram", "^--", ORANGE), ("trigram", "o-", BLUE)]
        for curve, (label, style, colour) in zip(np.transpose(weights), lines):
            axes.plot(sizes, curve, style, color=colour, label=label)
        log_scale(axes.xaxis)
        axes.set(xlabel="training sentences", ylabel="weight", ylim=(0, None))
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def endings(tags: list[str], word: str, table: np.ndarray) -> None:
    """P(tag | ending) with a row for each of the word's last 0, 1, 2, ... letters."""
    b = int(table[-1].argmax())
    shown = np.argsort(-table.max(axis=0), kind="stable")[:4]
    with canvas(
        f'Read from its end, "{word}" goes from {table[0, b]:.0%} to {table[-1, b]:.0%} {tags[b]}',
        "Curves show the probability of four tags as more of the word's last letters are read.",
        size=(7.5, 3.2),
    ) as axes:
        for n, marker in zip(shown, "os^D"):
            axes.plot(100 * table[:, n], marker=marker, label=tags[n])
        read = ["nothing", *(f"-{word[-n:]}" for n in range(1, len(table)))]
        axes.set_xticks(range(len(table)), read)
        axes.set(xlabel="letters read", ylabel="P(tag | ending) (%)", ylim=(-3, 103))
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def pair_trellis(tags: list[str], path: list[int]) -> None:
    """Every state and move of a small trellis over tag pairs, with one path picked out."""
    K, names = len(tags), [*tags, "B"]
    pairs = list(product(range(K), range(K)))
    columns = [[(K, K)], [(K, b) for b in range(K)]] + [pairs] * (len(path) - 1)
    chosen = list(zip([K, K, *path], [K, *path]))

    def height(x: int, state: tuple[int, int]) -> float:
        return (len(columns[x]) - 1) / 2 - columns[x].index(state)

    with canvas(
        "A state is a pair of tags, and (a, b) can only move on to a pair that begins with b",
        f"A trellis of tag pairs, with the path {' '.join(tags[b] for b in path)} drawn thick.",
        size=(7.5, 2.9),
    ) as axes:
        for x, column in enumerate(columns):
            for state in column:
                fill = SKY if state == chosen[x] else "#e6e8eb"
                frame = {"boxstyle": "round,pad=0.4", "facecolor": fill, "edgecolor": "none"}
                label = ", ".join(names[n] for n in state)
                axes.text(x, height(x, state), label, ha="center", va="center", bbox=frame)
        for x, (before, after) in enumerate(zip(columns, columns[1:])):
            for old, new in product(before, after):
                if old[1] == new[0]:
                    colour, width = (BLUE, 3) if [old, new] == chosen[x : x + 2] else (GREY, 1)
                    ends = height(x, old), height(x + 1, new)
                    axes.plot([x, x + 1], ends, color=colour, linewidth=width)
        axes.set_xticks(range(len(columns)), ["before", *(f"word {t}" for t in range(len(path)))])
        axes.set(xlim=(-0.35, len(path) + 0.35), ylim=(-K * K / 2, K * K / 2), yticks=[])
        axes.spines["left"].set_visible(False)


def beam_trade(
    curves: Mapping[str, Sequence[tuple[float, float, float]]],
    exact: tuple[float, float, float],
) -> None:
    """Work against quality. A run is (states kept per word, search errors, accuracy).

    `curves` holds, for each pruning rule, its runs from the narrowest beam to the widest.
    """
    close = [(run[0], name) for name in curves for run in curves[name] if run[1] <= 0.01]
    title = "A narrower beam does less work, and makes more search errors"
    if close:
        work, name = min(close)
        title = (
            f"A beam {name} gets 99% of the best paths "
            f"with {work:.1f} states a word, not {exact[0]:.1f}"
        )
    with canvas(
        title,
        "Two panels show search errors and accuracy against work, for each rule of pruning.",
        size=(7.5, 3.6),
        ncols=2,
    ) as (errors, accuracy):
        for (name, runs), style, colour in zip(curves.items(), ("s--", "o-"), (ORANGE, BLUE)):
            kept, lost, right = np.transpose(runs)
            errors.plot(kept, 100 * lost, style, color=colour, label=name)
            accuracy.plot(kept, 100 * right, style, color=colour)
        errors.plot(exact[0], 100 * exact[1], "*", color=GREEN, markersize=13, label="exact")
        accuracy.plot(exact[0], 100 * exact[2], "*", color=GREEN, markersize=13)
        accuracy.axhline(100 * exact[2], color=INK, linewidth=0.6, linestyle=":")
        errors.set(xlabel="states kept per word", ylabel="sentences with a search error (%)")
        accuracy.set(xlabel="states kept per word", ylabel="accuracy (%)")
        errors.legend()
        for axes in (errors, accuracy):
            log_scale(axes.xaxis)
            axes.set_xticks(2 ** np.arange(np.log2(exact[0]) + 1).round())
