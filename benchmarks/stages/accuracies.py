"""How the stages' taggers are scored."""

from seqlab.corpus import Corpus
from seqlab_solutions.estimation import accuracy, unknown_accuracy


def report(name: str, corpus: Corpus, predicted: list[list[str]]) -> None:
    known = {word for sentence in corpus.train for word, _ in sentence}
    overall = accuracy([[tag for _, tag in sentence] for sentence in corpus.test], predicted)
    unknown = unknown_accuracy(corpus.test, predicted, known)
    print(f"{name:22}{overall:7.2%} of test words, {unknown:.2%} of the unknown", flush=True)
