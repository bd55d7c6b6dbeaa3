"""Stages 5 and 8 on the whole corpus: six learners on the same features, scored on test.

The epochs, steps and cap were chosen on the development split. It takes about six minutes.
"""

from accuracies import report

from seqlab.corpus import load_corpus
from seqlab_solutions import crf, perceptron
from seqlab_solutions.window import sentence_features

EPOCHS = 6
VOTERS = 24


def main() -> None:
    corpus = load_corpus()
    tags = corpus.tags
    train, test = (
        [sentence_features([word for word, _ in sentence]) for sentence in split]
        for split in (corpus.train, corpus.test)
    )
    index = perceptron.chain_index(train, tags)
    examples = perceptron.sentence_examples(train, corpus.train, tags, index)
    test_ids = [perceptron.sentence_ids(features, index) for features in test]
    shape = len(index), len(tags)

    def score(name: str, paths: list[list[int]]) -> None:
        report(name, corpus, [[tags[b] for b in path] for path in paths])

    lasts, averages, updates = zip(*perceptron.train_perceptron(examples, *shape, EPOCHS))
    history = [update for epoch in updates for update in epoch]
    score("voted perceptron", crf.voted_paths(test_ids, history, shape, VOTERS))
    learners = {
        "perceptron": lasts,
        "averaged perceptron": averages,
        "averaged MIRA": crf.train_mira(examples, shape, EPOCHS),
        "hinge": crf.train_adagrad(crf.hinge_gradient, examples, shape, EPOCHS),
        "CRF": crf.train_adagrad(crf.crf_gradient, examples, shape, EPOCHS),
    }
    for name, epochs in learners.items():
        *_, weights = epochs
        score(name, [perceptron.predict_path(ids, weights) for ids in test_ids])


if __name__ == "__main__":
    main()
