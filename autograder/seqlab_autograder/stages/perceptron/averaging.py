"""The mean of the weights over training, plainly and lazily."""

import numpy as np

from seqlab_autograder.checks import Exercise, edit, rare
from seqlab_autograder.stages.perceptron import cases
from seqlab_autograder.stages.perceptron.cases import Cells
from seqlab_solutions.perceptron import lazy_average, plain_average

_ONLY_WHEN_WRONG = edit(
    "averaged only when wrong",
    "Empty updates do not count, but the clock should tick for every sentence, right or wrong.",
    ("    total = np", "    updates = [u for u in updates if u]\n    total = np"),
)
_NOT_DIVIDED = edit("not divided", "It returns the total, not the mean.", (" / len(updates)", ""))
_MEDDLES = edit("changes its arguments", "", ("weights = weights.copy()", "pass"))
_EARLY = "The clock is one tick off: each snapshot is of the weights before its update, not after."


def from_snapshots(weights: np.ndarray, updates: list[Cells]) -> np.ndarray:
    snapshots = np.repeat(weights[None], len(updates), axis=0)
    for n, update in enumerate(updates):
        for (row, tag), change in update.items():
            snapshots[n:, row, tag] += change
    return snapshots.mean(axis=0)


def as_a_running_mean(weights: np.ndarray, updates: list[Cells]) -> np.ndarray:
    now, mean = np.array(weights), np.zeros_like(weights)
    for n, update in enumerate(updates, 1):
        for cell in update:
            now[cell] += update[cell]
        mean += (now - mean) / n
    return mean


_ADD, _LOOP = "        total += weights\n", "        for cell, change"
PLAIN_AVERAGE = Exercise(
    plain_average,
    cases=cases.HISTORIES,
    wrong=[
        _ONLY_WHEN_WRONG,
        edit("clock off by one", _EARLY, (_ADD, ""), (_LOOP, _ADD + _LOOP)),
        edit(
            "starting weights counted",
            "The starting weights are counted as a snapshot, which makes N + 1 of them.",
            ("np.zeros(weights.shape)", "weights.copy()"),
            ("len(updates)", "(len(updates) + 1)"),
        ),
        edit(
            "snapshots alias one array",
            "It returns just the last weights, as when every snapshot is the same array.",
            ("total / len(updates)", "weights"),
        ),
        edit(
            "a snapshot for each cell",
            "A snapshot is added after each cell's change, not once after each update.",
            (_ADD, f"    {_ADD}"),
        ),
        edit(
            "starts from zero",
            "The updates are replayed from zero, not from the given weights.",
            ("weights.copy()", "np.zeros(weights.shape)"),
        ),
        _NOT_DIVIDED,
        _MEDDLES,
        edit(
            "empty updates add nothing",
            "An empty update adds no snapshot to the total, though it counts in N.",
            ("total += weights", "total += weights * bool(update)"),
        ),
        edit(
            "total starts at the weights",
            "The total starts at the starting weights, which are not a snapshot.",
            ("np.zeros(weights.shape)", "weights.copy()"),
        ),
        edit(
            "divided by N + 1",
            "The total of N snapshots is divided by N + 1.",
            ("len(updates)", "(len(updates) + 1)"),
        ),
        edit(
            "updates do not build up",
            "Each update is applied to the starting weights, not on top of the earlier ones.",
            ("weights = weights.copy()", "first = weights"),
            (_LOOP, f"        weights = first.copy()\n{_LOOP}"),
        ),
        rare(
            "a snapshot for each cell, or one",
            "A snapshot is added after each cell's change, not once after each update.",
            (_ADD, f"    {_ADD}        total += weights * (not update)\n"),
        ),
        rare(
            "mean over changes",
            "A snapshot is taken after each cell's change, not once after each update.",
            (_ADD, f"    {_ADD}        total += weights * (not update)\n"),
            ("len(updates)", "sum(len(u) or 1 for u in updates)"),
        ),
        rare(
            "changes overwrite",
            "Each change replaces its weight, where it should be added to it.",
            ("+= change", "= change"),
        ),
        rare(
            "first cell only",
            "Only the first cell of each update is changed.",
            ("update.items()", "[*update.items()][:1]"),
        ),
    ],
    right=[from_snapshots, as_a_running_mean],
)


