"""Mistakes that every trellis invites, as edits of the reference's loop over words.

`times` is the sign that extends a path: "*" in probabilities and "+" in logs.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from seqlab_autograder.checks import edit, sources
from seqlab_autograder.checks.exercise import Mistake

Edit = tuple[str, str]

TRANSPOSED = "The transitions are read the wrong way round: `transition[a, b]` is from a to b."
NO_START = "The start is left out, so every tag begins a sentence equally well."
NO_STOP = "The stop is left out: a path is not finished until it stops."
NO_FIRST_EMISSION = "The first word's emission is left out."
NO_TRANSITIONS = "The transitions between tags are left out."
SUM_FOR_MAX = "A cell adds its candidates up, where Viterbi keeps only the largest."
PREVIOUS_TAGS_EMISSION = (
    "The emission is taken for the tag that a step leaves, not the tag it arrives at."
)
WRONG_AXIS = "The maximum is taken over the tag that a step arrives at, not the tag it comes from."
FROM_BEST_CELL = (
    "Every tag is reached from the previous word's largest cell, which is greedy: the "
    "transition must count before the winner is chosen."
)
POINTS_TO_BEST_CELL = (
    "Every pointer leads to the previous word's largest cell, whatever the transition."
)
INTEGER_TABLE = "The table holds integers, so every value loses its fraction when it is stored."
NOT_REVERSED = "The path is left in the order in which it was found, last word first."
FIRST_TAG_DROPPED = "The way back ends one step early, so the first word has no tag."
LAST_TAG_DROPPED = "The last word's tag is not in the path."
ONE_TOO_MANY = "The way back also follows the first word's pointer, so the path has a tag too many."
READ_EARLY = "The way back reads each pointer from the row before the one that holds it."
ONE_COLUMN = "Every pointer is read for the last word's tag, not for the tag just reached."
ADDED = "The factors are added, but the probabilities along a path multiply."
GREEDY = "It takes the best tag at each word in turn, and so misses paths that pay off later."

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
    return [
        edit("transposed", TRANSPOSED, (f"{times} transition", f"{times} transition.T")),
        edit("no start", NO_START, (first, "emission[0]")),
        edit("no first emission", NO_FIRST_EMISSION, (first, "start")),
        edit(
            "no later emissions",
            "The emissions are left out after the first word.",
            (f" {times} emission[t]", ""),
        ),
        edit(
            "previous word's emission",
            "Each step uses the emissions of the word before, not those of the word it arrives at.",
            ("emission[t]", "emission[t - 1]"),
        ),
        edit(
            "previous tag's emission",
            PREVIOUS_TAGS_EMISSION,
            (f" {times} emission[t]", ""),
            (previous, f"(table[t - 1] {times} emission[t])[:, None]"),
        ),
        edit(
            "previous cells along the wrong axis",
            "Each candidate takes the previous cell of the tag it arrives at, not of the tag it "
            "comes from: the previous row is lined up with the wrong axis of the transitions.",
            (previous, "table[t - 1]"),
        ),
        edit(
            "always from the first word",
            "Every step starts from the first word's cells, not from those of the word before.",
            (previous, "table[0][:, None]"),
        ),
        edit(
            "from the previous emissions",
            "Each step starts from the previous word's emissions, not from its cells in the table.",
            (previous, "emission[t - 1][:, None]"),
        ),
        edit(
            "last word missed",
            "The loop ends one word early, so the last row of the table is never filled in.",
            ("range(1, len(emission))", "range(1, len(emission) - 1)"),
        ),
        edit(
            "first row overwritten",
            "The loop also runs for the first word, and index -1 makes it step from the last row.",
            ("range(1, len(emission))", "range(len(emission))"),
        ),
        edit(
            "integer table",
            INTEGER_TABLE,
            ("np.zeros(emission.shape)", "np.zeros(emission.shape, int)"),
        ),
        edit(
            "single precision",
            "The table holds 32-bit floats, which keep only about seven digits.",
            ("np.zeros(emission.shape)", "np.zeros(emission.shape, np.float32)"),
        ),
    ]


def maximum_mistakes(times: str) -> list[Mistake]:
    """For a table with pointers."""
    largest, winner = "candidates.max(axis=0)", "candidates.argmax(axis=0)"
    total = "candidates.sum(axis=0)" if times == "*" else "logsumexp(candidates, axis=0)"
    return [
        edit(
            "sum for max",
            SUM_FOR_MAX,
            (largest, total),
        ),
        edit(
            "wrong axis",
            WRONG_AXIS,
            (largest, "candidates.max(axis=1)"),
            (winner, "candidates.argmax(axis=1)"),
        ),
        edit(
            "pointers along the wrong axis",
            "The pointers pick the best tag to go to, not the best tag to come from.",
            (winner, "candidates.argmax(axis=1)"),
        ),
        edit(
            "one maximum for all tags",
            "One maximum over all candidates serves every tag, but each tag needs its own.",
            (largest, "candidates.max()"),
        ),
        edit(
            "always from the best cell",
            FROM_BEST_CELL,
            (winner, "table[t - 1].argmax()"),
            (largest, "candidates[table[t - 1].argmax()]"),
        ),
        edit(
            "pointers ignore the transition",
            POINTS_TO_BEST_CELL,
            (winner, "table[t - 1].argmax()"),
        ),
        edit(
            "pointers ignore the table",
            "The pointers follow the largest transition alone, whatever the previous cells hold.",
            (winner, "transition.argmax(axis=0)"),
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
    return [
        edit("no stop", NO_STOP, (f"table[-1] {times} stop", "table[-1]")),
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
        edit(
            "stop in the score alone",
            "The number returned is the best with the stop, but the path ends in the tag that is "
            "best without it.",
            (path, "follow_pointers(pointers, table[-1].argmax())"),
        ),
        edit("wrong when there is one word", "", ("table[-1]", "table[max(len(table) - 1, 1)]")),
        edit(
            "start for stop",
            "The start is used a second time, where the stop belongs.",
            (f"table[-1] {times} stop", f"table[-1] {times} start"),
        ),
        edit(
            "best cell of each word",
            "Each word ends up with its largest cell, which need not lie on the best path. The way "
            "back must follow pointers, and a pointer must take the transition into account.",
            (path, "[*table[:-1].argmax(axis=1), last]"),
        ),
        edit(
            "best cell of each word, the last too",
            "The path is the largest cell of every row of the table. Those cells need not join up "
            "into the best path: only the pointers know the way back.",
            (path, "table.argmax(axis=1)"),
        ),
        edit(
            "not reversed",
            NOT_REVERSED,
            (path, f"{path}[::-1]"),
        ),
        edit(
            "first tag dropped",
            FIRST_TAG_DROPPED,
            (path, f"{path}[1:]"),
        ),
        edit("last tag dropped", LAST_TAG_DROPPED, (path, f"{path}[:-1]")),
        edit(
            "one pointer too many",
            ONE_TOO_MANY,
            (path, f"[0, *{path}]"),
        ),
        edit(
            "pointers read a word early",
            READ_EARLY,
            (path, "follow_pointers(np.roll(pointers, 1, axis=0), last)"),
        ),
        edit(
            "pointers from one column",
            ONE_COLUMN,
            (path, "[*pointers[1:, last], last]"),
        ),
    ]
