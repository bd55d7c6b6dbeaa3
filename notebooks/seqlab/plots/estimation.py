"""Figures for stage 1: a treebank's tags, and the tables of an HMM."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from seqlab.corpus import Sentence
from seqlab.plots.canvas import BLUE, GREY, INK, ORANGE, SKY, canvas, log_scale

_GLOSSES = {
    "ADJ": "adjective",
    "ADP": "adposition",
    "ADV": "adverb",
    "AUX": "auxiliary verb",
    "CCONJ": "coordinator",
    "CONJ": "coordinator",
    "DET": "determiner",
    "INTJ": "interjection",
    "NUM": "numeral",
    "PART": "particle",
    "PRON": "pronoun",
    "PROPN": "proper noun",
    "PUNCT": "punctuation",
    "SCONJ": "subordinator",
    "SYM": "symbol",
    "X": "other",
}


def tag_shares(sentences: list[Sentence]) -> None:
    """How common each tag is, with its commonest words."""
    tokens = Counter(token for sentence in sentences for token in sentence)
    tags = Counter(tag for _, tag in tokens.elements()).most_common()
    shares = [100 * count / tokens.total() for _, count in tags]
    names = [f"{tag} ({_GLOSSES[tag]})" if tag in _GLOSSES else tag for tag, _ in tags]
    ranked = [token for token, _ in tokens.most_common()]
    examples = ["   ".join([w[:15] for w, b in ranked if b == tag][:3]) for tag, _ in tags]
    with canvas(
        f"{tags[0][0]} is the commonest of {len(tags)} tags, with {shares[0]:.0f}% of the tokens",
        "A bar for each tag shows its share of the tokens, beside its three commonest words.",
        size=(7.5, 1 + 0.22 * len(tags)),
    ) as axes:
        axes.bar_label(axes.barh(names, shares), examples, padding=5, fontsize=9)
        axes.set(xlabel="share of the tokens (%)", xlim=(0, 1.45 * shares[0]))
        axes.set_ylim(len(tags) - 0.4, -0.6)


def ambiguity(sentences: list[Sentence]) -> None:
    """How many tags a word takes, counting each word once and counting each token."""
    tokens = [token for sentence in sentences for token in sentence]
    choices = Counter(word for word, _ in set(tokens))
    rows = {"words": list(choices.values()), "tokens": [choices[word] for word, _ in tokens]}
    shares = np.array(
        [100 * np.bincount(np.minimum(n, 3), minlength=4)[1:] / len(n) for n in rows.values()]
    )
    words, text = 100 - shares[:, 0]
    with canvas(
        f"{words:.0f}% of the words have more than one tag, and they make {text:.0f}% of the text",
        "Two stacked bars divide the words, and the tokens, by how many tags the word takes.",
        size=(7.5, 2.2),
    ) as axes:
        parts = [("one tag", "#d5d8dd"), ("two tags", SKY), ("three or more", ORANGE)]
        for n, (label, colour) in enumerate(parts):
            left = shares[:, :n].sum(axis=1)
            bars = axes.barh(list(rows), shares[:, n], left=left, color=colour, label=label)
            labels = [f"{share:.0f}%" if share >= 5 else "" for share in shares[:, n]]
            axes.bar_label(bars, labels, label_type="center")
        axes.set(xlabel="share (%)", xlim=(0, 100), ylim=(1.5, -0.5))
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), title="The word takes")


def story(sentence: Sentence) -> None:
    """How an HMM generates a short tagged sentence, with the table behind each choice."""
    chain = ["start", *(tag for _, tag in sentence), "stop"]
    moves = [f"transition\n[{a}, {b}]" for a, b in zip(chain[1:-2], chain[2:-1])]
    moves = [f"start\n[{chain[1]}]", *moves, f"stop\n[{chain[-2]}]"]
    with canvas(
        "An HMM chooses each tag from the tag before it, and each word from its own tag",
        f"Arrows run along {', '.join(chain)}, and down from each tag to its word.",
        size=(7.5, 2.3),
    ) as axes:
        for x, name in enumerate(chain):
            _box(axes, x, 1, name, SKY if 0 < x <= len(sentence) else "#d5d8dd")
        for x, move in enumerate(moves):
            _arrow(axes, (x + 0.2, 1), (x + 0.8, 1))
            axes.text(x + 0.5, 1.1, move, ha="center", va="bottom", fontsize=8.5)
        for x, (word, tag) in enumerate(sentence, start=1):
            _box(axes, x, 0, word, "#ffe2a8")
            _arrow(axes, (x, 0.83), (x, 0.17))
            axes.text(x + 0.04, 0.5, f"lexicon\n[{tag}, {word}]", va="center", fontsize=8.5)
        axes.set(xlim=(-0.25, len(chain) - 0.75), ylim=(-0.2, 1.45))
        axes.axis("off")


def _box(axes: Any, x: float, y: float, text: str, colour: str) -> None:
    frame = {"boxstyle": "round,pad=0.4", "facecolor": colour, "edgecolor": "none"}
    axes.text(x, y, text, ha="center", va="center", bbox=frame)


def _arrow(axes: Any, tail: tuple[float, float], head: tuple[float, float]) -> None:
    axes.annotate("", head, tail, arrowprops={"arrowstyle": "->", "color": INK})


def unknown_tags(
    tags: list[str], everything: np.ndarray, rare: np.ndarray, unknown: np.ndarray
) -> None:
    """Three sets of tag counts: of all training tokens, of rare words, and of unknown words."""
    shares = [100 * counts / max(counts.sum(), 1) for counts in (everything, rare, unknown)]
    overlap = [np.minimum(share, shares[2]).sum() for share in shares[:2]]
    order = np.argsort(-shares[2], kind="stable")
    labels = ["all words in train", "rare words in train", "unknown words in dev"]
    with canvas(
        f"Unknown words are tagged {'more' if overlap[1] > overlap[0] else 'no more'} like rare "
        "words than like words in general",
        "For each tag, three bars give its share of all words, rare words and unknown words.",
    ) as axes:
        for n, (label, colour) in enumerate(zip(labels, (GREY, BLUE, ORANGE))):
            places = np.arange(len(tags)) + 0.27 * (n - 1)
            axes.bar(places, shares[n][order], 0.27, color=colour, label=label)
        axes.set_xticks(range(len(tags)), [tags[b] for b in order], rotation=45, ha="right")
        axes.set(xlabel="tag", ylabel="share of those tokens (%)")
        axes.legend()


def transitions(
    tags: list[str], start: np.ndarray, transition: np.ndarray, stop: np.ndarray
) -> None:
    """The transition probabilities, with the start as a first row and the stop as a last column."""
    table = np.block([[start, np.nan], [transition, stop[:, None]]])
    a, b = np.unravel_index(transition.argmax(), transition.shape)
    with canvas(
        f"A tag says much about the next: {tags[b]} follows {tags[a]} "
        f"{transition[a, b]:.0%} of the time",
        "A grid of transition probabilities, darker where larger, with a row for each tag.",
        size=(7.5, 5.6),
    ) as axes:
        axes.imshow(table, cmap="Blues", vmin=0, aspect="auto")
        for row, column in np.argwhere(table >= 0.02):
            share = table[row, column]
            ink = "white" if share > 0.55 * np.nanmax(table) else INK
            axes.text(column, row, f"{100 * share:.0f}", ha="center", va="center", c=ink, size=8)
        axes.axhline(0.5, color=GREY, linewidth=1)
        axes.axvline(len(tags) - 0.5, color=GREY, linewidth=1)
        axes.set_xticks(range(len(tags) + 1), [*tags, "stop"], rotation=45, ha="right")
        axes.set_yticks(range(len(tags) + 1), ["start", *tags])
        axes.set(xlabel="to b (in %; each row sums to 100; under 2 is left blank)", ylabel="from a")


def alpha_curves(alphas: Sequence[float], train: Sequence[float], dev: Sequence[float]) -> None:
    """How well the model fits train and dev sentences, for each amount of smoothing."""
    best = int(np.argmax(dev))
    with canvas(
        f"Train would have no smoothing at all, but dev is fitted best by α = {alphas[best]:g}",
        "Two curves of log probability per token against alpha, with the peak of dev's marked.",
    ) as axes:
        # The splits' levels are not comparable: dev has more of the easily predicted UNKNOWN.
        on_train, on_dev = np.subtract(train, max(train)), np.subtract(dev, max(dev))
        axes.plot(alphas, on_train, "s--", color=GREY, label="train (the counts came from here)")
        axes.plot(alphas, on_dev, "o-", color=BLUE, label="dev (new sentences)")
        axes.plot(alphas[best], 0, "*", color=ORANGE, markersize=17, label="best on dev")
        log_scale(axes.xaxis)
        axes.set(xlabel="α", ylabel="log probability per token,\nless the split's best")
        axes.legend(loc="lower center")
