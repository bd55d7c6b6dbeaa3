"""What a function's code reads, found without running it."""

import builtins
import dis
import inspect
from collections.abc import Iterator, Mapping
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

import numpy as np

_LOAD_GLOBAL = dis.opmap["LOAD_GLOBAL"]


def _global_names(code: CodeType) -> Iterator[str]:
    # The bytes are read here because `dis` would take longer than the checks themselves.
    extension = 0
    for operation, argument in zip(code.co_code[::2], code.co_code[1::2]):
        if operation == _LOAD_GLOBAL:
            yield code.co_names[(extension | argument) >> 1]
        extension = (extension | argument) << 8 if operation == dis.EXTENDED_ARG else 0
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)


def _plain_function(value: Any) -> FunctionType | None:
    value = inspect.unwrap(value) if callable(value) else value
    return value if isinstance(value, FunctionType) else None


def globals_read(function: Any, namespace: Mapping[str, Any]) -> list[str]:
    """The notebook's names, defined or not, that the function reads, itself or through others."""
    found: dict[str, None] = {}
    waiting = [function]
    while waiting:
        current = _plain_function(waiting.pop())
        if current is None or current.__globals__ is not namespace:
            continue
        for name in _global_names(current.__code__):
            if name not in found and (name in namespace or not hasattr(builtins, name)):
                found[name] = None
                waiting.append(namespace.get(name))
    return list(found)


def unread_arguments(function: Any) -> list[int]:
    """The positions of the arguments whose values the function never looks at."""
    if (plain := _plain_function(function)) is None or "locals" in plain.__code__.co_names:
        return []
    return _unread(plain.__code__)


@lru_cache(maxsize=64)
def _unread(code: CodeType) -> list[int]:
    read = set(code.co_cellvars)
    for step in dis.get_instructions(code):
        if "LOAD_FAST" in step.opname:
            read.update(step.argval if isinstance(step.argval, tuple) else [step.argval])
    return [i for i, name in enumerate(code.co_varnames[: code.co_argcount]) if name not in read]


def stores(function: Any, names: list[str], namespace: Mapping[str, Any]) -> dict[str, str]:
    """A cheap summary of each container that outlives a call: among `names`, or a default."""
    lasting = {name: namespace.get(name) for name in names}
    if plain := _plain_function(function):
        code, defaults = plain.__code__, plain.__defaults__ or ()
        lasting.update(zip(reversed(code.co_varnames[: code.co_argcount]), reversed(defaults)))
    return {
        name: str(value.sum() if isinstance(value, np.ndarray) else len(value))
        for name, value in lasting.items()
        if isinstance(value, list | dict | set)
        or (isinstance(value, np.ndarray) and value.dtype.kind in "iuf")
    }
