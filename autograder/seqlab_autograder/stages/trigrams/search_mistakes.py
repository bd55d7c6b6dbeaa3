"""Mistakes in searching that are too unusual to be tried in pairs."""

from seqlab_autograder.checks import rare

_CLOSING, _PATH = "trigram[:, :, K]", "path[::-1]"

PAIR_VITERBI = [
    rare(
        "one word closed wrongly",
        "A one-word sentence is closed from (c, K), but its last state is (K, c).",
        (_CLOSING, f"({_CLOSING}.T if len(emission) == 1 else {_CLOSING})"),
    ),
    rare(
        "one word not closed",
        "A one-word sentence gets no closing trigram.",
        (_CLOSING, f"({_CLOSING} if len(emission) > 1 else 0)"),
    ),
    rare(
        "closed backwards",
        "The closing trigram's two history tags are read in the wrong order.",
        (_CLOSING, f"{_CLOSING}.T"),
    ),
    rare(
        "no opening trigram",
        "The trigram that predicts the first tag is left out.",
        ("+ trigram\n", "+ (trigram if pointers else 0 * np.isfinite(trigram))\n"),
    ),
    rare(
        "last emission missed",
        "The last word's emission is left out.",
        ("in emission:", "in [*emission[:-1], np.zeros(K)]:"),
    ),
    rare(
        "no path, no tags",
        "When every path scores -inf it returns no tags, but any T tags are wanted.",
        (_PATH, f"{_PATH} if finished.max() > -np.inf else []"),
    ),
]

_KEY, _FLOOR = "(-beam[state], state)", "beam[ranked[0]] - threshold"

PRUNE = [
    rare(
        "ties by the last tag",
        "Ties are settled by the pair's second tag first, but its first tag should lead.",
        (_KEY, "(-beam[state], state[::-1])"),
    ),
    rare(
        "ties by the first tag",
        "Ties are settled by the pair's first tag alone.",
        (_KEY, "(-beam[state], state[0])"),
    ),
    rare(
        "ranked by state",
        "The count keeps the smallest pairs, not the best scores.",
        ("ranked[:width]", "sorted(beam)[:width]"),
    ),
    rare(
        "not ranked",
        "The count keeps the first states of the dict, not the best.",
        ("ranked[:width]", "list(beam)[:width]"),
    ),
    rare(
        "first taken for best",
        "The threshold is measured from the dict's first score, not from the best.",
        ("beam[ranked[0]]", "next(iter(beam.values()))"),
    ),
    rare(
        "scores shifted",
        "The scores come back less the best score, but should be as they were.",
        ("state: beam[state] for", "state: beam[state] - beam[ranked[0]] for"),
    ),
    rare(
        "small beams spared",
        "A beam of at most `width` states skips the threshold, but both rules always hold.",
        (_FLOOR, f"{_FLOOR} if len(beam) > width else -np.inf"),
    ),
]

_STATES, _PRUNED = "in beam.items():", "prune(grown, width, threshold)"
_ONE_A_TAG = "Paths are merged by their last tag alone, but a state is a pair of tags."

BEAM_SEARCH = [
    rare(
        "finite floor",
        "A large negative number stands in for -inf, so a score below it can never enter.",
        ("(b, c), -np.inf)", "(b, c), -1e9)"),
    ),
    rare(
        "merged by the last tag",
        _ONE_A_TAG,
        (_STATES, "in [max(beam.items(), key=lambda x: x[1] + trigram[x[0]][c])]:"),
    ),
    rare(
        "best state only",
        "Only the best state is extended, not every state in the beam.",
        (_STATES, "in [max(beam.items(), key=lambda x: x[1])]:"),
    ),
    rare(
        "no threshold",
        "States are pruned by count alone.",
        (_PRUNED, "prune(grown, width, np.inf)"),
    ),
    rare(
        "no count",
        "States are pruned by threshold alone.",
        (_PRUNED, "prune(grown, len(grown), threshold)"),
    ),
    rare("no emissions", "The emissions are left out of the scores.", (" + scores[c]", "")),
    rare(
        "largest beam",
        "`kept` is the largest number of states at any word, not their sum.",
        ("kept += len(beam)", "kept = max(kept, len(beam))"),
    ),
    rare(
        "counted on the way in",
        "`kept` counts the states that each word starts from, not those that it leaves.",
        ("float(score), kept", "float(score), kept + 1 - len(beam)"),
    ),
    rare(
        "last word not counted",
        "`kept` leaves out the states of the last word.",
        ("float(score), kept", "float(score), kept - len(beam)"),
    ),
    rare(
        "width counted",
        "`kept` adds `width` at each word, even when fewer states are left.",
        ("len(beam)", "width"),
    ),
    rare(
        "closed backwards",
        "The closing trigram's two history tags are read in the wrong order.",
        ("trigram[a, b, K]", "trigram[b, a, K]"),
    ),
    rare(
        "closed before the last pruning",
        "The closing trigram is added before the last word's states are pruned, not after.",
        ("scores in emission", "t, scores in enumerate(emission, 1)"),
        (" + scores[c]", " + scores[c] + (t == len(emission)) * trigram[b, c, K]"),
        (" + trigram[a, b, K]", ""),
    ),
]
