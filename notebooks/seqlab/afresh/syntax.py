"""A code cell as Python. IPython's magics and shell lines do nothing, unless they hold code."""

import ast
import re
import warnings
from functools import lru_cache
from textwrap import dedent

from seqlab.afresh import limits

# What the parser raises, also for null bytes and for expressions nested too deeply.
UNPARSABLE = (SyntaxError, ValueError, RecursionError, MemoryError)

_CELL_MAGIC = re.compile(r"(?:\s*+#.*+)*+\s*+%%(\w+)(.*)")  # Colab allows comments above it
_CODE_WRAPPERS = {"time", "capture", "prun"}
_REWRITES = [
    (re.compile(pattern, re.MULTILINE), replacement)
    for pattern, replacement in [
        (r"^(?:>>>|\.\.\.|In \[\d+\]:| {3,}\.\.\.:) ", ""),
        (r"^([ \t]*(?:\w+ *= *)?)%(?:time|prun) +(?=\w)", r"\1"),
        (r"^([ \t]*)%run +(?:-i +)?([\w./-]+\.py) *$", r"\1exec(open('\2', 'rb').read())"),
        (r"^([ \t]*\w+ *= *)(?:!|%[a-zA-Z]).*", r"\1[]"),
        (r"^([ \t]*)(?:!(?!=)|%[a-zA-Z]|\?|(?:pip|conda) install )(?:.*\\\n)*.*", r"\1pass"),
        (r"^([ \t]*)[\w.]+\?\??[ \t]*$", r"\1pass"),
    ]
]


def parse_cell(source: str, filename: str = "<cell>") -> tuple[str, ast.Module]:
    """The cell's text as Python, and its tree. Raises one of `UNPARSABLE`."""
    if len(source) > limits.CODE_CHARACTERS:
        raise ValueError("the cell is too long")
    with warnings.catch_warnings(action="ignore"):
        try:
            return source, ast.parse(source, filename)
        except SyntaxError:
            python = _without_magics(source)
        return python, ast.parse(python, filename)


def _without_magics(source: str) -> str:
    if magic := _CELL_MAGIC.match(source):
        name, arguments, body = magic[1], magic[2].split(), source[magic.end() :]
        if name in ("writefile", "file") and arguments:
            mode = "ab" if "-a" in arguments else "wb"
            return f"open({arguments[-1]!r}, {mode!r}).write({body[1:].encode()!r})"
        source = "\n" * magic[0].count("\n") + body if name in _CODE_WRAPPERS else ""
    for pattern, replacement in _REWRITES:
        source = pattern.sub(replacement, source)
    return dedent(source)


def is_stub(source: str) -> str:
    """The function's name if the cell is one function with nothing filled in, else ""."""
    return _stub_name(source) if "NotImplementedError" in source else ""


@lru_cache(maxsize=32)
def _stub_name(source: str) -> str:
    try:
        statements = parse_cell(source)[1].body
    except UNPARSABLE:
        return ""
    match statements:
        case [ast.FunctionDef(name, body=[ast.Raise()] | [ast.Expr(ast.Constant()), ast.Raise()])]:
            return name
    return ""
