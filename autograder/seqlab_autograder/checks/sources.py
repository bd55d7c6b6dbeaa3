"""Functions as text: taken apart, and run again."""

import ast
import inspect
import linecache
import textwrap
from collections.abc import Mapping
from typing import Any

from seqlab.checks.suite import digest


def text_of(function: Any) -> str:
    return textwrap.dedent(inspect.getsource(function))


def head_and_body(source: str) -> tuple[str, str]:
    """A function's signature with its docstring, and the rest. Decorators are left out."""
    function = ast.parse(source).body[0]
    assert isinstance(function, ast.FunctionDef)
    lines, first = source.splitlines(keepends=True), function.body[0]
    if ast.get_docstring(function):
        split = first.end_lineno or first.lineno
    else:
        split = min(node.lineno for node in [first, *getattr(first, "decorator_list", [])]) - 1
    return "".join(lines[function.lineno - 1 : split]), "".join(lines[split:])


def run(source: str, module: Mapping[str, Any]) -> dict[str, Any]:
    """Run the text in a copy of the module's names, so that a traceback can show its lines."""
    filename = f"<answer {digest(source, 12)}>"
    linecache.cache[filename] = (len(source), None, source.splitlines(keepends=True), filename)
    namespace = dict(module)
    exec(compile(source, filename, "exec"), namespace)
    return namespace
