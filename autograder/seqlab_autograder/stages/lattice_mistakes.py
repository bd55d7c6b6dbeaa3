"""Mistakes that every trellis invites, as edits of the reference's loop over words.

`times` is the sign that extends a path: "*" in probabilities and "+" in logs.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from seqlab_autograder.checks import edit, rare, sources
from seqlab_autograder.checks.exercise import Mistake
from seqlab_autograder.stages import lattice_causes as causes

Edit = tuple[str, str]

OVERWRITTEN = "Every cell is overwritten before it is read."
ANY_POINTERS = {
    "table, pointers = (np.ones(emission.shape), np.zeros(emission.shape, dtype=int))": OVERWRITTEN,
    "table, pointers = (np.zeros(emission.shape), np.ones(emission.shape, dtype=int))": (
        "Only row 0 keeps its first pointers, and any will do there."
    ),
}


def unfolding(call: str, helper: Callable) -> Edit:
    """Put a helper's own lines in place of the line that calls it, so that they can be edited."""
    _, body = sources.head_and_body(sources.text_of(helper))
    return call, body.rpartition("return ")[0].strip()


def after(edits: Sequence[Edit], mistakes: Iterable[Mistake]) -> list[Mistake]:
    """The mistakes, made in the text that these edits leave."""
    return [replace(mistake, edits=[*edits, *mistake.edits]) for mistake in mistakes]


def in_a_decoder(unfold: Edit, mistakes: Iterable[Mistake]) -> list[Mistake]:
    """A table's mistakes, less those that give the same paths as a decoder's own."""
    doubles = ("pointers ignore the transition", "always from the best cell")
    return after([unfold], (mistake for mistake in mistakes if mistake.name not in doubles))


def recurrence_mistakes(times: str) -> list[Mistake]:
    """For any table that is filled from left to right."""
    previous, first = "table[t - 1][:, None]", f"start {times} emission[0]"
    other, slip = ("+", causes.ADDED) if times == "*" else ("*", causes.MULTIPLIED)
    places = {"start": "emission[0]", "transition": "transition", "emission": "emission[t]"}
    signs = {name: (f"{times} {text}", f"{other} {text}") for name, text in places.items()}
    return [
        *(rare(f"wrong sign at the {name}", slip, sign) for name, sign in signs.items()),
        rare("wrong sign throughout", slip, *signs.values()),
        rare(
            "previous cells left out",
            "The candidates leave out the previous word's cells, so no path builds up.",
            (f"{previous} {times} ", ""),
        ),
        edit("transposed", causes.TRANSPOSED, (f"{times} transition", f"{times} transition.T")),
        edit("no start", causes.NO_START, (first, "emission[0]")),
        edit("no first emission", causes.NO_FIRST_EMISSION, (first, "start")),
        rare(
            "no later emissions",
            "The emissions are left out after the first word.",
            (f" {times} emission[t]", ""),
        ),
        edit(
            "previous word's emission",
            "Each step uses the emissions of the word before, not those of the word it arrives at.",
            ("emission[t]", "emission[t - 1]"),
        ),
        rare(
            "previous tag's emission",
            causes.PREVIOUS_TAGS_EMISSION,
            (f" {times} emission[t]", ""),
            (previous, f"(table[t - 1] {times} emission[t])[:, None]"),
        ),
        edit(
            "previous cells along the wrong axis",
            "Each candidate takes the previous cell of the tag it arrives at, not of the tag it "
            "comes from: the previous row is lined up with the wrong axis of the transitions.",
            (previous, "table[t - 1]"),
        ),
        rare(
            "always from the first word",
            "Every step starts from the first word's cells, not from those of the word before.",
            (previous, "table[0][:, None]"),
        ),
        rare(
            "from the previous emissions",
            "Each step starts from the previous word's emissions, not from its cells in the table.",
            (previous, "emission[t - 1][:, None]"),
        ),
        rare(
            "last word missed",
            "The loop ends one word early, so the last row of the table is never filled in.",
            ("range(1, len(emission))", "range(1, len(emission) - 1)"),
        ),
        rare(
            "first row overwritten",
            "The loop also runs for the first word, and index -1 makes it step from the last row.",
            ("range(1, len(emission))", "range(len(emission))"),
        ),
        rare(
            "integer table",
            causes.INTEGER_TABLE,
            ("np.zeros(emission.shape)", "np.zeros(emission.shape, int)"),
        ),
        rare(
            "single precision",
            "The table holds 32-bit floats, which keep only about seven digits.",
            ("np.zeros(emission.shape)", "np.zeros(emission.shape, np.float32)"),
        ),
    ]


