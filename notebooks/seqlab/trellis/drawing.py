"""The trellis as SVG. The same drawing is the still picture and, with a script, the stepper."""

import math
from xml.etree.ElementTree import Element, SubElement, tostring

from seqlab.trellis.cells import Cell, Trellis

_CELL_WIDTH, _CELL_HEIGHT, _COLUMN, _ROW = 72, 26, 128, 44
_TOP, _LEFT, _ARROW = 34, 72, 8
_LONGEST_WORD, _LONGEST_TAG = 14, 7


def draw_trellis(trellis: Trellis, style: str) -> str:
    """The whole table, with its pointers, its way back and its first fault."""
    width = _LEFT + len(trellis.words) * _COLUMN + _CELL_WIDTH + 12
    height = _TOP + len(trellis.tags) * _ROW
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width} {height}")
    svg.attrib.update({"class": "still", "width": str(width), "height": str(height)})
    SubElement(svg, "style").text = style
    for b, tag in enumerate(trellis.tags):
        _add(svg, "text", "tag", x=_LEFT - 10, y=_row_centre(b)).text = _cut(tag, _LONGEST_TAG)
    way_back, fault = trellis.way_back, trellis.first_fault
    for column in trellis.columns:
        label = _cut(_column_label(trellis, column[0]), _LONGEST_WORD)
        kind = "boundary" if column[0].tag is None else "word"
        _add(svg, "text", kind, x=_centre(trellis, column[0])[0], y=_TOP / 2).text = label
        for cell in column:
            marks = {
                "cell": True,
                "on-path": len(way_back) > 1 and cell in way_back,
                "fault": cell is fault,
                "impossible": cell.value == trellis.recurrence.impossible and not cell.fault,
            }
            group = _add(svg, "g", " ".join(mark for mark, holds in marks.items() if holds))
            group.set("data-key", cell.key)
            _draw_edges(group, trellis, cell)
            _draw_box(group, trellis, cell, faulty=cell is fault)
    return tostring(svg, encoding="unicode")


def _draw_edges(group: Element, trellis: Trellis, cell: Cell) -> None:
    x, y = _centre(trellis, cell)
    reach = _CELL_WIDTH / 2 * (1 if trellis.recurrence.leftwards else -1)
    for source in filter(None, (candidate.source for candidate in cell.candidates)):
        source_x, source_y = _centre(trellis, source)
        tail, tip = (x + reach, y), (source_x - reach, source_y)
        if source is cell.source:
            _add(group, "path", "pointer", d=_arrow(tail, tip))
        else:
            kind = "edge" if trellis.recurrence.has_pointers else "edge summed"
            _add(group, "path", kind, d=_line(tail, tip))


def _draw_box(group: Element, trellis: Trellis, cell: Cell, faulty: bool) -> None:
    x, y = _centre(trellis, cell)
    left, top = x - _CELL_WIDTH / 2, y - _CELL_HEIGHT / 2
    _add(group, "rect", "box", x=left, y=top, width=_CELL_WIDTH, height=_CELL_HEIGHT, rx=6)
    _add(group, "text", "value", x=x, y=y).text = trellis.recurrence.written(cell.value)
    if faulty:
        _add(group, "circle", "badge", cx=left + _CELL_WIDTH, cy=top, r=8)
        _add(group, "text", "badge-mark", x=left + _CELL_WIDTH, y=top).text = "!"


def _line(*points: tuple[float, float]) -> str:
    return "M" + "L".join(f"{x:.0f} {y:.0f}" for x, y in points)


def _arrow(tail: tuple[float, float], tip: tuple[float, float]) -> str:
    angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    one, other = (
        (tip[0] + _ARROW * math.cos(angle + turn), tip[1] + _ARROW * math.sin(angle + turn))
        for turn in (-0.45, 0.45)
    )
    return _line(tail, tip) + _line(one, tip, other)


def _centre(trellis: Trellis, cell: Cell) -> tuple[float, float]:
    column = cell.word + trellis.recurrence.leftwards
    row = (len(trellis.tags) - 1) / 2 if cell.tag is None else cell.tag
    return _LEFT + column * _COLUMN + _CELL_WIDTH / 2, _row_centre(row)


def _row_centre(row: float) -> float:
    return _TOP + (row + 0.5) * _ROW


def _column_label(trellis: Trellis, cell: Cell) -> str:
    if cell.tag is None:
        return "start" if trellis.recurrence.leftwards else "stop"
    return trellis.words[cell.word]


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def _add(parent: Element, name: str, classes: str, **attributes: float | str) -> Element:
    written = {key: f"{v:g}" if isinstance(v, float) else str(v) for key, v in attributes.items()}
    return SubElement(parent, name, {"class": classes, **written})
