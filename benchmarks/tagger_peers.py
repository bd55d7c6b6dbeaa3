"""Our taggers and other libraries', each as a function from training sentences to a tagger."""

from collections.abc import Callable
from itertools import islice
from pathlib import Path

import numpy as np

from seqlab.corpus import Sentence
from seqlab_solutions import taggers
from seqlab_solutions.taggers.features import Features
from seqlab_solutions.taggers.lexicon import Entries
from seqlab_solutions.taggers.linear import MAX_WEIGHTS
from seqlab_solutions.taggers.recipes import RECIPES
from seqlab_solutions.taggers.templates import TEMPLATES, Template
from seqlab_solutions.taggers.text import Text
from seqlab_solutions.taggers.windows import Windows, training_windows, windows_of

TagAll = Callable[[list[list[str]]], list[list[str]]]


def words_of(sentences: list[Sentence]) -> list[list[str]]:
    return [[word for word, _ in sentence] for sentence in sentences]


def tags_of(sentences: list[Sentence]) -> list[list[str]]:
    return [[tag for _, tag in sentence] for sentence in sentences]


def seqlab(
    sentences: list[Sentence], folder: Path, model: str, dev: list[Sentence] | None = None
) -> TagAll:
    tagger = taggers.train(sentences, model, dev=dev)
    tagger.save(folder / "model")  # as CRFsuite cannot train without saving
    return lambda text: list(tagger.tag_all(text))


def crfsuite(sentences: list[Sentence], folder: Path, algorithm: str) -> TagAll:
    """CRFsuite on exactly our features, made by our fast code and handed over as short strings.

    Its online learners make as many passes as our default model does.
    """
    import pycrfsuite

    text, answers = Text.of(words_of(sentences)), tags_of(sentences)
    tags, gold = np.unique([tag for answer in answers for tag in answer], return_inverse=True)
    entries = Entries.of(text)
    windows, profiles = training_windows(text, gold, entries)
    features = Features.select([*map(Template.parse, TEMPLATES)], windows, MAX_WEIGHTS // len(tags))
    names = np.array([b"%x" % row for row in range(features.bounds[-1])], dtype=object)

    def named(windows: Windows) -> list[list[list[bytes]]]:
        rows = features.token_rows(windows, np.arange(len(windows.types))).T
        present, ends = names[rows[rows > 0]].tolist(), np.cumsum((rows > 0).sum(axis=1)).tolist()
        tokens = map(present.__getitem__, map(slice, [0, *ends], ends))
        return [list(islice(tokens, length)) for length in windows.lengths.tolist()]

    passes = {"max_iterations": RECIPES[taggers.BEST_MODEL].epochs}
    settings = {"c1": 0.1, "c2": 0.1, "max_iterations": 60} if algorithm == "lbfgs" else passes
    trainer = pycrfsuite.Trainer(algorithm, settings, verbose=False)
    for items, answer in zip(named(windows), answers):
        trainer.append(items, answer)
    trainer.train(str(folder / "model"))
    tagger = pycrfsuite.Tagger()
    tagger.open(str(folder / "model"))
    return lambda new: [tagger.tag(x) for x in named(windows_of(Text.of(new), entries, profiles))]


def nltk(sentences: list[Sentence], folder: Path, model: str) -> TagAll:
    import random

    from nltk import probability, tag

    if model == "hmm":
        tagger = tag.HiddenMarkovModelTrainer().train_supervised(
            sentences, lambda counts, bins: probability.LidstoneProbDist(counts, 0.1, bins)
        )
    elif model == "tnt":
        tagger = tag.TnT(C=True)
        tagger.train(sentences)
    else:
        random.seed(0)
        tagger = tag.PerceptronTagger(load=False)
        tagger.train(sentences)
    return lambda text: tags_of([tagger.tag(words) for words in text])