def by_lifetimes(weights: np.ndarray, updates: list[Cells]) -> np.ndarray:
    mean = weights.copy()
    for n, update in enumerate(updates):
        for cell, change in update.items():
            mean[cell] += change * (1 - n / len(updates))
    return mean


def with_dicts(weights: np.ndarray, updates: list[Cells]) -> np.ndarray:
    mean = weights.copy()
    books: dict[tuple[int, int], tuple[float, float, int]] = {}
    for now, update in enumerate(updates, 1):
        for cell in update:
            value, total, since = books.get(cell, (weights[cell], 0.0, 1))
            books[cell] = value + update[cell], total + value * (now - since), now
    for cell, (value, total, since) in books.items():
        mean[cell] = (total + value * (len(updates) + 1 - since)) / len(updates)
    return mean


_CATCH_UP = "total += (len(updates) - counted) * weights"
LAZY_AVERAGE = Exercise(
    lazy_average,
    cases=cases.HISTORIES,
    large=[cases.long_history],
    forbids=["plain_average"],
    wrong=[
        edit(
            "no final catch-up",
            "The totals are not brought up to date at the end, so each cell's last value is lost.",
            (_CATCH_UP, "pass"),
        ),
        edit(
            "unchanged cells forgotten",
            "Cells that no update names come out as 0: they too must catch up at the end.",
            (
                _CATCH_UP,
                "for cell in set().union(*updates): "
                "total[cell] += (len(updates) - counted[cell]) * weights[cell]",
            ),
        ),
        edit("clock off by one", _EARLY, ("enumerate(updates)", "enumerate(updates, 1)")),
        edit(
            "catch-up one short",
            "The final catch-up stops one snapshot short of the end.",
            ("(len(updates) - counted)", "(len(updates) - 1 - counted)"),
        ),
        edit(
            "settled at the new value",
            "A cell's past snapshots are counted at its new value, not the one that it held.",
            ("* weights[cell]", "* (weights[cell] + change)"),
        ),
        edit(
            "time not recorded",
            "A cell forgets that it was settled, so its early snapshots are counted again.",
            ("counted[cell] = clock", "pass"),
        ),
        _ONLY_WHEN_WRONG,
        _NOT_DIVIDED,
        _MEDDLES,
        edit(
            "too slow",
            "",
            ("        for cell, change", "        total += 0 * weights\n        for cell, change"),
        ),
        edit(
            "starts from zero",
            "The updates are replayed from zero, not from the given weights.",
            ("weights.copy()", "np.zeros(weights.shape)"),
        ),
        edit(
            "a snapshot lost at each change",
            "The snapshot straight after a change is marked as covered, but is never added.",
            ("counted[cell] = clock", "counted[cell] = clock + 1"),
        ),
        edit(
            "catch-up one long",
            "The final catch-up adds one snapshot too many.",
            ("(len(updates) - counted)", "(len(updates) + 1 - counted)"),
        ),
        edit(
            "starting weights counted",
            "The starting weights are counted as a snapshot, which makes N + 1 of them.",
            ("total = np.zeros(weights.shape)", "total = weights.copy()"),
            ("/ len(updates)", "/ (len(updates) + 1)"),
        ),
        edit(
            "time held ignored",
            "A value is added once when it changes, however many snapshots it lasted.",
            ("(clock - counted[cell]) * ", ""),
        ),
        rare(
            "one clock for a row",
            "One time is kept for a whole row, though only one of its cells is settled.",
            ("counted[cell] = clock", "counted[cell[0]] = clock"),
        ),
        rare(
            "one clock for all",
            "One time is kept for all the cells, though only those that change are settled.",
            ("counted[cell] = clock", "counted = np.broadcast_to(clock, weights.shape)"),
        ),
        rare(
            "total overwritten",
            "Settling a cell replaces its total, where it should add to it.",
            ("total[cell] +=", "total[cell] ="),
        ),
        rare(
            "changes overwrite",
            "Each change replaces its weight, where it should be added to it.",
            ("+= change", "= change"),
        ),
        rare(
            "divided by N + 1",
            "The total of N snapshots is divided by N + 1.",
            ("/ len(updates)", "/ (len(updates) + 1)"),
        ),
        rare(
            "total starts at the weights",
            "The total starts at the starting weights, which are not a snapshot.",
            ("total = np.zeros(weights.shape)", "total = weights.copy()"),
        ),
    ],
    right=[by_lifetimes, with_dicts],
)
