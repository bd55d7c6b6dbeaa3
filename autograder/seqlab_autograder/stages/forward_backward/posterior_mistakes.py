"""Mistakes with posteriors that are too unusual to be tried in pairs."""

from seqlab_autograder.checks import rare

_STEP = "logsumexp(transition + (emission[t + 1] + table[t + 1]), axis=1)"

BACKWARD_TABLE = [
    rare(
        "matrix product",
        "The sums leave log space, so scores far from 0 overflow or underflow.",
        (_STEP, "np.log(np.exp(transition) @ np.exp(emission[t + 1] + table[t + 1]))"),
    ),
    rare(
        "emission taken out again",
        "A cell is NaN where its word's own emission is -inf, as when that is added and then "
        "subtracted.",
        ("return table", "return table + emission - emission"),
    ),
    rare(
        "stop at every word",
        "The stop is added at every word, not only at the last.",
        (_STEP, f"stop + {_STEP}"),
    ),
    rare(
        "no next row", "Each step forgets the next word's backward cells.", (" + table[t + 1]", "")
    ),
]

TAG_POSTERIORS = [
    rare(
        "one word, no stop",
        "The stop is left out when there is one word.",
        ("transition, stop)", "transition, stop if len(emission) > 1 else np.zeros(len(stop)))"),
    ),
    rare(
        "backward only",
        "Only the backward table is used, so the earlier words have no say in a word's tag.",
        ("through + back", "back"),
        ("logsumexp(through[-1])", "logsumexp(through, axis=1)[:, None]"),
    ),
]

_WHOLE, _PAIRS = "logsumexp(before[-1] + stop)", "return np.exp("

PAIR_POSTERIORS = [
    rare(
        "one total for all",
        "All the grids are normalised together, but each must sum to 1 by itself.",
        (_WHOLE, f"{_WHOLE} - np.log(len(through))"),
    ),
    rare(
        "one word, no grid",
        "For one word the result has the shape (0,), not (0, K, K).",
        (_PAIRS, "return np.array([]) if len(emission) == 1 else np.exp("),
    ),
    rare(
        "divided by a dead end",
        "A tag that has no way to finish gets NaN, as when its backward cell is subtracted.",
        (
            _PAIRS,
            "ahead = backward_table(emission, transition, stop)[:-1, :, None]\n    return "
            "np.exp(ahead - ahead + ",
        ),
    ),
    rare(
        "first emission twice",
        "The first word's emission is counted twice: its forward cell holds it already.",
        ("before[:-1,", "(before + emission)[:-1,"),
    ),
    rare(
        "no backward cell",
        "The backward cell is left out, so the later words have no say.",
        (" + backward_table(emission, transition, stop)", ""),
    ),
]

_SHARES = "tag_posteriors(emission, transition, start, stop)"
_CHOICE = f"return {_SHARES}.argmax(axis=1).tolist()"


def _in_turn(scores: str) -> tuple[str, str]:
    """An edit after which each later word is decided by these scores, knowing the `path` so far."""
    return _CHOICE, (
        f"first, *rows = {_SHARES}\n    path = [first.argmax()]\n"
        f"    for row in rows:\n        path.append(np.argmax({scores}))\n    return path"
    )


POSTERIOR_DECODE = [
    rare(
        "possible steps only",
        "A tag that cannot follow the one before is passed over, but each word is decided alone.",
        _in_turn("np.where(transition[path[-1]] > -np.inf, row, -1)"),
    ),
    rare(
        "transition again",
        "The transition from the tag just chosen is counted in, but each word is decided alone.",
        _in_turn("np.log(row) + transition[path[-1]]"),
    ),
    rare(
        "majority needed",
        "A tag needs a posterior above a half, or tag 0 is taken; the largest is enough.",
        (_SHARES, f"({_SHARES} > 0.5)"),
    ),
    rare(
        "backward only",
        "Each tag is chosen from the backward table alone.",
        (_SHARES, "backward_table(emission, transition, stop)"),
    ),
    rare(
        "emission twice",
        "A word's emission is counted twice: its posterior holds it already.",
        (_SHARES, f"(np.log({_SHARES}) + emission)"),
    ),
    rare(
        "not normalised before exp",
        "The scores leave log space before they are normalised, so far from 0 all tags tie.",
        (
            _SHARES,
            "np.exp(forward_table(emission, transition, start) "
            "+ backward_table(emission, transition, stop))",
        ),
    ),
    rare("least likely", "It takes each word's least likely tag.", ("argmax", "argmin")),
]
