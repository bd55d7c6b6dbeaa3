"""Stage 4 on the whole corpus: three window classifiers, trained on train and scored on test."""

from seqlab.corpus import Corpus, load_corpus
from seqlab_solutions import window
from seqlab_solutions.estimation import accuracy, unknown_accuracy


def report(name: str, corpus: Corpus, predicted: list[list[str]]) -> None:
    known = {word for sentence in corpus.train for word, _ in sentence}
    overall = accuracy([[tag for _, tag in sentence] for sentence in corpus.test], predicted)
    unknown = unknown_accuracy(corpus.test, predicted, known)
    print(f"{name:22}{overall:7.2%} of test words, {unknown:.2%} of the unknown", flush=True)


def main() -> None:
    corpus = load_corpus()
    tags = corpus.tags
    test = [window.sentence_features([word for word, _ in sentence]) for sentence in corpus.test]
    for name in ("naive Bayes", "logistic regression", "left to right"):
        greedy = name == "left to right"
        examples, index = window.word_examples(corpus.train, tags, history=greedy)
        if name == "naive Bayes":
            weights = window.naive_bayes_weights(examples, len(index), len(tags), alpha=0.1)
        else:
            weights, _ = window.train_logistic(examples, len(index), len(tags))
        tagger = window.tag_left_to_right if greedy else window.tag_each_word
        report(name, corpus, [tagger(features, tags, index, weights) for features in test])


if __name__ == "__main__":
    main()
