"""The global names that a cell's statements bind and use, found without running anything."""

import ast
import symtable
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from seqlab.afresh.syntax import UNPARSABLE, parse_cell

ANYTHING = "*"  # what `from module import *` binds
_LONGEST_KEPT = 8_000
_DEFINITIONS = ast.FunctionDef | ast.ClassDef | ast.Assign | ast.AnnAssign


@dataclass(frozen=True)
class Statement:
    index: int  # within its cell
    binds: frozenset[str]
    uses: frozenset[str]
    is_import: bool
    definition: str  # its code, if all that it is for is to bind names


def statements(source: str) -> tuple[Statement, ...]:
    """The global names of each top-level statement; nothing if the cell does not parse."""
    # Most cells are the same in every student's notebook.
    return (_statements if len(source) < _LONGEST_KEPT else _statements.__wrapped__)(source)


def names_used(source: str) -> frozenset[str]:
    return frozenset().union(*(statement.uses for statement in statements(source)))


@lru_cache(maxsize=128)
def _statements(source: str) -> tuple[Statement, ...]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return tuple(_statement(i, node) for i, node in enumerate(parse_cell(source)[1].body))
    except UNPARSABLE:
        return ()


def _statement(index: int, node: ast.stmt) -> Statement:
    code = ast.unparse(node)
    top = symtable.symtable(code, "<cell>", "exec")
    binds = {s.get_name() for s in top.get_symbols() if s.is_assigned() or s.is_imported()}
    uses = {s.get_name() for s in top.get_symbols() if s.is_referenced()}
    for scope in _inner_scopes(top):
        shared = [symbol for symbol in scope.get_symbols() if symbol.is_global()]
        binds |= {symbol.get_name() for symbol in shared if symbol.is_assigned()}
        uses |= {symbol.get_name() for symbol in shared}
    if isinstance(node, ast.ImportFrom) and node.names[0].name == "*":
        binds.add(ANYTHING)
    is_import = isinstance(node, ast.Import | ast.ImportFrom)
    defines = binds and (is_import or isinstance(node, _DEFINITIONS))
    return Statement(index, frozenset(binds), frozenset(uses), is_import, code if defines else "")


def _inner_scopes(scope: symtable.SymbolTable) -> Iterator[symtable.SymbolTable]:
    for child in scope.get_children():
        yield child
        yield from _inner_scopes(child)
