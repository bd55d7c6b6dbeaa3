"""Features for each domain."""

from functools import partial

from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit, rare
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.spans import domain_features

_NAMES = ("bias", "capital", "word=lol", "suffix=ing", "+1=:")


def word_features(draw: Draw, repeat: bool = False, odd: bool = False) -> Case:
    """An odd feature has capitals or a space, or looks like a copy already."""
    domain = draw.choice(("Web", "BBC news") if odd else ("web", "tweets", "law"))
    features = [
        draw.distinct(_NAMES, draw.integer(0, 3)) for _ in range(draw.size(repeat or odd, 4))
    ]
    if repeat:
        features[0] += [draw.choice(_NAMES)] * 2
    if odd:
        features[0] += [f"{domain}:bias", draw.choice(("word=Rome", "word=a b"))]
    return Case(
        {"features": features, "domain": domain},
        size=counted(len(features), "word"),
        traits={
            "a word has no features": [] in features,
            "a word lists a feature twice": repeat,
            "a feature looks like a copy already": odd,
            "there are several words": len(features) > 1,
        },
    )


def by_copying(features: list[list[str]], domain: str) -> list[list[str]]:
    extended = [list(own) for own in features]
    for own, more in zip(features, extended):
        more.extend(domain + ":" + name for name in own)
    return extended


def by_prefixes(features: list[list[str]], domain: str) -> list[tuple[str, ...]]:
    return [tuple(p + name for p in ("", f"{domain}:") for name in own) for own in features]


_COPIES = '[f"{domain}:{name}" for name in own]'
_BOTH = f"own + {_COPIES}"

DOMAIN_FEATURES = Exercise(
    domain_features,
    cases=[
        word_features,
        repetitive(partial(word_features, repeat=True)),
        partial(word_features, repeat=True),
        partial(word_features, odd=True),
    ],
    wrong=[
        edit(
            "copies only",
            "The shared features are gone, so the domains could learn nothing from each other.",
            ("own + ", ""),
        ),
        edit(
            "copies first",
            "The copies come before the shared features, not after.",
            (_BOTH, f"{_COPIES} + own"),
        ),
        edit(
            "interleaved",
            "Each copy comes straight after its original, not after all of them.",
            (_BOTH, '[x for name in own for x in (name, f"{domain}:{name}")]'),
        ),
        edit("no colon", "The domain and the feature lack the colon between them.", ("}:{", "}{")),
        edit(
            "domain last",
            "The domain is put after the feature's name, not before it.",
            ("{domain}:{name}", "{name}:{domain}"),
        ),
        edit(
            "flattened",
            "All the words' features are in one list, not in a list for each word.",
            (f"[{_BOTH} for own in features]", f"[x for own in features for x in {_BOTH}]"),
        ),
        edit("changes its arguments", "", (_BOTH, f"own.extend({_COPIES}) or own")),
        rare(
            "repeats copied once",
            "A feature that a word lists twice is copied only once.",
            ("name in own", "name in dict.fromkeys(own)"),
        ),
        rare(
            "repeats dropped",
            "A feature that a word lists twice is kept only once.",
            (_BOTH, f"list(dict.fromkeys({_BOTH}))"),
        ),
        rare(
            "empty words dropped",
            "A word with no features loses its place in the list.",
            ("in features]", "in features if own]"),
        ),
        rare(
            "copies sorted",
            "The copies are sorted, but should keep the originals' order.",
            (_COPIES, f"sorted({_COPIES})"),
        ),
        rare(
            "all sorted",
            "Each word's features are sorted, but should keep their order.",
            (_BOTH, f"sorted({_BOTH})"),
        ),
        rare(
            "colon skipped",
            "A feature that holds a colon gets no copy.",
            ("name in own", "name in own if ':' not in name"),
        ),
        rare(
            "copy skipped",
            "A feature that starts with the domain's name gets no copy.",
            ("name in own", "name in own if not name.startswith(domain)"),
        ),
        rare(
            "copies pile up",
            "Each word also gets the copies of the words before it.",
            (
                "name in own] for own in features",
                "name in sum(features[: t + 1], [])] for t, own in enumerate(features)",
            ),
        ),
    ],
    right=[by_copying, by_prefixes],
)
