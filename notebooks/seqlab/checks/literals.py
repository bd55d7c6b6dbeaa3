"""Plain data as a person would type it."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from seqlab.wording import counted

_LONGEST = 900
_WIDTH = 76


def literal(value: Any, digits: int = 17, arrays: bool = True) -> str:
    """Python source for the value, cut short if it is too long to read."""
    text = _source(value, digits, arrays)
    if len(text) <= _LONGEST:
        return text
    return f"{text[: _LONGEST // 6]} … ({describe(value)})"


def brief(value: Any) -> str:
    """The value for reading, not for pasting."""
    return literal(value, digits=9, arrays=False)


def _source(value: Any, digits: int, arrays: bool) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        if np.isfinite(value):
            return repr(float(f"{value:.{digits}g}"))
        return str(value).replace("inf", "np.inf") if arrays else str(value)
    if isinstance(value, np.ndarray):
        if max([value.size, *value.shape]) > _LONGEST:
            return f"<{describe(value)}>"
        if arrays and not value.size:
            return f"np.zeros({value.shape}, dtype={type(value.dtype.type(0).item()).__name__})"
        rows = _source(value.tolist(), digits, arrays)
        return f"np.array({rows})" if arrays else rows
    if isinstance(value, dict):
        pairs = [[_source(half, digits, arrays) for half in pair] for pair in value.items()]
        text = "{" + ", ".join(map(": ".join, pairs[:_LONGEST])) + "}"
        return f"Counter({text})" if arrays and isinstance(value, Counter) else text
    if isinstance(value, set):
        items = sorted(_source(item, digits, arrays) for item in value)
        return "{" + ", ".join(items) + "}" if items else "set()"
    if isinstance(value, list | tuple):
        text = ", ".join(_source(item, digits, arrays) for item in value[:_LONGEST])
        return f"[{text}]" if isinstance(value, list) else f"({text}{',' * (len(value) == 1)})"
    return repr(value)


def describe(value: Any) -> str:
    """The kind and size of a value, such as "a list of 3 items"."""
    if isinstance(value, np.ndarray):
        return f"an array of shape {value.shape}"
    if isinstance(value, list | tuple | set | dict):
        return f"a {type(value).__name__} of {counted(len(value), 'item')}"
    if isinstance(value, str):
        return "a string"
    return repr(value) if value is None or isinstance(value, bool) else "a number"


def call(name: str, parameters: Sequence[str], arguments: Sequence[Any]) -> str:
    """A call that can be pasted into a cell without overwriting the notebook's variables."""
    named = [f"{parameter}={literal(value)}" for parameter, value in zip(parameters, arguments)]
    line = f"{name}({', '.join(named)})"
    if len(line) <= _WIDTH:
        return line
    return "\n".join([f"{name}(", *(f"    {argument}," for argument in named), ")"])
