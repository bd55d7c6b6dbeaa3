"""What the stepper says about the table, and about each cell of it."""

from dataclasses import dataclass

from seqlab.trellis.cells import Cell, Trellis


@dataclass(frozen=True)
class Panel:
    """A cell's working, as the script lays it out: a heading, a small table and a conclusion."""

    key: str
    heading: str
    header: list[str]
    rows: list[list[str]]
    winner: int | None  # the row that the cell's pointer picks
    conclusion: str


def headline(trellis: Trellis) -> str:
    """The finding: where the table first goes wrong, or what it comes to."""
    if fault := trellis.first_fault:
        return f"The first cell that breaks the recurrence is {_place(trellis, fault)}."
    end, *path = trellis.way_back
    total = trellis.recurrence.written(end.value)
    if end.value == trellis.recurrence.impossible:
        return "Every cell follows the recurrence, and no path is possible."
    if trellis.recurrence.has_pointers:
        tags = " ".join(_tag(trellis, cell) for cell in reversed(path))
        return f"Every cell follows the recurrence. The best path is {tags}, with {total}."
    return f"Every cell follows the recurrence. The log of the sum over all paths is {total}."


def explain(trellis: Trellis, cell: Cell) -> Panel:
    """How a cell follows from the column filled before it, or fails to."""
    written = trellis.recurrence.written
    sign = "+" if trellis.recurrence.in_logs else "×"
    first, *others = cell.candidates[0].factors
    header = ["from", first, *(f"{sign} {name}" for name in others), "= candidate"]
    rows = [
        [_tag(trellis, each.source), *map(written, each.factors.values()), written(each.value)]
        for each in cell.candidates
    ]
    winner = cell.source.tag if cell.source else None
    return Panel(cell.key, _place(trellis, cell), header, rows, winner, conclusion(trellis, cell))


def conclusion(trellis: Trellis, cell: Cell) -> str:
    recurrence = trellis.recurrence
    expected, value = recurrence.written(cell.expected), recurrence.written(cell.value)
    if cell.fault == "value" and expected == value:
        expected, value = f"{cell.expected:.9g}", f"{cell.value:.9g}"
    rule = "The largest candidate" if recurrence.has_pointers else "The candidates' log-sum-exp"
    found = f"{rule if len(cell.candidates) > 1 else 'The only candidate'} is {expected}"
    if cell.fault == "value":
        return f"{found}, but your table holds {value}."
    if cell.fault == "pointer":
        best = max(cell.candidates, key=lambda each: each.value).source
        target = _tag(trellis, cell.source) if cell.source else "no tag at all"
        return f"{found}, from {_tag(trellis, best)}, but your pointer leads to {target}."
    if cell.expected == recurrence.impossible:
        return f"{found}: no path gets here."
    if cell.source:
        lead = "the way back begins at" if cell.tag is None else "the pointer leads to"
        return f"{found}, so {lead} {_tag(trellis, cell.source)}."
    return f"{found}."


def narrate_way_back(trellis: Trellis) -> list[Panel]:
    """One panel for each pointer followed, with the part of the path that is known by then."""
    _, *path = trellis.way_back
    panels = []
    for count, cell in enumerate(path, 1):
        known = [_tag(trellis, each) for each in reversed(path[:count])]
        row = ["?"] * (len(trellis.words) - count) + known
        if cell.source:
            ending = f"Its pointer leads to {_place(trellis, cell.source)}."
        elif cell.word == 0:
            ending = "This is the first word, so the path is complete."
        else:
            ending = "Its pointer is not a tag, so the way back ends too soon."
        heading = f"The way back: {_place(trellis, cell)}"
        panels.append(Panel(cell.key, heading, trellis.words, [row], None, ending))
    return panels


def _tag(trellis: Trellis, cell: Cell | None) -> str:
    if cell is None or cell.tag is None:
        return "the end" if trellis.recurrence.leftwards else "the start"
    return trellis.tags[cell.tag]


def _place(trellis: Trellis, cell: Cell) -> str:
    if cell.tag is None:
        return "Back at the start" if trellis.recurrence.leftwards else "At the stop"
    return f"{_tag(trellis, cell)} at “{trellis.words[cell.word]}” [{cell.word}, {cell.tag}]"
