"""Our taggers beside python-crfsuite, NLTK and hmmlearn. Prints Markdown tables.

    python benchmarks/taggers.py [--quick]

It needs `seqlab fetch ewt wnut17`. Jobs run one after another, each in a new process with one
thread. Times are CPU times with features included; memory is the process's peak.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import tagger_peers as peers
from markdown_table import print_table

from seqlab.corpus import Corpus, Sentence, load_corpus
from seqlab.extras import find_extra, load_extra
from seqlab_solutions import estimation, spans, taggers
from seqlab_solutions.taggers.lattice import decode_text

COLUMNS = ("upos", "xpos")
QUICK_SENTENCES = 400
COPIES = 10


@dataclass(frozen=True)
class Job:
    library: str  # a function in tagger_peers
    model: str
    task: str  # a treebank column, or wnut17
    copies: int = 1
    with_dev: bool = False


@dataclass(frozen=True)
class Figures:
    score: float  # accuracy, or span F1
    training: float  # seconds
    speed: float  # tokens a second
    memory: float  # megabytes
    tokens: int  # in training


OURS = [Job("seqlab", taggers.BEST_MODEL, column) for column in COLUMNS]
CRFSUITE = [Job("crfsuite", "ap", column) for column in COLUMNS]
OTHERS = [
    *(Job("seqlab", model, "upos") for model in taggers.MODELS if model != taggers.BEST_MODEL),
    Job("crfsuite", "pa", "upos"),
    *(Job("nltk", model, "upos") for model in ("hmm", "tnt", "perceptron")),
]
OUR_SPANS = Job("seqlab", taggers.BEST_MODEL, "wnut17")
TUNED_SPANS = replace(OUR_SPANS, with_dev=True)
PEER_SPANS = [Job("crfsuite", algorithm, "wnut17") for algorithm in ("ap", "lbfgs")]
SCALED = replace(OURS[0], copies=COPIES)


def corpus_for(task: str, quick: bool) -> Corpus:
    corpus = load_corpus(task) if task in COLUMNS else load_extra(task)
    if not quick:
        return corpus
    cut = {split: getattr(corpus, split)[:QUICK_SENTENCES] for split in ("train", "dev", "test")}
    return replace(corpus, **cut)


def enlarged(sentences: list[Sentence], copies: int) -> list[Sentence]:
    """Copies in which the rare words are respelt, so that the vocabulary grows as well."""
    counts = Counter(pair for sentence in sentences for pair in sentence)
    rare, result = [pair for pair, count in counts.items() if count == 1], list(sentences)
    for letter in "bcdfghjklmnpqrstvwxz"[: copies - 1]:
        respelt = {(word, tag): (word[0] + letter + word[1:], tag) for word, tag in rare}
        result += [[respelt.get(pair, pair) for pair in sentence] for sentence in sentences]
    return result


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """The result, and the best time of up to five runs within three seconds."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 3:
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return result, min(times)


def measure(job: Job, quick: bool) -> Figures:
    corpus = corpus_for(job.task, quick)
    sentences, words = enlarged(corpus.train, job.copies), peers.words_of(corpus.test)
    extra = [corpus.dev] if job.with_dev else []
    __import__({"crfsuite": "pycrfsuite"}.get(job.library, job.library))  # not part of the time
    with tempfile.TemporaryDirectory() as folder:
        start = time.process_time()
        tag_all = getattr(peers, job.library)(sentences, Path(folder), job.model, *extra)
        training = time.process_time() - start
        predicted, tagging = timed(lambda: tag_all(words))
    both = peers.tags_of(corpus.test), predicted
    if job.task in COLUMNS:
        score = estimation.accuracy(*both)
    else:
        found = ([spans.tags_to_spans(tags, strict=False) for tags in side] for side in both)
        _, _, score = spans.span_scores(*found)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
    speed = sum(map(len, words)) / tagging
    return Figures(100 * score, training, speed, megabytes, sum(map(len, sentences)))


def viterbi_race(column: str, quick: bool) -> tuple[float, float, float]:
    """Tokens a second for us and for hmmlearn on one HMM, and the share of tags that agree.

    Both go from word numbers to tag numbers. hmmlearn has no stop event, so the HMM has none.
    """
    from hmmlearn.hmm import CategoricalHMM

    corpus = corpus_for(column, quick)
    hmm, n_tags = estimation.train_hmm(corpus.train, corpus.tags), len(corpus.tags)
    sentences = peers.words_of(corpus.train + corpus.dev + corpus.test)
    numbers = np.array([hmm.vocabulary.get(word, 0) for words in sentences for word in words])
    lengths = np.array([len(words) for words in sentences])
    peer = CategoricalHMM(n_tags, n_features=len(hmm.vocabulary))
    peer.startprob_, peer.emissionprob_ = hmm.start, hmm.lexicon
    peer.transmat_ = estimation.maximum_likelihood(hmm.transition)
    chain = np.zeros((n_tags + 1, n_tags + 1), np.float32)
    chain[:-1, :-1], chain[-1, :-1] = np.log(peer.transmat_), np.log(hmm.start)
    scores = np.log(hmm.lexicon.T).astype(np.float32, order="C")
    ours, our_time = timed(lambda: decode_text(scores.take(numbers, axis=0), chain, lengths))
    theirs, their_time = timed(lambda: peer.predict(numbers[:, None], lengths))
    return len(numbers) / our_time, len(numbers) / their_time, float(np.mean(ours == theirs))


