"""Mistakes with margins and votes that are too unusual to be tried in pairs."""

from seqlab_autograder.checks import Mistake, rare

_CHAIN, _SEARCH = "wrong, transition, start, stop", "path, _ = log_viterbi"

COST_AUGMENTED_PATH = [
    rare(
        "whole columns free",
        "A tag costs nothing at any word if it is gold at some word.",
        (_SEARCH, f"wrong[:, gold] = False\n    {_SEARCH}"),
    ),
    rare(
        "no stop", "The stop scores are left out.", (_CHAIN, "wrong, transition, start, 0 * stop")
    ),
    rare(
        "no start", "The start scores are left out.", (_CHAIN, "wrong, transition, 0 * start, stop")
    ),
    rare(
        "start and stop swapped",
        "The start and stop scores have changed places.",
        (_CHAIN, "wrong, transition, stop, start"),
    ),
    rare(
        "transitions backwards",
        "The transitions are read from the later tag to the earlier.",
        (_CHAIN, "wrong, transition.T, start, stop"),
    ),
    rare(
        "word by word",
        "Each word takes its own best tag, with no regard to its neighbours.",
        (_CHAIN, "wrong, 0 * transition, 0 * start, 0 * stop"),
    ),
    rare(
        "cost twice",
        "A wrong tag gets a head start of 2 on the gold one, not 1.",
        (" + wrong", " + 2 * wrong"),
    ),
    rare(
        "cost by distance",
        "A wrong tag costs its distance from the gold tag's number, not 1.",
        (" + wrong", " + abs(np.arange(len(start)) - np.array(gold)[:, None])"),
    ),
]

_COST, _LEAD = "hamming_cost(gold, rival)", "global_score(difference, weights)"
_K = "weights.shape[1]"


def _scored_without(name: str, part: str, rows: str) -> Mistake:
    kept = f"{{(f, b): n for (f, b), n in difference.items() if not {rows}}}"
    return rare(
        name, f"The two paths' scores lack their {part}.", ("score(difference", f"score({kept}")
    )


HINGE_LOSS = [
    rare(
        "lead clipped",
        "Gold's lead is clipped at 0, so a rival that outscores it costs no more than its margin.",
        (_LEAD, f"max(0, {_LEAD})"),
    ),
    rare(
        "negative counts dropped",
        "The lead leaves out the cells that the rival uses more, as subtracting Counters does.",
        ("(difference, ", "({c: n for c, n in difference.items() if n > 0}, "),
    ),
    rare(
        "size of the lead",
        "The gap between the scores counts as gold's lead even when the rival is ahead.",
        (_LEAD, f"abs({_LEAD})"),
    ),
    _scored_without("no stop", "stops", f"f == {_K} + 1"),
    _scored_without("no start", "starts", f"f == {_K}"),
    _scored_without("no ends", "starts and stops", f"0 <= f - {_K} <= 1"),
    _scored_without("words only", "starts, stops and transitions", f"f <= {_K} + 1"),
    rare(
        "wrong words only",
        "Scores are compared only at the wrong words, which misses the steps out of them.",
        (
            _LEAD,
            "sum((weights[[a, *rows], g].sum() - weights[[b, *rows], r].sum()) * (g != r) for "
            f"rows, a, b, g, r in zip(ids, [{_K}, *gold], [{_K}, *rival], gold, rival))",
        ),
    ),
    rare(
        "cells once",
        "A cell counts once in the scores, however often a path uses it.",
        ("score(difference", "score({c: np.sign(n) for c, n in difference.items()}"),
    ),
    rare(
        "right words counted",
        "The margin counts the words that the rival tags rightly, not wrongly.",
        (_COST, f"len(gold) - {_COST}"),
    ),
    rare(
        "zero when gold wins",
        "The loss is 0 as soon as the gold path is ahead, but it must lead by the margin.",
        ("return ", f"return ({_LEAD} <= 0) * "),
    ),
    rare("squared", "The loss is squared.", (f"{_LEAD})", f"{_LEAD}) ** 2")),
]

_SQUARE, _STUCK = "count**2", "squared_length == 0"
_LOSS = "hinge_loss(ids, gold, rival, weights)"

MIRA_STEP = [
    rare(
        "negative counts dropped",
        "The length leaves out the cells that the rival uses more, as subtracting Counters does.",
        (_SQUARE, "max(count, 0) ** 2"),
    ),
    rare(
        "gold cells only",
        "The length leaves out the cells that only the rival uses.",
        (
            "count in difference.values())",
            "cell, count in difference.items() "
            "if cell in global_features(ids, gold, weights.shape[1]))",
        ),
    ),
    rare(
        "tiny denominator",
        "Different paths with the same features get the cap, not 0, as when a tiny number guards "
        "the division.",
        ("return 0.0", "return cap * (gold != rival)"),
    ),
    rare(
        "words only",
        "The length leaves out the start, stop and transitions.",
        ("count in difference.values()", f"(f, _), count in difference.items() if f > {_K} + 1"),
    ),
    rare(
        "one added below",
        "1 is added to the squared length.",
        ("/ squared_length", "/ (squared_length + 1)"),
    ),
    rare(
        "half the step",
        "The step is half of what brings the loss to 0.",
        ("/ squared_length", "/ squared_length / 2"),
    ),
    rare(
        "not divided",
        "The loss is not divided by the squared length of the difference.",
        (" / squared_length", ""),
    ),
    rare(
        "margin of 1",
        "The margin is 1, however many words the rival tags wrongly.",
        (_LOSS, f"max(0, 1 - {_LEAD})"),
    ),
    rare(
        "cost for loss",
        "The step is made from the rival's cost, not from the hinge loss.",
        (_LOSS, _COST),
    ),
    rare(
        "zero when gold wins",
        "The step is 0 as soon as the gold path is ahead, but it must lead by the margin.",
        (_STUCK, f"{_STUCK} or {_LEAD} > 0"),
    ),
]

_VOTERS, _WINNERS = "zip(paths, votes)", "tally.argmax(axis=1)"
_TWINS = "Of several equal paths, only the {} one's votes are counted."

VOTE_TAGS = [
    rare(
        "last twin", _TWINS.format("last"), (_VOTERS, "dict(zip(map(tuple, paths), votes)).items()")
    ),
    rare(
        "first twin",
        _TWINS.format("first"),
        (_VOTERS, "dict(zip(map(tuple, paths[::-1]), votes[::-1])).items()"),
    ),
    rare(
        "strongest voter",
        "The path with the most votes decides every word alone.",
        (_WINNERS, "np.array(paths[np.argmax(votes)])"),
    ),
    rare(
        "majority needed",
        "A tag needs more than half of the votes, or tag 0 is taken; the most is enough.",
        ("tally.argmax", "(2 * tally > sum(votes)).argmax"),
    ),
    rare("fewest votes", "The tag with the fewest votes wins.", ("argmax", "argmin")),
    rare(
        "votes by position",
        "Each path's votes are taken from its place in the list, not from `votes`.",
        (_VOTERS, "zip(paths, range(1, len(paths) + 1))"),
    ),
]
