"""Stage 9 at full size: the treebank's derived names and WNUT 2017, scored beside seqeval."""

from seqeval.metrics import f1_score
from seqeval.scheme import IOB2

from seqlab.corpus import Corpus, Sentence, load_corpus
from seqlab.extras import load_extra
from seqlab_solutions import span_training as training
from seqlab_solutions.spans import bio_constraints, recall_costs, span_scores, tags_to_spans

EPOCHS = 5


def derived_names(sentence: Sentence) -> Sentence:
    is_name = [False] + [tag == "PROPN" for _, tag in sentence]
    return [
        (word, ("I-name" if is_name[t] else "B-name") if is_name[t + 1] else "O")
        for t, (word, _) in enumerate(sentence)
    ]


def report(corpus: Corpus, miss: float) -> None:
    train, gold = training.features_and_tags(corpus.train)
    test, wanted = training.features_and_tags(corpus.test)
    listed = (
        training.with_gazetteers(train, corpus.train, training.held_out_gazetteers(corpus.train)),
        training.with_gazetteers(test, corpus.test, [training.build_gazetteer(corpus.train)]),
    )
    rules = bio_constraints(corpus.tags)
    costs = [recall_costs(tags, corpus.tags, miss) for tags in gold]
    print(f"{corpus.title}, test split: precision, recall, F1 (seqeval's F1)")
    for features, (seen, unseen) in {"window": (train, test), "gazetteer": listed}.items():
        for cost, margins in {"no cost": None, f"miss = {miss}": costs}.items():
            tagger = training.train_span_tagger(seen, gold, corpus.tags, rules, margins, EPOCHS)
            found = training.tag_sentences(tagger, unseen, rules)
            scores = span_scores(*([tags_to_spans(t, True) for t in s] for s in (wanted, found)))
            peer = f1_score(wanted, found, mode="strict", scheme=IOB2)
            figures = " ".join(f"{score:7.2%}" for score in scores)
            print(f"  {features:10}{cost:12}{figures} ({peer:.2%})", flush=True)


def main() -> None:
    corpus = load_corpus()
    splits = [list(map(derived_names, s)) for s in (corpus.train, corpus.dev, corpus.test)]
    report(Corpus.of("names", f"Names derived from the {corpus.title}", splits), miss=30)
    if wnut := load_extra("wnut17"):
        report(wnut, miss=100)


if __name__ == "__main__":
    main()