def apart(work: Callable[..., Any], *arguments: Any) -> Any:
    print(work.__name__, arguments[0], file=sys.stderr, flush=True)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(work, arguments)


def print_summary(found: dict[Job, Figures], races: list[tuple[float, float, float]]) -> None:
    def joined(values: Any, form: str) -> str:
        return " / ".join(map(form.format, np.atleast_1d(values)))

    def row(work: str, ours: Any, theirs: Any, form: str, lead: Any, unit: str) -> list[str]:
        return [work, joined(ours, form), joined(theirs, form), joined(lead, unit)]

    def both(figure: str) -> list[np.ndarray]:
        return [np.array([getattr(found[j], figure) for j in jobs]) for jobs in (OURS, CRFSUITE)]

    score, training, speed, memory = map(both, ("score", "training", "speed", "memory"))
    ours, theirs, agreed = np.array(races).T
    f1 = np.array([found[OUR_SPANS].score, found[TUNED_SPANS].score])
    peer_f1 = max(found[job].score for job in PEER_SPANS)
    points, times = "{:+.2f}", "{:.1f}x"
    print("Universal / Penn tags, test split. The peer is CRFsuite's averaged perceptron on the")
    print("same features, except for Viterbi (hmmlearn) and WNUT (CRFsuite's better learner).\n")
    rows = [
        row("Default model's accuracy", *score, "{:.2f}", score[0] - score[1], points),
        row("Training, s", *training, "{:.1f}", training[1] / training[0], times),
        row("Tagging, tokens a second", *speed, "{:,.0f}", speed[0] / speed[1], times),
        row("Peak memory, MB", *memory, "{:,.0f}", memory[1] / memory[0], times),
        row("Viterbi, tokens a second", ours, theirs, "{:,.0f}", ours / theirs, times),
        row("WNUT 2017 entity F1, without / with dev", f1, peer_f1, "{:.1f}", f1 - peer_f1, points),
    ]
    print_table(["Work", "seqlab", "Peer", "Lead"], rows)
    print(f"The two Viterbi decoders agree on {joined(agreed, '{:.3%}')} of tags.\n")


def print_scaling(once: Figures, scaled: Figures) -> None:
    rows = [
        [f"{figures.tokens:,}", f"{figures.training:.1f}", f"{figures.memory:,.0f}"]
        for figures in (once, scaled)
    ]
    growth = (getattr(scaled, f) / getattr(once, f) for f in ("tokens", "training", "memory"))
    rows.append([f"{factor:.1f}x" for factor in growth])
    print(f"The default model on the treebank, and on {COPIES} copies with rare words respelt:\n")
    print_table(["Tokens", "Training, s", "Peak memory, MB"], rows)


def print_details(found: dict[Job, Figures]) -> None:
    rows = [
        [
            f"{job.library} {job.model}" + (", with dev" if job.with_dev else ""),
            job.task,
            *f"{f.score:.2f} {f.training:.1f} {f.speed:,.0f} {f.memory:,.0f}".split(),
        ]
        for job, f in sorted(found.items(), key=lambda item: (item[0].task, -item[1].score))
        if job.copies == 1
    ]
    print_table(
        ["Tagger", "Task", "Accuracy or F1", "Training, s", "Tokens a second", "Peak MB"], rows
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="a small part of each corpus")
    quick = parser.parse_args().quick
    if not find_extra("wnut17"):
        parser.error("WNUT 2017 is missing: run `seqlab fetch wnut17`")
    jobs = [*OURS, *CRFSUITE, OUR_SPANS, TUNED_SPANS, *PEER_SPANS, SCALED, *OTHERS]
    found = {job: apart(measure, job, quick) for job in jobs}
    races = [apart(viterbi_race, column, quick) for column in COLUMNS]
    if quick:
        print(f"A quick run, on {QUICK_SENTENCES} sentences of each split.\n")
    print_summary(found, races)
    print_scaling(found[OURS[0]], found[SCALED])
    print_details(found)


if __name__ == "__main__":
    main()
