"""Seeded synthetic text for the taggers: endings and neighbours tell a word's tag."""

import random

_ENDINGS = {"ADJ": ["ous", "ish"], "NOUN": ["ment", "er", "s"], "VERB": ["ed", "ing", "s"]}


def _stem(draw, variety):
    own = random.Random(int(variety ** draw.random()))  # a few stems are common, most are rare
    return "".join(own.choice("bdgklmnprt") + own.choice("aeiou") for _ in range(2))


def _word(draw, tag, variety):
    stem = _stem(draw, variety)
    return stem.title() if tag == "PROPN" else stem + draw.choice(["", *_ENDINGS[tag]]), tag


def _phrase(draw, variety):
    if draw.random() < 0.3:
        return [_word(draw, "PROPN", variety) for _ in range(draw.randint(1, 3))]
    tags = ["ADJ"] * draw.randint(0, 1) + ["NOUN"]
    return [(draw.choice(["the", "a"]), "DET"), *(_word(draw, tag, variety) for tag in tags)]


def toy_sentences(count, seed=0, variety=3000):
    draw = random.Random(seed)
    return [
        [
            *_phrase(draw, variety),
            _word(draw, "VERB", variety),
            *(_phrase(draw, variety) if draw.random() < 0.7 else []),
            (draw.choice(".!"), "PUNCT"),
        ]
        for _ in range(count)
    ]


def with_span_tags(sentences):
    """Runs of names become NAME spans, and phrases with an article THING spans."""

    def span_tag(before, tag):
        if tag == "PROPN":
            return "I-NAME" if before == "PROPN" else "B-NAME"
        return {"DET": "B-THING", "ADJ": "I-THING", "NOUN": "I-THING"}.get(tag, "O")

    return [
        [(word, span_tag(before, tag)) for (_, before), (word, tag) in zip([("", ""), *s], s)]
        for s in sentences
    ]


def words_of(sentences):
    return [[word for word, _ in sentence] for sentence in sentences]


def tags_of(sentences):
    return [[tag for _, tag in sentence] for sentence in sentences]


def word_salad(count, seed):
    """The language's words in no order, so that every kind of step is tempting."""
    draw = random.Random(seed)
    words = [word for words in words_of(toy_sentences(count, seed)) for word in words]
    return [draw.choices(words, k=draw.randint(1, 9)) for _ in range(count)]
