"""Score a tagger on a file whose tags are known.

Prints accuracy, overall and on unknown words, and the commonest confusions.
For B/I/O tags it adds span precision, recall and F1.
"""

import argparse
import json
import sys
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING

from seqlab.wording import counted
from seqlab_autograder.cli.text_options import add_model_file, add_text_options, tagged_sentences

if TYPE_CHECKING:
    from seqlab_solutions.taggers import Evaluation

EXAMPLE = "seqlab evaluate penn.model en_ewt-ud-test.conllu --json"


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_file(parser)
    parser.add_argument("gold", metavar="GOLD_FILE", help="or - for standard input")
    parser.add_argument("--json", action="store_true", help="print JSON, with shares from 0 to 1")
    add_text_options(parser, default_column="the model's")


def run(options: argparse.Namespace) -> None:
    from seqlab_solutions.taggers import evaluate, load

    tagger = load(options.model)
    sentences = tagged_sentences(options.gold, options, options.column or tagger.column)
    found = evaluate(tagger, sentences)
    text = json.dumps(asdict(found), indent=2) if options.json else "\n".join(_report(found))
    sys.stdout.buffer.write(f"{text}\n".encode())
    sys.stdout.buffer.flush()
    if found.unseen_tags:
        print(f"seqlab: {_unseen_note(found)}", file=sys.stderr)


def _report(found: "Evaluation") -> Iterator[str]:
    size = f"{counted(found.tokens, 'token')} in {counted(found.sentences, 'sentence')}"
    yield f"Accuracy       {found.accuracy:7.2%}  of {size}"
    if found.unknown_accuracy is None:
        yield "Unknown words     none"
    else:
        size = counted(found.unknown_tokens, "token")
        yield f"Unknown words  {found.unknown_accuracy:7.2%}  of {size}"
    if found.spans:
        labels = found.spans_by_label if len(found.spans_by_label) > 1 else {}
        width = max(map(len, ["Spans", *labels]))
        yield f"\n{'Spans':{width}}  Precision   Recall       F1     Gold    Found"
        for label, scores in [("(all)", found.spans), *labels.items()]:
            shares = f"{scores.precision:9.2%}{scores.recall:9.2%}{scores.f1:9.2%}"
            yield f"{label:{width}}  {shares}{scores.gold:9,}{scores.predicted:9,}"
    if found.confusions:
        yield "\nCommonest confusions"
        for confusion in found.confusions:
            yield f"{confusion.count:7,}  {confusion.gold} tagged as {confusion.predicted}"


def _unseen_note(found: "Evaluation") -> str:
    tokens, tags = sum(found.unseen_tags.values()), list(found.unseen_tags)
    examples = ", ".join(map(repr, tags[:5])) + (" and others" if len(tags) > 5 else "")
    advice = " Is --column the right one?" if 2 * tokens > found.tokens else ""
    return f"The model lacks the gold tag of {tokens:,} of the tokens: {examples}.{advice}"
