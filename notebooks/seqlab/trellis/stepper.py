"""From a student's function to the stepper, whatever that function returns."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from seqlab.checks.observation import observe
from seqlab.checks.suite import SECONDS
from seqlab.errors import SeqlabError
from seqlab.trellis.cells import RECURRENCES, Trellis, examine_table
from seqlab.trellis.page import trellis_html, trellis_text

MOST_WORDS, MOST_TAGS = 20, 20


class _NoTable(Exception):
    """The function gave nothing that can be drawn; the message says what it did instead."""


def step_through(
    name: str,
    function: Callable[..., Any],
    words: Sequence[str],
    tags: Sequence[str],
    lattice: Sequence[np.ndarray],
) -> None:
    """Show the table that `function`, the answer to the exercise `name`, gives for a lattice.

    `lattice` is (emission, transition, start, stop). A wrong table is drawn too, with a mark on
    the first cell that does not follow from the column before it.
    """
    from IPython.display import display

    if name not in RECURRENCES:
        raise SeqlabError(f"There is no trellis for {name!r}: try {', '.join(RECURRENCES)}.")
    parts = [np.asarray(part, dtype=float) for part in lattice]
    _check_lattice(parts, len(words), len(tags))
    try:
        table, pointers = _read_tables(name, _call(name, function, parts), parts[0].shape)
    except _NoTable as reason:
        print(f"There is no table to draw yet: {name} {reason}.")
        return
    recurrence = RECURRENCES[name]
    columns = examine_table(recurrence, parts, table, pointers)
    trellis = Trellis(_printable(words), _printable(tags), recurrence, columns)
    display({"text/html": trellis_html(trellis), "text/plain": trellis_text(trellis)}, raw=True)


def _check_lattice(lattice: Sequence[np.ndarray], words: int, tags: int) -> None:
    if not (0 < words <= MOST_WORDS and 0 < tags <= MOST_TAGS):
        raise SeqlabError(
            f"A trellis shows 1 to {MOST_WORDS} words and 1 to {MOST_TAGS} tags, "
            f"not {words} and {tags}."
        )
    shapes, needed = [p.shape for p in lattice], [(words, tags), (tags, tags), (tags,), (tags,)]
    if shapes != needed:
        raise SeqlabError(f"These words and tags need a lattice of shapes {needed}, not {shapes}.")


def _call(name: str, function: Callable[..., Any], lattice: Sequence[np.ndarray]) -> Any:
    emission, transition, start, stop = lattice
    arguments = emission, transition, stop if RECURRENCES[name].leftwards else start
    run = observe({name: function}, name, [arguments], SECONDS)
    if not run.outcomes:
        raise _NoTable("is not a function")
    outcome = run.outcomes[0]
    if outcome.kind == "slow":
        raise _NoTable(f"did not finish in {SECONDS:g} seconds")
    if outcome.kind != "returned":
        raise _NoTable(f"{'raised' if outcome.kind == 'raised' else 'gave'} {outcome.detail}")
    return outcome.value


def _read_tables(
    name: str, returned: Any, shape: tuple[int, ...]
) -> tuple[np.ndarray, np.ndarray | None]:
    if not RECURRENCES[name].has_pointers:
        return _read_table(returned, "table", shape), None
    if not (isinstance(returned, tuple | list) and len(returned) == 2):
        raise _NoTable("should return two things, the table and the pointers")
    table, pointers = returned
    if isinstance(pointers, list) and len(pointers) == shape[0]:
        pointers = [[0] * shape[1], *pointers[1:]]  # row 0 may hold anything, even None
    return _read_table(table, "table", shape), _read_table(pointers, "pointers", shape)


def _read_table(value: Any, what: str, shape: tuple[int, ...]) -> np.ndarray:
    if value is None:
        raise _NoTable(f"returned None for the {what}")
    try:
        array = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise _NoTable(f"should give the {what} as numbers, in rows of one length") from None
    if array.shape != shape:
        raise _NoTable(f"gave the {what} the shape {array.shape}, but (T, K) is {shape}")
    return array


def _printable(texts: Sequence[str]) -> list[str]:
    """Control characters, which XML forbids, become a visible mark."""
    return ["".join(c if c.isprintable() else "\ufffd" for c in str(text)) for text in texts]