def maximum_mistakes(times: str) -> list[Mistake]:
    """For a table with pointers."""
    largest, winner = "candidates.max(axis=0)", "candidates.argmax(axis=0)"
    arrived = f"({largest} {times} emission[t])"
    later = "np.log(np.tri(len(start)))"  # hides, from each tag, the tags after it
    total = "candidates.sum(axis=0)" if times == "*" else "logsumexp(candidates, axis=0)"
    return [
        edit(
            "sum for max",
            causes.SUM_FOR_MAX,
            (largest, total),
        ),
        edit(
            "wrong axis",
            causes.WRONG_AXIS,
            (largest, "candidates.max(axis=1)"),
            (winner, "candidates.argmax(axis=1)"),
        ),
        rare(
            "pointers along the wrong axis",
            "The pointers pick the best tag to go to, not the best tag to come from.",
            (winner, "candidates.argmax(axis=1)"),
        ),
        rare(
            "one maximum for all tags",
            "One maximum over all candidates serves every tag, but each tag needs its own.",
            (largest, "candidates.max()"),
        ),
        edit(
            "always from the best cell",
            causes.FROM_BEST_CELL,
            (winner, "table[t - 1].argmax()"),
            (largest, "candidates[table[t - 1].argmax()]"),
        ),
        edit(
            "pointers ignore the transition",
            causes.POINTS_TO_BEST_CELL,
            (winner, "table[t - 1].argmax()"),
        ),
        rare(
            "pointers ignore the table",
            "The pointers follow the largest transition alone, whatever the previous cells hold.",
            (winner, "transition.argmax(axis=0)"),
        ),
        rare(
            "running best not reset",
            causes.NOT_RESET,
            (f"{largest} {times} emission[t]", f"np.maximum.accumulate({arrived})"),
            (winner, f"{winner}[({arrived} * np.ones((len(start), 1)) + {later}).argmax(axis=1)]"),
        ),
        rare(
            "min for max",
            "Each cell keeps its smallest candidate, not its largest.",
            (largest, "candidates.min(axis=0)"),
            (winner, "candidates.argmin(axis=0)"),
        ),
        edit(
            "pointers off by one",
            "The pointers are out of step with the words by one: the row for word t must give "
            "the tag of word t - 1.",
            ("pointers[t] =", "pointers[t - 1] ="),
        ),
    ]


def decoder_mistakes(times: str) -> list[Mistake]:
    """For the last steps of a decoder: the stop, the last tag and the way back."""
    path, score = "follow_pointers(pointers, last)", "float(finished[last])"
    nothing = "0" if times == "*" else "-np.inf"
    return [
        edit("no stop", causes.NO_STOP, (f"table[-1] {times} stop", "table[-1]")),
        edit(
            "stop not in the choice",
            "The stop is left out when the last tag is chosen, though it is in the score.",
            ("finished.argmax()", "table[-1].argmax()"),
        ),
        edit(
            "stop not in the score",
            "The stop helps to choose the last tag, but is left out of the number returned.",
            (score, "table[-1, last]"),
        ),
        rare(
            "stop in the score alone",
            "The number returned is the best with the stop, but the path ends in the tag that is "
            "best without it.",
            (path, "follow_pointers(pointers, table[-1].argmax())"),
        ),
        edit("wrong when there is one word", "", ("table[-1]", "table[max(len(table) - 1, 1)]")),
        rare(
            "one word chosen without the stop",
            "For a sentence of one word, the stop is left out when the tag is chosen.",
            ("finished.argmax()", "(finished if len(table) > 1 else table[-1]).argmax()"),
        ),
        rare(
            "start for stop",
            causes.START_FOR_STOP,
            (f"table[-1] {times} stop", f"table[-1] {times} start"),
        ),
        edit(
            "best cell of each word",
            "Each word ends up with its largest cell, which need not lie on the best path. The way "
            "back must follow pointers, and a pointer must take the transition into account.",
            (path, "[*table[:-1].argmax(axis=1), last]"),
        ),
        rare(
            "best cell of each word, the last too",
            "The path is the largest cell of every row of the table. Those cells need not join up "
            "into the best path: only the pointers know the way back.",
            (path, "table.argmax(axis=1)"),
        ),
        edit(
            "not reversed",
            causes.NOT_REVERSED,
            (path, f"{path}[::-1]"),
        ),
        edit(
            "first tag dropped",
            causes.FIRST_TAG_DROPPED,
            (path, f"{path}[1:]"),
        ),
        edit("last tag dropped", causes.LAST_TAG_DROPPED, (path, f"{path}[:-1]")),
        edit(
            "one pointer too many",
            causes.ONE_TOO_MANY,
            (path, f"[0, *{path}]"),
        ),
        edit(
            "pointers read a word early",
            causes.READ_EARLY,
            (path, "follow_pointers(np.roll(pointers, 1, axis=0), last)"),
        ),
        rare(
            "empty path for no path",
            "When no path is possible it returns an empty path, not one of T tags.",
            (path, f"{path} if finished[last] > {nothing} else []"),
        ),
        rare(
            "pointers from one column",
            causes.ONE_COLUMN,
            (path, "[*pointers[1:, last], last]"),
        ),
    ]


def logs_again(first_line: str, parameters: str) -> Mistake:
    """Take the logs of these parameters before the body's first line, which begins so."""
    return rare(
        "logs taken again",
        "It takes the logs of its arguments, but they are in log space already.",
        (first_line, f"{parameters} = map(np.log, ({parameters}))\n    {first_line}"),
    )
