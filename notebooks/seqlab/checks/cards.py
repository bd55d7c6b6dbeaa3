"""The pieces of HTML that a check shows, from `cards.html`."""

import re
from functools import cache
from pathlib import Path
from string import Template


@cache
def _pieces() -> dict[str, Template]:
    text = Path(__file__).with_name("cards.html").read_text(encoding="utf-8")
    _, *parts = re.split(r"<!-- (\w+) -->", text)
    return {name: Template(piece.strip()) for name, piece in zip(parts[::2], parts[1::2])}


def fill(piece: str, /, **values: object) -> str:
    """One piece, filled with values that are already HTML."""
    return _pieces()[piece].substitute(values)
