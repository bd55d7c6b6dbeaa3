"""Stage 7's EM on the whole dev split, from the notebook's three starts."""

import numpy as np

from seqlab.corpus import load_corpus
from seqlab_solutions import estimation
from seqlab_solutions.forward_backward import dictionary_lexicon, perplexity, train_em
from seqlab_solutions.log_space import log_viterbi, safe_log

STEPS = 10


def main() -> None:
    corpus = load_corpus()
    hmm, K = estimation.train_hmm(corpus.train, corpus.tags), len(corpus.tags)
    texts = [[hmm.vocabulary.get(word, 0) for word, _ in sentence] for sentence in corpus.dev]
    gold = [hmm.tags.index(tag) for sentence in corpus.dev for _, tag in sentence]
    seen = estimation.count_emissions(corpus.train, hmm.tags, hmm.vocabulary)
    noise = np.random.default_rng(0).random(seen.shape)
    flat = [-np.log(np.full(shape, n)) for shape, n in [((K, K), K + 1), (K, K), (K, K + 1)]]
    starts = {
        "random": [safe_log(estimation.maximum_likelihood(noise)), *flat],
        "dictionary": [dictionary_lexicon([set(np.flatnonzero(c)) for c in seen.T], K), *flat],
        "trained on tags": [*map(safe_log, (hmm.lexicon, hmm.transition, hmm.start, hmm.stop))],
    }
    print(f"{len(gold):,} words; from the random start, a tag counts as its commonest gold tag")
    for name, first in starts.items():
        for steps in (0, STEPS):
            lexicon, *chain = train_em(texts, *first, steps)
            path = [b for text in texts for b in log_viterbi(lexicon[:, text].T, *chain)[0]]
            met = np.zeros((K, K))
            np.add.at(met, (path, gold), 1)
            right = met.max(axis=1).sum() if name == "random" else met.trace()
            print(
                f"{name:16} step {steps:2}: perplexity {perplexity(texts, lexicon, *chain):5.0f}, "
                f"accuracy {right / len(gold):.1%}"
            )


if __name__ == "__main__":
    main()
