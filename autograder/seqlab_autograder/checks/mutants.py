"""Mechanical mutants of one function. The mutation libraries work on files and test runners."""

import ast
import copy
from collections.abc import Iterator
from typing import Any

from seqlab_autograder.checks.exercise import Answer

_OPERATORS: dict[type, type] = {
    ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult, ast.Pow: ast.Mult, ast.And: ast.Or, ast.Or: ast.And,
    ast.BitAnd: ast.BitOr, ast.BitOr: ast.BitAnd, ast.Lt: ast.LtE, ast.LtE: ast.Lt,
    ast.Gt: ast.GtE, ast.GtE: ast.Gt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq,
    ast.In: ast.NotIn, ast.NotIn: ast.In, ast.Is: ast.IsNot, ast.IsNot: ast.Is,
}  # fmt: skip
_NAMES = {
    "max": "min", "min": "max", "argmax": "argmin", "maximum": "minimum", "minimum": "maximum",
    "any": "all", "all": "any", "sum": "max", "zeros": "ones", "zeros_like": "ones_like",
    "startswith": "endswith", "lower": "upper",
}  # fmt: skip
_DROPPABLE = (ast.Assign, ast.AugAssign, ast.Expr, ast.If, ast.For, ast.Continue, ast.Break)


def _changed(node: ast.AST, **fields: Any) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _mutations(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.operator() | ast.boolop() | ast.cmpop() if type(node) in _OPERATORS:
            yield _OPERATORS[type(node)]()
        case ast.Constant(value=bool(flag)):
            yield ast.Constant(not flag)
        case ast.Constant(value=int(number) | float(number)):
            yield from (ast.Constant(number + 1), ast.Constant(number - 1))
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Call(func=ast.Name(id=name)) if name in _NAMES:
            yield _changed(node, func=ast.Name(_NAMES[name]))
        case ast.Call(func=ast.Attribute(attr="copy", value=value)):
            yield value
        case ast.Attribute(attr="T", value=value):
            yield value
        case ast.Attribute(attr=name) if name in _NAMES:
            yield _changed(node, attr=_NAMES[name])
        case ast.Subscript(slice=ast.Tuple(elts=[row, column])):
            yield _changed(node, slice=ast.Tuple([column, row]))
        case ast.Slice():
            bounds = [bound for bound in ("lower", "upper", "step") if getattr(node, bound)]
            yield from (_changed(node, **{bound: None}) for bound in bounds)
    if isinstance(node, _DROPPABLE):
        yield ast.Pass()


def _mutate(node: ast.AST) -> Iterator[ast.AST]:
    """Each copy of the tree with one change in it."""
    yield from _mutations(node)
    for name, child in ast.iter_fields(node):
        if name in ("annotation", "returns"):
            continue
        if isinstance(child, ast.AST):
            yield from (_changed(node, **{name: new}) for new in _mutate(child))
        elif isinstance(child, list):
            for i, item in enumerate(child):
                for new in _mutate(item) if isinstance(item, ast.AST) else ():
                    yield _changed(node, **{name: [*child[:i], new, *child[i + 1 :]]})


def mutants(source: str) -> list[Answer]:
    """Each is named by its changed line, or by "drop" and the first line of what it lacks."""
    function = ast.parse(source).body[0]
    assert isinstance(function, ast.FunctionDef)
    if ast.get_docstring(function):
        del function.body[0]
    original = ast.unparse(function).splitlines()
    found = {}
    for mutant in _mutate(function):
        text = ast.unparse(mutant)
        for old, new in zip(original, text.splitlines()):
            if old != new:
                name = f"drop {old.strip()}" if new.strip() == "pass" else new.strip()
                found[text] = Answer(name, text)
                break
    return list(found.values())
