"""Stage 4 on the whole corpus: three window classifiers, trained on train and scored on test."""

from accuracies import report

from seqlab.corpus import load_corpus
from seqlab_solutions import window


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
