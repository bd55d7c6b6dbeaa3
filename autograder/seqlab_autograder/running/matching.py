"""Which of a submission's cells stands for which of the instructor's."""

from collections.abc import Sequence
from dataclasses import replace

from seqlab.afresh.cells import Cell
from seqlab.afresh.names import statements
from seqlab.afresh.syntax import is_stub
from seqlab_autograder.running.blueprint import Blueprint, checksum


def is_untouched(cell: Cell, key: str, blueprint: Blueprint) -> bool:
    """Whether it is as it was handed out, also if the instructor's copy has changed since."""
    wanted = blueprint.keyed[key]
    texts = (
        [blueprint.released[key]] if wanted.is_answer else [blueprint.released[key], wanted.source]
    )
    # Any untouched cell fits its own checksum, also one that the instructor has since dropped.
    is_same_cell = cell.grade_id == key or bool(cell.id and cell.id == wanted.id)
    return any(cell.source.strip() == text.strip() for text in texts) or (
        is_same_cell
        and "checksum" in cell.grading
        and cell.grading["checksum"] == checksum(replace(cell, kind=wanted.kind))
    )


def is_filled(cell: Cell, key: str, blueprint: Blueprint) -> bool:
    blank = is_untouched(cell, key, blueprint) or is_stub(cell.source) or not cell.source.strip()
    return not blank


def match_cells(cells: Sequence[Cell], blueprint: Blueprint) -> dict[str, int]:
    """The place of the cell that stands for each id, for those that can be found."""
    by_cell_id = {cell.id: key for key, cell in blueprint.keyed.items() if cell.id}
    copies: dict[str, list[int]] = {}
    for place, cell in enumerate(cells):
        key = cell.grade_id if cell.grade_id in blueprint.keyed else by_cell_id.get(cell.id)
        if key:
            copies.setdefault(key, []).append(place)
    found = {key: _best_copy(cells, places, key, blueprint) for key, places in copies.items()}

    for key, wanted in blueprint.keyed.items():
        if _is_settled(cells, found.get(key), key, blueprint):
            continue
        taken = set(found.values())
        free = [p for p, cell in enumerate(cells) if p not in taken and _may_be(cell, wanted)]
        if not wanted.is_answer:
            places = [p for p in free if is_untouched(cells[p], key, blueprint)]
        elif wanted.kind == "code":
            places = [p for p in free if cells[p].defines(key)]
        else:
            places = _written_after_question(cells, free, found.get(key), key, blueprint)
        if key in found:
            places = [p for p in places if is_filled(cells[p], key, blueprint)]
        if places:
            found[key] = _best_copy(cells, places, key, blueprint)
    return found


def _may_be(cell: Cell, wanted: Cell) -> bool:
    """A new cell is a code cell, so a written answer is often typed into one."""
    if cell.kind == wanted.kind:
        return True
    is_written = wanted.is_answer and wanted.kind == "markdown"
    return is_written and (cell.kind == "raw" or _is_prose(cell.source))


def _is_prose(code: str) -> bool:
    """Comments, a string, or words that are not Python."""
    if code.lstrip()[:1] in ("", "%", "!"):
        return False
    return not any(each.binds or each.uses for each in statements(code))


def _is_settled(cells: Sequence[Cell], place: int | None, key: str, blueprint: Blueprint) -> bool:
    if place is None:
        return False
    wanted, cell = blueprint.keyed[key], cells[place]
    if not wanted.is_answer:
        return True
    return is_filled(cell, key, blueprint) and (cell.defines(key) or not wanted.defines(key))


def _best_copy(cells: Sequence[Cell], places: list[int], key: str, blueprint: Blueprint) -> int:
    """The last that is filled in. A copy that was turned into text, or into a helper, yields."""
    if len(places) == 1:
        return places[0]
    wanted = blueprint.keyed[key]

    def rank(place: int) -> tuple[bool, bool, bool, int]:
        cell = cells[place]
        if not wanted.is_answer:
            # The last test, since an answer may lie between; the first of what is given.
            return (
                is_untouched(cell, key, blueprint),
                True,
                True,
                place if wanted.is_test else -place,
            )
        return cell.defines(key), is_filled(cell, key, blueprint), cell.kind == wanted.kind, place

    return max(places, key=rank)


def _written_after_question(
    cells: Sequence[Cell], free: list[int], stub: int | None, key: str, blueprint: Blueprint
) -> list[int]:
    """The student's own text below the question, in its cell or the next, or below the stub."""
    index = next(i for i, cell in enumerate(blueprint.cells) if cell.grade_id == key)
    question = blueprint.cells[index - 1].source.strip()
    prose = [cell for cell in blueprint.cells if not cell.is_answer]
    texts, ids = {cell.source.strip() for cell in prose}, {cell.id for cell in prose if cell.id}
    anchors = [p for p, cell in enumerate(cells) if p == stub or cell.source.strip() == question]
    own = {p for p in free if cells[p].source.strip() not in texts and cells[p].id not in ids}
    continued = [p for p in free if question and cells[p].source.strip().startswith(question)]
    places = [p for p in continued if cells[p].source.strip() not in texts]
    for place in anchors:
        while (place := place + 1) in own and place not in places:
            places.append(place)
            if is_filled(cells[place], key, blueprint) and cells[place].kind == "markdown":
                break
    return places
