"""The beam's two rules."""

from itertools import product

import numpy as np

from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit
from seqlab_autograder.stages.trigrams import search_mistakes
from seqlab_autograder.stages.trigrams.trellises import Beam, draw_scores
from seqlab_solutions.trigrams import prune

_STATES = list(product(range(3), repeat=2))


def scored_states(draw: Draw, rules: str, close: bool = False, exact: bool = False) -> Case:
    """`rules` names those in force. `close` scores tie, and land exactly on the threshold."""
    states = draw.distinct(_STATES, draw.size(1, 7))
    if close:
        scores = np.array(draw.several((-1.0, -2.0, -3.0), len(states)))
    else:
        scores = draw_scores(draw, (len(states),)) + draw.choice((0, -10, 10, -1000))
    width = draw.size(1, 4) if "count" in rules else len(_STATES)
    threshold = draw.choice((1.0, 2.0, 0.0, 3.5)) if "threshold" in rules else np.inf
    threshold = 0.0 if exact else threshold
    ranked = np.sort(scores)[::-1]
    traits = {
        "two states tie for the last place": len(ranked) > width
        and ranked[width - 1] == ranked[width],
        "a score is exactly on the threshold": ranked[0] - threshold in ranked,
        "`threshold` is 0": threshold == 0,
        "there are fewer states than `width`": len(states) < width,
    }
    beam = dict(zip(states, scores.tolist()))
    arguments = {"beam": beam, "width": width, "threshold": threshold}
    return Case(arguments, counted(len(states), "state"), traits)


def all_tied(draw: Draw) -> Case:
    """The pairs alone decide, and their tags order otherwise as text or by their sum."""
    states = [(2, 10), (2, 3), (10, 0), (3, 1)]
    beam = dict.fromkeys(draw.distinct(states, len(states)), -1.0)
    arguments = {"beam": beam, "width": draw.integer(1, 3), "threshold": np.inf}
    return Case(arguments, "4 states", {"two states tie for the last place": True})


def by_counting_rivals(beam: Beam, width: int, threshold: float) -> Beam:
    return {
        state: score
        for state, score in beam.items()
        if sum(s > score or (s == score and rival < state) for rival, s in beam.items()) < width
        and max(beam.values()) - score <= threshold
    }


def threshold_first(beam: Beam, width: int, threshold: float) -> Beam:
    near = [item for item in sorted(beam.items()) if item[1] + threshold >= max(beam.values())]
    near.sort(key=lambda item: item[1], reverse=True)
    return dict(near[:width])


_KEY, _FLOOR = "(-beam[state], state)", "beam[ranked[0]] - threshold"

PRUNE = Exercise(
    prune,
    cases=[
        lambda draw: scored_states(draw, "count"),
        lambda draw: scored_states(draw, "threshold"),
        lambda draw: scored_states(draw, "count and threshold"),
        lambda draw: scored_states(draw, "count", close=True),
        lambda draw: scored_states(draw, "count and threshold", close=True),
        lambda draw: scored_states(draw, "count", close=draw.chance(0.5), exact=True),
        all_tied,
    ],
    wrong=[
        edit(
            "worst kept",
            "The count keeps the states with the lowest scores, but higher is better.",
            ("ranked[:width]", "sorted(beam, key=lambda state: (beam[state], state))[:width]"),
        ),
        edit(
            "ties in dict order",
            "States with equal scores stay in the dict's order, but the smaller pair should win.",
            (_KEY, "-beam[state]"),
        ),
        edit(
            "ties to the larger pair",
            "Of states with equal scores the larger pair wins, but the smaller should.",
            (_KEY, "(beam[state], state), reverse=True"),
        ),
        edit(
            "ties all kept",
            "Every state that ties for the last place is kept, so there are more than `width`.",
            ("ranked[:width]", "[s for s in ranked if beam[s] >= beam[ranked[:width][-1]]]"),
        ),
        edit("strict threshold", "A state exactly on the threshold is dropped.", (">=", ">")),
        edit(
            "absolute threshold",
            "The threshold is measured from 0, not from the best score.",
            (_FLOOR, "-threshold"),
        ),
        edit(
            "threshold as a floor",
            "Scores are compared with `threshold` itself, not with the best score less it.",
            (_FLOOR, "threshold"),
        ),
        edit(
            "threshold logged",
            "It takes the log of `threshold`, which is a difference of logs already.",
            ("- threshold", "- np.log(threshold)"),
        ),
        edit(
            "best starts at 0",
            "The best score is taken to be at least 0, but log scores are often negative.",
            ("beam[ranked[0]]", "max(0, beam[ranked[0]])"),
        ),
        edit(
            "zero is no threshold",
            "A threshold of 0 is taken for no threshold.",
            ("- threshold", "- (threshold or np.inf)"),
        ),
        edit("no threshold", "Only the count is applied.", (_FLOOR, "-np.inf")),
        edit("no count", "Only the threshold is applied.", ("[:width]", "")),
        edit(
            "either rule",
            "A state is kept if it passes either rule, but it must pass both.",
            ("ranked[:width] if", "ranked if state in ranked[:width] or"),
        ),
        edit(
            "list for dict",
            "It returns a list of (state, score) pairs, not a dict.",
            ("{state: beam[state] for", "[(state, beam[state]) for"),
            ("floor}", "floor]"),
        ),
        edit("changes its arguments", "", ("state: beam[state] for", "state: beam.pop(state) for")),
        *search_mistakes.PRUNE,
    ],
    right=[by_counting_rivals, threshold_first],
)
