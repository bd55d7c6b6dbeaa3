"""Stage 6 on the whole corpus: the TnT tagger with each unknown-word model, beside NLTK's TnT."""

from accuracies import report
from nltk.tag.tnt import TnT

from seqlab.corpus import load_corpus
from seqlab_solutions import trigrams


def main() -> None:
    corpus = load_corpus()
    texts = [[word for word, _ in sentence] for sentence in corpus.test]

    hmm = trigrams.train_trigram_hmm(corpus.train, corpus.tags)
    rare = trigrams.rare_tokens(corpus.train, corpus.tags)
    mass = trigrams.good_turing_unknown(hmm.counts)
    guessers = {
        "Good-Turing": lambda _: mass,
        "suffixes (TnT)": trigrams.suffix_guesser(hmm, rare),
        "classifier": trigrams.classifier_guesser(hmm, rare),
    }
    taggings = {
        name: [trigrams.tnt_tag(hmm, guess, words) for words in texts]
        for name, guess in guessers.items()
    }
    peer = TnT()
    peer.train(corpus.train)
    taggings["NLTK's TnT"] = [[tag for _, tag in peer.tag(words)] for words in texts]

    for name, predicted in taggings.items():
        report(name, corpus, predicted)

    paths = [[corpus.tags.index(tag) for _, tag in sentence] for sentence in corpus.train]
    ours = trigrams.deleted_interpolation(trigrams.count_trigrams(paths, len(corpus.tags)))
    theirs = peer._lambda1, peer._lambda2, peer._lambda3
    print("\nUnigram, bigram and trigram weights")
    for name, weights in [("seqlab", ours), ("NLTK", theirs)]:
        print(f"{name:20}", *(f"{weight:.6f}" for weight in weights))


if __name__ == "__main__":
    main()
