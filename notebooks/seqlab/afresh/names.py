"""Which top-level statements an answer leans on, found without running anything."""

import ast
import builtins
import symtable
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from seqlab.afresh.cells import Cell
from seqlab.afresh.syntax import UNPARSABLE, parse_cell

ANYTHING = "*"  # what `from module import *` binds


@dataclass(frozen=True)
class Statement:
    index: int  # within its cell
    binds: frozenset[str]
    uses: frozenset[str]
    is_import: bool


@lru_cache(maxsize=512)
def statements(source: str) -> tuple[Statement, ...]:
    """The global names of each top-level statement; nothing if the cell does not parse."""
    try:
        return tuple(_statement(i, node) for i, node in enumerate(parse_cell(source)[1].body))
    except UNPARSABLE:
        return ()


def names_used(source: str) -> frozenset[str]:
    return frozenset().union(*(statement.uses for statement in statements(source)))


def bindings(
    name: str, cells: Sequence[Cell], places: Collection[int]
) -> list[tuple[int, Statement]]:
    """The statements that bind a name, each with the place of its cell."""

    def binding(word: str, hint: str) -> list[tuple[int, Statement]]:
        likely = (place for place in places if hint in cells[place].source)
        return [(p, s) for p in likely for s in statements(cells[p].source) if word in s.binds]

    found = binding(name, name)
    return found if found or hasattr(builtins, name) else binding(ANYTHING, "import *")


def _statement(index: int, node: ast.stmt) -> Statement:
    top = symtable.symtable(ast.unparse(node), "<cell>", "exec")
    binds = {s.get_name() for s in top.get_symbols() if s.is_assigned() or s.is_imported()}
    uses = {s.get_name() for s in top.get_symbols() if s.is_referenced()}
    for scope in _inner_scopes(top):
        shared = [symbol for symbol in scope.get_symbols() if symbol.is_global()]
        binds |= {symbol.get_name() for symbol in shared if symbol.is_assigned()}
        uses |= {symbol.get_name() for symbol in shared}
    if isinstance(node, ast.ImportFrom) and node.names[0].name == "*":
        binds.add(ANYTHING)
    is_import = isinstance(node, ast.Import | ast.ImportFrom)
    return Statement(index, frozenset(binds), frozenset(uses), is_import)


def _inner_scopes(scope: symtable.SymbolTable) -> Iterator[symtable.SymbolTable]:
    for child in scope.get_children():
        yield child
        yield from _inner_scopes(child)
