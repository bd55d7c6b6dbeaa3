"""Training any of the course's models by name."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from seqlab.corpus import Sentence
from seqlab.errors import SeqlabError
from seqlab.readers import MAX_TAGS
from seqlab_solutions.taggers.evaluation import evaluate
from seqlab_solutions.taggers.learning import Progress
from seqlab_solutions.taggers.linear import train_linear
from seqlab_solutions.taggers.model import Model
from seqlab_solutions.taggers.recipes import RECIPES, SPAN_RECIPES
from seqlab_solutions.taggers.span_tags import mark_spans, step_rules
from seqlab_solutions.taggers.tables import train_baseline, train_hmm
from seqlab_solutions.taggers.tagger import Tagger
from seqlab_solutions.taggers.text import Text, look_up
from seqlab_solutions.taggers.tnt import train_tnt

MODELS = ("baseline", "hmm", "tnt", *RECIPES)
BEST_MODEL = "crf"

# Tried in this order, so that a tie keeps the one nearest to the model as trained.
_OUTSIDE_PENALTIES = (0, 0.25, -0.25, 0.5, -0.5, 1, -1, 1.5, 2, -2, 2.5, 3, -3, 4, 6)


def train(
    sentences: Iterable[Sentence],
    model: str = BEST_MODEL,
    *,
    dev: Iterable[Sentence] | None = None,
    epochs: int | None = None,
    seed: int = 0,
    column: str | None = None,
    progress: Progress = lambda done, total: None,
) -> Tagger:
    """A tagger trained on sentences of (word, tag) pairs. The same input gives the same tagger.

    `model` is one of `MODELS`. On B/I/O tags, the `dev` sentences settle the trade between
    precision and recall. `epochs`, `seed` and `progress` concern only the linear models.
    `column` is the CoNLL-U column that `seqlab tag` is to fill.
    """
    _check_settings(model, epochs, seed)
    sentences = list(filter(None, sentences))
    answers = [tag for sentence in sentences for _, tag in sentence]
    tags = sorted(set(answers))
    _check_tags(tags)
    outside = tags.index("O") if mark_spans(tags) and "O" in tags else None

    trained: Model
    if model == "baseline":
        trained = train_baseline(sentences, tags)
    elif model == "hmm":
        trained = train_hmm(sentences, tags)
    else:
        text = Text.of([[word for word, _ in sentence] for sentence in sentences])
        gold = look_up({tag: b for b, tag in enumerate(tags)}, answers)
        if model == "tnt":
            trained = train_tnt(text, gold)
        else:
            recipe = (RECIPES if outside is None else SPAN_RECIPES)[model]
            recipe = replace(recipe, epochs=epochs or recipe.epochs)
            trained = train_linear(
                text, gold, recipe, outside=outside, seed=seed, progress=progress
            )
    tagger = Tagger(model, tags, column, trained, step_rules(sentences, tags))
    return tagger if dev is None or outside is None else _tuned(tagger, list(dev), outside)


def _check_settings(model: str, epochs: int | None, seed: int) -> None:
    if model not in MODELS:
        raise SeqlabError(f"There is no model {model!r}. The models: {', '.join(MODELS)}.")
    if epochs is not None and model not in RECIPES:
        raise SeqlabError(f"The model {model} is made by counting, so it has no epochs.")
    if epochs is not None and not 1 <= epochs <= 1000:
        raise SeqlabError(f"The number of epochs must be from 1 to 1000, not {epochs}.")
    if not 0 <= seed < 2**32:
        raise SeqlabError(f"The seed must be from 0 to {2**32 - 1}, not {seed}.")


def _check_tags(tags: list[str]) -> None:
    if not tags:
        raise SeqlabError("There are no tagged words to train on.")
    if len(tags) == 1:
        raise SeqlabError(f"Every word has the tag {tags[0]!r}: is --column the right one?")
    if len(tags) > MAX_TAGS:
        raise SeqlabError(f"There are {len(tags):,} tags, and the limit is {MAX_TAGS:,}.")


def _tuned(tagger: Tagger, dev: list[Sentence], outside: int) -> Tagger:
    """The tagger, made as shy of the tag O as gives the best F1 on the dev sentences."""
    into_outside = (np.arange(len(tagger.rules)) == outside).astype(np.float32)

    def f1(candidate: Tagger) -> float:
        if spans := evaluate(candidate, dev).spans:
            return spans.f1
        raise SeqlabError("The training tags are B/I/O, but the dev sentences' are not.")

    tables = (tagger.rules - penalty * into_outside for penalty in _OUTSIDE_PENALTIES)
    return max((replace(tagger, rules=rules) for rules in tables), key=f1)
