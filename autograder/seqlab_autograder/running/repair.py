"""Make a submission's cells fit the instructor's notebook, and say what that took."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from seqlab.afresh.cells import Cell
from seqlab_autograder.running.blueprint import Blueprint
from seqlab_autograder.running.matching import is_filled, is_untouched, match_cells

_COPIED = "There were several copies of {}: the last filled-in copy counts."
_UNMARKED = (
    "The labels that nbgrader puts on cells were missing from {}: found by name or by content."
)
_ELSEWHERE = "The answer for {} was found in another cell than the one meant for it."
_UNKNOWN = "This stage has no cell called {}: treated as an ordinary cell."
_RETYPED = "The type of {} had been changed, and was changed back."
_EDITED = "The locked text of {} had been changed: the original was put back below it."
_MISSING = "The notebook did not have {}: put back."
_REORDERED = "The cells were out of order: given code was run before the answers that need it."
_NOT_FOUND = "This answer's cell was not in the notebook. Look for the answer in the other cells."
_MOST_NAMED = 4


@dataclass(frozen=True)
class Repaired:
    cells: tuple[Cell, ...]  # with each of the instructor's nbgrader cells exactly once
    repairs: tuple[str, ...]
    is_related: bool  # whether any answer cell of the stage was found, filled in or not
    is_complete: bool  # whether all were


def repair(submitted: Sequence[Cell], blueprint: Blueprint) -> Repaired:
    found = match_cells(submitted, blueprint)
    keys = {place: key for key, place in found.items()}
    faults: dict[str, list[str]] = defaultdict(list)
    copies = Counter(cell.grade_id for cell in submitted if cell.grade_id)
    for key, count in copies.items():
        if key not in blueprint.keyed:
            faults[_UNKNOWN].append(key[:60])
        elif count > 1:
            faults[_COPIED].append(key)

    show = [cell for cell in blueprint.cells if cell.is_show]
    show_marks = {cell.source for cell in show} | {cell.id for cell in show if cell.id}
    cells = []
    for place, cell in enumerate(submitted):
        if place not in keys:
            is_show = cell.source in show_marks or cell.id in show_marks
            cells.append(_ordinary(cell, is_show))
            continue
        key, wanted = keys[place], blueprint.keyed[keys[place]]
        if cell.grade_id != key:
            faults[_ELSEWHERE if key in copies else _UNMARKED].append(key)
        if cell.kind != wanted.kind:
            faults[_RETYPED].append(key)
        if wanted.is_answer:
            cells.append(_answer(cell, key, blueprint))
            continue
        if not is_untouched(cell, key, blueprint):
            # An import or a helper that was typed into a locked cell still counts.
            faults[_EDITED].append(key)
            cells.append(_ordinary(replace(cell, kind=wanted.kind, id=""), wanted.is_show))
        cells.append(replace(wanted, number=cell.number))

    in_order = sorted(found, key=found.__getitem__) == [k for k in blueprint.keyed if k in found]
    for key in blueprint.keyed:
        if key not in found:
            is_elsewhere = any(c.kind == "code" and c.defines(key) for c in submitted)
            faults[_ELSEWHERE if is_elsewhere else _MISSING].append(key)
    if not in_order or len(found) < len(blueprint.keyed):
        _arrange(cells, blueprint)
    repairs = [sentence.format(_listed(names)) for sentence, names in faults.items()]
    answers = [
        key for key, cell in blueprint.keyed.items() if cell.is_answer and cell.kind == "code"
    ]
    is_related = not answers or any(k in found or k in faults[_ELSEWHERE] for k in answers)
    is_complete = all(key in found for key, cell in blueprint.keyed.items() if cell.is_answer)
    if not in_order:
        repairs.append(_REORDERED)
    return Repaired(tuple(cells), tuple(repairs), is_related, is_complete)


def _ordinary(cell: Cell, is_show: bool) -> Cell:
    """A cell that nbgrader is to ignore. A spare copy of a test is not even run."""
    tags = [*cell.tags, *["show"] * is_show]
    if cell.is_test and "hidden_tests(" in cell.source:
        tags.append("skip-execution")
    return replace(cell, grading={}, tags=tuple(dict.fromkeys(tags)))


def _answer(cell: Cell, key: str, blueprint: Blueprint) -> Cell:
    wanted = blueprint.keyed[key]
    # nbgrader knows an unanswered cell by its checksum, which is that of today's stub.
    is_blank = wanted.has_points and not is_filled(cell, key, blueprint)
    source = blueprint.released[key] if is_blank else cell.source
    return replace(wanted, source=source, attachments=cell.attachments, number=cell.number)


def _arrange(cells: list[Cell], blueprint: Blueprint) -> None:
    """Put back what is missing, move given code above its users, and tests below their answers."""
    order = list(blueprint.keyed)
    for index, (key, wanted) in enumerate(blueprint.keyed.items()):
        places = {cell.grade_id: place for place, cell in enumerate(cells) if cell.grading}
        after_previous = places[order[index - 1]] + 1 if index else 0
        first_later = min(
            (places[k] for k in order[index + 1 :] if k in places), default=len(cells)
        )
        is_given = not wanted.is_answer and not wanted.is_test
        target = min(after_previous, first_later) if is_given else after_previous
        if key not in places:
            cells.insert(target, _replacement(wanted))
        elif is_given and places[key] > first_later:
            cells.insert(target, cells.pop(places[key]))
        elif wanted.is_test and places[key] < after_previous:
            cells.insert(target - 1, cells.pop(places[key]))


def _replacement(wanted: Cell) -> Cell:
    """A lost answer is not made a stub, which nbgrader would give 0 without asking anybody."""
    if not wanted.is_answer:
        return wanted
    return replace(wanted, source=f"# {_NOT_FOUND}" if wanted.kind == "code" else f"*{_NOT_FOUND}*")


def _listed(names: list[str]) -> str:
    shown = [f"`{name}`" for name in names[:_MOST_NAMED]]
    if len(names) > _MOST_NAMED:
        shown.append(f"{len(names) - _MOST_NAMED} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))
