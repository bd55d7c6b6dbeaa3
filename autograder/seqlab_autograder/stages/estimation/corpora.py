"""Tiny tagged corpora, with so few words that they repeat."""

from collections.abc import Sequence

from seqlab.corpus import Sentence
from seqlab_autograder.checks import Case, Draw, counted
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.estimation import UNKNOWN

# A capital and its lower case, and words that sort before and after UNKNOWN.
WORDS = ("fish", "can", "Fish", "swim", "I", "?", "3", "née")
TAGS = ("N", "V", "DET", "ADJ", "X")
# Names that begin alike or hold one another, and whose lengths do not follow the alphabet.
ALIKE_TAGS = ("NN", "NNS", "NP", "N", "PROPN", "PRON")
ODD_WORDS = ("10", "9", "fish.", "fish", "FISH", "NN", "é", "z", "New York")


def draw_tags(draw: Draw, fewest: int = 1) -> list[str]:
    """A tag list that need not be in alphabetical order."""
    return draw.distinct(TAGS, draw.size(fewest, 4))


def draw_sentences(
    draw: Draw, tags: Sequence[str], words: Sequence[str] = WORDS, longest: int = 6
) -> list[Sentence]:
    return [
        [(draw.choice(words), draw.choice(tags)) for _ in range(draw.size(1, longest))]
        for _ in range(draw.size(1, 4))
    ]


def size_of(sentences: Sequence[Sequence]) -> str:
    return f"{counted(len(sentences), 'sentence')}, {counted(sum(map(len, sentences)), 'token')}"


def traits_of(sentences: list[Sentence], tags: list[str]) -> dict[str, bool]:
    return {
        "a sentence has one word": min(map(len, sentences)) == 1,
        "there is more than one sentence": len(sentences) > 1,
        "a tag never occurs": len({tag for s in sentences for _, tag in s}) < len(tags),
        "a sentence is repeated": len(set(map(tuple, sentences))) < len(sentences),
    }


def corpus(draw: Draw, words: Sequence[str] = WORDS, longest: int = 6, spare: int = 0) -> Case:
    """`spare` tags of the list never occur. The vocabulary is not the corpus's own."""
    tags = draw_tags(draw, fewest=1 + spare)
    sentences = draw_sentences(draw, draw.distinct(tags, len(tags) - spare), words, longest)
    listed = [UNKNOWN, *draw.distinct(WORDS[:5], draw.size(0, 5))]
    arguments = {
        "sentences": sentences,
        "tags": tags,
        "vocabulary": {word: w for w, word in enumerate(listed)},
        "min_count": draw.size(1, 4),
    }
    return Case(arguments, size_of(sentences), traits_of(sentences, tags))


def lookalikes(draw: Draw) -> Case:
    """Tags and words that are easily taken for one another."""
    tags = draw.distinct(ALIKE_TAGS, draw.size(2, 4))
    sentences = draw_sentences(draw, tags, draw.distinct(ODD_WORDS, 4))
    listed = [UNKNOWN, *draw.distinct(ODD_WORDS, draw.size(1, 5))]
    arguments = {
        "sentences": sentences,
        "tags": tags,
        "vocabulary": {word: listed.index(word) for word in draw.distinct(listed, len(listed))},
        "min_count": draw.choice([1, 2, 0]),
    }
    return Case(arguments, size_of(sentences), traits_of(sentences, tags))


def repeated_sentence(draw: Draw, copies: int = 2) -> Case:
    arguments = corpus(draw, WORDS[:3], longest=2).arguments
    sentences = arguments["sentences"] + arguments["sentences"][:1] * (copies - 1)
    traits = traits_of(sentences, arguments["tags"])
    return Case({**arguments, "sentences": sentences}, size_of(sentences), traits)


def no_sentences(draw: Draw) -> Case:
    arguments = {**corpus(draw).arguments, "sentences": []}
    return Case(arguments, size_of([]), {"there are no sentences": True})


CORPORA = [
    corpus,
    lambda draw: corpus(draw, WORDS[:3]),
    lambda draw: corpus(draw, WORDS[:4], longest=9),
    lambda draw: corpus(draw, WORDS[:3], longest=2),
    lambda draw: corpus(draw, WORDS[:5], spare=1),
    lookalikes,
    lambda draw: repeated_sentence(draw, copies=draw.size(2, 5)),
    repetitive(lambda draw: corpus(draw, WORDS[:4], longest=4)),
    lambda draw: no_sentences(draw) if draw.chance(0.3) else corpus(draw),
]
