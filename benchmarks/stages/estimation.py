"""Stage 1 on the whole corpus: the baseline and the HMM, trained on train and scored on test."""

from collections import Counter

import numpy as np
from accuracies import report

from seqlab.corpus import load_corpus
from seqlab_solutions import estimation
from seqlab_solutions.log_space import log_viterbi


def main() -> None:
    corpus = load_corpus()
    usual = estimation.most_frequent_tags(corpus.train)
    commonest = Counter(tag for sentence in corpus.train for _, tag in sentence).most_common()[0][0]
    hmm = estimation.train_hmm(corpus.train, corpus.tags)
    moves = np.log(hmm.transition), np.log(hmm.start), np.log(hmm.stop)

    def decode(words: list[str]) -> list[str]:
        path, _ = log_viterbi(np.log(estimation.emission_table(hmm, words)), *moves)
        return [hmm.tags[b] for b in path]

    texts = [[word for word, _ in sentence] for sentence in corpus.test]
    taggings = {
        "most frequent tag": [[usual.get(word, commonest) for word in words] for words in texts],
        "HMM": [decode(words) for words in texts],
    }
    for name, predicted in taggings.items():
        report(name, corpus, predicted)


if __name__ == "__main__":
    main()
